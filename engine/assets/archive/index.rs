//! A zip's table of contents, checked against the limits before anything is unpacked.

use crate::assets::error::Cause;
use crate::assets::path::{clean, join};
use crate::assets::source::{Entry, check_size, explain};
use std::collections::{BTreeSet, HashMap};
use std::io::{Read, Seek, SeekFrom};
use std::sync::Arc;
use zip::read::{Config, OwnedZipFileEntry, ZipFileEntry};
use zip::result::ZipError;
use zip::unstable::read::ZipIterable;
use zip::{CompressionMethod, ZipReadOptions};

const MAX_ENTRIES: usize = super::Archive::MAX_ENTRIES;
/// Of the zip, and of all its files once unpacked.
const MAX_TOTAL_BYTES: u64 = 4 << 30;
/// Of the table of contents, which stays in memory with its comments and extra fields.
const MAX_TABLE_BYTES: u64 = 64 << 20;

/// The folder that has one of these is the game or mod, however many folders were zipped around it.
const LANDMARKS: [&str; 2] = ["main.lua", "mod.toml"];

pub struct Index {
    /// The folder within the zip that paths start from.
    root: String,
    files: HashMap<String, OwnedZipFileEntry>,
    /// The names in each.
    folders: HashMap<String, BTreeSet<String>>,
}

impl Index {
    pub fn read(stream: &mut (impl Read + Seek)) -> Result<Self, String> {
        if stream.seek(SeekFrom::End(0)).map_err(|error| unreadable(error.into()))? > MAX_TOTAL_BYTES {
            return Err(format!("is larger than {} GiB, the limit for a zip", MAX_TOTAL_BYTES >> 30));
        }
        // Unlike `ZipArchive`, this allocates nothing on a header's word, and keeps entries that share a name.
        let mut zip = ZipIterable::try_new(stream, Config::default()).map_err(unreadable)?;
        if zip.len() > MAX_ENTRIES {
            return Err(too_many());
        }
        let mut index = Self { root: String::new(), files: HashMap::new(), folders: HashMap::new() };
        let (mut total, mut table_start) = (0, None);
        for entry in zip.files().map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let at = entry.central_header_start();
            if at - *table_start.get_or_insert(at) > MAX_TABLE_BYTES {
                return Err(format!("its list of files is larger than {} MiB, the limit", MAX_TABLE_BYTES >> 20));
            }
            let name = entry.name().map_err(unreadable)?.into_owned();
            total += index.add(&name, entry).map_err(|reason| format!("its entry '{}' {reason}", shown(&name)))?;
            if total > MAX_TOTAL_BYTES {
                return Err(format!("unpacks to more than {} GiB, the limit for a zip", MAX_TOTAL_BYTES >> 30));
            }
            if index.files.len() + index.folders.len() > MAX_ENTRIES + 1 {
                return Err(too_many());
            }
        }
        if let Some(path) = index.folders.keys().filter(|path| index.files.contains_key(*path)).min() {
            return Err(format!("its entry '{}' is both a file and a folder", shown(path)));
        }
        index.root = index.find_root().unwrap_or_default().to_owned();
        Ok(index)
    }

    /// Gives the size that the entry adds.
    fn add(&mut self, name: &str, entry: ZipFileEntry) -> Result<u64, String> {
        let parts = || name.split(['/', '\\']);
        let is_folder = entry.is_dir() || entry.unix_mode().is_some_and(|mode| mode & 0o170_000 == 0o040_000);
        if is_folder && parts().all(|part| matches!(part, "" | ".")) {
            return Ok(0);
        }
        let path = clean(name).ok().filter(|_| parts().all(|part| part != ".."));
        let path = path.ok_or("is not a relative path, of at most 1024 bytes, that stays inside the zip")?;
        if entry.is_symlink() {
            return Err("is a symbolic link: zip the file itself".into());
        }
        // Folders are made from the paths of their files, since many zips do not list them.
        if is_folder || parts().any(|part| part == "__MACOSX" || part == ".DS_Store" || part.starts_with("._")) {
            return Ok(0);
        }
        if entry.encrypted() {
            return Err("is encrypted: make the zip without a password".into());
        }
        let (method, size) = (entry.compression(), entry.size());
        if !matches!(method, CompressionMethod::Stored | CompressionMethod::Deflated) {
            return Err(format!("is compressed with {method}: make the zip with Deflate, the usual method"));
        }
        check_size(size).map_err(explain)?;
        let mut rest = path.as_str();
        while !rest.is_empty() {
            let (folder, name) = split(rest);
            let is_new = self.folders.entry(folder.into()).or_default().insert(name.into());
            rest = if is_new { folder } else { "" };
        }
        self.files.insert(path, entry.into()).map_or(Ok(size), |_| Err("is in the zip twice".into()))
    }

    /// The shallowest folder with a landmark, unless another is as shallow.
    fn find_root(&self) -> Option<&str> {
        let is_landmark = |name: &str| LANDMARKS.iter().any(|landmark| name.eq_ignore_ascii_case(landmark));
        let marked = self.files.keys().map(|path| split(path)).filter(|(_, name)| is_landmark(name));
        let marked: BTreeSet<_> = marked.map(|(folder, _)| (folder.split_terminator('/').count(), folder)).collect();
        let mut marked = marked.into_iter();
        let (depth, folder) = marked.next()?;
        marked.next().is_none_or(|(other, _)| other > depth).then_some(folder)
    }

    fn whole(&self, path: &str) -> String {
        if path.is_empty() { self.root.clone() } else { join(&self.root, path) }
    }

    pub fn entry(&self, path: &str) -> Option<Entry> {
        let path = self.whole(path);
        self.files.get(&path).map(|_| Entry::File).or_else(|| self.folders.get(&path).map(|_| Entry::Folder))
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        self.folders.get(&self.whole(folder)).into_iter().flatten().cloned().collect()
    }

    /// Gives exactly as many bytes as the table of contents promised, so that the limits hold when it lies.
    pub fn unpack(&self, path: &str, stream: &mut (impl Read + Seek)) -> Result<Arc<[u8]>, Cause> {
        let entry = self.files.get(&self.whole(path)).ok_or(Cause::Missing)?;
        let damaged = |reason: String| Cause::refused(format!("is damaged in its zip ({reason})"));
        let file = entry.as_ref().with_reader(stream, ZipReadOptions::new());
        let mut file = file.map_err(|error| damaged(error.to_string()))?.take(entry.size() + 1);
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(|error| damaged(error.to_string()))?;
        if bytes.len() as u64 != entry.size() {
            return Err(damaged("its size is not the one listed".into()));
        }
        Ok(bytes.into())
    }
}

fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

fn shown(name: &str) -> String {
    name.chars().take(200).map(|c| if c.is_control() { '?' } else { c }).collect()
}

fn too_many() -> String {
    format!("has more than {MAX_ENTRIES} files and folders, the limit for a zip")
}

fn unreadable(error: ZipError) -> String {
    match error {
        ZipError::UnsupportedArchive(reason) => format!("is a kind of zip that cannot be read ({reason})"),
        ZipError::InvalidArchive(reason) => format!("is not a zip, or is damaged or cut short ({reason})"),
        other => format!("is not a zip, or is damaged or cut short ({other})"),
    }
}

//! Where a game's bytes live. Every path here is clean and in its true spelling.

use super::archive::Archive;
use super::error::Cause;
use include_dir::{Dir, DirEntry};
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

pub const MAX_FILE_BYTES: u64 = 256 << 20;

/// The coarsest file times in use (FAT's). Within this span, a file can change and keep its time.
const CLOCK_GRAIN: Duration = Duration::from_secs(2);

pub enum Source {
    Folder(PathBuf),
    Embedded(&'static Dir<'static>),
    Archive(Archive),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    File,
    Folder,
}

/// While a file's or folder's stamp stays the same, so does its content.
#[derive(Clone, Copy, PartialEq)]
pub struct Stamp {
    length: u64,
    modified: SystemTime,
    /// Inode and change time, which give away a replacement that keeps the old length and time.
    identity: (u64, i64, i64),
}

impl Stamp {
    /// Of what never changes.
    pub const CONSTANT: Self = Self { length: 0, modified: SystemTime::UNIX_EPOCH, identity: (0, 0, 0) };

    pub fn of(metadata: &fs::Metadata) -> Option<Self> {
        #[cfg(unix)]
        let identity = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
        };
        #[cfg(not(unix))]
        let identity = (0, 0, 0);
        Some(Self { length: metadata.len(), modified: metadata.modified().ok()?, identity })
    }
}

impl Source {
    /// What is at `path`. Its parent must already have passed this check.
    pub(super) fn entry(&self, path: &str) -> Result<Entry, Cause> {
        let root = match self {
            Self::Folder(root) => root,
            Self::Archive(archive) => return archive.entry(path),
            Self::Embedded(dir) => {
                let entry = embedded_entry(dir, path).ok_or(Cause::Missing)?;
                return Ok(if entry.as_dir().is_some() { Entry::Folder } else { Entry::File });
            }
        };
        let place = root.join(path);
        let mut metadata = fs::symlink_metadata(&place)?;
        if metadata.is_symlink() {
            let target = fs::canonicalize(&place)?;
            if !target.starts_with(fs::canonicalize(root)?) {
                return Err(Cause::refused("a symbolic link leads out of the game's folder"));
            }
            metadata = fs::metadata(target)?;
        }
        if metadata.is_dir() { Ok(Entry::Folder) } else { check_regular(&metadata).map(|()| Entry::File) }
    }

    /// The names in a folder, in no order. Those that are not Unicode cannot be asked for and are left out.
    pub fn names(&self, folder: &str) -> Vec<String> {
        match self {
            Self::Folder(root) => {
                let entries = fs::read_dir(root.join(folder)).into_iter().flatten().map_while(Result::ok);
                entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
            }
            Self::Embedded(dir) => {
                let dir =
                    if folder.is_empty() { Some(*dir) } else { embedded_entry(dir, folder).and_then(DirEntry::as_dir) };
                dir.into_iter().flat_map(Dir::entries).filter_map(name_of).map(str::to_owned).collect()
            }
            Self::Archive(archive) => archive.names(folder),
        }
    }

    pub(super) fn read(&self, path: &str) -> Result<Arc<[u8]>, Cause> {
        match self {
            Self::Folder(root) => read_regular(&root.join(path)),
            Self::Embedded(dir) => {
                Ok(embedded_entry(dir, path).and_then(DirEntry::as_file).ok_or(Cause::Missing)?.contents().into())
            }
            Self::Archive(archive) => archive.read(path),
        }
    }

    /// `None` when no stamp can vouch for the content, as just after a change.
    pub fn stamp(&self, path: &str) -> Option<Stamp> {
        let root = match self {
            Self::Folder(root) => root,
            Self::Embedded(_) => return Some(Stamp::CONSTANT),
            Self::Archive(archive) => return Some(archive.stamp()),
        };
        let stamp = Stamp::of(&fs::metadata(root.join(path)).ok()?)?;
        let age = stamp.modified.elapsed().unwrap_or_else(|ahead| ahead.duration());
        (age > CLOCK_GRAIN).then_some(stamp)
    }
}

/// For packing, which goes through every file under its exact name. Errors leave it to the caller to name the file.
impl Source {
    pub fn examine(&self, path: &str) -> Result<Entry, String> {
        self.entry(path).map_err(explain)
    }

    pub fn content(&self, path: &str) -> Result<Arc<[u8]>, String> {
        self.read(path).map_err(explain)
    }
}

pub(super) fn explain(cause: Cause) -> String {
    match cause {
        Cause::Missing => "no such file".into(),
        Cause::Refused(reason) => reason,
    }
}

fn name_of<'a>(entry: &DirEntry<'a>) -> Option<&'a str> {
    entry.path().file_name()?.to_str()
}

/// Goes name by name, because embedded paths start at the top of the embedded tree and not at `dir`.
fn embedded_entry(dir: &Dir<'static>, path: &str) -> Option<&'static DirEntry<'static>> {
    let child = |name| dir.entries().iter().find(|entry| name_of(entry) == Some(name));
    match path.split_once('/') {
        Some((name, rest)) => embedded_entry(child(name)?.as_dir()?, rest),
        None => child(path),
    }
}

pub fn check_size(bytes: u64) -> Result<(), Cause> {
    if bytes > MAX_FILE_BYTES {
        let (size, limit) = (bytes.div_ceil(1 << 20), MAX_FILE_BYTES >> 20);
        return Err(Cause::refused(format!("is {size} MiB; the limit for a file is {limit} MiB")));
    }
    Ok(())
}

fn check_regular(metadata: &fs::Metadata) -> Result<(), Cause> {
    if metadata.is_file() { Ok(()) } else { Err(Cause::refused("is not a regular file")) }
}

pub fn open_regular(place: &Path) -> Result<(fs::File, fs::Metadata), Cause> {
    let mut options = fs::OpenOptions::new();
    // Opening a pipe that took the file's place since it was checked would otherwise wait for a writer.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK);
    let file = options.read(true).open(place)?;
    let metadata = file.metadata()?;
    check_regular(&metadata)?;
    Ok((file, metadata))
}

fn read_regular(place: &Path) -> Result<Arc<[u8]>, Cause> {
    let (file, metadata) = open_regular(place)?;
    check_size(metadata.len())?;
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    check_size(bytes.len() as u64)?;
    Ok(bytes.into())
}

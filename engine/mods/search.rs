//! Finding the mods in a game's own `mods` folder, and in folders on disk.

use std::path::{Path, PathBuf};

use super::manifest::Manifest;
use crate::assets::{Archive, Entry, Files, Graft, MANIFEST, MODS, shelf_entries};

/// Something that looks like a mod.
pub struct Candidate {
    /// Where it lies, for messages.
    pub place: String,
    /// The same for all that lead to one folder or file on disk.
    pub identity: Option<PathBuf>,
    pub manifest: Result<Manifest, String>,
    pub graft: Option<Graft>,
}

fn is_zip(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"))
}

/// `None` for a folder that has nothing of a mod.
fn manifest_in(files: &Files, folder: &str) -> Option<Result<Manifest, String>> {
    match files.peek(&format!("{folder}{MANIFEST}")) {
        Some(content) => {
            Some(content.map_err(|cause| format!("{MANIFEST}: {cause}")).and_then(|bytes| Manifest::parse(&bytes)))
        }
        None => {
            files.peek(&format!("{folder}main.lua")).map(|_| Err(format!("there is no {MANIFEST} beside its main.lua")))
        }
    }
}

impl Candidate {
    fn broken(place: String, reason: String) -> Self {
        Self { place, identity: None, manifest: Err(reason), graft: None }
    }

    fn of(place: String, files: Files) -> Option<Self> {
        let manifest = manifest_in(&files, "")?;
        Some(Self { place, identity: None, manifest, graft: Some(Graft::Outside(files.into())) })
    }

    fn zipped(place: String, archive: Result<Archive, String>) -> Self {
        let none = || format!("the zip has no {MANIFEST}, or holds more than one mod");
        let found = archive.and_then(|archive| Self::of(place.clone(), Files::archive(archive)).ok_or_else(none));
        found.unwrap_or_else(|reason| Self::broken(place, reason))
    }

    /// The mod that a folder or a zip is.
    pub fn at(path: &Path) -> Option<Self> {
        let place = path.display().to_string();
        let found = if is_zip(path) && !path.is_dir() {
            Self::zipped(place, Archive::open(path))
        } else {
            Self::of(place, Files::folder(path))?
        };
        Some(Self { identity: path.canonicalize().ok(), ..found })
    }

    /// A mod that could not be read goes by the name of its folder or zip.
    pub fn id(&self) -> String {
        let path = Path::new(&self.place);
        let name = if is_zip(path) { path.file_stem() } else { path.file_name() }.unwrap_or(path.as_os_str());
        self.manifest.as_ref().map_or_else(|_| name.to_string_lossy().into_owned(), |manifest| manifest.id.clone())
    }
}

/// Whether a path is a mod, sound or not, and so neither a game nor a folder of mods.
pub fn is_mod(path: &Path) -> bool {
    let files = if path.is_dir() { Some(Files::folder(path)) } else { Archive::open(path).ok().map(Files::archive) };
    files.is_some_and(|files| files.peek(MANIFEST).is_some())
}

pub fn on_shelf(shelf: &Path) -> Vec<Candidate> {
    let places = shelf_entries(shelf).into_iter().filter(|place| place.is_dir() || is_zip(place));
    // Unpacking a zip often leaves the mod one folder down.
    let unwrapped = |place: &Path| match &shelf_entries(place)[..] {
        [only] if is_mod(only) => Candidate::at(only),
        _ => None,
    };
    places.filter_map(|place| Candidate::at(&place).or_else(|| unwrapped(&place))).collect()
}

pub fn in_game(files: &Files) -> Vec<Candidate> {
    let candidate = |(path, entry): (String, Result<Entry, String>)| match entry {
        Err(reason) => Some(Candidate::broken(path, reason)),
        Ok(Entry::File) if is_zip(Path::new(&path)) => {
            Some(Candidate::zipped(path.clone(), files.peek(&path)?.and_then(Archive::from_bytes)))
        }
        Ok(Entry::File) => None,
        Ok(Entry::Folder) => {
            let manifest = manifest_in(files, &format!("{path}/"))?;
            Some(Candidate { place: path.clone(), identity: None, manifest, graft: Some(Graft::Inside(path)) })
        }
    };
    let identify = |found: Candidate| Candidate { identity: files.on_disk(&found.place), ..found };
    files.entries(MODS).into_iter().filter_map(candidate).map(identify).collect()
}

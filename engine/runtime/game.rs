//! Where a game's files are.

use std::path::{Path, PathBuf};

use include_dir::Dir;

use super::SCRIPTS;
use crate::assets::{Archive, Files, Source, nearest};
use crate::mods::Mods;

const MAIN: &str = "main.lua";

#[derive(Clone)]
enum Place {
    Folder(PathBuf),
    Bundled(&'static Dir<'static>),
    Archive(Archive),
}

#[derive(Clone)]
pub struct Game {
    /// Names the game's save folder. It comes from the game's location, so no script can choose another game's.
    pub id: String,
    /// The first script, within the game's folder.
    pub main: String,
    /// Where to look for mods, besides the game's own `mods` folder.
    pub mod_folders: Vec<PathBuf>,
    /// The mod that is being checked or tested against this game.
    pub subject_mod: Option<PathBuf>,
    /// Whether the development tools are on.
    pub development: bool,
    place: Place,
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

impl Game {
    fn new(id: String, main: &str, place: Place) -> Self {
        Self { id, main: main.into(), mod_folders: Vec::new(), subject_mod: None, development: true, place }
    }

    /// The game whose first script is `main` in `folder`, whether or not that exists yet.
    pub fn in_folder(folder: &Path, main: &str) -> Self {
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
        let stem = Path::new(main).file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let id = if main.eq_ignore_ascii_case(MAIN) { name_of(&folder) } else { stem };
        Self::new(id, main, Place::Folder(folder))
    }

    fn embedded(dir: &'static Dir<'static>) -> Self {
        Self::new(name_of(dir.path()), MAIN, Place::Bundled(dir))
    }

    /// A zip's id keeps its extension, so that no zip can be named so as to get the saves of a bundled game.
    fn zipped(path: &Path) -> Result<Self, String> {
        Self::in_archive(name_of(path), Archive::open(path)?)
    }

    pub fn in_archive(id: String, archive: Archive) -> Result<Self, String> {
        Files::archive(archive.clone()).locate(MAIN).map_err(|error| match error.is_missing() {
            true => format!("this zip has no {MAIN}, or holds more than one game"),
            false => error.to_string(),
        })?;
        Ok(Self::new(id, MAIN, Place::Archive(archive)))
    }

    pub fn bundled() -> impl Iterator<Item = Self> {
        SCRIPTS.get_dir("games").into_iter().flat_map(Dir::dirs).map(Self::embedded)
    }

    pub fn cabinet() -> Self {
        Self { development: false, ..Self::embedded(SCRIPTS.get_dir("cabinet").expect("the cabinet is embedded")) }
    }

    /// What `moonlet new` writes. It stands in where a mod names no game.
    pub fn starter() -> Self {
        Self::embedded(SCRIPTS.get_dir("templates/game").expect("the template is embedded"))
    }

    pub fn has_main(folder: &Path) -> bool {
        Files::folder(folder).locate(MAIN).is_ok()
    }

    /// Finds a `.lua` file, a folder with a `main.lua`, a zip, or a bundled game.
    pub fn find(name: &Path) -> Result<Self, String> {
        let unix_spelling = PathBuf::from(name.to_string_lossy().replace('\\', "/"));
        let path = if name.exists() { name } else { &unix_spelling };
        let shown = name.display();
        if path.is_file() && has_extension(path, "lua") {
            let file = path.canonicalize().map_err(|error| format!("{shown}: {error}"))?;
            return Ok(Self::in_folder(file.parent().unwrap_or(&file), &name_of(&file)));
        }
        if path.is_file() && has_extension(path, "zip") {
            return Self::zipped(path).map_err(|reason| format!("{shown}: {reason}"));
        }
        if path.is_dir() && Self::has_main(path) {
            return Ok(Self::in_folder(path, MAIN));
        }
        if let Some(game) = Self::bundled().find(|game| name == Path::new(&game.id)) {
            return Ok(game);
        }
        let ids: Vec<String> = Self::bundled().map(|game| game.id).collect();
        Err(if path.is_dir() {
            format!("{shown}: this folder has no {MAIN}")
        } else if path.exists() {
            format!("{shown}: a game is a .lua file, a folder with a {MAIN}, or a .zip")
        } else if let Some(id) = nearest(&name.to_string_lossy(), ids.iter().map(String::as_str)) {
            format!("{shown}: no such file, folder or bundled game (did you mean '{id}'?)")
        } else {
            format!("{shown}: no such file, folder or bundled game (the bundled games are {})", ids.join(", "))
        })
    }

    pub fn source(&self) -> Source {
        match &self.place {
            Place::Folder(folder) => Source::Folder(folder.clone()),
            Place::Bundled(dir) => Source::Embedded(dir),
            Place::Archive(archive) => Source::Archive(archive.clone()),
        }
    }

    pub(super) fn mods(&self) -> Mods {
        Mods::new(&self.id, &self.mod_folders, self.subject_mod.clone())
    }

    pub(super) fn files(&self) -> Files {
        match &self.place {
            Place::Folder(folder) => Files::folder(folder),
            Place::Bundled(dir) => Files::embedded(dir),
            Place::Archive(archive) => Files::archive(archive.clone()),
        }
    }
}

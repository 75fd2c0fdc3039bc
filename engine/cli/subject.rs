//! Which game a test file or a mod is about.

use std::path::{Path, PathBuf};
use std::{env, io};

use crate::assets::{MANIFEST, MODS, mod_folder};
use crate::mods::{Candidate, is_mod};
use crate::runtime::Game;

/// Folders that hold a game's tests, and so are not the game's own.
const TEST_FOLDERS: [&str; 4] = ["test", "tests", "spec", "specs"];

pub fn lower_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A game that a manifest names: by a path from the mod, as a bundled game, or as a folder or script near the mod.
fn named_game(name: &str, place: &Path) -> Result<Game, String> {
    let name = name.replace('\\', "/");
    let bundled = || Game::bundled().find(|game| game.id.eq_ignore_ascii_case(&name));
    let folders = place.ancestors().skip(1).take(3).map(Path::to_path_buf).chain(env::current_dir());
    // A mod may have been moved or zipped since the path was written.
    let last = name.trim_end_matches('/').rsplit('/').next().unwrap_or(&name);
    let spellings = |folder: PathBuf| ["", ".lua", ".zip"].map(|end| folder.join(format!("{last}{end}")));
    let mut near = [place.join(&name)].into_iter().chain(folders.flat_map(spellings)).filter(|path| path.exists());
    let is_game = |path: &Path| !is_mod(path) && path.parent().is_none_or(|folder| folder != place);
    near.find_map(|path| Game::find(&path).ok().filter(|_| is_game(&path))).or_else(bundled).ok_or_else(|| {
        format!("{MANIFEST}: game {name:?} is not a bundled game, a game beside the mod, or a path from the mod to one")
    })
}

/// The game to try a mod against, with that mod as its subject; and the mod's id.
///
/// It is the game in whose `mods` folder the mod lies; else the first that its manifest names and that can be found;
/// else the one that `moonlet new` writes.
pub fn game_for_mod(place: &Path) -> Result<(Game, String), String> {
    let place = place.canonicalize().map_err(|error| error.to_string())?;
    let manifest = Candidate::at(&place).ok_or_else(|| format!("there is no {MANIFEST}"))?.manifest?;
    let around = place.parent().filter(|shelf| lower_name(shelf) == MODS).and_then(Path::parent);
    let named = || manifest.games.iter().map(|name| named_game(name, &place)).reduce(Result::or);
    let mut game = match around.filter(|folder| Game::has_main(folder) && !is_mod(folder)) {
        Some(folder) => Game::in_folder(folder, "main.lua"),
        None => named().unwrap_or_else(|| Ok(Game::starter()))?,
    };
    game.subject_mod = Some(place);
    Ok((game, manifest.id))
}

/// The folder above the one that holds a library's specs, however deep among them `file` is.
fn library_of<'a>(file: &'a Path, working: &Path) -> Option<&'a Path> {
    let holds_specs = |folder: &&Path| {
        let name = lower_name(folder);
        TEST_FOLDERS.contains(&&*name) && (name.starts_with("spec") || folder.parent() == Some(working))
    };
    file.ancestors().skip(1).take(4).find(holds_specs).filter(|_| lower_name(file).ends_with("_spec.lua"))?.parent()
}

/// The game that a test file belongs to, and the file's path within it.
///
/// It is the script that the test is named after if that sits beside it with no `main.lua`; else the nearest folder
/// with a `main.lua`, from the file's own up to `searched` or the working folder; else `searched`, or
/// above that, the folder with a `.busted` or a folder of tests. A mod's test belongs to that mod's game.
pub fn game_of(file: &Path, searched: &Path) -> io::Result<(Game, String)> {
    let (file, mut top) = (file.canonicalize()?, searched.canonicalize()?);
    if top == file || !file.starts_with(&top) {
        top = file.parent().unwrap_or(&file).into();
    }
    if TEST_FOLDERS.contains(&&*lower_name(&top)) {
        top.pop();
    }
    let working = env::current_dir().and_then(|folder| folder.canonicalize()).unwrap_or_else(|_| top.clone());
    let mut folders =
        file.ancestors().skip(1).take_while(|folder| folder.starts_with(&top) || folder.starts_with(&working));

    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let namesake = name.rsplit_once('_').map_or(String::new(), |(stem, _)| format!("{stem}.lua"));
    let path_within = |root: &Path| file.strip_prefix(root).unwrap_or(&file).to_string_lossy().replace('\\', "/");
    let (root, main) = match folders.find(|folder| Game::has_main(folder) || is_mod(folder)) {
        Some(folder) if is_mod(folder) => {
            let (game, id) = game_for_mod(folder).map_err(io::Error::other)?;
            return Ok((game, format!("{}/{}", mod_folder(&id), path_within(folder))));
        }
        Some(folder) => (folder, "main.lua"),
        None if file.with_file_name(&namesake).is_file() => (file.parent().unwrap_or(&top), &*namesake),
        None => (library_of(&file, &working).filter(|folder| top.starts_with(folder)).unwrap_or(&top), "main.lua"),
    };
    Ok((Game::in_folder(root, main), path_within(root)))
}

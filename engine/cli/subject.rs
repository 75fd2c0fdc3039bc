//! Which game a test file is about.

use std::env;
use std::path::Path;

use crate::runtime::Game;

/// Folders that hold a game's tests, and so are not the game's own.
const TEST_FOLDERS: [&str; 4] = ["test", "tests", "spec", "specs"];

pub fn lower_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The game that a test file belongs to, and the file's path within it.
///
/// It is the script that the test is named after if that sits beside it with no `main.lua`; else the nearest folder
/// with a `main.lua`, from the file's own up to `searched` or the working folder; else `searched`.
pub fn game_of(file: &Path, searched: &Path) -> std::io::Result<(Game, String)> {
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
    let (root, main) = match folders.find(|folder| Game::has_main(folder)) {
        Some(folder) => (folder, "main.lua"),
        None if file.with_file_name(&namesake).is_file() => (file.parent().unwrap_or(&top), &*namesake),
        None => (&*top, "main.lua"),
    };
    let within = file.strip_prefix(root).unwrap_or(&file).to_string_lossy().replace('\\', "/");
    Ok((Game::in_folder(root, main), within))
}

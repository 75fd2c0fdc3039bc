mod files;
mod library;
mod watcher;

use super::*;
use std::fs;
use std::path::Path;
use tempfile::TempDir;

fn write(root: &Path, path: &str, content: impl AsRef<[u8]>) {
    let place = root.join(path);
    fs::create_dir_all(place.parent().unwrap()).unwrap();
    fs::write(place, content).unwrap();
}

/// A folder in which each file holds its own path.
fn game(paths: &[&str]) -> (TempDir, Files) {
    let folder = TempDir::new().unwrap();
    paths.iter().for_each(|path| write(folder.path(), path, path));
    let files = Files::folder(folder.path());
    (folder, files)
}

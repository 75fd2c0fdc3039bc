//! Lists the files in a folder that a command may be about.

use std::fs;
use std::path::{Path, PathBuf};

const SKIPPED: [&str; 2] = ["target", "node_modules"];

/// Sorted, at any depth, without hidden ones. Links to folders are not followed, so the search always ends.
pub fn files_under(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let (mut found, mut open) = (Vec::new(), vec![folder.to_path_buf()]);
    while let Some(folder) = open.pop() {
        let unreadable = |error| format!("{}: {error}", folder.display());
        for entry in fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if name.starts_with('.') {
                continue;
            } else if entry.file_type().map_err(unreadable)?.is_dir() && !SKIPPED.contains(&&*name) {
                open.push(entry.path());
            } else if entry.path().is_file() {
                found.push(entry.path());
            }
        }
    }
    found.sort();
    Ok(found)
}

//! Paths as scripts spell them. Nothing here touches a disk.

use super::error::Cause;
use unicode_normalization::UnicodeNormalization;

const LONGEST: usize = 1024;

/// A relative path with forward slashes and no empty, `.` or `..` parts.
pub fn clean(path: &str) -> Result<String, Cause> {
    if path.len() > LONGEST {
        return Err(Cause::refused(format!("the path is longer than {LONGEST} bytes")));
    }
    if path.contains('\0') {
        return Err(Cause::refused("the path holds a zero byte"));
    }
    let is_drive = |part: &str| matches!(part.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    if path.starts_with(['/', '\\']) || path.split(['/', '\\']).any(is_drive) {
        return Err(Cause::refused("absolute paths are not allowed: give a path inside the game's folder"));
    }
    let mut parts = Vec::new();
    for part in path.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop().ok_or_else(|| Cause::refused("the path leads out of the game's folder"))?),
            _ => parts.push(part),
        }
    }
    if parts.is_empty() {
        return Err(Cause::refused("the path names no file"));
    }
    Ok(parts.join("/"))
}

/// Whether a path stays within the folder that it starts from.
pub fn is_inside(path: &str) -> bool {
    clean(path).is_ok()
}

/// Equal for spellings that differ only in letter case or in how accents are composed.
pub fn fold(path: &str) -> String {
    if path.is_ascii() { path.to_ascii_lowercase() } else { path.nfd().flat_map(char::to_lowercase).collect() }
}

/// Whether two spellings look the same to a reader.
pub fn look_alike(a: &str, b: &str) -> bool {
    a == b || a.nfd().eq(b.nfd())
}

/// The game's own folder is the empty path.
pub fn join(folder: &str, name: &str) -> String {
    if folder.is_empty() { name.to_owned() } else { format!("{folder}/{name}") }
}

/// A file's name without its folder, split at the last dot.
pub fn stem_and_extension(path: &str) -> (&str, &str) {
    let name = path.rsplit_once('/').map_or(path, |(_, name)| name);
    name.rsplit_once('.').unwrap_or((name, ""))
}

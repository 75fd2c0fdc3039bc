//! Any text as a file name that is valid, and distinct, on every platform.

use std::path::PathBuf;

/// Three times this, with the longest suffix, still fits a file name.
const MAX_SLOT_NAME: usize = 64;
const MAX_FOLDER_NAME: usize = 48;

/// Where a game's saves go unless the player says otherwise. `None` when the user has no home folder.
pub fn default_folder(game: &str) -> Option<PathBuf> {
    Some(directories::BaseDirs::new()?.data_dir().join("moonlet").join(folder_name(game)))
}

/// A plain name as it is; any other in a plain spelling, with a hash that tells similar names apart.
fn folder_name(game: &str) -> String {
    if (1..=MAX_FOLDER_NAME).contains(&game.len()) && game.bytes().all(is_plain) && !is_device(game) {
        return game.to_owned();
    }
    let words: Vec<_> = game.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let plain = if words.is_empty() { "game".to_owned() } else { words.join("-").to_ascii_lowercase() };
    // FNV-1a, spelt out because the name must never change and the standard hasher may.
    let hash = game.bytes().fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{plain:.MAX_FOLDER_NAME$}-{hash:08x}")
}

pub fn check_slot_name(name: &str) -> Result<(), String> {
    if (1..=MAX_SLOT_NAME).contains(&name.len()) {
        return Ok(());
    }
    Err(format!("a slot's name must be 1 to {MAX_SLOT_NAME} bytes long, not {}", name.len()))
}

/// Keeps `a-z`, `0-9`, `-`, `_` and inner spaces; writes `A` as `+a`, and any other byte as `%xx`.
pub fn slot_file(name: &str) -> String {
    let mut file = String::new();
    for (index, byte) in name.bytes().enumerate() {
        let inner_space = byte == b' ' && index > 0 && index + 1 < name.len();
        if byte.is_ascii_uppercase() {
            file.extend(['+', byte.to_ascii_lowercase().into()]);
        } else if (is_plain(byte) || inner_space) && !(index == 0 && is_device(name)) {
            file.push(byte.into());
        } else {
            file.push_str(&format!("%{byte:02x}"));
        }
    }
    file + ".lua"
}

/// The slot that `slot_file` gives this file name for, if any.
pub fn slot_name(file: &str) -> Option<String> {
    let (mut bytes, mut name) = (file.strip_suffix(".lua")?.bytes(), Vec::new());
    while let Some(byte) = bytes.next() {
        name.push(match byte {
            b'+' => bytes.next()?.to_ascii_uppercase(),
            b'%' => u8::from_str_radix(str::from_utf8(&[bytes.next()?, bytes.next()?]).ok()?, 16).ok()?,
            _ => byte,
        });
    }
    String::from_utf8(name).ok().filter(|name| check_slot_name(name).is_ok() && slot_file(name) == file)
}

fn is_plain(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_')
}

/// Names that Windows reserves, whatever their extension.
fn is_device(name: &str) -> bool {
    matches!(
        name.as_bytes(),
        b"con" | b"prn" | b"aux" | b"nul" | [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slot_names_stay_text() {
        let cases =
            [("quick", "quick"), ("Day 2", "+day 2"), ("../a", "%2e%2e%2fa"), ("nul", "%6eul"), ("é ", "%c3%a9%20")];
        for (name, stem) in cases {
            assert_eq!(slot_file(name), format!("{stem}.lua"));
            assert_eq!(slot_name(&slot_file(name)).unwrap(), name);
        }
        for file in ["a.lua.bak", "%61.lua", "%.lua", ".lua", "A.lua"] {
            assert_eq!(slot_name(file), None, "{file}");
        }
    }

    #[test]
    fn folder_names_never_change() {
        assert_eq!(folder_name("clicker"), "clicker");
        assert_eq!(folder_name(""), "game-811c9dc5");
        assert_eq!(folder_name("A"), "a-c40bf6cc");
        assert!(folder_name("../My Game!").starts_with("my-game-"));
        assert!(folder_name("con").starts_with("con-"));
    }
}

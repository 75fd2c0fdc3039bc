//! `moonlet types`: gives a folder the API's annotations, and the settings by which editors find them.

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde_json::{Map, Value, json};

use super::Verdict;
use crate::assets::decode_text;
use crate::mods::is_mod;
use crate::runtime::SCRIPTS;
use crate::terminal;

const LIBRARY: &str = ".moonlet/types";
const SETTINGS: &str = ".luarc.json";
/// Ends each file of annotations, and so tells those of an earlier release from the user's own.
const NOTICE: &str = "\n-- Written by `moonlet types`, which replaces this file.\n";

#[derive(clap::Args)]
pub struct Options {
    /// The folder of a game or a mod
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
}

pub fn run(Options { folder }: &Options) -> Verdict {
    if !folder.is_dir() {
        return Err(format!("{}: no such folder", folder.display()));
    }
    write(folder)?;
    let version = env!("CARGO_PKG_VERSION");
    terminal::say(&format!("Wrote the annotations of Moonlet {version} in {}.", folder.join(LIBRARY).display()));
    Ok(true)
}

pub fn write(folder: &Path) -> Result<(), String> {
    let (library, settings) = (folder.join(LIBRARY), folder.join(SETTINGS));
    write_annotations(&library).map_err(|error| format!("{}: {error}", library.display()))?;
    // LuaLS reads this in place of a `.luarc.json`, but only while there is none.
    let commented = settings.with_extension("jsonc");
    let settings = if !settings.exists() && commented.exists() { commented } else { settings };
    write_settings(&settings, is_mod(folder)).map_err(|error| format!("{}: {error}", settings.display()))
}

fn write_annotations(library: &Path) -> io::Result<()> {
    fs::create_dir_all(library)?;
    for entry in fs::read_dir(library)? {
        let path = entry?.path();
        if path.is_file() && fs::read(&path)?.trim_ascii_end().ends_with(NOTICE.trim().as_bytes()) {
            fs::remove_file(path)?;
        }
    }
    for file in SCRIPTS.get_dir("types").into_iter().flat_map(|types| types.files()) {
        let path = library.join(file.path().file_name().unwrap_or_default());
        // In a stranger's folder it may be a link to anything.
        if path.is_symlink() {
            fs::remove_file(&path)?;
        }
        fs::write(path, [file.contents(), NOTICE.as_bytes()].concat())?;
    }
    Ok(())
}

/// Settings that name the annotations already are the user's, and are not touched.
fn write_settings(path: &Path, for_mod: bool) -> io::Result<()> {
    let text = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => String::new(),
        bytes => decode_text(&bytes?).map_err(io::Error::other)?.text,
    };
    if text.contains(LIBRARY) {
        return Ok(());
    }
    let settings = if text.trim().is_empty() { Some(fresh_settings(for_mod)) } else { amended(&text) };
    match settings.filter(|_| !path.is_symlink()) {
        Some(settings) => fs::write(path, format!("{settings:#}\n")),
        None => {
            let (shown, reason) = (path.display(), "is a link or is not plain JSON, so it was left as it is");
            terminal::warn(&format!("{shown} {reason}: add \"{LIBRARY}\" to its workspace.library"));
            Ok(())
        }
    }
}

/// Both LuaLS and EmmyLua read these, and each passes over what only the other knows.
fn fresh_settings(for_mod: bool) -> Value {
    // EmmyLua takes `utf8` to be out of LuaJIT's reach, and a constant that is tuned by hand to be always true.
    let mut disabled = vec!["access-invisible", "unnecessary-if"];
    // A mod also requires the game's modules, and other mods by their ids.
    disabled.extend(for_mod.then_some("unresolved-require"));
    json!({
        "runtime": { "version": "LuaJIT", "builtin": { "io": "disable", "ffi": "disable", "jit": "disable" } },
        "workspace": { "library": [LIBRARY], "checkThirdParty": false },
        "diagnostics": { "disable": disabled },
        "strict": { "arrayIndex": false },
    })
}

fn amended(text: &str) -> Option<Value> {
    let mut settings: Map<String, Value> = serde_json::from_str(text).ok()?;
    setting(&mut settings, "runtime", "version", json!("LuaJIT"))?;
    setting(&mut settings, "workspace", "library", json!([]))?.as_array_mut()?.push(LIBRARY.into());
    Some(settings.into())
}

/// A setting in whichever of its spellings the file has; if it has none, it is given `default`.
fn setting<'a>(all: &'a mut Map<String, Value>, group: &str, name: &str, default: Value) -> Option<&'a mut Value> {
    let dotted = [format!("{group}.{name}"), format!("Lua.{group}.{name}")];
    match dotted.iter().find(|key| all.contains_key(*key)) {
        Some(key) => all.get_mut(key),
        None => Some(all.entry(group).or_insert(json!({})).as_object_mut()?.entry(name).or_insert(default)),
    }
}

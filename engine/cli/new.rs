//! `moonlet new`: writes a template, and the API's annotations for editors.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::Verdict;
use crate::runtime::SCRIPTS;
use crate::terminal;

/// The string in the template that becomes the game's name.
const TITLE: &str = "\"My game\"";

#[derive(clap::Args)]
pub struct Options {
    /// The folder to make; its name is the game's title
    name: PathBuf,
}

/// A Lua string literal that holds `text`.
fn literal(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_ascii_control() => format!("\\{:03}", c as u8),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn copy(from: &str, to: &Path, title: &str) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for file in SCRIPTS.get_dir(from).into_iter().flat_map(|folder| folder.files()) {
        let text = String::from_utf8_lossy(file.contents()).replace(TITLE, title);
        fs::write(to.join(file.path().file_name().unwrap_or_default()), text)?;
    }
    Ok(())
}

pub fn run(Options { name }: &Options) -> Verdict {
    let shown = name.display();
    if name.is_file() || fs::read_dir(name).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(format!("{shown}: this exists already, and is not an empty folder; nothing was written"));
    }
    let write = || {
        fs::create_dir_all(name)?;
        let title = literal(&name.canonicalize()?.file_name().unwrap_or_default().to_string_lossy());
        copy("templates/game", name, &title)?;
        copy("types", &name.join(".moonlet").join("types"), TITLE)
    };
    write().map_err(|error| format!("{shown}: {error}"))?;
    terminal::say(&format!(
        "Made {shown}. In that folder:\n  moonlet run .    plays it; edit main.lua and save while it runs\n  moonlet test     runs its test"
    ));
    Ok(true)
}

//! `moonlet new`: writes a template, and the API's annotations for editors.

use std::path::{Path, PathBuf};
use std::{fs, io};

use include_dir::Dir;

use super::{Verdict, types};
use crate::runtime::SCRIPTS;
use crate::terminal;

const LONGEST_ID: usize = 48;

#[derive(clap::Args)]
pub struct Options {
    /// The folder to make; its name is the title
    name: PathBuf,
    /// Write a mod in place of a game
    #[arg(long = "mod")]
    is_mod: bool,
}

/// A string that reads the same in Lua and in TOML.
fn literal(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace(char::is_control, " "))
}

/// A mod's id, as near to its title as one can be.
fn id_of(title: &str) -> String {
    let words: Vec<_> =
        title.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').filter(|word| !word.is_empty()).collect();
    let id = words.join("_").to_ascii_lowercase();
    let id = if id.starts_with(|c: char| c.is_ascii_lowercase()) { id } else { format!("mod_{id}") };
    format!("{id:.LONGEST_ID$}").trim_end_matches('_').into()
}

/// Each of `changes` is a string in the template, and the one that takes its place.
fn copy(from: &Dir, to: &Path, changes: &[(&str, &str)]) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for file in from.files() {
        let change = |text: String, (old, new): &(&str, &str)| text.replace(&literal(old), &literal(new));
        let text = file.contents_utf8().map(|text| changes.iter().fold(text.into(), change));
        let content = text.as_ref().map_or(file.contents(), String::as_bytes);
        fs::write(to.join(file.path().file_name().unwrap_or_default()), content)?;
    }
    from.dirs().try_for_each(|folder| copy(folder, &to.join(folder.path().file_name().unwrap_or_default()), changes))
}

pub fn run(Options { name, is_mod }: &Options) -> Verdict {
    let shown = name.display();
    if name.is_file() || fs::read_dir(name).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(format!("{shown}: this exists already, and is not an empty folder; nothing was written"));
    }
    let template = SCRIPTS.get_dir(if *is_mod { "templates/mod" } else { "templates/game" });
    let write = || {
        fs::create_dir_all(name)?;
        let title = name.canonicalize()?.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let changes = [("my_mod", &*id_of(&title)), ("My mod", &title), ("My game", &title)];
        copy(template.expect("the templates are embedded"), name, &changes)
    };
    write().map_err(|error| format!("{shown}: {error}"))?;
    types::write(name)?;
    terminal::say(&format!(
        "Made {shown}. In that folder:\n  moonlet run .    plays it; edit main.lua and save while it runs\n  moonlet test     runs its test"
    ));
    Ok(true)
}

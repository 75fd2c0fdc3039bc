//! `moonlet new`: writes a template, and the API's annotations for editors.

use std::path::{Path, PathBuf};
use std::{fs, io};

use include_dir::Dir;

use super::{Verdict, types};
use crate::runtime::{Game, SCRIPTS};
use crate::terminal;

const LONGEST_ID: usize = 48;
/// The line of the mod's manifest that `--game` fills in.
const GAME_LINE: &str = "# game = \"dodge\"";

#[derive(clap::Args)]
pub struct Options {
    /// The folder to make; its name is the title
    name: PathBuf,
    /// Write a mod in place of a game
    #[arg(long = "mod")]
    is_mod: bool,
    /// The game that the mod is for, as `moonlet run` takes it [default: any]
    #[arg(long, requires = "is_mod")]
    game: Option<PathBuf>,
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
    let is_usable = id.starts_with(|c: char| c.is_ascii_alphanumeric()) && !matches!(&*id, "game" | "moon");
    let id = if is_usable { id } else { format!("mod_{id}") };
    format!("{id:.LONGEST_ID$}").trim_end_matches('_').into()
}

/// How the manifest in `folder`, a canonical path, names a game: by its id if it is bundled, or else by the way to it.
fn manifest_name(name: &Path, game: &Game, folder: &Path) -> String {
    let Some(mut place) = name.canonicalize().ok().filter(|place| place.is_file() || Game::has_main(place)) else {
        return game.id.clone();
    };
    if place.file_name().is_some_and(|name| name.eq_ignore_ascii_case("main.lua")) {
        place.pop();
    }
    // The way must end in the game's name, even from inside the game.
    let shared = folder.ancestors().enumerate().find(|(_, above)| place.starts_with(above) && place != *above);
    let way =
        shared.and_then(|(steps, above)| Some(Path::new(&"../".repeat(steps)).join(place.strip_prefix(above).ok()?)));
    way.map_or_else(|| game.id.clone(), |way| way.to_string_lossy().replace('\\', "/"))
}

/// Each of `changes` is some text in the template, and what takes its place.
fn copy(from: &Dir, to: &Path, changes: &[(String, String)]) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for file in from.files() {
        let change = |text: String, (old, new): &(String, String)| text.replace(old, new);
        let text = file.contents_utf8().map(|text| changes.iter().fold(text.into(), change));
        let content = text.as_ref().map_or(file.contents(), String::as_bytes);
        fs::write(to.join(file.path().file_name().unwrap_or_default()), content)?;
    }
    from.dirs().try_for_each(|folder| copy(folder, &to.join(folder.path().file_name().unwrap_or_default()), changes))
}

pub fn run(Options { name, is_mod, game }: &Options) -> Verdict {
    let shown = name.display();
    if name.is_file() || fs::read_dir(name).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(format!("{shown}: this exists already, and is not an empty folder; nothing was written"));
    }
    let target = game.as_deref().map(|name| Game::find(name).map(|game| (name, game))).transpose()?;
    let unwritable = |error: io::Error| format!("{shown}: {error}");
    let folder = fs::create_dir_all(name).and_then(|()| name.canonicalize()).map_err(unwritable)?;
    let title = folder.file_name().unwrap_or_default().to_string_lossy();
    let mut changes: Vec<_> = [("my_mod", &*id_of(&title)), ("My mod", &title), ("My game", &title)]
        .map(|(old, new)| (literal(old), literal(new)))
        .into();
    let target = target.map(|(name, game)| manifest_name(name, &game, &folder));
    changes.extend(target.iter().map(|target| (GAME_LINE.into(), format!("game = {}", literal(target)))));

    let template = SCRIPTS.get_dir(if *is_mod { "templates/mod" } else { "templates/game" });
    copy(template.expect("the templates are embedded"), name, &changes).map_err(unwritable)?;
    types::write(name)?;
    let play = match target.as_deref().unwrap_or("dodge") {
        _ if !is_mod => "moonlet run .".into(),
        target if target.contains(' ') => format!("moonlet run \"{target}\" --mods ."),
        target => format!("moonlet run {target} --mods ."),
    };
    terminal::say(&format!("Made {shown}. In that folder:"));
    terminal::say(&format!("  {play}    plays it; edit main.lua and save while it runs"));
    terminal::say(&format!("  {:1$}    runs its test", "moonlet test", play.chars().count()));
    Ok(true)
}

//! `moonlet` alone: a picker of games.
//!
//! The picker is an ordinary game, `scripts/cabinet`. It is given the list as a file that exists only in memory, which
//! reloads as thumbnails arrive; and it answers by saving its choice, in memory too, and quitting.

use std::fs;
use std::path::{Path, PathBuf};

use super::Verdict;
use super::player::{Player, in_window};
use super::run::{start, wall_clock};
use super::stop::Stop;
use super::thumbnail::{self, Preview};
use crate::mods::is_mod;
use crate::runtime::{Game, Runtime};
use crate::save::{self, Saves, Value};

const SIZE: [u32; 2] = [1024, 640];
const MAX_GAMES: usize = 1000;

#[derive(clap::Args)]
pub struct Options {
    /// Also list the games in DIR: its folders that have a main.lua, its .lua files and its zips
    #[arg(long, value_name = "DIR")]
    games: Vec<PathBuf>,
}

/// A game is opened only to be played, since each zip would hold a file open.
struct Entry {
    id: String,
    bundled: Option<Game>,
    /// What `moonlet run` would be given.
    name: PathBuf,
    preview: Option<Result<Preview, String>>,
}

fn games_in(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let entries = fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let is_listed = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        !name.starts_with('.')
            && !name.ends_with("_test.lua")
            && !name.ends_with("_spec.lua")
            && !is_mod(path)
            // A zip that cannot be played is listed with the reason.
            && (name.ends_with(".zip") || Game::find(path).is_ok())
    };
    let mut found: Vec<PathBuf> = entries.filter_map(|entry| Some(entry.ok()?.path())).filter(is_listed).collect();
    found.sort();
    Ok(if Game::has_main(folder) { vec![folder.into()] } else { found })
}

pub fn run(options: Options) -> Verdict {
    let bundled =
        |game: Game| Entry { id: game.id.clone(), name: game.id.clone().into(), bundled: Some(game), preview: None };
    let mut entries: Vec<Entry> = Game::bundled().map(bundled).collect();
    for folder in &options.games {
        for name in games_in(folder)? {
            let id = Game::find(&name)
                .map_or_else(|_| name.file_name().unwrap_or_default().display().to_string(), |game| game.id);
            entries.push(Entry { id, bundled: None, name, preview: None });
        }
    }
    if entries.len() > MAX_GAMES {
        return Err(format!("the cabinet lists at most {MAX_GAMES} games, and was given {}", entries.len()));
    }
    let stop = Stop::on_signals();
    in_window(&stop.clone(), move |player| {
        let verdict = pick_and_play(player, entries, &stop);
        stop.acknowledge();
        verdict
    })
}

/// The module that the picker requires as `catalogue`.
fn catalogue(entries: &[Entry], selected: usize) -> Result<Vec<u8>, String> {
    let describe = |(index, entry): (usize, &Entry)| {
        let mut fields = vec![("id", Value::text(&entry.id))];
        match &entry.preview {
            Some(Ok(Preview { about, .. })) => fields.extend([
                ("title", Value::text(&about.title)),
                ("description", Value::text(&about.description)),
                ("width", Value::Number(about.size[0].into())),
                ("height", Value::Number(about.size[1].into())),
                ("thumbnail", Value::text(&format!("thumbnails/{index}.png"))),
            ]),
            Some(Err(problem)) => fields.push(("problem", Value::text(problem))),
            None => {}
        }
        let fields = fields.into_iter().map(|(key, value)| (Value::text(key), value)).collect();
        (Value::Number(index as f64 + 1.0), Value::Table(fields))
    };
    let games = Value::Table(entries.iter().enumerate().map(describe).collect());
    save::to_lua(vec![(Value::text("games"), games), (Value::text("selected"), Value::Number(selected as f64 + 1.0))])
        .map(Vec::from)
}

fn supply(picker: &mut Runtime, entries: &[Entry], selected: usize) -> Result<(), String> {
    for (index, entry) in entries.iter().enumerate() {
        if let Some(Ok(preview)) = &entry.preview {
            picker.supply(&format!("thumbnails/{index}.png"), preview.png.clone());
        }
    }
    picker.supply("catalogue.lua", catalogue(entries, selected)?);
    Ok(())
}

fn pick_and_play(player: &mut Player, mut entries: Vec<Entry>, stop: &Stop) -> Verdict {
    player.cabinet_size = Some(SIZE);
    let previews =
        thumbnail::make_all(entries.iter().map(|entry| (entry.bundled.is_some(), entry.name.clone())).collect());
    let (mut selected, mut sound) = (0, true);
    while !stop.requested() {
        let mut picker = Runtime::new(&Game::cabinet(), Saves::in_memory())?;
        supply(&mut picker, &entries, selected)?;
        picker.launch(1.0, wall_clock());
        player.play(&mut picker, u64::MAX, |picker| {
            let arrived = previews.try_iter().map(|(index, preview)| entries[index].preview = Some(preview)).count();
            if arrived > 0 && supply(picker, &entries, selected).is_ok() {
                picker.reload_quietly();
            }
        })?;
        sound &= !picker.has_failed();
        let chosen = picker.saved_number("chosen").map(|number| number as usize - 1);
        let Some(index) = chosen.filter(|&index| index < entries.len() && !stop.requested()) else { break };
        drop(picker);

        selected = index;
        let entry = &mut entries[index];
        let game = match entry.bundled.clone().map_or_else(|| Game::find(&entry.name), Ok) {
            Ok(game) => game,
            Err(problem) => {
                entry.preview = Some(Err(problem));
                continue;
            }
        };
        let mut runtime = start(&game, stop)?;
        runtime.show_notice("F4 goes back to the cabinet");
        player.play(&mut runtime, u64::MAX, |_| {})?;
        sound &= !runtime.has_failed();
    }
    Ok(sound)
}

//! `moonlet inspect`: queries a running game.

use std::time::Duration;

use serde::Serialize;
use serde_json::{Value, json};

use super::Verdict;
use crate::debug::socket::{Running, running, short_id};
use crate::terminal;

#[derive(clap::Args)]
pub struct Options {
    #[command(subcommand)]
    query: Option<Query>,
    /// Which game, if several are running: its id or its process number
    #[arg(long, global = true, value_name = "GAME")]
    game: Option<String>,
    /// How long to wait for the game's answer
    #[arg(long, global = true, value_name = "SECONDS", default_value_t = 5.0, value_parser = seconds)]
    timeout: f64,
}

/// The game gets the name in lower case, and then each field that is given, after its own name.
#[derive(clap::Subcommand, Serialize)]
#[serde(tag = "query", rename_all = "lowercase")]
enum Query {
    /// The frame, the scene stack, counts and errors [default]
    Snapshot,
    /// The scene stack, from the bottom
    Scenes,
    /// The running scene's entities: id, name, tags, components and position
    Entities {
        /// Only those that have this component
        #[arg(long, value_name = "COMPONENT")]
        with: Option<String>,
        /// Those of another scene: its name, or its place in the stack
        #[arg(long)]
        scene: Option<String>,
        /// How many to list [default: 1000]
        #[arg(long, value_name = "N")]
        limit: Option<u32>,
        /// How many to skip
        #[arg(long, value_name = "N")]
        offset: Option<u32>,
    },
    /// One entity, by name or id, with the data of all its components
    Entity { entity: String },
    /// Where an entity is in the world
    Position { entity: String },
    /// Whether an entity has a component
    Has { entity: String, component: String },
    /// The fields of one of an entity's components
    Component { entity: String, component: String },
    /// Every system in running order, with its phase, its priority and whether it is enabled
    Systems,
    /// What is broken now
    Errors,
    /// Every signal and store, with its value
    Signals,
    /// The log's recent entries
    Log,
    /// The games that can be inspected
    Games,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds| (0.01..=60.0).contains(seconds)).ok_or("it should be from 0.01 to 60")
}

fn words(query: &Query) -> Vec<String> {
    let Value::Object(fields) = json!(query) else { return Vec::new() };
    let given = fields.into_iter().filter(|(_, value)| !value.is_null());
    let pairs = given.flat_map(|(key, value)| [key, value.as_str().map_or_else(|| value.to_string(), String::from)]);
    pairs.skip(1).collect()
}

fn choose<'a>(games: &'a [Running], wanted: Option<&str>) -> Result<&'a Running, String> {
    let fits = |game: &&Running| wanted.is_none_or(|it| short_id(it) == game.id || it == game.process.to_string());
    let all = Vec::from_iter(games.iter().map(|game| format!("{} (process {})", game.id, game.process))).join(", ");
    match Vec::from_iter(games.iter().filter(fits))[..] {
        [game] => Ok(game),
        [] if games.is_empty() => Err("no game is being inspected; start one with `moonlet run GAME --inspect`".into()),
        [] => Err(format!("'{}' is not among the games being inspected: {all}", wanted.unwrap_or_default())),
        _ => Err(format!("several games are being inspected: {all}. Choose one with --game, by id or process")),
    }
}

pub fn run(options: &Options) -> Verdict {
    let games = running()?;
    let (result, note) = match options.query.as_ref().unwrap_or(&Query::Snapshot) {
        Query::Games => (games.iter().map(|game| json!({ "game": game.id, "process": game.process })).collect(), None),
        query => {
            choose(&games, options.game.as_deref())?.ask(&words(query), Duration::from_secs_f64(options.timeout))?
        }
    };
    terminal::print(format!("{result:#}").as_bytes());
    if let Some(note) = note {
        terminal::log(&format!("note: {note}"));
    }
    Ok(true)
}

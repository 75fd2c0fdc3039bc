//! The command line of a packed game: `run`'s flags, and no commands.

use std::env;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser};

use super::{Verdict, run};
use crate::pack::{self, Manifest};
use crate::runtime::Game;

/// The flags of `run` that only a game with its development tools on takes.
const TOOLS: [&str; 1] = ["inspect"];

#[derive(Parser)]
#[command(name = "Moonlet", version, about = "A game made with Moonlet", long_about = None)]
struct Arguments {
    #[command(flatten)]
    options: run::Options,
    /// Turn on the development tools, and reload mods as you save them
    #[arg(long)]
    dev: bool,
}

/// The game that this executable carries, if any.
pub fn own_game() -> Result<Option<Game>, String> {
    let executable = env::current_exe().and_then(|path| path.canonicalize()).unwrap_or_default();
    let open = |payload: pack::Payload| {
        let (Manifest { id, development }, archive) = payload.open()?;
        let mut game = Game::in_archive(id, archive)?;
        game.development = development;
        let beside = executable.parent().map(|folder| folder.join("mods"));
        game.mod_folders.extend(beside.filter(|folder| folder.is_dir()));
        Ok(game)
    };
    let game = pack::own_payload().and_then(|payload| payload.map(open).transpose());
    game.map_err(|reason| format!("{}: {reason}", executable.display()))
}

pub fn run(mut game: Game) -> Verdict {
    let mut command = Arguments::command();
    let matches = command.get_matches_mut();
    let Arguments { options, dev } = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    game.development |= dev;
    if let Some(tool) = TOOLS.iter().find(|tool| !game.development && matches.get_flag(tool)) {
        let message = format!("--{tool} is a development tool, and those are off in a packed game: add --dev");
        command.error(ErrorKind::MissingRequiredArgument, message).exit();
    }
    run::play(game, options)
}

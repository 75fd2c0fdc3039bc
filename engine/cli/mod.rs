//! The command line.

mod cabinet;
mod check;
mod headless;
mod inspect;
mod new;
mod pack;
mod packed;
mod player;
mod run;
mod search;
mod stop;
mod subject;
mod test;
mod thumbnail;
mod types;

use std::process::ExitCode;
use std::thread;

use clap::{Parser, Subcommand};

use crate::runtime::STACK_BYTES;
use crate::terminal;

#[derive(Parser)]
#[command(name = "moonlet", version, about, args_conflicts_with_subcommands = true)]
#[command(after_help = "With no command, it opens the cabinet: a picker of the bundled games.")]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    cabinet: cabinet::Options,
}

#[derive(Subcommand)]
enum Command {
    /// Play a game, reloading its files as you save them
    Run(run::Arguments),
    /// Run every *_test.lua and *_spec.lua, with no display
    Test(test::Options),
    /// Write a small working game or mod, with a test and editor types
    New(new::Options),
    /// Write or refresh the annotations that editors use for completion and type checks
    Types(types::Options),
    /// Load games and assets without playing them, and report every problem
    Check(check::Options),
    /// Write one executable that plays a game, or a zip of it
    Pack(pack::Options),
    /// Query a game that was run with --inspect
    Inspect(inspect::Options),
    /// The cabinet's own, and no part of the command line that is promised to last
    #[command(hide = true)]
    Thumbnail(thumbnail::Options),
}

/// Whether the scripts and tests all succeeded; or why the command could not be carried out.
type Verdict = Result<bool, String>;

pub fn main() -> ExitCode {
    let verdict = packed::own_game().and_then(|game| game.map_or_else(run_command, packed::run));
    if let Err(problem) = &verdict {
        terminal::log(&format!("error: {problem}"));
    }
    if verdict == Ok(true) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn run_command() -> Verdict {
    let Arguments { command, cabinet } = Arguments::parse();
    match command {
        None => cabinet::run(cabinet),
        Some(Command::Run(options)) => run::run(options),
        Some(Command::Test(options)) => finish(start_script_thread(move || test::run(&options))),
        Some(Command::New(options)) => new::run(&options),
        Some(Command::Check(options)) => finish(start_script_thread(move || check::run(&options))),
        Some(Command::Types(options)) => types::run(&options),
        Some(Command::Pack(options)) => finish(start_script_thread(move || pack::run(&options))),
        Some(Command::Inspect(options)) => inspect::run(&options),
        Some(Command::Thumbnail(options)) => finish(start_script_thread(move || thumbnail::run(&options))),
    }
}

type ScriptThread = std::io::Result<thread::JoinHandle<Verdict>>;

fn start_script_thread(work: impl FnOnce() -> Verdict + Send + 'static) -> ScriptThread {
    thread::Builder::new().name("game".into()).stack_size(STACK_BYTES).spawn(work)
}

fn finish(thread: ScriptThread) -> Verdict {
    let thread = thread.map_err(|error| format!("cannot start a thread: {error}"))?;
    thread.join().unwrap_or_else(|_| Err("the engine failed; this is a bug in Moonlet".into()))
}

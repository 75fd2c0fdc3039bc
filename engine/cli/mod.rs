//! The command line.

mod headless;
mod new;
mod play;
mod run;
mod stop;
mod test;

use std::process::ExitCode;
use std::thread;

use clap::{Parser, Subcommand};

use crate::runtime::STACK_BYTES;
use crate::terminal;

#[derive(Parser)]
#[command(name = "moonlet", version, about, arg_required_else_help = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Play a game, reloading its files as you save them
    Run(run::Options),
    /// Run every *_test.lua and *_spec.lua, with no display
    Test(test::Options),
    /// Write a small working game, with a test and editor types
    New(new::Options),
}

/// Whether the scripts and tests all succeeded; or why the command could not be carried out.
type Verdict = Result<bool, String>;

pub fn main() -> ExitCode {
    let verdict = match Arguments::parse().command {
        Command::Run(options) => run::run(options),
        Command::Test(options) => finish(start_script_thread(move || test::run(&options))),
        Command::New(options) => new::run(&options),
    };
    if let Err(problem) = &verdict {
        terminal::log(&format!("error: {problem}"));
    }
    if verdict == Ok(true) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

type ScriptThread = std::io::Result<thread::JoinHandle<Verdict>>;

fn start_script_thread(work: impl FnOnce() -> Verdict + Send + 'static) -> ScriptThread {
    thread::Builder::new().name("game".into()).stack_size(STACK_BYTES).spawn(work)
}

fn finish(thread: ScriptThread) -> Verdict {
    let thread = thread.map_err(|error| format!("cannot start a thread: {error}"))?;
    thread.join().unwrap_or_else(|_| Err("the engine failed; this is a bug in Moonlet".into()))
}

//! The process that runs one test file, and how it tells the runner what happens.
//!
//! A script can get stuck where only the end of its process stops it, so each file has a process. What the tests print
//! and log goes to the usual two streams. Each outcome follows on both, after a mark that no script knows: the runner
//! can thus tell which test a line belongs to, however the two pipes are timed.

use std::cell::{OnceCell, RefCell};
use std::io::{self, Write};
use std::process::{self, Command, Stdio};
use std::{env, thread};

use serde::{Deserialize, Serialize};

use super::{Options, TestFile};
use crate::cli::Verdict;
use crate::cli::subject::game_of;
use crate::render::Offscreen;
use crate::runtime::{Camera, Outcome, Runtime, Selection};
use crate::save::Saves;
use crate::ui::Snapshots;

#[derive(Serialize, Deserialize)]
struct Orders {
    mark: String,
    selection: Selection,
}

/// The command that runs `file`, leaving out the first `skip` of the tests that the options choose.
pub fn command(file: &TestFile, options: &Options, mark: &str, skip: usize) -> io::Result<Command> {
    let (filters, tags, excluded) = (options.filter.clone(), options.tags.clone(), options.exclude_tags.clone());
    let orders = Orders { mark: mark.into(), selection: Selection { filters, tags, excluded, skip } };
    // Linux can run a program whose file has since been replaced, as it may be during a long watch.
    let mut command =
        Command::new(if cfg!(target_os = "linux") { "/proc/self/exe".into() } else { env::current_exe()? });
    command.arg("test").arg("--worker").arg(serde_json::to_string(&orders)?);
    command.args(options.update_snapshots.then_some("--update-snapshots"));
    for folder in &options.mods {
        command.arg("--mods").arg(std::path::absolute(folder)?);
    }
    command.arg("--").arg(&file.path).arg(&file.searched);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    Ok(command)
}

fn tell(mark: &str, outcome: &Outcome) {
    let json = serde_json::to_string(outcome).expect("an outcome is plain text");
    let _ = io::stderr().write_all(format!("{mark}\n").as_bytes());
    let _ = io::stdout().write_all(format!("{mark}{json}\n").as_bytes());
}

/// The renderer is made when a test first looks at a pixel.
fn camera() -> Camera {
    let renderer = OnceCell::new();
    Box::new(move |list| {
        let renderer: &Result<_, String> = renderer.get_or_init(|| Offscreen::new().map(RefCell::new));
        renderer.as_ref()?.borrow_mut().capture(list)
    })
}

fn run_file(orders: Orders, options: &Options) -> Result<(), String> {
    let [file, searched] = &options.paths[..] else { return Err("a worker needs a file and a folder".into()) };
    let (mut game, within) = game_of(file, searched).map_err(|error| format!("{}: {error}", file.display()))?;
    game.mod_folders.extend(options.mods.iter().cloned());
    let mut runtime = Runtime::new(&game, Saves::in_memory())?;
    runtime.keep_snapshots(Snapshots { test_file: file.into(), update: options.update_snapshots });
    let Orders { mark, selection } = orders;
    runtime.run_tests(&within, selection, camera(), move |outcome| tell(&mark, &outcome));
    if runtime.has_failed() { Err("the engine failed; its error is above".into()) } else { Ok(()) }
}

/// It succeeds if it could report on every test, whatever became of them.
pub fn serve(orders: &str, options: &Options) -> Verdict {
    let orders: Orders = serde_json::from_str(orders).map_err(|error| error.to_string())?;
    // The runner holds the other end for as long as it lives.
    thread::spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        process::exit(1)
    });
    let mark = orders.mark.clone();
    if let Err(problem) = run_file(orders, options) {
        tell(&mark, &Outcome::Failed("(running the file)".into(), problem));
    }
    Ok(true)
}

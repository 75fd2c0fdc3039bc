//! `--watch`: runs the tests again whenever a file that they may use is saved.
//!
//! The tests run in other processes, and a new test file matters too, so this looks over whole folders.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use super::{Options, TestFile, find_files, run_once};
use crate::cli::Verdict;
use crate::cli::search::files_under;
use crate::cli::subject::{game_of, lower_name};
use crate::terminal;

const PERIOD: Duration = Duration::from_millis(100);
/// What a run may itself be writing, by way of the shell or otherwise.
const OUTPUTS: [&str; 6] = [".diff.png", ".log", ".out", ".err", ".txt", "~"];

type Stamps = BTreeMap<PathBuf, (u64, SystemTime)>;

/// The folder of the game or mod that a test file is in.
fn home_of(file: &TestFile) -> Option<PathBuf> {
    let (path, (_, within)) = (file.path.canonicalize().ok()?, game_of(&file.path, &file.searched).ok()?);
    let shared = path.iter().rev().zip(Path::new(&within).iter().rev()).take_while(|(a, b)| a == b).count();
    path.ancestors().nth(shared).map(Path::to_path_buf)
}

fn watched_places(options: &Options) -> BTreeSet<PathBuf> {
    let files = find_files(&options.paths).unwrap_or_default();
    let named = options.paths.iter().chain(&options.mods).filter_map(|path| path.canonicalize().ok());
    let all: BTreeSet<_> = named.chain(files.iter().filter_map(home_of)).collect();
    all.iter().filter(|place| !place.ancestors().skip(1).any(|above| all.contains(above))).cloned().collect()
}

fn look(places: &BTreeSet<PathBuf>, options: &Options) -> Stamps {
    let junit = options.junit.as_ref().and_then(|path| path.canonicalize().ok());
    let is_input = |file: &PathBuf| {
        let name = lower_name(file);
        name.contains('.') && !OUTPUTS.iter().any(|end| name.ends_with(end)) && Some(file) != junit.as_ref()
    };
    let stamp = |file: PathBuf| {
        let facts = file.metadata().ok()?;
        Some((file, (facts.len(), facts.modified().ok()?)))
    };
    let files = places.iter().flat_map(|place| files_under(place).unwrap_or_else(|_| vec![place.clone()]));
    files.filter(is_input).filter_map(stamp).collect()
}

/// Returns once the files differ from `known` and have held still for a moment.
fn await_change(places: &BTreeSet<PathBuf>, known: &Stamps, options: &Options) {
    let mut last = known.clone();
    loop {
        let began = Instant::now();
        let now = look(places, options);
        if now != *known && now == last {
            return;
        }
        last = now;
        // However large the folders are, looking takes a small share of a processor.
        thread::sleep(PERIOD.max(began.elapsed() * 10));
    }
}

/// Goes on until the process is interrupted.
pub fn run(options: &Options) -> Verdict {
    find_files(&options.paths)?;
    let mut places = BTreeSet::new();
    loop {
        places.extend(watched_places(options));
        let known = look(&places, options);
        if let Err(problem) = run_once(options) {
            terminal::log(&format!("error: {problem}"));
        }
        terminal::log("Watching for changes. Ctrl+C ends it.");
        await_change(&places, &known, options);
        terminal::say("");
    }
}

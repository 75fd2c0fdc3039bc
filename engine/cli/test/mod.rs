//! `moonlet test`: finds test files, runs each in a process of its own, and reports on them in order.

mod junit;
mod pool;
mod report;
mod shard;
mod watch;
mod worker;

use std::collections::BTreeSet;
use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use super::Verdict;
use super::search::files_under;
use super::subject::lower_name;
use crate::terminal;
use report::{Report, Status};
use shard::Shard;

const SUFFIXES: [&str; 2] = ["_test.lua", "_spec.lua"];

#[derive(clap::Args)]
pub struct Options {
    /// Test files, or folders to search
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Run only the tests whose full name contains TEXT; may be given more than once
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Run only the tests that have one of these #tags in their full name
    #[arg(long, value_name = "TAGS", value_delimiter = ',')]
    tags: Vec<String>,
    /// Leave out the tests that have one of these #tags
    #[arg(long, value_name = "TAGS", value_delimiter = ',')]
    exclude_tags: Vec<String>,
    /// Run the tests again whenever a file is saved
    #[arg(long)]
    watch: bool,
    /// Write the results to FILE too, as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Run only the Ith of N shares of the files
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// How many files run at once [default: one for each processor]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Write the snapshots that are missing or differ, in place of failing
    #[arg(long)]
    update_snapshots: bool,
    /// Load the mods in DIR too
    #[arg(long, value_name = "DIR")]
    mods: Vec<PathBuf>,
    /// The runner's own, and no part of the command line that is promised to last
    #[arg(long, hide = true)]
    worker: Option<String>,
}

struct TestFile {
    path: PathBuf,
    /// The PATH under which it was found.
    searched: PathBuf,
}

fn tests_under(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let tests =
        files_under(folder)?.into_iter().filter(|file| SUFFIXES.iter().any(|end| lower_name(file).ends_with(end)));
    Ok(tests.map(|file| file.strip_prefix(".").map_or(file.clone(), Path::to_path_buf)).collect())
}

fn find_files(paths: &[PathBuf]) -> Result<Vec<TestFile>, String> {
    let (mut files, mut listed) = (Vec::new(), BTreeSet::new());
    for searched in paths {
        let found = if searched.is_file() { vec![searched.clone()] } else { tests_under(searched)? };
        let new = found.into_iter().filter(|file| listed.insert(file.canonicalize().ok()));
        files.extend(new.map(|path| TestFile { path, searched: searched.clone() }));
    }
    Ok(files)
}

fn write_junit(path: &Path, report: &Report) -> Result<(), String> {
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    let written = folder.and_then(|()| fs::write(path, junit::document(&report.files)));
    written.map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// Whether the run succeeded. The last thing that it writes is the line with the counts.
fn run_once(options: &Options) -> Verdict {
    let mut files = find_files(&options.paths)?;
    let found = files.len();
    if let Some(shard) = options.shard {
        files = shard.take(files, |file| file.path.canonicalize().unwrap_or_else(|_| file.path.clone()));
    }
    let report = pool::run(&files, options)?;

    let [passed, failed, pending] = [Status::Passed, Status::Failed, Status::Pending].map(|of| report.count(of));
    let idle_shard = files.is_empty() && found > 0;
    let any = idle_shard || passed + failed + pending > 0;
    if idle_shard {
        terminal::log("note: there are fewer test files than shards, and this shard has none");
    } else if !any {
        let chosen = [&options.filter, &options.tags, &options.exclude_tags].iter().any(|list| !list.is_empty());
        terminal::log(match (files.is_empty(), chosen) {
            (true, _) => "error: no tests found: there is no file named *_test.lua or *_spec.lua",
            (false, false) => "error: no tests found: the test files never call `it`",
            (false, true) => "error: no tests found: no test's name fits the filter and the tags",
        });
    }
    let written = options.junit.as_ref().map_or(Ok(()), |path| write_junit(path, &report));
    if let Err(problem) = &written {
        terminal::log(&format!("error: {problem}"));
    }
    report.say_failures();
    if pending > 0 {
        terminal::say(&format!("{pending} pending"));
    }
    terminal::say(&format!("{passed} passed, {failed} failed"));
    Ok(any && failed == 0 && written.is_ok())
}

pub fn run(options: &Options) -> Verdict {
    if let Some(orders) = &options.worker {
        return worker::serve(orders, options);
    }
    if let Some(missing) = options.mods.iter().find(|folder| !folder.exists()) {
        return Err(format!("--mods {}: no such folder", missing.display()));
    }
    if options.watch { watch::run(options) } else { run_once(options) }
}

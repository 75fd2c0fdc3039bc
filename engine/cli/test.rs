//! `moonlet test`: finds test files, and runs each in a VM of its own.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Verdict;
use super::search::files_under;
use super::subject::{game_of, lower_name};
use crate::render::Offscreen;
use crate::runtime::{Camera, Outcome, Runtime};
use crate::save::Saves;
use crate::terminal;
use crate::ui::Snapshots;

const SUFFIXES: [&str; 2] = ["_test.lua", "_spec.lua"];

#[derive(clap::Args)]
pub struct Options {
    /// Test files, or folders to search
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Run only the tests whose full name contains TEXT
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    filter: String,
    /// Write the snapshots that are missing or differ, in place of failing
    #[arg(long)]
    update_snapshots: bool,
}

fn tests_under(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let tests =
        files_under(folder)?.into_iter().filter(|file| SUFFIXES.iter().any(|end| lower_name(file).ends_with(end)));
    Ok(tests.map(|file| file.strip_prefix(".").map_or(file.clone(), Path::to_path_buf)).collect())
}

#[derive(Default)]
struct Suite {
    passed: Cell<usize>,
    failed: Cell<usize>,
    /// Made when a test first looks at a pixel.
    renderer: OnceCell<Result<RefCell<Offscreen>, String>>,
}

impl Suite {
    fn record(&self, Outcome { name, failure }: Outcome) {
        let name = name.replace('\n', " ");
        let count = if failure.is_some() { &self.failed } else { &self.passed };
        count.set(count.get() + 1);
        match failure {
            None => terminal::say(&format!("  ok    {name}")),
            Some(failure) => {
                terminal::say(&format!("  FAIL  {name}\n          {}", failure.replace('\n', "\n          ")))
            }
        }
    }

    fn run_file(self: &Rc<Self>, file: &Path, searched: &Path, options: &Options) -> Result<(), String> {
        let (game, within) = game_of(file, searched).map_err(|error| format!("{}: {error}", file.display()))?;
        let mut runtime = Runtime::new(&game, Saves::in_memory())?;
        runtime.keep_snapshots(Snapshots { test_file: file.into(), update: options.update_snapshots });
        let (for_camera, for_report) = (self.clone(), self.clone());
        let camera: Camera = Box::new(move |list| {
            let renderer = for_camera.renderer.get_or_init(|| Offscreen::new().map(RefCell::new));
            renderer.as_ref()?.borrow_mut().capture(list)
        });
        let mut heading = Some(file.display().to_string());
        runtime.run_tests(&within, &options.filter, camera, move |outcome| {
            heading.take().inspect(|heading| terminal::say(heading));
            for_report.record(outcome);
        });
        if runtime.has_failed() { Err("the engine failed; its error is above".into()) } else { Ok(()) }
    }
}

pub fn run(options: &Options) -> Verdict {
    let (mut files, mut listed) = (Vec::new(), BTreeSet::new());
    for path in &options.paths {
        let found = if path.is_file() { vec![path.clone()] } else { tests_under(path)? };
        files.extend(found.into_iter().filter(|file| listed.insert(file.canonicalize().ok())).map(|file| (file, path)));
    }

    let suite = Rc::new(Suite::default());
    for (file, searched) in &files {
        if let Err(problem) = suite.run_file(file, searched, options) {
            suite.record(Outcome { name: file.display().to_string(), failure: Some(problem) });
        }
    }
    let (passed, failed) = (suite.passed.get(), suite.failed.get());
    if passed + failed == 0 {
        terminal::log(match (files.is_empty(), options.filter.is_empty()) {
            (true, _) => "error: no tests found: there is no file named *_test.lua or *_spec.lua",
            (false, true) => "error: no tests found: the test files never call `it`",
            (false, false) => "error: no tests found: no test's name contains the filter",
        });
    }
    terminal::say(&format!("{passed} passed, {failed} failed"));
    Ok(passed > 0 && failed == 0)
}

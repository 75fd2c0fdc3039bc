//! Crash reports. One is a recording with the error and the recent log as comments, so `--replay` takes it as it is.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::{Rc, Weak};
use std::sync::Once;
use std::time::{SystemTime, UNIX_EPOCH};
use std::{fs, io, panic, process};

use super::Runtime;
use crate::replace::{Access, folder_of, replace};
use crate::script::{Host, Problem, Severity};
use crate::terminal::{self, printable};

const PREFIX: &str = "crash-";
/// Older ones are removed.
const KEPT: usize = 10;
const MAX_COMMENT_LINES: usize = 400;
const MAX_LINE_CHARS: usize = 500;

#[derive(Default)]
pub struct Crashes {
    /// A run has one report, of its latest error.
    path: Option<PathBuf>,
    reported: Option<Problem>,
}

/// What the panic hook knows of the game on its thread.
#[derive(Default)]
struct Watched {
    host: Weak<Host>,
    path: PathBuf,
    /// The latest panic. Those of libraries that read files are caught, so it may be no crash.
    panic: String,
}

thread_local! {
    static WATCHED: RefCell<Watched> = RefCell::default();
}

fn note_panic(panic: &panic::PanicHookInfo) {
    // This follows a panic in an FFI function, and the process aborts with nothing dropped.
    if panic.payload_as_str().is_some_and(|text| text.contains("cannot unwind")) {
        return report_panic();
    }
    let _ = WATCHED.try_with(|watched| watched.try_borrow_mut().map(|mut watched| watched.panic = panic.to_string()));
}

/// Call when a panic is known to be the game's end.
pub(super) fn report_panic() {
    let Watched { host, path, panic } = WATCHED.try_with(RefCell::take).unwrap_or_default();
    if let Some(host) = host.upgrade() {
        write(&host, &path, &format!("Moonlet itself failed: {panic}"));
    }
}

impl Runtime {
    /// Has an error in play reported in `folder`. With none, only the engine's own failure is, in the temporary folder.
    pub fn keep_crash_reports(&mut self, folder: Option<&Path>) {
        static HOOK: Once = Once::new();
        HOOK.call_once(|| {
            let usual = panic::take_hook();
            panic::set_hook(Box::new(move |panic| {
                usual(panic);
                note_panic(panic);
            }));
        });
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis();
        let name = format!("{PREFIX}{now}-{}.rec", process::id());
        self.crashes.path = folder.map(|folder| folder.join("crashes").join(&name));
        let path = self.crashes.path.clone().unwrap_or_else(|| std::env::temp_dir().join(format!("moonlet-{name}")));
        WATCHED.set(Watched { host: Rc::downgrade(&self.host), path, panic: String::new() });
    }

    /// Writes a report if something new has failed.
    pub(super) fn report_crash(&mut self) {
        let problems = self.host.problems.borrow();
        let first = problems.iter().find(|problem| problem.severity == Severity::Play);
        let Some((problem, path)) = first.zip(self.crashes.path.as_ref()) else { return };
        if self.crashes.reported.as_ref() != Some(problem) && !self.is_seeking() && !self.is_replaying() {
            write(&self.host, path, &format!("{}\n{}\n({})", problem.message, problem.detail, problem.title));
            self.crashes.reported = Some(problem.clone());
        }
    }
}

fn comments(text: &str) -> String {
    let line = |line: &str| format!("# {}\n", printable(line).chars().take(MAX_LINE_CHARS).collect::<String>());
    text.lines().filter(|line| !line.is_empty()).take(MAX_COMMENT_LINES).map(line).collect()
}

/// Any part of the host may be borrowed, since this runs in the middle of a panic too.
fn write(host: &Host, path: &Path, error: &str) {
    let log = host.recent_log();
    let log = log[log.len().saturating_sub(MAX_COMMENT_LINES / 2)..].join("\n");
    let timeline = host.timeline.try_borrow();
    let recording = timeline.as_ref().map_or("", |timeline| timeline.tape.text());
    let (first, rest) = recording.split_once('\n').unwrap_or(("# There is no recording.", ""));
    let system = format!("Moonlet {} on {}", env!("CARGO_PKG_VERSION"), std::env::consts::OS);
    let text = format!("{first}\n{}#\n# {system}. The recent log:\n{}{rest}\n", comments(error), comments(&log));
    match store(path, &text) {
        Ok(()) => terminal::log(&format!("A crash report, which --replay plays, is in {}", path.display())),
        Err(error) => terminal::warn(&format!("{}: cannot write the crash report: {error}", path.display())),
    }
}

fn store(path: &Path, text: &str) -> io::Result<()> {
    let folder = folder_of(path);
    fs::create_dir_all(folder)?;
    // It holds whatever the player typed, so only its owner may read it.
    replace(path, Access::Private, |file| io::Write::write_all(file, text.as_bytes()))?;
    if folder.ends_with("crashes") {
        let names = fs::read_dir(folder)?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
        let mut reports: Vec<String> =
            names.filter(|name| name.starts_with(PREFIX) && name.ends_with(".rec")).collect();
        reports.sort();
        reports.iter().rev().skip(KEPT).try_for_each(|name| fs::remove_file(folder.join(name)))?;
    }
    Ok(())
}

//! Runs test files in parallel. The first that is unfinished is shown as it runs, and the others wait their turn.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufReader, Read};
use std::process::ExitStatus;
use std::sync::Mutex;
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Instant;

use super::report::{Case, Event, Report, Status};
use super::{Options, TestFile, worker};
use crate::runtime::Outcome;

/// How much of each of a file's two streams is kept.
const MAX_OUTPUT: usize = 32 << 20;
/// What keeping a line costs, beyond its bytes.
const LINE_COST: usize = 32;

enum Line {
    Text(Vec<u8>),
    /// What followed the mark.
    Marked(Vec<u8>),
}

fn lines<'a>(stream: impl Read + 'a, mark: &'a str) -> impl Iterator<Item = Line> + 'a {
    let mut spent = 0;
    BufReader::new(stream).split(b'\n').map_while(Result::ok).filter_map(move |line| {
        if let Some(rest) = line.strip_prefix(mark.as_bytes()) {
            return Some(Line::Marked(rest.into()));
        } else if spent > MAX_OUTPUT {
            return None;
        }
        spent += line.len() + LINE_COST;
        let notice = || format!("(the rest is left out: a test file may write {} MB)", MAX_OUTPUT >> 20).into();
        Some(Line::Text(if spent > MAX_OUTPUT { notice() } else { line }))
    })
}

/// One file's progress, through as many processes as it takes.
struct Job {
    events: Sender<Event>,
    /// How many tests have begun.
    begun: usize,
    running: Option<String>,
    since: Instant,
    /// The last line of standard error, if nothing has happened since: why a process ended.
    last_words: Option<String>,
}

impl Job {
    fn send(&self, event: Event) {
        let _ = self.events.send(event);
    }

    fn finish(&mut self, name: String, status: Status, detail: String) {
        let seconds = self.running.take().map_or(0.0, |_| self.since.elapsed().as_secs_f64());
        self.send(Event::Finished(Case { name, status, detail, seconds, ..Case::default() }));
    }

    fn hear(&mut self, outcome: Outcome) {
        self.last_words = None;
        match outcome {
            Outcome::Begun(name) => {
                (self.begun, self.running, self.since) = (self.begun + 1, Some(name), Instant::now())
            }
            Outcome::Passed(name) => self.finish(name, Status::Passed, String::new()),
            Outcome::Failed(name, why) => self.finish(name, Status::Failed, why),
            Outcome::Pending(name, why) => self.finish(name, Status::Pending, why),
        }
    }

    /// Passes on standard error up to its next mark, or its end.
    fn catch_up(&mut self, logged: &mpsc::Receiver<Line>) {
        while let Ok(Line::Text(line)) = logged.recv() {
            let line = String::from_utf8_lossy(&line).into_owned();
            self.last_words = Some(line.clone());
            self.send(Event::Logged(line));
        }
    }

    fn run_process(&mut self, file: &TestFile, options: &Options) -> io::Result<ExitStatus> {
        let mark = format!("{:016x}", RandomState::new().hash_one(&file.path));
        let mut child = worker::command(file, options, &mark, self.begun)?.spawn()?;
        // `wait` would close the input, which tells a worker that nobody is listening.
        let (_input, out, err) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (out, err) = out.zip(err).expect("both are piped");
        let ((sender, logged), mark) = (mpsc::channel(), &mark);
        thread::scope(|scope| {
            scope.spawn(move || lines(err, mark).try_for_each(|line| sender.send(line)).ok());
            for line in lines(out, mark) {
                match line {
                    Line::Text(line) => self.send(Event::Printed(line)),
                    Line::Marked(json) => {
                        self.catch_up(&logged);
                        serde_json::from_slice(&json).into_iter().for_each(|outcome| self.hear(outcome));
                    }
                }
            }
            self.catch_up(&logged);
        });
        child.wait()
    }

    /// If a test ends its process, it fails, and a new process goes on from the next test.
    fn run(mut self, file: &TestFile, options: &Options) {
        loop {
            let why = match self.run_process(file, options) {
                Ok(status) if status.success() => return,
                Ok(status) => {
                    let words = self.last_words.take().filter(|_| status.code().is_some());
                    let said = words.and_then(|words| words.strip_prefix("error: ").map(String::from));
                    said.unwrap_or_else(|| format!("the process that ran it ended early ({status})"))
                }
                Err(error) => format!("cannot start a process: {error}"),
            };
            let Some(name) = self.running.clone() else {
                return self.finish("(running the file)".into(), Status::Failed, why);
            };
            self.finish(name, Status::Failed, why);
        }
    }
}

pub fn run(files: &[TestFile], options: &Options) -> Result<Report, String> {
    let (senders, receivers): (Vec<_>, Vec<_>) = files.iter().map(|_| mpsc::channel()).unzip();
    let queue = Mutex::new(files.iter().zip(senders));
    let next = || queue.lock().ok()?.next();
    let work = || {
        while let Some((file, events)) = next() {
            Job { events, begun: 0, running: None, since: Instant::now(), last_words: None }.run(file, options);
        }
    };
    let jobs = options.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, usize::from);
    thread::scope(|scope| {
        for _ in 0..jobs.min(files.len()) {
            thread::Builder::new()
                .spawn_scoped(scope, work)
                .map_err(|error| format!("cannot start a thread: {error}"))?;
        }
        let mut report = Report::default();
        for (file, events) in files.iter().zip(receivers) {
            report.show_file(file.path.display().to_string(), events);
        }
        Ok(report)
    })
}

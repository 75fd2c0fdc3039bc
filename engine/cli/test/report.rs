//! What became of each test, and the lines that say so.

use crate::terminal;

/// How much of each stream a report keeps for one test.
const MAX_KEPT: usize = 64 << 10;
const MAX_LISTED: usize = 20;

#[derive(Clone, Copy, PartialEq, Default)]
pub enum Status {
    #[default]
    Passed,
    Failed,
    Pending,
}

#[derive(Default)]
pub struct Case {
    pub name: String,
    pub status: Status,
    /// Why it failed or is pending.
    pub detail: String,
    pub seconds: f64,
    /// What was written since the test before it.
    pub printed: String,
    pub logged: String,
}

pub enum Event {
    Printed(Vec<u8>),
    Logged(String),
    Finished(Case),
}

pub struct FileReport {
    pub name: String,
    pub cases: Vec<Case>,
}

#[derive(Default)]
pub struct Report {
    pub files: Vec<FileReport>,
}

fn keep(kept: &mut String, line: &str) {
    if kept.len() < MAX_KEPT {
        kept.push_str(&line[..line.floor_char_boundary(MAX_KEPT - kept.len())]);
        kept.push('\n');
    }
}

fn one_line(text: &str) -> String {
    text.replace('\n', " ")
}

impl Case {
    fn say(&self) {
        let word = match self.status {
            Status::Passed => "ok  ",
            Status::Failed => "FAIL",
            Status::Pending => "skip",
        };
        let detail: String = self.detail.lines().map(|line| format!("\n          {line}")).collect();
        terminal::say(&format!("  {word}  {}{detail}", one_line(&self.name)));
    }
}

impl FileReport {
    pub fn count(&self, status: Status) -> usize {
        self.cases.iter().filter(|case| case.status == status).count()
    }
}

impl Report {
    /// Shows a file's events as they come. A file that has none is not named.
    pub fn show_file(&mut self, name: String, events: impl IntoIterator<Item = Event>) {
        let (mut cases, mut printed, mut logged) = (Vec::new(), String::new(), String::new());
        for (index, event) in events.into_iter().enumerate() {
            if index == 0 {
                terminal::say(&one_line(&name));
            }
            match event {
                Event::Printed(line) => {
                    terminal::print(&line);
                    keep(&mut printed, &String::from_utf8_lossy(&line));
                }
                Event::Logged(line) => {
                    terminal::log(&line);
                    keep(&mut logged, &line);
                }
                Event::Finished(case) => {
                    case.say();
                    cases.push(Case {
                        printed: std::mem::take(&mut printed),
                        logged: std::mem::take(&mut logged),
                        ..case
                    });
                }
            }
        }
        if !cases.is_empty() {
            self.files.push(FileReport { name, cases });
        }
    }

    pub fn count(&self, status: Status) -> usize {
        self.files.iter().map(|file| file.count(status)).sum()
    }

    /// Names the failed tests again, where a run is long enough for them to have scrolled away.
    pub fn say_failures(&self) {
        let failed = self.count(Status::Failed);
        if failed == 0 || self.count(Status::Passed) + failed <= MAX_LISTED {
            return;
        }
        terminal::say("Failures:");
        let all = self.files.iter().flat_map(|file| file.cases.iter().map(move |case| (file, case)));
        for (file, case) in all.filter(|(_, case)| case.status == Status::Failed).take(MAX_LISTED) {
            terminal::say(&one_line(&format!("  {}: {}", file.name, case.name)));
        }
        if failed > MAX_LISTED {
            terminal::say(&format!("  and {} more", failed - MAX_LISTED));
        }
    }
}

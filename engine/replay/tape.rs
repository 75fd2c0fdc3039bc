//! The recording of a game that is running.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::edit::{Edit, Scripts};
use super::event::TICK;
use super::{Event, MAX_BYTES, Mark, Start};

/// By default it is not running, and takes nothing in.
#[derive(Default)]
pub struct Tape {
    text: String,
    lapse: Option<String>,
    /// The scripts as they were first read.
    originals: Scripts,
    /// Those that have been edited, as they are now.
    edited: Scripts,
    mods: BTreeSet<String>,
}

impl Tape {
    pub fn new(start: &Start) -> Self {
        Self { text: start.to_string(), ..Self::default() }
    }

    /// One that could not be begun.
    pub fn lapsed(cause: String) -> Self {
        Self { lapse: Some(cause), ..Self::default() }
    }

    /// Why it does not hold the whole run. A full one holds play up to there.
    pub fn lapse(&self) -> Option<&str> {
        self.lapse.as_deref()
    }

    fn is_running(&self) -> bool {
        !self.text.is_empty() && self.lapse.is_none()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn originals(&self) -> &Scripts {
        &self.originals
    }

    pub fn write(&mut self, event: &Event) {
        if !self.is_running() {
            return;
        }
        let before = self.text.len();
        let _ = match event {
            Event::Tick(None) => self.text.write_char(TICK),
            Event::Tick(_) => write!(self.text, "{event}"),
            Event::Mod(id, _) if !self.mods.insert(id.clone()) => Ok(()),
            _ if self.text.ends_with('\n') => writeln!(self.text, "{event}"),
            _ => writeln!(self.text, "\n{event}"),
        };
        // Room is left for a mark and a crash report's comments.
        if self.text.len() > MAX_BYTES - (1 << 20) {
            self.text.truncate(before);
            self.lapse = Some("the recording has reached its largest size".into());
        }
    }

    /// Adds its mark to the tick that was written last.
    pub fn mark(&mut self, mark: Mark) {
        if self.is_running() && self.text.ends_with(TICK) {
            let _ = write!(self.text, "{mark}");
        }
    }

    /// Notes a script that the game has read.
    pub fn saw(&mut self, path: &str, text: &str) {
        if self.is_running() && !self.originals.contains_key(path) {
            self.originals.insert(path.into(), Some(text.into()));
        }
    }

    /// All the scripts, as they are now.
    pub fn scripts(&self) -> Scripts {
        self.originals.iter().chain(&self.edited).map(|(path, text)| (path.clone(), text.clone())).collect()
    }

    /// A script as the recording has it by now.
    fn script(&self, path: &str) -> Option<&str> {
        self.edited.get(path).or(self.originals.get(path))?.as_deref()
    }

    /// Records that a script now has this text.
    pub fn edit(&mut self, path: &str, text: Option<String>) {
        if self.is_running() && self.script(path) != text.as_deref() {
            self.write(&Event::Edit(Edit::between(path, self.script(path), text.as_deref())));
            self.originals.entry(path.into()).or_default();
            self.edited.insert(path.into(), text);
        }
    }
}

//! Reads a recording, one event at a time.

use std::collections::BTreeMap;

use super::edit::{Edit, Scripts, original};
use super::event::TICK;
use super::start::check_signature;
use super::{Event, Mark, Start};

/// All of it has been checked, so reading cannot fail.
pub struct Playback {
    pub start: Start,
    pub ticks: u64,
    /// Each mod's id and version.
    pub mods: Vec<(String, String)>,
    /// The scripts to begin with, in place of the game's files. Only edits to these are played.
    pub originals: Scripts,
    text: String,
    /// Where the events begin, and the next of them.
    first: usize,
    at: usize,
}

impl Playback {
    /// The error names the file and the line.
    pub fn parse(name: &str, mut text: String) -> Result<Self, String> {
        // What a crash cut short is dropped, unless it is ticks, each of which stands alone.
        let last = text.rfind('\n').map_or(0, |end| end + 1);
        if last > 0 && !text[last..].starts_with(TICK) {
            text.truncate(last);
        }
        let (start, mods, originals) = (Start::default(), Vec::new(), Scripts::new());
        let mut playback = Self { start, ticks: 0, mods, originals, text, first: 0, at: 0 };
        playback.check().map_err(|cause| {
            let before = playback.text.as_bytes()[..playback.at].trim_ascii_end();
            format!("{name}:{}: {cause}", before.iter().filter(|&&byte| byte == b'\n').count() + 1)
        })?;
        Ok(playback)
    }

    fn check(&mut self) -> Result<(), String> {
        check_signature(self.line().unwrap_or(""))?;
        loop {
            let line = self.line().ok_or("the recording ends before play begins")?.to_owned();
            if !self.start.read_line(&line).ok_or_else(|| damaged(&line))? {
                break;
            }
        }
        self.first = self.at;
        while let Some(event) = self.read()? {
            match event {
                Event::Tick(_) => self.ticks += 1,
                Event::Mod(id, version) => self.mods.push((id, version)),
                _ => {}
            }
        }
        self.rewind();
        Ok(())
    }

    /// Moves past white space and comments.
    fn skip(&mut self) -> &str {
        loop {
            let rest = self.text[self.at..].trim_ascii_start();
            self.at = self.text.len() - rest.len();
            if !rest.starts_with('#') {
                return &self.text[self.at..];
            }
            self.at += rest.find('\n').unwrap_or(rest.len());
        }
    }

    fn line(&mut self) -> Option<&str> {
        let length = self.skip().split('\n').next()?.len();
        self.at += length;
        (length > 0).then(|| self.text[self.at - length..self.at].trim_ascii_end())
    }

    fn read(&mut self) -> Result<Option<Event>, String> {
        let Some(rest) = self.skip().strip_prefix(TICK) else {
            return self.line().map(|line| Event::parse(line).ok_or_else(|| damaged(line))).transpose();
        };
        let digits = rest.bytes().take(2).take_while(Mark::is_digit).count();
        let mark = Mark::parse(&rest.as_bytes()[..digits]);
        self.at += 1 + digits;
        Ok(Some(Event::Tick(mark)))
    }

    pub fn rewind(&mut self) {
        self.at = self.first;
    }

    /// Works out what the edited scripts first were, from what `read` says that they are now. A script that has been
    /// changed since the recording is left out, and so runs as it is now throughout.
    pub fn recover_originals(&mut self, mut read: impl FnMut(&str) -> Option<String>) {
        let mut edits = BTreeMap::<String, Vec<Edit>>::new();
        for event in self.by_ref() {
            if let Event::Edit(edit) = event {
                edits.entry(edit.path.clone()).or_default().push(edit);
            }
        }
        self.rewind();
        let recover = |(path, edits): (String, _)| original(edits, read(&path)).map(|text| (path, text));
        self.originals = edits.into_iter().filter_map(recover).collect();
    }
}

impl Iterator for Playback {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        self.read().ok()?
    }
}

fn damaged(line: &str) -> String {
    format!("the recording is damaged: cannot read '{}'", line.chars().take(60).collect::<String>())
}

//! The log's ring buffer. It lives outside Lua so that a crash report can read it whatever became of the VM.

use std::collections::VecDeque;
use std::fmt;

pub const MAX_ENTRIES: usize = 10_000;
const DEFAULT_ENTRIES: usize = 500;

#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Debug,
    Info,
    Warn,
    Error,
}

impl Level {
    /// Any other name counts as "info".
    pub fn named(name: &str) -> Self {
        [Self::Debug, Self::Warn, Self::Error].into_iter().find(|level| level.name() == name).unwrap_or(Self::Info)
    }

    pub fn name(self) -> &'static str {
        ["debug", "info", "warn", "error"][self as usize]
    }
}

#[derive(Clone)]
pub struct Entry {
    /// Counts from 1, for the life of the log.
    pub serial: u64,
    pub level: Level,
    /// `None` for the engine's own entries.
    pub category: Option<String>,
    pub message: String,
    /// As text; empty if there is none.
    pub data: String,
    pub frame: u64,
    pub time: f64,
}

impl Entry {
    pub fn category(&self) -> &str {
        self.category.as_deref().unwrap_or("engine")
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { frame, time, level, message, data, .. } = self;
        write!(out, "[frame {frame}, {time:.2} s] {} {}: {message}", level.name(), self.category())?;
        if data.is_empty() { Ok(()) } else { write!(out, " {data}") }
    }
}

pub struct Log {
    /// The latest tick to begin, and the game's time in it.
    pub now: (u64, f64),
    entries: VecDeque<Entry>,
    capacity: usize,
    serial: u64,
}

impl Default for Log {
    fn default() -> Self {
        Self { now: (0, 0.0), entries: VecDeque::new(), capacity: DEFAULT_ENTRIES, serial: 0 }
    }
}

impl Log {
    pub fn push(&mut self, level: Level, category: Option<String>, message: String, data: String) -> &Entry {
        self.keep(self.capacity - 1);
        self.serial += 1;
        let (frame, time) = self.now;
        self.entries.push_back(Entry { serial: self.serial, level, category, message, data, frame, time });
        &self.entries[self.entries.len() - 1]
    }

    fn keep(&mut self, count: usize) {
        self.entries.drain(..self.entries.len().saturating_sub(count));
    }

    pub fn set_capacity(&mut self, capacity: usize) {
        self.capacity = capacity.clamp(1, MAX_ENTRIES);
        self.keep(self.capacity);
    }

    pub fn clear(&mut self) {
        self.entries.clear();
    }

    /// That of the latest entry.
    pub fn serial(&self) -> u64 {
        self.serial
    }

    /// The entries that came after the one with this serial number, oldest first.
    pub fn after(&self, serial: u64) -> impl Iterator<Item = &Entry> {
        self.entries.range(self.entries.partition_point(|entry| entry.serial <= serial)..)
    }
}

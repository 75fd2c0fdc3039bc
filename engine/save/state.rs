//! Saved data as the running game sees it, and which of it the disk has yet to see.

use super::batch::{Batch, Changes, Slot};
use super::document::Document;
use super::value::Value;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Numbers change without allocating; anything else passes to the writer without a copy.
enum Held {
    Removed,
    Number(f64),
    Shared(Arc<Value>),
}

impl Held {
    fn new(value: Option<Value>) -> Self {
        match value {
            None => Self::Removed,
            Some(Value::Number(number)) => Self::Number(number),
            Some(value) => Self::Shared(Arc::new(value)),
        }
    }

    fn with<T>(&self, look: impl FnOnce(&Value) -> T) -> Option<T> {
        match self {
            Self::Removed => None,
            Self::Number(number) => Some(look(&Value::Number(*number))),
            Self::Shared(value) => Some(look(value)),
        }
    }

    fn share(&self) -> Option<Arc<Value>> {
        if let Self::Shared(value) = self { Some(value.clone()) } else { self.with(|value| Arc::new(value.clone())) }
    }
}

struct Cell {
    held: Held,
    unsaved: bool,
}

#[derive(Default)]
pub struct State {
    sections: BTreeMap<String, BTreeMap<String, Cell>>,
    /// The game's version as stamped on the values, written or not.
    pub version: Option<u32>,
    /// Slots in which the disk is behind.
    pub slots: BTreeMap<String, Slot>,
    /// A wipe has not reached the disk, so the slots there do not count.
    pub wiping: bool,
    /// False when changes stay in memory.
    pub persistent: bool,
    /// Changes not yet with the writer, apart from cells marked unsaved, which come after them.
    pub outbox: Batch,
}

impl State {
    pub fn load(&mut self, document: Document) {
        self.version = document.version;
        for (name, section) in document.fields {
            if let (Some(name), Value::Table(entries)) = (name.as_text(), section) {
                let named = entries.into_iter().filter_map(|(key, value)| Some((key.as_text()?.to_owned(), value)));
                self.replace(name, named);
            }
        }
    }

    pub fn get(&self, section: &str, key: &str) -> Option<Value> {
        self.sections.get(section)?.get(key)?.held.with(Value::clone)
    }

    pub fn keys(&self, section: &str) -> Vec<String> {
        let cells = self.sections.get(section).into_iter().flatten();
        cells.filter(|(_, cell)| !matches!(cell.held, Held::Removed)).map(|(key, _)| key.clone()).collect()
    }

    /// Whether that changed anything. The value must be prepared.
    pub fn set(&mut self, section: &str, key: &str, value: Option<Value>) -> bool {
        let unsaved = self.persistent;
        let Some(cell) = self.sections.get_mut(section).and_then(|cells| cells.get_mut(key)) else {
            let adds = value.is_some();
            if adds {
                let cell = Cell { held: Held::new(value), unsaved };
                self.sections.entry(section.to_owned()).or_default().insert(key.to_owned(), cell);
            }
            return adds;
        };
        let same = |held: &Value| value.as_ref().is_some_and(|value| value.same(held));
        if cell.held.with(same).unwrap_or(value.is_none()) {
            return false;
        }
        if value.is_some() || unsaved {
            *cell = Cell { held: Held::new(value), unsaved };
        } else if let Some(cells) = self.sections.get_mut(section) {
            cells.remove(key);
        }
        true
    }

    /// Replaces a section in memory only.
    pub fn replace(&mut self, section: &str, entries: impl Iterator<Item = (String, Value)>) {
        let cells = entries.map(|(key, value)| (key, Cell { held: Held::new(Some(value)), unsaved: false }));
        self.sections.insert(section.to_owned(), cells.collect());
    }

    /// The whole of each section that `wanted` picks.
    pub fn snapshot(&self, wanted: impl Fn(&String) -> bool) -> Changes {
        let share = |cells: &BTreeMap<String, Cell>| cells.iter().map(|(k, c)| (k.clone(), c.held.share())).collect();
        self.sections
            .iter()
            .filter(|(name, _)| wanted(name))
            .map(|(name, cells)| (name.clone(), share(cells)))
            .collect()
    }

    pub fn wipe(&mut self) {
        (self.sections, self.slots, self.version, self.wiping) = (BTreeMap::new(), BTreeMap::new(), None, true);
        self.send(Batch { wipe: true, ..Batch::default() });
    }

    pub fn send(&mut self, batch: Batch) {
        if self.persistent {
            self.outbox.append(batch);
        }
    }

    /// Moves unsaved cells into the outbox.
    pub fn collect(&mut self) {
        let mut changes = Changes::new();
        for (section, cells) in &mut self.sections {
            cells.retain(|key, cell| {
                if std::mem::take(&mut cell.unsaved) {
                    changes.entry(section.clone()).or_default().insert(key.clone(), cell.held.share());
                }
                !matches!(cell.held, Held::Removed)
            });
        }
        if !changes.is_empty() {
            self.send(Batch { changes, version: self.version, ..Batch::default() });
        }
    }
}

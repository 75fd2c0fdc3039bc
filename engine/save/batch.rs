//! Changes on their way to the disk. Only what changed is applied, so another running copy keeps its own keys.

use super::document::Document;
use super::value::{Value, sort};
use std::collections::BTreeMap;
use std::sync::Arc;

/// By section and key; `None` removes.
pub type Changes = BTreeMap<String, BTreeMap<String, Option<Arc<Value>>>>;

/// A slot's version and value; `None` deletes it.
pub type Slot = Arc<Option<(u32, Value)>>;

pub struct Migration {
    pub from: Option<u32>,
    pub to: u32,
    /// Each replaces the section of its name.
    pub sections: Changes,
}

/// Takes effect in the order of its fields.
#[derive(Default)]
pub struct Batch {
    pub wipe: bool,
    pub migration: Option<Migration>,
    pub changes: Changes,
    /// To stamp on the values.
    pub version: Option<u32>,
    pub slots: BTreeMap<String, Slot>,
}

impl Batch {
    pub fn has_values(&self) -> bool {
        self.migration.is_some() || !self.changes.is_empty()
    }

    pub fn has_writes(&self) -> bool {
        self.has_values() || self.slots.values().any(|slot| slot.is_some())
    }

    pub fn is_empty(&self) -> bool {
        !self.wipe && !self.has_values() && self.slots.is_empty()
    }

    /// Becomes the batch that has the effect of this one followed by `later`.
    pub fn append(&mut self, later: Self) {
        if later.wipe {
            *self = later;
            return;
        }
        if let Some(mut migration) = later.migration {
            self.changes.retain(|section, _| !migration.sections.contains_key(section));
            if let Some(mut earlier) = self.migration.take() {
                earlier.sections.append(&mut migration.sections);
                migration = Migration { to: migration.to, ..earlier };
            }
            self.migration = Some(migration);
        }
        for (section, keys) in later.changes {
            self.changes.entry(section).or_default().extend(keys);
        }
        self.version = later.version.or(self.version);
        self.slots.extend(later.slots);
    }
}

pub fn apply(document: &mut Document, changes: &Changes) {
    for (section, keys) in changes {
        let mut entries = match document.take(section) {
            Some(Value::Table(entries)) => entries,
            _ => Vec::new(),
        };
        entries.retain(|(key, _)| !key.as_text().is_some_and(|key| keys.contains_key(key)));
        entries.extend(keys.iter().filter_map(|(key, value)| Some((Value::text(key), value.as_deref()?.clone()))));
        sort(&mut entries);
        if !entries.is_empty() {
            document.fields.push((Value::text(section), Value::Table(entries)));
        }
    }
    sort(&mut document.fields);
}

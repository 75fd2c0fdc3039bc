//! All of a game's saved data at one moment, for a recording to begin from.

use super::batch::apply;
use super::document::{CONTENT, Document, Flaw};
use super::saves::{FIRST_VERSION, Saves};
use super::value::Value;
use std::collections::BTreeSet;
use std::sync::Arc;

/// The texts of its files.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snapshot {
    pub values: Option<String>,
    /// Each with its name.
    pub slots: Vec<(String, String)>,
}

fn parse(name: &str, text: &str) -> Result<Document, String> {
    Document::parse(name, text.as_bytes())
        .map_err(|(Flaw::Corrupt(cause) | Flaw::Unreadable(cause) | Flaw::Newer(cause))| cause)
}

impl Saves {
    /// Of saves that have just been opened. Slots are copied and not parsed. Fails past `most` bytes.
    pub fn snapshot(&self, most: usize) -> Result<Snapshot, String> {
        let too_large = || format!("the saves hold more than {} MiB", most >> 20);
        let mut document = Document { version: self.version(), fields: Vec::new() };
        apply(&mut document, &self.shared.inner().state.snapshot(|_| true));
        let values =
            (document.version.is_some() || !document.fields.is_empty()).then(|| document.print()).transpose()?;
        let mut room = most.checked_sub(values.as_ref().map_or(0, String::len)).ok_or_else(too_large)?;
        let mut slots = Vec::new();
        for name in self.slots() {
            let Some(file) = self.shared.folder.as_ref().map(|folder| folder.slot(&name)) else { continue };
            let size = file.path.metadata().map_or(0, |about| about.len() as usize);
            room = room.checked_sub(size).ok_or_else(too_large)?;
            slots.push((name, file.text()));
        }
        Ok(Snapshot { values, slots })
    }

    /// Saves in memory. A slot that does not parse is left out, as one that is corrupt on disk is set aside.
    pub fn from_snapshot(snapshot: &Snapshot) -> Result<Self, String> {
        let saves = Self::in_memory();
        let values = snapshot.values.as_ref().map(|text| parse("its starting save", text)).transpose()?;
        let slots = snapshot.slots.iter().filter_map(|(name, text)| {
            let mut slot = parse(name, text).ok()?;
            Some((name.clone(), Arc::new(Some((slot.version.unwrap_or(FIRST_VERSION), slot.take(CONTENT)?)))))
        });
        let mut inner = saves.shared.inner();
        inner.state.load(values.unwrap_or_default());
        inner.state.slots = slots.collect();
        drop(inner);
        Ok(saves)
    }

    /// Comes to hold what `other` does. That is in memory, and began as a snapshot of these.
    pub fn adopt(&mut self, other: &Self) {
        let (ours, theirs) = [&*self, other].map(|saves| saves.shared.inner().state.snapshot(|_| true)).into();
        let keys = ours.iter().chain(&theirs).flat_map(|(section, keys)| keys.keys().map(move |key| (section, key)));
        let slots: BTreeSet<String> = self.touched.union(&other.touched).cloned().collect();
        self.running = other.running;
        let shared = self.shared.clone();
        let (mut inner, source) = (shared.inner(), other.shared.inner());
        inner.state.version = source.state.version;
        for (section, key) in keys {
            let value: Option<Value> = source.state.get(section, key);
            inner.state.set(section, key, value);
        }
        for name in slots {
            self.change_slot(&mut inner, &name, source.state.slots.get(&name).cloned().unwrap_or_default());
        }
        shared.schedule(&mut inner);
    }
}

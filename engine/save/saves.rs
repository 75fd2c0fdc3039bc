//! A game's saved values and slots.

use super::batch::{Batch, Migration, Slot};
use super::commit::{LEFT_ALONE, newer_game};
use super::document::{CONTENT, Flaw};
use super::folder::Folder;
use super::names::check_slot_name;
use super::value::Value;
use super::writer::{Flusher, Inner, Shared};
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

/// The version of a slot that was given none.
pub(super) const FIRST_VERSION: u32 = 1;

/// Only opening, reading and listing slots, and dropping, which flushes, wait for the disk.
pub struct Saves {
    pub(super) shared: Arc<Shared>,
    pub(super) running: Option<u32>,
    /// The slots that have been written or deleted.
    pub(super) touched: BTreeSet<String>,
}

impl Saves {
    pub fn in_memory() -> Self {
        Self { shared: Arc::new(Shared::new(None)), running: None, touched: BTreeSet::new() }
    }

    /// Creates nothing and starts no thread until something is written or a corrupt file needs setting aside.
    pub fn on_disk(folder: PathBuf) -> Self {
        let (folder, mut warnings) = (Folder(folder), Vec::new());
        let file = folder.values();
        let (document, persistent) = match file.load(&folder, &mut |message| warnings.push(message)) {
            Ok(document) => (document, true),
            Err(Flaw::Corrupt(message)) => {
                warnings.push(format!("{message}: starting afresh"));
                (None, true)
            }
            // Even if it became readable later, progress made without it must not replace what it holds.
            Err(Flaw::Unreadable(message)) => {
                warnings.push(format!("{message}; {LEFT_ALONE}"));
                (file.read_backup().ok().flatten(), false)
            }
            Err(Flaw::Newer(message)) => {
                warnings.push(format!("{message}; {LEFT_ALONE}"));
                (None, false)
            }
        };
        let shared = Arc::new(Shared::new(Some(folder)));
        {
            let mut inner = shared.inner();
            inner.state.load(document.unwrap_or_default());
            (inner.state.persistent, inner.warnings) = (persistent, warnings);
        }
        Self { shared, running: None, touched: BTreeSet::new() }
    }

    /// The game's version stamped on the stored values, counting changes still on their way to the disk.
    pub fn version(&self) -> Option<u32> {
        self.shared.inner().state.version
    }

    /// The running game's version. If the stored one is higher, every later change stays in memory.
    pub fn set_version(&mut self, version: u32) {
        self.running = Some(version);
        let mut inner = self.shared.inner();
        if let Some(stored) = inner.state.version.filter(|&stored| stored > version) {
            inner.state.collect();
            inner.state.persistent = false;
            inner.warn_once(format!("the save {}; {LEFT_ALONE}", newer_game(stored, version)));
        }
    }

    pub fn get(&self, section: &str, key: &str) -> Option<Value> {
        self.shared.inner().state.get(section, key)
    }

    /// Sorted.
    pub fn keys(&self, section: &str) -> Vec<String> {
        self.shared.inner().state.keys(section)
    }

    /// `None` removes the key. A value past the limits is refused with a warning, and the old one stays.
    pub fn set(&mut self, section: &str, key: &str, mut value: Option<Value>) {
        let prepared = value.as_mut().map_or(Ok(()), Value::prepare);
        let mut inner = self.shared.inner();
        if let Err(cause) = prepared {
            inner.warn_once(format!("'{key}' cannot be saved: {cause}"));
        } else if inner.state.set(section, key, value) {
            inner.state.version = inner.state.version.max(self.running);
            self.shared.schedule(&mut inner);
        }
    }

    /// Replaces these sections and the version in one write, first keeping a copy of the old file.
    /// If a value is past the limits, nothing more is saved: the old file is then the only whole one.
    pub fn migrate(&mut self, version: u32, mut sections: Vec<(String, Vec<(String, Value)>)>) {
        self.set_version(version);
        let mut values = sections.iter_mut().flat_map(|(_, entries)| entries);
        let prepared = values.try_for_each(|(key, value)| value.prepare().map_err(|cause| format!("'{key}': {cause}")));
        let mut inner = self.shared.inner();
        inner.state.collect();
        if let Err(cause) = prepared {
            inner.state.persistent = false;
            inner.warn_once(format!("the save cannot be migrated ({cause}); {LEFT_ALONE}"));
        }
        let state = &mut inner.state;
        let mut names = BTreeSet::new();
        for (name, entries) in sections {
            state.replace(&name, entries.into_iter());
            names.insert(name);
        }
        let sections = state.snapshot(|name| names.contains(name));
        let migration = Migration { from: state.version.replace(version), to: version, sections };
        state.send(Batch { migration: Some(migration), version: Some(version), ..Batch::default() });
        self.shared.schedule(&mut inner);
    }

    /// Removes all values and slots, with their backups.
    pub fn wipe(&mut self) {
        let slots = self.slots();
        self.touched.extend(slots);
        let mut inner = self.shared.inner();
        inner.state.wipe();
        self.shared.schedule(&mut inner);
    }

    /// Fails only for a bad name or too much data; trouble with the disk comes as a warning.
    pub fn write_slot(&mut self, name: &str, mut content: Value) -> Result<(), String> {
        check_slot_name(name)?;
        content.prepare().map_err(|cause| format!("slot '{name}' cannot be saved: {cause}"))?;
        let slot = Arc::new(Some((self.running.unwrap_or(FIRST_VERSION), content)));
        self.change_slot(&mut self.shared.clone().inner(), name, slot);
        Ok(())
    }

    /// The game's version that wrote the slot, and its content.
    pub fn read_slot(&mut self, name: &str) -> Result<Option<(u32, Value)>, String> {
        check_slot_name(name)?;
        let (pending, wiping) = {
            let state = &self.shared.inner().state;
            (state.slots.get(name).cloned(), state.wiping)
        };
        if let Some(slot) = pending {
            return Ok((*slot).clone());
        }
        let Some(folder) = self.shared.folder.as_ref().filter(|_| !wiping) else { return Ok(None) };
        let (file, mut warn) = (folder.slot(name), |message| self.shared.inner().warnings.push(message));
        let document = match file.load(folder, &mut warn) {
            Ok(document) => document,
            Err(Flaw::Unreadable(message)) => {
                let Ok(Some(backup)) = file.read_backup() else { return Err(message) };
                warn(format!("{message}; its backup loaded"));
                Some(backup)
            }
            Err(Flaw::Corrupt(message) | Flaw::Newer(message)) => return Err(message),
        };
        Ok(document.and_then(|mut slot| Some((slot.version.unwrap_or(FIRST_VERSION), slot.take(CONTENT)?))))
    }

    /// Fails only for a bad name.
    pub fn delete_slot(&mut self, name: &str) -> Result<(), String> {
        check_slot_name(name)?;
        self.change_slot(&mut self.shared.clone().inner(), name, Slot::default());
        Ok(())
    }

    /// Sorted.
    pub fn slots(&self) -> Vec<String> {
        // Memory before disk: a slot that the writer finishes in between is then seen in both, not in neither.
        let (pending, wiping) = {
            let state = &self.shared.inner().state;
            (state.slots.clone(), state.wiping)
        };
        let on_disk = self.shared.folder.iter().filter(|_| !wiping).flat_map(Folder::slots);
        let names: BTreeSet<String> = on_disk.chain(pending.keys().cloned()).collect();
        names.into_iter().filter(|name| pending.get(name).is_none_or(|slot| slot.is_some())).collect()
    }

    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.shared.inner().warnings)
    }

    pub fn flusher(&self) -> Flusher {
        Flusher(self.shared.clone())
    }

    pub(super) fn change_slot(&mut self, inner: &mut Inner, name: &str, slot: Slot) {
        self.touched.insert(name.to_owned());
        inner.state.slots.insert(name.to_owned(), slot.clone());
        inner.state.send(Batch { slots: [(name.to_owned(), slot)].into(), ..Batch::default() });
        self.shared.schedule(inner);
    }
}

impl Drop for Saves {
    fn drop(&mut self) {
        self.flusher().flush();
        self.shared.close();
    }
}

//! Applying a batch to the save folder, on top of whatever is there by now.

use super::batch::{Batch, Slot, apply};
use super::disk::Lock;
use super::document::{CONTENT, Document, Flaw};
use super::folder::{Folder, SaveFile};
use super::value::Value;
use super::writer::Shared;
use std::io;
use std::sync::Arc;

pub const LEFT_ALONE: &str = "it is left as it is, and changes will not be saved";

pub fn newer_game(stored: u32, running: u32) -> String {
    format!("was written by version {stored} of the game, and this is version {running}")
}

impl Shared {
    /// Takes out of the batch each part that is done with. One file's failure does not hold up the others.
    pub fn commit(&self, folder: &Folder, batch: &mut Batch) -> io::Result<()> {
        if !batch.has_writes() && !folder.0.is_dir() {
            *batch = Batch::default();
        }
        let lock = if batch.is_empty() { None } else { Some(folder.lock()?) };
        if let (Some(lock), true) = (&lock, batch.wipe) {
            folder.wipe(lock)?;
            batch.wipe = false;
        }
        {
            let state = &mut self.inner().state;
            state.wiping &= state.outbox.wipe || !state.persistent;
        }
        let Some(lock) = lock else { return Ok(()) };
        let mut result = if batch.has_values() { self.commit_values(&lock, &folder.values(), batch) } else { Ok(()) };
        batch.slots.retain(|name, slot| {
            let failure = self.commit_slot(&lock, &folder.slot(name), name, slot).err();
            failure.map(|error| result = Err(error)).is_some()
        });
        result
    }

    fn commit_values(&self, lock: &Lock, file: &SaveFile, batch: &mut Batch) -> io::Result<()> {
        let from_memory = || {
            let (mut document, everything) = (Document::default(), self.inner().state.snapshot(|_| true));
            apply(&mut document, &everything);
            document
        };
        if let Some(mut document) = self.replaceable(lock, file, batch.version, from_memory)? {
            if let Some(migration) = &batch.migration {
                let done_by_another_copy = document.version == Some(migration.to) && document.version != migration.from;
                if !done_by_another_copy {
                    file.keep_before_migration(lock, migration.to)?;
                    document
                        .fields
                        .retain(|(key, _)| key.as_text().is_none_or(|key| !migration.sections.contains_key(key)));
                    apply(&mut document, &migration.sections);
                }
            }
            apply(&mut document, &batch.changes);
            document.version = batch.version.or(document.version);
            file.write(lock, &document)?;
        }
        batch.migration = None;
        batch.changes.clear();
        Ok(())
    }

    fn commit_slot(&self, lock: &Lock, file: &SaveFile, name: &str, slot: &Slot) -> io::Result<()> {
        if let Some((version, content)) = &**slot {
            if self.replaceable(lock, file, Some(*version), Document::default)?.is_none() {
                return Ok(());
            }
            let fields = vec![(Value::text(CONTENT), content.clone())];
            file.write(lock, &Document { version: Some(*version), fields })?;
        } else {
            file.delete(lock)?;
        }
        let slots = &mut self.inner().state.slots;
        if slots.get(name).is_some_and(|latest| Arc::ptr_eq(latest, slot)) {
            slots.remove(name);
        }
        Ok(())
    }

    /// What the file holds now, or `None` if a game at `version` must leave it alone.
    fn replaceable(
        &self,
        lock: &Lock,
        file: &SaveFile,
        version: Option<u32>,
        if_lost: impl FnOnce() -> Document,
    ) -> io::Result<Option<Document>> {
        let mut warn = |message| self.inner().warnings.push(message);
        let refusal = match file.read_or_repair(lock, &mut warn)? {
            Ok(document) => {
                let document = document.unwrap_or_default();
                match document.version.zip(version).filter(|(stored, running)| stored > running) {
                    Some((stored, running)) => format!("{}: {}", file.path.display(), newer_game(stored, running)),
                    None => return Ok(Some(document)),
                }
            }
            Err(Flaw::Corrupt(message)) => {
                warn(message);
                return Ok(Some(if_lost()));
            }
            Err(Flaw::Unreadable(message)) => return Err(io::Error::other(message)),
            Err(Flaw::Newer(message)) => message,
        };
        self.inner().warn_once(format!("{refusal}; {LEFT_ALONE}"));
        Ok(None)
    }
}

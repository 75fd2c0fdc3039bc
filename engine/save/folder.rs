//! A game's save folder: which files it holds, and how each is recovered from its backup.

use super::disk::{self, Lock};
use super::document::{CONTENT, Document, Flaw};
use super::names::{slot_file, slot_name};
use super::value::MAX_FILE_BYTES;
use crate::assets::decode_text;
use std::io;
use std::path::{Path, PathBuf};

const VALUES: &str = "save.lua";
const SLOTS: &str = "slots";
const BACKUP: &str = "bak";
const MIGRATED: &str = "before-version-";

pub struct Folder(pub PathBuf);

impl Folder {
    pub fn lock(&self) -> io::Result<Lock> {
        Lock::take(&self.0)
    }

    pub fn values(&self) -> SaveFile {
        SaveFile { path: self.0.join(VALUES), is_slot: false }
    }

    pub fn slot(&self, name: &str) -> SaveFile {
        SaveFile { path: self.0.join(SLOTS).join(slot_file(name)), is_slot: true }
    }

    pub fn slots(&self) -> impl Iterator<Item = String> {
        disk::names(&self.0.join(SLOTS)).filter_map(|file| slot_name(&file))
    }

    /// Leaves corrupt files that were set aside, and files that are not ours: the player may choose any folder.
    pub fn wipe(&self, lock: &Lock) -> io::Result<()> {
        self.values().delete(lock)?;
        for file in disk::names(&self.0).filter(|file| file.starts_with(&format!("{VALUES}.{MIGRATED}"))) {
            lock.remove(&self.0.join(file))?;
        }
        let files: Vec<_> = disk::names(&self.0.join(SLOTS)).collect();
        let slots = files.iter().filter_map(|file| slot_name(file.strip_suffix(&format!(".{BACKUP}")).unwrap_or(file)));
        slots.into_iter().try_for_each(|name| self.slot(&name).delete(lock))
    }
}

/// `save.lua` or a slot, with its backup.
pub struct SaveFile {
    pub path: PathBuf,
    is_slot: bool,
}

impl SaveFile {
    /// `None` when the file is absent: a backup alone means that the player wants a fresh start.
    pub fn read(&self) -> Result<Option<Document>, Flaw> {
        self.read_at(&self.path)
    }

    pub fn read_backup(&self) -> Result<Option<Document>, Flaw> {
        self.read_at(&self.backup())
    }

    /// The text that `load` would go by, with no repair. The backup is a copy, so only if it differs is any parsed.
    pub fn text(&self) -> String {
        let [file, backup] = [&self.path, &self.backup()].map(|path| disk::read(path, MAX_FILE_BYTES).ok().flatten());
        let sound = file == backup || matches!(self.read(), Ok(_) | Err(Flaw::Newer(_)));
        let bytes = if sound { file } else { backup };
        decode_text(&bytes.unwrap_or_default()).map_or(String::new(), |decoded| decoded.text)
    }

    /// Like `read`, but sets a corrupt file aside and puts the backup in its place.
    /// `Corrupt` then means that no good copy is left and the place is free.
    pub fn read_or_repair(
        &self,
        lock: &Lock,
        warn: &mut dyn FnMut(String),
    ) -> io::Result<Result<Option<Document>, Flaw>> {
        let cause = match self.read() {
            Err(Flaw::Corrupt(cause)) => cause,
            other => return Ok(other),
        };
        let backup = match self.read_backup() {
            Ok(backup) => backup,
            Err(Flaw::Corrupt(_)) => set_aside(lock, &self.backup()).map(|_| None)?,
            Err(flaw) => return Ok(Err(flaw)),
        };
        // Copied, not moved: a crash that left only the backup would pass for a fresh start.
        let aside = set_aside(lock, &self.path)?;
        let message = format!("{cause}; the file was set aside as {}", aside.file_name().unwrap_or_default().display());
        if backup.is_none() {
            self.delete(lock)?;
            return Ok(Err(Flaw::Corrupt(format!("{message}, and there is no good backup"))));
        }
        lock.write(&self.path, &std::fs::read(self.backup())?)?;
        warn(format!("{message} and its backup loaded"));
        Ok(Ok(backup))
    }

    /// Reads for the game, taking the lock only to repair. Where the disk allows no repair, the backup still loads.
    pub fn load(&self, folder: &Folder, warn: &mut dyn FnMut(String)) -> Result<Option<Document>, Flaw> {
        let cause = match self.read() {
            Err(Flaw::Corrupt(cause)) => cause,
            other => return other,
        };
        folder.lock().and_then(|lock| self.read_or_repair(&lock, warn)).unwrap_or_else(|error| {
            let message = format!("{cause}; the file could not be set aside ({error})");
            let Some(backup) = self.read_backup().ok().flatten() else { return Err(Flaw::Corrupt(message)) };
            warn(format!("{message}, but its backup loaded"));
            Ok(Some(backup))
        })
    }

    pub fn write(&self, lock: &Lock, document: &Document) -> io::Result<()> {
        let text = document.print().map_err(io::Error::other)?;
        lock.write(&self.path, text.as_bytes())?;
        lock.write(&self.backup(), text.as_bytes())
    }

    pub fn keep_before_migration(&self, lock: &Lock, version: u32) -> io::Result<()> {
        let Some(bytes) = disk::read(&self.path, MAX_FILE_BYTES)? else { return Ok(()) };
        lock.keep_copy(&self.path, &format!("{MIGRATED}{version}"), &bytes).map(drop)
    }

    pub fn delete(&self, lock: &Lock) -> io::Result<()> {
        lock.remove(&self.path)?;
        lock.remove(&self.backup())
    }

    fn backup(&self) -> PathBuf {
        self.path.with_added_extension(BACKUP)
    }

    fn read_at(&self, path: &Path) -> Result<Option<Document>, Flaw> {
        let name = path.display().to_string();
        let unreadable = |error| Flaw::Unreadable(format!("{name}: cannot be read: {error}"));
        let Some(bytes) = disk::read(path, MAX_FILE_BYTES).map_err(unreadable)? else { return Ok(None) };
        let document = Document::parse(&name, &bytes)?;
        if self.is_slot && !document.fields.iter().any(|(key, _)| key.as_text() == Some(CONTENT)) {
            return Err(Flaw::Corrupt(format!("{name}: has no '{CONTENT}' field")));
        }
        Ok(Some(document))
    }
}

fn set_aside(lock: &Lock, path: &Path) -> io::Result<PathBuf> {
    lock.keep_copy(path, "corrupt", &std::fs::read(path)?)
}

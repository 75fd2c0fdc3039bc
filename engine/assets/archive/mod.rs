//! A zip as a folder. Files are unpacked into memory when they are asked for, and never onto the disk.

mod index;
#[cfg(test)]
mod tests;

use super::error::Cause;
use super::source::{Entry, Stamp, explain, open_regular};
use index::Index;
use std::io::{BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

trait Stream: Read + Seek + Send {}
impl<T: Read + Seek + Send> Stream for T {}

/// Clones share one open zip. The errors of its constructors leave it to the caller to name the zip.
#[derive(Clone)]
pub struct Archive(Arc<Mutex<Opened>>);

struct Opened {
    stream: Box<dyn Stream>,
    index: Index,
    /// Set for a zip that is opened again when it changes.
    place: Option<PathBuf>,
    stamp: Stamp,
    /// Why what has taken the zip's place cannot be used.
    fault: Option<String>,
}

impl Opened {
    fn new(mut stream: Box<dyn Stream>) -> Result<Self, String> {
        Ok(Self { index: Index::read(&mut stream)?, stream, place: None, stamp: Stamp::CONSTANT, fault: None })
    }

    fn at(place: &Path) -> Result<Self, String> {
        let (file, metadata) = open_regular(place).map_err(explain)?;
        let stamp = Stamp::of(&metadata).unwrap_or(Stamp::CONSTANT);
        Ok(Self { place: Some(place.into()), stamp, ..Self::new(Box::new(BufReader::new(file)))? })
    }

    /// A zip that has gone stays open, since it is often about to come back.
    fn refresh(&mut self) {
        let Some(place) = &self.place else { return };
        let stamp = place.metadata().ok().as_ref().and_then(Stamp::of);
        let Some(stamp) = stamp.filter(|&stamp| stamp != self.stamp) else { return };
        match Self::at(place) {
            Ok(opened) => *self = opened,
            Err(reason) => {
                let name = place.file_name().unwrap_or_default().display();
                (self.stamp, self.fault) = (stamp, Some(format!("{name}: {reason}")));
            }
        }
    }
}

impl Archive {
    /// Files and folders, whether or not a folder has an entry of its own.
    pub const MAX_ENTRIES: usize = 100_000;

    /// Follows the file: when that is replaced, so is what the archive holds.
    pub fn open(place: &Path) -> Result<Self, String> {
        Opened::at(&std::path::absolute(place).unwrap_or_else(|_| place.into())).map(Self::share)
    }

    pub fn from_bytes(bytes: Arc<[u8]>) -> Result<Self, String> {
        Self::from_stream(Cursor::new(bytes))
    }

    pub fn from_stream(stream: impl Read + Seek + Send + 'static) -> Result<Self, String> {
        Opened::new(Box::new(stream)).map(Self::share)
    }

    fn share(opened: Opened) -> Self {
        Self(Arc::new(Mutex::new(opened)))
    }

    fn current(&self) -> MutexGuard<'_, Opened> {
        let mut opened = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        opened.refresh();
        opened
    }

    pub(super) fn entry(&self, path: &str) -> Result<Entry, Cause> {
        self.current().index.entry(path).ok_or(Cause::Missing)
    }

    pub(super) fn names(&self, folder: &str) -> Vec<String> {
        self.current().index.names(folder)
    }

    pub(super) fn read(&self, path: &str) -> Result<Arc<[u8]>, Cause> {
        let Opened { stream, index, fault, .. } = &mut *self.current();
        fault.as_ref().map_or_else(|| index.unpack(path, stream), |fault| Err(Cause::refused(fault)))
    }

    /// One for all that the zip holds.
    pub(super) fn stamp(&self) -> Stamp {
        self.current().stamp
    }
}

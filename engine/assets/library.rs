//! Decoded assets by id: the one way in which every kind of asset loads and reloads.
//!
//! A new kind implements [`Asset`]. Whatever its decoder reads through [`Inputs`] reloads it.

use std::any::{Any, TypeId};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::files::{File, Files, Warning};
use super::path::{clean, fold};

/// The id of the first asset that comes from no file.
pub const FIRST_MADE: u32 = 1 << 23;

pub trait Asset: Any {
    /// The error is a cause, to follow the file's path. One that names a line starts with it, as in `:12: `.
    fn decode(file: &File<Arc<[u8]>>, inputs: &mut Inputs) -> Result<Self, String>
    where
        Self: Sized;

    /// Stands in for one that never loaded.
    fn placeholder() -> Arc<Self>
    where
        Self: Sized;
}

/// Reads for a decoder, noting the folded path of each file that the asset depends on.
pub struct Inputs<'a> {
    files: &'a mut Files,
    paths: &'a mut Vec<String>,
}

impl Inputs<'_> {
    pub fn read(&mut self, path: &str) -> Result<File<Arc<[u8]>>, String> {
        self.paths.extend(clean(path).map(|path| fold(&path)));
        self.files.read(path).map_err(|error| error.to_string())
    }
}

/// Holds an `Arc` of an [`Asset`].
type Held = Box<dyn Any>;

fn decode<T: Asset>(inputs: &mut Inputs, path: &str) -> Result<Held, String> {
    let file = inputs.read(path)?;
    let asset = T::decode(&file, inputs)
        .map_err(|cause| format!("{}{}{cause}", file.path, if cause.starts_with(':') { "" } else { ": " }))?;
    Ok(Box::new(Arc::new(asset)))
}

struct Entry {
    decode: fn(&mut Inputs, &str) -> Result<Held, String>,
    path: String,
    inputs: Vec<String>,
    /// The last that decoded, or the placeholder.
    asset: Held,
    error: Option<String>,
}

impl Entry {
    fn load(&mut self, files: &mut Files) {
        self.inputs.clear();
        let decoded = (self.decode)(&mut Inputs { files, paths: &mut self.inputs }, &self.path);
        let decoded = decoded.or_else(|problem| self.without_mods(files, problem));
        self.error = decoded.map(|asset| self.asset = asset).err();
        if let Ok(found) = clean(&self.path).and_then(|path| files.tree.find(&path)) {
            self.path = found;
        }
    }

    /// The game's own asset, where a mod has put a broken one in its place.
    fn without_mods(&mut self, files: &mut Files, problem: String) -> Result<Held, String> {
        let Some(culprit) = self.inputs.iter().rev().find_map(|input| files.tree.provider(input)) else {
            return Err(problem);
        };
        let (overlays, ledger) = (std::mem::take(&mut files.tree.overlays), std::mem::take(&mut files.ledger));
        let own = (self.decode)(&mut Inputs { files, paths: &mut Vec::new() }, &self.path);
        (files.tree.overlays, files.ledger) = (overlays, ledger);
        let own = own.map_err(|_| problem.clone())?;
        files.warn(Warning::BrokenOverride, &culprit, &format!("cannot be used, so the game's own is ({problem})"));
        Ok(own)
    }
}

/// An asset that was loaded again. With an error, it keeps what it held before.
#[derive(Debug, PartialEq)]
pub struct Refreshed {
    pub id: u32,
    pub path: String,
    pub error: Option<String>,
}

/// Ids count from 1 and are never reused. An asset changes only in `refresh`. Neither holds from [`FIRST_MADE`] on.
#[derive(Default)]
pub struct Library {
    entries: Vec<Entry>,
    /// Those that come from no file, with their names.
    made: Vec<Option<(String, Held)>>,
    /// Spellings met before, so that asking again touches no disk.
    by_spelling: HashMap<(TypeId, String), u32>,
    /// Several ids share a folded path only where a disk holds names that differ in case alone.
    by_folded_path: HashMap<(TypeId, String), Vec<u32>>,
}

impl Library {
    /// `None` for an id that is not of this kind, such as 0.
    #[inline]
    pub fn get<T: Asset>(&self, id: u32) -> Option<&Arc<T>> {
        self.entry(id).map(|entry| &entry.asset).or_else(|| Some(&self.made(id)?.1))?.downcast_ref()
    }

    pub fn path(&self, id: u32) -> Option<&str> {
        self.entry(id).map(|entry| entry.path.as_str()).or_else(|| Some(&self.made(id)?.0))
    }

    /// Sets or removes an asset that comes from no file. The caller chooses its id, from [`FIRST_MADE`] on.
    pub fn put<T: Asset>(&mut self, id: u32, name: &str, asset: Option<Arc<T>>) {
        let index = (id - FIRST_MADE) as usize;
        self.made.resize_with(self.made.len().max(index + 1), || None);
        self.made[index] = asset.map(|asset| (name.into(), Box::new(asset) as Held));
    }

    fn made(&self, id: u32) -> Option<&(String, Held)> {
        self.made.get(id.checked_sub(FIRST_MADE)? as usize)?.as_ref()
    }

    /// Loads again, in order of id, every asset that depends on one of the `changed` files.
    pub fn refresh(&mut self, files: &mut Files, changed: &[String]) -> Vec<Refreshed> {
        let changed: HashSet<String> = changed.iter().map(|path| fold(path)).collect();
        let stale = (1..).zip(&mut self.entries).filter(|(_, entry)| entry.inputs.iter().any(|i| changed.contains(i)));
        let reload = |(id, entry): (u32, &mut Entry)| {
            entry.load(files);
            Refreshed { id, path: entry.path.clone(), error: entry.error.clone() }
        };
        stale.map(reload).collect()
    }

    fn entry(&self, id: u32) -> Option<&Entry> {
        self.entries.get(id.checked_sub(1)? as usize)
    }

    /// One id per file and kind, however it is spelt. A missing or broken asset gets an id too, and its error.
    pub fn load<T: Asset>(&mut self, files: &mut Files, path: &str) -> (u32, Option<String>) {
        let spelling = (TypeId::of::<T>(), path.to_owned());
        let id = self.by_spelling.get(&spelling).copied().unwrap_or_else(|| self.identify::<T>(files, path));
        self.by_spelling.insert(spelling, id);
        (id, self.entries[id as usize - 1].error.clone())
    }

    /// The id of the entry that leads to the same file as `path`, or of a new one.
    fn identify<T: Asset>(&mut self, files: &mut Files, path: &str) -> u32 {
        let (path, found) = match clean(path) {
            Ok(asked) => (asked.clone(), Some(files.find(&asked))),
            Err(_) => (path.to_owned(), None),
        };
        let ids = self.by_folded_path.entry((TypeId::of::<T>(), fold(&path))).or_default();
        let same = |id: &&u32| {
            let other = &self.entries[**id as usize - 1].path;
            found.as_ref().is_none_or(|found| *found == files.tree.find(other))
        };
        if let Some(&id) = ids.iter().find(same) {
            return id;
        }
        let mut entry =
            Entry { decode: decode::<T>, path, inputs: Vec::new(), asset: Box::new(T::placeholder()), error: None };
        entry.load(files);
        self.entries.push(entry);
        ids.push(self.entries.len() as u32);
        self.entries.len() as u32
    }
}

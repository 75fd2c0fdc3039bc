//! A source with mods and virtual edits laid over it, and the search from a clean path to a file's true spelling.

use super::error::Cause;
use super::mounts::{INSTALLED, Mounts, is_asset};
use super::nearest::remoteness;
use super::path::{fold, join, look_alike, stem_and_extension};
use super::source::{Entry, Source, Stamp};
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::sync::Arc;
use std::time::Instant;

/// A search for a suggestion looks at no more than this: the game may lie in a huge folder.
const SEARCHED_NAMES: usize = 2000;

#[derive(Default)]
struct Listing {
    /// A folder's names, under their folded spelling.
    names: HashMap<String, Vec<String>>,
    stamp: Option<Stamp>,
    pass: Option<Instant>,
}

pub struct Tree {
    pub source: Mounts,
    /// The folders of the mods whose assets stand in for the game's. The last wins.
    pub overlays: Vec<String>,
    /// By true path; `None` hides a file.
    pub edits: BTreeMap<String, Option<Arc<[u8]>>>,
    listings: RefCell<HashMap<String, Listing>>,
    pass: Cell<Option<Instant>>,
}

impl Tree {
    pub fn new(source: Source) -> Self {
        let (source, overlays) = (Mounts::new(source), Vec::new());
        Self { source, overlays, edits: BTreeMap::new(), listings: RefCell::default(), pass: Cell::new(None) }
    }

    pub fn into_source(self) -> Source {
        self.source.game
    }

    pub fn mounts_mut(&mut self) -> &mut Mounts {
        self.listings.get_mut().clear();
        &mut self.source
    }

    /// Runs many look-ups, listing each folder at most once even if it changed too lately to have a stamp.
    pub fn in_one_pass<T>(&self, look_ups: impl FnOnce() -> T) -> T {
        self.pass.set(Some(Instant::now()));
        let result = look_ups();
        self.pass.set(None);
        result
    }

    /// The true spelling of the file at a clean path.
    pub fn find(&self, path: &str) -> Result<String, Cause> {
        match self.find_own(path) {
            _ if path == INSTALLED => Ok(path.into()),
            Err(Cause::Missing) if self.provider(path).is_some() => Ok(path.into()),
            found => found,
        }
    }

    /// The file that stands in for the one at a clean path, if any does.
    pub fn provider(&self, path: &str) -> Option<String> {
        if self.overlays.is_empty() || !is_asset(path) || path == INSTALLED {
            return None;
        }
        let laid_over = |path: &str| self.overlays.iter().rev().find_map(|over| self.find_own(&join(over, path)).ok());
        laid_over(path).or_else(|| {
            // A mod's map may name the game's tileset as if it lay beside it.
            let rest = self.overlays.iter().find_map(|over| path.strip_prefix(over.as_str())?.strip_prefix('/'))?;
            (self.find_own(path) == Err(Cause::Missing))
                .then(|| laid_over(rest).or_else(|| self.find_own(rest).ok()))?
        })
    }

    /// Like `find`, but no mod stands in.
    pub fn find_own(&self, path: &str) -> Result<String, Cause> {
        match self.walk(path) {
            (found, Ok(Entry::File)) => Ok(found),
            (_, Ok(Entry::Folder)) => Err(Cause::refused("is a folder, not a file")),
            (_, Err(cause)) => Err(cause),
        }
    }

    /// Follows a clean path as far as it exists. Gives that much in its true spelling, and how the walk ended.
    pub fn walk(&self, path: &str) -> (String, Result<Entry, Cause>) {
        let (mut reached, mut entry) = (String::new(), Entry::Folder);
        for name in path.split('/') {
            match if entry == Entry::Folder { self.child(&reached, name) } else { Err(Cause::Missing) } {
                Ok(child) => (reached, entry) = child,
                Err(cause) => return (reached, Err(cause)),
            }
        }
        (reached, Ok(entry))
    }

    pub fn read(&self, found: &str) -> Result<Arc<[u8]>, Cause> {
        self.read_own(self.provider(found).as_deref().unwrap_or(found))
    }

    pub fn read_own(&self, found: &str) -> Result<Arc<[u8]>, Cause> {
        self.edit(found).map_or_else(|| self.source.read(found), |edit| edit.clone().ok_or(Cause::Missing))
    }

    pub fn stamp(&self, found: &str) -> Option<Stamp> {
        let provider = self.provider(found);
        let found = provider.as_deref().unwrap_or(found);
        if self.edit(found).is_some() { None } else { self.source.stamp(found) }
    }

    /// The names in a folder, those of deleted files too.
    pub fn names(&self, folder: &str) -> BTreeSet<String> {
        self.source.names(folder).into_iter().chain(self.edited_names(folder).map(str::to_owned)).collect()
    }

    fn edit(&self, path: &str) -> Option<&Option<Arc<[u8]>>> {
        self.edits.get(&*self.source.unalias(path))
    }

    /// The file most like a clean path: by name first, then by extension, then by folder.
    pub fn suggest(&self, path: &str) -> Option<String> {
        let wanted = fold(path);
        let (stem, extension) = stem_and_extension(&wanted);
        let rank = |file: String| {
            let folded = fold(&file);
            let (other_stem, other_extension) = stem_and_extension(&folded);
            let retyped = other_extension != extension;
            let remoteness = remoteness(stem, other_stem).filter(|&rank| !retyped || rank == (0, 0))?;
            let slip = !retyped || strsim::osa_distance(extension, other_extension) <= 1;
            Some((!slip, remoteness, retyped, strsim::osa_distance(&wanted, &folded), file))
        };
        self.files_around(path).into_iter().filter_map(rank).min().map(|(.., file)| file)
    }

    /// Files in the folder that `path` points into, then the others, shallowest first.
    fn files_around(&self, path: &str) -> Vec<String> {
        let mut queue = VecDeque::from([self.walk(path).0, String::new()]);
        let (mut visited, mut files, mut budget) = (BTreeSet::new(), Vec::new(), SEARCHED_NAMES);
        while let Some(folder) = queue.pop_front().filter(|_| budget > 0) {
            if !visited.insert(folder.clone()) {
                continue;
            }
            for name in self.names(&folder).iter().filter(|name| !name.starts_with('.')).take(budget) {
                budget -= 1;
                let path = join(&folder, name);
                match self.entry(&path) {
                    Ok(Entry::File) => files.push(path),
                    Ok(Entry::Folder) => queue.push_back(path),
                    Err(_) => {}
                }
            }
        }
        files
    }

    pub fn entry(&self, path: &str) -> Result<Entry, Cause> {
        match self.edit(path) {
            Some(Some(_)) => Ok(Entry::File),
            Some(None) => Err(Cause::Missing),
            None => match self.source.entry(path) {
                Err(Cause::Missing) if self.edited_names(path).next().is_some() => Ok(Entry::Folder),
                other => other,
            },
        }
    }

    fn edited_names<'a>(&'a self, folder: &'a str) -> impl Iterator<Item = &'a str> {
        let folder = self.source.unalias(folder);
        self.edits.iter().filter(|(_, content)| content.is_some()).filter_map(move |(path, _)| {
            let inside =
                if folder.is_empty() { path.as_str() } else { path.strip_prefix(&*folder)?.strip_prefix('/')? };
            inside.split('/').next()
        })
    }

    fn child(&self, folder: &str, name: &str) -> Result<(String, Entry), Cause> {
        // A disk that ignores case also answers to wrong spellings. One that denies the opposite case does not.
        let exact = join(folder, name);
        if name.is_ascii()
            && let Ok(entry) = self.entry(&exact)
            && self.source.entry(&join(folder, &swap_case(name))) == Err(Cause::Missing)
        {
            return Ok((exact, entry));
        }
        let mut spellings = self.spellings(folder, name);
        spellings.retain(|other| self.edit(&join(folder, other)) != Some(&None));
        if spellings.contains(name) {
            spellings.retain(|other| other == name);
        } else if spellings.iter().any(|other| look_alike(other, name)) {
            spellings.retain(|other| look_alike(other, name));
        }
        let mut paths = spellings.iter().map(|name| join(folder, name));
        match (paths.next(), paths.next()) {
            (None, _) => Err(Cause::Missing),
            (Some(path), None) => self.entry(&path).map(|entry| (path, entry)),
            (Some(a), Some(b)) => Err(Cause::refused(format!("could be '{a}' or '{b}': spell it exactly"))),
        }
    }

    /// The names in `folder` that fold as `name` does.
    fn spellings(&self, folder: &str, name: &str) -> BTreeSet<String> {
        let stamp = self.source.stamp(folder);
        let mut listings = self.listings.borrow_mut();
        let listing = listings.entry(folder.to_owned()).or_default();
        let pass = self.pass.get();
        let current = (stamp.is_some() && stamp == listing.stamp) || (pass.is_some() && pass == listing.pass);
        if !current {
            *listing = Listing { names: HashMap::new(), stamp, pass };
            for name in self.source.names(folder) {
                listing.names.entry(fold(&name)).or_default().push(name);
            }
        }
        let folded = fold(name);
        let edited = self.edited_names(folder).filter(|other| fold(other) == folded).map(str::to_owned);
        listing.names.get(&folded).into_iter().flatten().cloned().chain(edited).collect()
    }
}

fn swap_case(name: &str) -> String {
    name.chars().map(|c| if c.is_ascii_uppercase() { c.to_ascii_lowercase() } else { c.to_ascii_uppercase() }).collect()
}

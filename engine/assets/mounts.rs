//! A game's source, with each of its mods grafted on at `mods/ID`, wherever that mod really lies.

use super::error::Cause;
use super::path::{join, stem_and_extension};
use super::source::{Entry, Source, Stamp};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub const MODS: &str = "mods";
pub const MANIFEST: &str = "mod.toml";
/// Stands for the set of installed mods, so that one which comes or goes is noticed as a changed file is.
pub const INSTALLED: &str = "mods/*";
/// No more of a folder of mods than this is looked at.
const MAX_LISTED: usize = 2000;

pub(super) enum Mount {
    /// A folder of the game's own.
    Alias(String),
    Source(Source),
}

pub(super) struct Mounts {
    pub game: Source,
    pub by_id: BTreeMap<String, Mount>,
    /// The folders of mods that lie outside the game.
    pub shelves: Vec<PathBuf>,
}

/// Whether a mod's file stands in for the game's of the same path. Scripts are patched, not replaced.
pub fn is_asset(path: &str) -> bool {
    let (stem, extension) = stem_and_extension(path);
    !(extension.eq_ignore_ascii_case("lua") || format!("{stem}.{extension}").eq_ignore_ascii_case(MANIFEST))
}

/// The entries of a folder of mods on disk, sorted, without hidden ones.
pub fn shelf_entries(shelf: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(shelf).into_iter().flatten().map_while(Result::ok).take(MAX_LISTED);
    let visible = entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<PathBuf> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

impl Mounts {
    pub fn new(game: Source) -> Self {
        Self { game, by_id: BTreeMap::new(), shelves: Vec::new() }
    }

    fn mount_of<'a>(&self, path: &'a str) -> Option<(&Mount, &'a str)> {
        let inside = path.strip_prefix(MODS)?.strip_prefix('/')?;
        let (id, rest) = inside.split_once('/').unwrap_or((inside, ""));
        Some((self.by_id.get(id)?, rest))
    }

    /// The path under which the game's own source, and its virtual edits, know a file.
    pub fn unalias<'a>(&self, path: &'a str) -> Cow<'a, str> {
        match self.mount_of(path) {
            Some((Mount::Alias(folder), "")) => folder.clone().into(),
            Some((Mount::Alias(folder), rest)) => join(folder, rest).into(),
            _ => path.into(),
        }
    }

    fn route<'a>(&self, path: &'a str) -> (&Source, Cow<'a, str>) {
        match self.mount_of(path) {
            Some((Mount::Source(source), rest)) => (source, rest.into()),
            _ => (&self.game, self.unalias(path)),
        }
    }

    /// The folder on disk that a path lies in, and the path within that.
    pub fn on_disk<'a>(&self, path: &'a str) -> Option<(&PathBuf, Cow<'a, str>)> {
        match self.route(path) {
            (Source::Folder(root), within) => Some((root, within)),
            _ => None,
        }
    }

    /// Whether a folder holds names that no source has.
    fn is_grafted(&self, folder: &str) -> bool {
        !self.by_id.is_empty() && (folder.is_empty() || folder == MODS)
    }

    pub fn entry(&self, path: &str) -> Result<Entry, Cause> {
        match self.route(path) {
            (_, within) if within.is_empty() || self.is_grafted(path) => Ok(Entry::Folder),
            // The game's own `mods` may be a link that leads out of it, which grafting must not make passable.
            (source, within) if within.starts_with("mods/") && !self.by_id.is_empty() => {
                source.entry(MODS).and_then(|_| source.entry(&within))
            }
            (source, within) => source.entry(&within),
        }
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        let (source, within) = self.route(folder);
        let mut names = if folder == MODS && source.entry(MODS).is_err() { Vec::new() } else { source.names(&within) };
        if self.is_grafted(folder) {
            names.extend(if folder.is_empty() {
                vec![MODS.into()]
            } else {
                Vec::from_iter(self.by_id.keys().cloned())
            });
        }
        names
    }

    pub fn read(&self, path: &str) -> Result<Arc<[u8]>, Cause> {
        if path == INSTALLED {
            return Ok(self.installed().into_bytes().into());
        }
        let (source, within) = self.route(path);
        source.read(&within)
    }

    pub fn stamp(&self, path: &str) -> Option<Stamp> {
        let (source, within) = self.route(path);
        if path == INSTALLED { None } else { source.stamp(&within) }
    }

    /// Text that changes whenever a manifest or a zip on disk comes, goes or changes.
    fn installed(&self) -> String {
        let own = if let Source::Folder(root) = &self.game { Some(root.join(MODS)) } else { None };
        let places =
            self.shelves.iter().chain(&own).flat_map(|shelf| shelf_entries(shelf).into_iter().chain([shelf.clone()]));
        let files = places.filter_map(|place| {
            let is_zip = place.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"));
            let metadata = if is_zip { place.metadata() } else { place.join(MANIFEST).metadata() }.ok()?;
            Some((place, metadata.len(), metadata.modified().ok()))
        });
        format!("{:?}", files.collect::<Vec<_>>())
    }
}

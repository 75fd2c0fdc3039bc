//! What a game's files do for its mods: taking them in, and laying their assets over the game's.

use super::files::Files;
use super::mounts::{INSTALLED, MODS, Mount, is_asset};
use super::path::{fold, join};
use super::source::Entry;
use std::collections::{BTreeMap, VecDeque};
use std::path::PathBuf;
use std::sync::Arc;

/// A listing stops here: links can make a folder endless.
const MAX_LISTED: usize = 100_000;

/// Where the files of the mod with this id appear among the game's.
pub fn mod_folder(id: &str) -> String {
    join(MODS, id)
}

/// A mod's files.
pub enum Graft {
    /// A folder of the game's.
    Inside(String),
    Outside(Box<Files>),
}

impl Files {
    /// Takes away every mod, to find them anew. A change on one of the `shelves` then counts as a changed file.
    pub fn ungraft(&mut self, shelves: Vec<PathBuf>) {
        let mounts = self.tree.mounts_mut();
        mounts.by_id.clear();
        mounts.shelves = shelves;
        let _ = self.read(INSTALLED);
    }

    pub fn graft(&mut self, id: &str, graft: Graft) {
        let mount = match graft {
            Graft::Inside(folder) if folder == mod_folder(id) => return,
            Graft::Inside(folder) => Mount::Alias(folder),
            Graft::Outside(files) => Mount::Source(files.tree.into_source()),
        };
        self.tree.mounts_mut().by_id.insert(id.into(), mount);
        self.ledger.revise();
    }

    /// Reads a file without following it, and without any mod standing in for it.
    pub fn peek(&self, path: &str) -> Option<Result<Arc<[u8]>, String>> {
        let content = self.tree.find_own(path).and_then(|found| self.tree.read_own(&found));
        content.map_or_else(|cause| cause.reason().map(Err), |bytes| Some(Ok(bytes)))
    }

    /// Where a file or folder really is, if it is on disk.
    pub fn on_disk(&self, path: &str) -> Option<PathBuf> {
        self.tree.source.on_disk(path).and_then(|(root, within)| root.join(&*within).canonicalize().ok())
    }

    /// The true paths in a folder, sorted and without hidden ones, each with what it is or why it cannot be used.
    pub fn entries(&self, folder: &str) -> Vec<(String, Result<Entry, String>)> {
        let (folder, end) = if folder.is_empty() { (String::new(), Ok(Entry::Folder)) } else { self.tree.walk(folder) };
        let names = if end == Ok(Entry::Folder) { self.tree.names(&folder) } else { Default::default() };
        let paths = names.iter().filter(|name| !name.starts_with('.')).map(|name| join(&folder, name));
        let describe = |path: String| match self.tree.entry(&path) {
            Ok(entry) => Some((path, Ok(entry))),
            Err(cause) => Some((path, Err(cause.reason()?))),
        };
        paths.filter_map(describe).collect()
    }

    /// Every file under a folder, by its path within that.
    pub fn files_under(&self, folder: &str) -> Vec<String> {
        let (mut files, mut open, mut met) = (Vec::new(), VecDeque::from([folder.to_owned()]), 0);
        while let Some(next) = open.pop_front().filter(|_| met < MAX_LISTED) {
            for (path, entry) in self.entries(&next) {
                met += 1;
                match entry {
                    Ok(Entry::File) => {
                        files.extend(path.get(folder.len()..).map(|rest| rest.trim_start_matches('/').into()))
                    }
                    Ok(Entry::Folder) => open.push_back(path),
                    Err(_) => {}
                }
            }
        }
        files
    }

    /// Lays the assets of these mods over the game's, each over those before it. Gives the paths, of those asked for
    /// so far, that now lead to another file.
    pub fn overlay(&mut self, ids: &[&str]) -> Vec<String> {
        let folders: Vec<String> = ids.iter().map(|id| mod_folder(id)).collect();
        if folders == self.tree.overlays {
            return Vec::new();
        }
        let providers = |files: &Self| -> Vec<Option<String>> {
            files.tree.in_one_pass(|| files.ledger.paths().map(|path| files.tree.provider(path)).collect())
        };
        let before = providers(self);
        self.tree.overlays = folders;
        self.ledger.revise();
        let moved = self.ledger.paths().zip(before.into_iter().zip(providers(self))).filter(|(_, (a, b))| a != b);
        let moved: Vec<String> = moved.map(|(path, _)| path.to_owned()).collect();
        for path in &moved {
            let _ = self.read(path);
        }
        moved
    }

    /// For each of the game's assets that these mods replace, the mods that do, in the order given.
    pub fn overrides<'a>(&self, ids: &[&'a str]) -> Vec<(String, Vec<&'a str>)> {
        let is_note = |path: &str| !path.contains('.') || [".md", ".txt"].iter().any(|end| fold(path).ends_with(end));
        let mut by_path = BTreeMap::<String, Vec<&str>>::new();
        self.tree.in_one_pass(|| {
            for id in ids {
                for path in self.files_under(&mod_folder(id)).iter().filter(|path| is_asset(path) && !is_note(path)) {
                    if let Ok(found) = self.tree.find_own(path) {
                        by_path.entry(found).or_default().push(id);
                    }
                }
            }
        });
        by_path.into_iter().collect()
    }

    /// The path of a mod's own file, unless the game has one of that path too: then any mod may stand in for it.
    /// So two mods can each bring an `icon.png`.
    pub fn own_asset(&self, id: &str, path: &str) -> Option<String> {
        let path = super::path::clean(path).ok().filter(|path| self.tree.find_own(path).is_err())?;
        let own = join(&mod_folder(id), &path);
        self.tree.find_own(&own).is_ok().then_some(own)
    }
}

//! What the operating system reports about the files a game asked for.

use super::files::Files;
use super::path::fold;
use super::source::Entry;
use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{Config, Event, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher, WatcherKind};
use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// Filled on notify's thread, so that events about other files cost the game's thread nothing.
#[derive(Default)]
pub struct Activity {
    /// Keys of the files asked for and of the folders on the way to them.
    files: HashSet<String>,
    folders: HashSet<String>,
    /// When one of them was last touched.
    pub last: Option<Instant>,
    /// Files written to and not yet closed. Stays empty where the platform does not report closing.
    pub open: HashSet<String>,
    /// Folders that came or went: watches on them and below are stale.
    pub moved: Vec<PathBuf>,
}

impl Activity {
    pub fn record(&mut self, event: &Event, now: Instant) {
        let closed = event.kind == EventKind::Access(AccessKind::Close(AccessMode::Write));
        if event.kind.is_access() && !closed {
            return;
        }
        if event.need_rescan() {
            self.last = Some(now);
        }
        let replaced =
            matches!(event.kind, EventKind::Create(_) | EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_)));
        for path in &event.paths {
            let key = key(path);
            if replaced && self.folders.contains(&key) {
                self.last = Some(now);
                if !self.moved.contains(path) {
                    self.moved.push(path.clone());
                }
            }
            if !self.files.contains(&key) {
                continue;
            }
            self.last = Some(now);
            if closed || replaced {
                self.open.remove(&key);
            } else if matches!(event.kind, EventKind::Modify(ModifyKind::Data(_)))
                && RecommendedWatcher::kind() == WatcherKind::Inotify
            {
                self.open.insert(key);
            }
        }
    }
}

/// Folded, because a missing file may appear in any spelling.
fn key(path: &Path) -> String {
    fold(&path.to_string_lossy().replace('\\', "/"))
}

/// Non-recursive watches on just the folders that lead to the files asked for.
#[derive(Default)]
pub struct Listener {
    backend: Option<RecommendedWatcher>,
    activity: Arc<Mutex<Activity>>,
    watched: BTreeSet<PathBuf>,
    /// Whether every folder that needs a watch has one.
    pub complete: bool,
}

impl Listener {
    /// Hears nothing if notify cannot start.
    pub fn start() -> Self {
        let activity = Arc::<Mutex<Activity>>::default();
        let shared = activity.clone();
        let handler = move |event: notify::Result<Event>| {
            if let Ok(event) = event {
                shared.lock().unwrap_or_else(PoisonError::into_inner).record(&event, Instant::now());
            }
        };
        let config = Config::default().with_event_kinds(EventKindMask::CORE | EventKindMask::ACCESS_CLOSE);
        Self { backend: RecommendedWatcher::new(handler, config).ok(), activity, ..Self::default() }
    }

    /// Release it before `follow`, which waits for the thread that fills it.
    pub fn activity(&self) -> MutexGuard<'_, Activity> {
        self.activity.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Brings the watches in line with `files`, renewing those on or below a `moved` folder.
    pub fn follow(&mut self, files: &Files, moved: &[PathBuf]) {
        let (mut file_keys, mut folder_keys, mut wanted) = (HashSet::new(), HashSet::new(), BTreeSet::new());
        let tree = &files.tree;
        let paths = files.ledger.paths().flat_map(|path| tree.provider(path).into_iter().chain([path.to_owned()]));
        let walk_all = || paths.map(|path| (tree.walk(&path), path)).collect::<Vec<_>>();
        let mut roots = BTreeSet::from_iter(tree.source.on_disk("").map(|(root, _)| root));
        for ((reached, end), path) in tree.in_one_pass(walk_all) {
            let (Some((root, asked)), Some((_, reached))) = (tree.source.on_disk(&path), tree.source.on_disk(&reached))
            else {
                continue;
            };
            let (depth, asked, reached) = (root.components().count(), root.join(&*asked), root.join(&*reached));
            roots.insert(root);
            // Edits to a linked file are reported where its target lies.
            let target = if end == Ok(Entry::File) { reached.canonicalize().ok() } else { None };
            for file in target.iter().chain([&asked]) {
                file_keys.insert(key(file));
                folder_keys.extend(file.ancestors().skip(1).map(key));
            }
            let start = usize::from(end == Ok(Entry::File));
            let folders = reached.ancestors().skip(start).chain(target.iter().filter_map(|file| file.parent()));
            wanted.extend(folders.filter(|folder| folder.components().count() >= depth).map(Path::to_owned));
        }
        wanted.extend(
            roots.iter().filter_map(|root| root.ancestors().find(|folder| folder.is_dir())).map(Path::to_owned),
        );
        // One folder must not be watched under two names: events would come under only one.
        wanted = wanted.iter().filter_map(|folder| folder.canonicalize().ok()).collect();
        {
            let mut activity = self.activity();
            (activity.files, activity.folders) = (file_keys, folder_keys);
        }
        let Some(backend) = &mut self.backend else { return };
        self.watched.retain(|folder| {
            let keep = wanted.contains(folder) && !moved.iter().any(|moved| folder.starts_with(moved));
            if !keep {
                // Fails when the watch has already gone with its folder.
                let _ = backend.unwatch(folder);
            }
            keep
        });
        for folder in &wanted {
            if !self.watched.contains(folder) && backend.watch(folder, RecursiveMode::NonRecursive).is_ok() {
                self.watched.insert(folder.clone());
            }
        }
        self.complete = self.watched == wanted;
    }
}

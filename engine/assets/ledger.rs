//! What the game last saw of each file it asked for, and how that differs from what is there now.

use super::error::Cause;
use super::source::Stamp;
use super::tree::Tree;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hasher};
use std::ops::Bound;
use std::sync::atomic::{AtomicU64, Ordering};

/// A file's content in brief, or why it has none.
#[derive(Clone, PartialEq)]
pub struct Sight(Result<(usize, u64), Cause>);

impl Sight {
    pub fn of(content: Result<&[u8], &Cause>) -> Self {
        Self(content.map_err(Cause::clone).map(|bytes| {
            let mut hasher = DefaultHasher::new();
            hasher.write(bytes);
            (bytes.len(), hasher.finish())
        }))
    }
}

#[derive(Clone, PartialEq)]
pub struct Change {
    /// The path as the game knows it.
    known_as: String,
    /// Differs from `known_as` when the file appeared or was renamed in another spelling.
    found_as: String,
    sight: Sight,
}

impl Change {
    /// Empty or gone, as a file is half-way through many kinds of save.
    pub fn is_hollow(&self) -> bool {
        !matches!(self.sight.0, Ok((1.., _)))
    }
}

#[derive(Default)]
pub struct Ledger {
    /// By true path, or for a missing file by the clean path asked for.
    seen: BTreeMap<String, (Sight, Option<Stamp>)>,
    revision: u64,
}

impl Ledger {
    /// Changes with the set of paths and with virtual edits. No two ledgers in use share one.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn revise(&mut self) {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        self.revision = NEXT.fetch_add(1, Ordering::Relaxed);
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.seen.keys().map(String::as_str)
    }

    pub fn has_content(&self, path: &str) -> bool {
        self.seen.get(path).is_some_and(|(sight, _)| sight.0.is_ok())
    }

    /// `stamp` must be taken before the content is read, so that a write in between is noticed later.
    pub fn note(&mut self, path: &str, sight: Sight, stamp: Option<Stamp>) {
        if self.seen.insert(path.to_owned(), (sight, stamp)).is_none() {
            self.revise();
        }
    }

    /// Every change, sorted by path. They stay changes until accepted.
    pub fn survey(&mut self, tree: &Tree) -> Vec<Change> {
        tree.in_one_pass(|| self.seen.iter_mut().filter_map(|(path, seen)| compare(tree, path, seen)).collect())
    }

    /// Whether any of the `count` paths after `cursor` changed. Moves the cursor on, and round at the end.
    pub fn sweep(&mut self, tree: &Tree, cursor: &mut String, count: usize) -> bool {
        let after = std::mem::take(cursor);
        let slice = self.seen.range_mut((Bound::Excluded(after), Bound::Unbounded)).take(count);
        for (index, (path, seen)) in slice.enumerate() {
            if compare(tree, path, seen).is_some() {
                return true;
            }
            if index + 1 == count {
                cursor.clone_from(path);
            }
        }
        false
    }

    /// Takes the changes as seen, and gives their paths.
    pub fn accept(&mut self, changes: Vec<Change>) -> Vec<String> {
        let accept = |Change { known_as, found_as, sight }| {
            if known_as != found_as {
                self.seen.remove(&known_as);
                self.revise();
            }
            self.note(&found_as, sight, None);
            known_as
        };
        changes.into_iter().map(accept).collect()
    }
}

fn compare(tree: &Tree, path: &str, (seen, seen_at): &mut (Sight, Option<Stamp>)) -> Option<Change> {
    let (found_as, sight) = match tree.find(path) {
        Err(cause) => (path.to_owned(), Sight::of(Err(&cause))),
        Ok(found) => {
            let stamp = tree.stamp(&found);
            if found == path && stamp.is_some() && stamp == *seen_at {
                return None;
            }
            let sight = Sight::of(tree.read(&found).as_deref());
            *seen_at = stamp.filter(|_| sight == *seen && sight.0.is_ok());
            (found, sight)
        }
    };
    (sight != *seen || found_as != path).then(|| Change { known_as: path.to_owned(), found_as, sight })
}

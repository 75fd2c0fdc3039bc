//! A game's folder as its scripts see it.

use super::archive::Archive;
use super::error::{Cause, FileError};
use super::ledger::{Ledger, Sight};
use super::path::{clean, join, look_alike};
use super::source::{Entry, Source, check_size};
use super::text::decode_text;
use super::tree::Tree;
use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

#[derive(Debug)]
pub struct File<T> {
    /// The true spelling, with forward slashes.
    pub path: String,
    pub content: T,
}

/// Reads only regular files inside one folder, and remembers what was asked for so as to tell what changed.
pub struct Files {
    pub(super) tree: Tree,
    pub(super) ledger: Ledger,
    warned: HashSet<(Warning, String)>,
    warnings: Vec<String>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Warning {
    LetterCase,
    CodePage,
    BrokenOverride,
}

impl Files {
    pub fn folder(root: &Path) -> Self {
        // The parent of a bare file name is the empty path. Watchers report canonical paths.
        let root = if root.as_os_str().is_empty() { Path::new(".") } else { root };
        let root = root.canonicalize().or_else(|_| std::path::absolute(root)).unwrap_or_else(|_| root.to_owned());
        Self::new(Source::Folder(root))
    }

    /// `dir` may lie anywhere in an embedded tree.
    pub fn embedded(dir: &'static include_dir::Dir<'static>) -> Self {
        Self::new(Source::Embedded(dir))
    }

    pub fn archive(archive: Archive) -> Self {
        Self::new(Source::Archive(archive))
    }

    fn new(source: Source) -> Self {
        Self { tree: Tree::new(source), ledger: Ledger::default(), warned: HashSet::new(), warnings: Vec::new() }
    }

    pub fn read(&mut self, path: &str) -> Result<File<Arc<[u8]>>, FileError> {
        let found = self.find_or_note(path).map_err(|mut error| {
            if error.is_missing() {
                error.suggestion = self.suggest(path);
            }
            error
        })?;
        let content = self.read_and_note(&found).map_err(|cause| FileError::new(&found, cause))?;
        Ok(File { path: found, content })
    }

    pub fn read_text(&mut self, path: &str) -> Result<File<String>, FileError> {
        let File { path, content } = self.read(path)?;
        let decoded = decode_text(&content).map_err(|reason| FileError::new(&path, Cause::Refused(reason)))?;
        if decoded.guessed {
            self.warn(Warning::CodePage, &path, "is not UTF-8 and was read as Windows-1252: save it as UTF-8");
        }
        Ok(File { path, content: decoded.text })
    }

    /// A file's true path. Makes no suggestion, so that probing is cheap, and never hides an edit to a file
    /// that was read before: only reading it again does that.
    pub fn locate(&mut self, path: &str) -> Result<String, FileError> {
        let found = self.find_or_note(path)?;
        if !self.ledger.has_content(&found) {
            // Only to know the content that later changes are measured from.
            let _ = self.read_and_note(&found);
        }
        Ok(found)
    }

    /// The existing file nearest to a missing one.
    pub fn suggest(&self, path: &str) -> Option<String> {
        self.tree.suggest(&clean(path).ok()?)
    }

    /// Replaces, creates or (with `None`) deletes a file, in memory only.
    pub fn edit(&mut self, path: &str, content: Option<Vec<u8>>) -> Result<(), FileError> {
        let fail = |cause| FileError::new(path, cause);
        let asked = clean(path).map_err(fail)?;
        check_size(content.as_ref().map_or(0, Vec::len) as u64).map_err(fail)?;
        let target = match self.tree.find_own(&asked) {
            Err(Cause::Missing) if content.is_some() => {
                let folder = self.tree.walk(&asked).0;
                if !folder.is_empty() && self.tree.walk(&folder).1 == Ok(Entry::File) {
                    return Err(fail(Cause::refused(format!("'{folder}' is a file, not a folder"))));
                }
                let existing = folder.split_terminator('/').count();
                asked.split('/').skip(existing).fold(folder, |path, name| join(&path, name))
            }
            other => other.map_err(fail)?,
        };
        let target = self.tree.source.unalias(&target).into_owned();
        self.tree.edits.insert(target, content.map(Arc::from));
        self.ledger.revise();
        Ok(())
    }

    pub fn forget_edits(&mut self) {
        self.tree.edits.clear();
        self.ledger.revise();
    }

    /// The sorted paths, of all asked for so far, that differ from when they were last read or reported.
    /// A file that was found goes by its true path, one that was missing by the cleaned path asked for.
    pub fn changed(&mut self) -> Vec<String> {
        let changes = self.ledger.survey(&self.tree);
        self.ledger.accept(changes)
    }

    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// The true spelling of a clean path. Leaves the ledger alone.
    pub(super) fn find(&mut self, asked: &str) -> Result<String, Cause> {
        let found = self.tree.find(asked)?;
        if !look_alike(asked, &found) {
            self.warn(Warning::LetterCase, &found, &format!("was asked for as '{asked}': match the letter case"));
        }
        Ok(found)
    }

    fn find_or_note(&mut self, path: &str) -> Result<String, FileError> {
        let asked = clean(path).map_err(|cause| FileError::new(path, cause))?;
        self.find(&asked).map_err(|cause| {
            self.ledger.note(&asked, Sight::of(Err(&cause)), None);
            FileError::new(&asked, cause)
        })
    }

    fn read_and_note(&mut self, found: &str) -> Result<Arc<[u8]>, Cause> {
        let stamp = self.tree.stamp(found);
        let content = self.tree.read(found);
        self.ledger.note(found, Sight::of(content.as_deref()), stamp.filter(|_| content.is_ok()));
        content
    }

    pub(super) fn warn(&mut self, kind: Warning, path: &str, text: &str) {
        if self.warned.insert((kind, path.to_owned())) {
            self.warnings.push(format!("{path}: {text}"));
        }
    }
}

//! Edits that were made to scripts during play, kept so that each tick can be run again under the code that it had.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Scripts' texts by path; `None` for a file that is not there.
pub type Scripts = BTreeMap<String, Option<String>>;

/// One run of text replaced by another. It can be undone, so a recording need not hold the file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edit {
    pub path: String,
    /// In bytes of UTF-8.
    at: usize,
    old: String,
    new: String,
    /// The file's checksums.
    before: Option<u32>,
    after: Option<u32>,
}

fn checksum(text: Option<&str>) -> Option<u32> {
    text.map(|text| crc32fast::hash(text.as_bytes()))
}

fn shared_bytes(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
}

impl Edit {
    pub fn between(path: &str, before: Option<&str>, after: Option<&str>) -> Self {
        let (old, new) = (before.unwrap_or(""), after.unwrap_or(""));
        let at = shared_bytes(old.chars(), new.chars());
        let tail = shared_bytes(old[at..].chars().rev(), new[at..].chars().rev());
        let [old, new] = [old, new].map(|text| text[at..text.len() - tail].to_owned());
        Self { path: path.into(), at, old, new, before: checksum(before), after: checksum(after) }
    }

    /// The file after the edit; `None` if `text` is not what it was made to.
    pub fn apply(&self, text: Option<&str>) -> Option<Option<String>> {
        let (head, rest) = text.unwrap_or("").split_at_checked(self.at)?;
        let tail = rest.strip_prefix(&self.old)?;
        let edited = self.after.map(|_| [head, &self.new, tail].concat());
        (checksum(text) == self.before && checksum(edited.as_deref()) == self.after).then_some(edited)
    }

    fn reversed(self) -> Self {
        Self { old: self.new, new: self.old, before: self.after, after: self.before, ..self }
    }
}

/// A file as it was before all of `edits`, if `current` is one of the versions that they pass through.
pub fn original(mut edits: Vec<Edit>, current: Option<String>) -> Option<Option<String>> {
    let sum = checksum(current.as_deref());
    if edits.first()?.before == sum {
        return Some(current);
    }
    edits.truncate(edits.iter().position(|edit| edit.after == sum)? + 1);
    edits.into_iter().rev().try_fold(current, |text, edit| edit.reversed().apply(text.as_deref()))
}

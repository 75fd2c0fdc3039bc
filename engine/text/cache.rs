//! A cache of two generations: use moves an entry to the young one, and ageing drops the old one whole.

use std::hash::Hash;

use super::QuickMap;

/// A generation ends when it holds about this much memory.
const GENERATION_BYTES: usize = 8 << 20;
/// Roughly what an entry costs besides its text and glyphs.
const ENTRY_BYTES: usize = 384;

type Generation<K, V> = QuickMap<K, QuickMap<Box<str>, V>>;

/// Holds a value for each text under each key.
pub struct Cache<K, V> {
    young: Generation<K, V>,
    old: Generation<K, V>,
    young_bytes: usize,
}

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self { young: QuickMap::default(), old: QuickMap::default(), young_bytes: 0 }
    }
}

impl<K: Hash + Eq, V: Clone> Cache<K, V> {
    /// `bytes` tells how much memory a value holds.
    pub fn get(&mut self, key: K, text: &str, make: impl FnOnce() -> V, bytes: impl FnOnce(&V) -> usize) -> V {
        if let Some(value) = self.young.get(&key).and_then(|texts| texts.get(text)) {
            return value.clone();
        }
        let kept = self.old.get_mut(&key).and_then(|texts| texts.remove_entry(text));
        let (text, value) = kept.unwrap_or_else(|| (text.into(), make()));
        if self.young_bytes > GENERATION_BYTES {
            self.age();
        }
        self.young_bytes += ENTRY_BYTES + text.len() + bytes(&value);
        self.young.entry(key).or_default().insert(text, value.clone());
        value
    }

    pub fn age(&mut self) {
        *self = Self { old: std::mem::take(&mut self.young), ..Self::default() };
    }
}

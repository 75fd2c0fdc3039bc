//! A cache of two generations: use moves an entry to the young one, and ageing drops the old one whole.

use std::hash::Hash;

use super::QuickMap;

/// A generation ends when it holds about this much memory.
const GENERATION_BYTES: usize = 8 << 20;
/// Roughly what an entry costs besides its text and glyphs.
const ENTRY_BYTES: usize = 384;

type Generation<K, V> = QuickMap<K, QuickMap<Box<[u8]>, V>>;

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

impl<K: Hash + Eq + Copy, V: Clone> Cache<K, V> {
    /// `bytes` tells how much memory a value holds.
    pub fn get(&mut self, key: K, text: &[u8], make: impl FnOnce() -> V, bytes: impl Fn(&V) -> usize) -> V {
        self.find(&key, text, &bytes).unwrap_or_else(|| {
            let value = make();
            self.insert(key, text.into(), value.clone(), bytes(&value));
            value
        })
    }

    /// A value that has been used in this generation.
    #[inline]
    pub fn recent(&self, key: &K, text: &[u8]) -> Option<&V> {
        self.young.get(key)?.get(text)
    }

    fn find(&mut self, key: &K, text: &[u8], bytes: impl FnOnce(&V) -> usize) -> Option<V> {
        if let Some(value) = self.recent(key, text) {
            return Some(value.clone());
        }
        let (text, value) = self.old.get_mut(key)?.remove_entry(text)?;
        self.insert(*key, text, value.clone(), bytes(&value));
        Some(value)
    }

    fn insert(&mut self, key: K, text: Box<[u8]>, value: V, bytes: usize) {
        if self.young_bytes > GENERATION_BYTES {
            self.age();
        }
        self.young_bytes += ENTRY_BYTES + text.len() + bytes;
        self.young.entry(key).or_default().insert(text, value);
    }

    pub fn age(&mut self) {
        *self = Self { old: std::mem::take(&mut self.young), ..Self::default() };
    }
}

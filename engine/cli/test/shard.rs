//! `--shard I/N`: a share of the test files, for splitting a run among machines.

use std::str::FromStr;

#[derive(Clone, Copy)]
pub struct Shard {
    /// From 0.
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        match numbers {
            Some((index @ 1.., count)) if index <= count => Ok(Self { index: index - 1, count }),
            _ => Err("expected I/N with I from 1 to N, such as 2/3"),
        }
    }
}

impl Shard {
    /// Deals the items out in the order of their keys, so that the order in which they came does not matter.
    pub fn take<T, K: Ord>(self, mut items: Vec<T>, key: impl FnMut(&T) -> K) -> Vec<T> {
        items.sort_by_cached_key(key);
        items.into_iter().skip(self.index).step_by(self.count).collect()
    }
}

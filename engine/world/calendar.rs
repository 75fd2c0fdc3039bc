//! A priority queue of times whose cost for each entry does not grow with their number.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

const DAYS_PER_SECOND: f64 = 64.0;
/// A heap is the quicker while it holds no more than this.
const FEW: usize = 32;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Entry {
    /// A time's bits, which order as the time does because it is not negative.
    due: u64,
    pub order: u64,
    pub ticket: u32,
}

impl Entry {
    pub fn new(due: f64, order: u64, ticket: u32) -> Self {
        Self { due: (due.max(0.0) + 0.0).to_bits(), order, ticket }
    }

    pub fn due(&self) -> f64 {
        f64::from_bits(self.due)
    }
}

fn day_of(time: f64) -> u64 {
    (time * DAYS_PER_SECOND) as u64
}

/// Entries wait unsorted under their day, and a day is sorted when it comes.
#[derive(Default)]
pub struct Calendar {
    days: HashMap<u64, Vec<Entry>, foldhash::fast::FixedState>,
    /// The keys of `days`.
    dates: BinaryHeap<Reverse<u64>>,
    today: u64,
    /// The rest of today, latest first. All of it comes before all of `days`.
    sorted: Vec<Entry>,
    /// Entries of any time: the first few, and those that were added too late for `sorted`.
    loose: BinaryHeap<Reverse<Entry>>,
    len: usize,
}

impl Calendar {
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn push(&mut self, entry: Entry) {
        let day = day_of(entry.due());
        self.len += 1;
        if self.len <= FEW || day <= self.today && !self.sorted.is_empty() {
            self.loose.push(Reverse(entry));
        } else {
            let entries = self.days.entry(day).or_default();
            if entries.is_empty() {
                self.dates.push(Reverse(day));
            }
            entries.push(entry);
        }
    }

    /// The earliest entry, if that is due by `limit`. Otherwise a later one, or none.
    #[inline]
    pub fn first(&mut self, limit: f64) -> Option<Entry> {
        if self.sorted.is_empty() && self.dates.peek().is_some_and(|first| first.0 <= day_of(limit)) {
            self.open_day();
        }
        if self.is_loose_first() { self.loose.peek().map(|first| first.0) } else { self.sorted.last().copied() }
    }

    /// Removes what [`Self::first`] has just given.
    #[inline]
    pub fn pop(&mut self) {
        self.len -= 1;
        if self.is_loose_first() {
            self.loose.pop();
        } else {
            self.sorted.pop();
        }
    }

    /// An entry that will probably be first after about `places` more.
    #[inline]
    pub fn ahead(&self, places: usize) -> Option<&Entry> {
        self.sorted.get(self.sorted.len().wrapping_sub(places))
    }

    pub fn retain(&mut self, keep: impl Fn(&Entry) -> bool) {
        self.sorted.retain(&keep);
        self.loose.retain(|entry| keep(&entry.0));
        self.days.retain(|_, entries| {
            entries.retain(&keep);
            !entries.is_empty()
        });
        self.days.shrink_to(2 * self.days.len());
        self.dates.retain(|day| self.days.contains_key(&day.0));
        self.len = self.sorted.len() + self.loose.len() + self.days.values().map(Vec::len).sum::<usize>();
    }

    #[inline]
    fn is_loose_first(&self) -> bool {
        self.loose.peek().is_some_and(|loose| self.sorted.last().is_none_or(|sorted| loose.0 < *sorted))
    }

    fn open_day(&mut self) {
        let Some((day, entries)) = self.dates.pop().and_then(|day| self.days.remove_entry(&day.0)) else { return };
        self.today = day;

        // A counting sort into as many equal parts of the day as there are entries leaves few in each part.
        let count = entries.len();
        let part = |entry: &Entry| {
            (((entry.due() * DAYS_PER_SECOND - day as f64) * count as f64) as u32 as usize).min(count - 1)
        };
        let mut ends = vec![0u32; count];
        entries.iter().for_each(|entry| ends[part(entry)] += 1);
        let mut end = count as u32;
        for size in &mut ends {
            end -= std::mem::replace(size, end);
        }
        self.sorted.resize(count, Entry::default());
        for entry in &entries {
            let end = &mut ends[part(entry)];
            *end -= 1;
            self.sorted[*end as usize] = *entry;
        }
        let mut end = count;
        for start in ends.into_iter().map(|start| start as usize) {
            if end - start > 1 {
                self.sorted[start..end].sort_unstable_by(|a, b| b.cmp(a));
            }
            end = start;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn entries_come_out_as_they_would_from_a_sorted_set() {
        let (mut calendar, mut model, mut state) = (Calendar::default(), BTreeSet::new(), 1u64);
        let mut below = |bound: u64| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (state >> 33) % bound
        };
        let (mut now, mut order) = (0.0, 0);
        for step in 0..3000 {
            for _ in 0..below(if step / 500 % 2 == 0 { 120 } else { 3 }) {
                let waits = [0.0, -1.0, 1e300, below(9) as f64 / 64.0, below(1 << 20) as f64 / 3e6];
                order += 1;
                let entry = Entry::new(now + waits[below(20).min(4) as usize], order, 0);
                calendar.push(entry);
                model.insert(entry);
            }
            if step % 97 == 0 {
                calendar.retain(|entry| entry.order % 3 != 0);
                model.retain(|entry| entry.order % 3 != 0);
            }
            now += below(30) as f64 / 1000.0;
            for _ in 0..below(200) {
                let first = calendar.first(now).filter(|entry| entry.due() <= now);
                assert_eq!(first, model.first().copied().filter(|entry| entry.due() <= now));
                if first.is_some() {
                    calendar.pop();
                    model.pop_first();
                }
            }
            assert_eq!(calendar.len(), model.len());
        }
    }
}

//! A set of entity slots.

/// A bitset with a second level that marks its non-empty words, so that a sparse set is quick to scan.
#[derive(Default)]
pub struct Slots {
    words: Vec<u64>,
    summary: Vec<u64>,
    len: usize,
    version: u64,
}

impl Slots {
    pub fn len(&self) -> usize {
        self.len
    }

    /// Grows with every change.
    pub fn version(&self) -> u64 {
        self.version
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        self.words.get(index).copied().unwrap_or(0)
    }

    #[inline]
    pub fn contains(&self, slot: u32) -> bool {
        self.word(slot as usize / 64) >> (slot % 64) & 1 != 0
    }

    /// True if the slot is new to the set.
    #[inline]
    pub fn insert(&mut self, slot: u32) -> bool {
        if self.contains(slot) {
            return false;
        }
        let index = slot as usize / 64;
        if index >= self.words.len() {
            self.words.resize(index + 1, 0);
            self.summary.resize(index / 64 + 1, 0);
        }
        self.words[index] |= 1 << (slot % 64);
        self.summary[index / 64] |= 1 << (index % 64);
        self.len += 1;
        self.version += 1;
        true
    }

    /// True if the slot was in the set.
    #[inline]
    pub fn remove(&mut self, slot: u32) -> bool {
        if !self.contains(slot) {
            return false;
        }
        let index = slot as usize / 64;
        self.words[index] &= !(1 << (slot % 64));
        if self.words[index] == 0 {
            self.summary[index / 64] &= !(1 << (index % 64));
        }
        self.len -= 1;
        self.version += 1;
        true
    }

    /// The members of `self` and of all of `with` that are in none of `without`, in ascending order: `visit` gets the
    /// first slot of each group of 64 and a bit for each member in it.
    pub fn select<'a>(
        &self,
        with: impl Iterator<Item = &'a Slots> + Clone,
        without: impl Iterator<Item = &'a Slots> + Clone,
        mut visit: impl FnMut(u32, u64),
    ) {
        for (block, &own) in self.summary.iter().enumerate() {
            let shared = with.clone().fold(own, |bits, set| bits & set.summary.get(block).copied().unwrap_or(0));
            for index in ones(shared).map(|bit| block * 64 + bit as usize) {
                let bits = with.clone().fold(self.words[index], |bits, set| bits & set.word(index));
                visit(index as u32 * 64, without.clone().fold(bits, |bits, set| bits & !set.word(index)));
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> + '_ {
        self.words.iter().enumerate().flat_map(|(index, &bits)| ones(bits).map(move |bit| index as u32 * 64 + bit))
    }
}

/// The positions of the set bits, lowest first.
#[inline]
pub fn ones(mut bits: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(bit)
    })
}

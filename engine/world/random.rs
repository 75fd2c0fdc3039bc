//! The random stream behind `math.random`.

/// SplitMix64. It is ours, not a crate's, because saves and recordings depend on its exact output for good.
#[derive(Clone, Copy, Default)]
pub struct Random(pub u64);

impl Random {
    /// A stream that has nothing in common with that of another seed or name.
    pub fn new(seed: f64, name: &[u8]) -> Self {
        // Adding zero makes -0 and 0 one seed.
        let start = Self((seed + 0.0).to_bits()).next();
        Self(name.iter().fold(start, |state, &byte| Self(state ^ u64::from(byte)).next()))
    }

    #[inline]
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// From 0 up to, but not including, 1.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        (self.next() >> 11) as i64 as f64 / (1u64 << 53) as f64
    }
}

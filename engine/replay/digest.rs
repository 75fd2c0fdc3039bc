//! Sums a tick up, so that a replay can tell whether it went the same way.
//!
//! Recordings hold the results, so this arithmetic must never change.

use super::Mark;

/// The finaliser of SplitMix64.
fn mix(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// All NaNs hash alike, and so do the two zeros.
#[inline]
pub fn hash_number(salt: u64, number: f64) -> u64 {
    mix(salt.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ if number.is_nan() { 1 } else { (number + 0.0).to_bits() })
}

pub fn hash_bytes(salt: u64, bytes: &[u8]) -> u64 {
    mix(bytes.iter().fold(!salt, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)))
}

#[derive(Default)]
pub struct Digest {
    /// Of the tick under way, if it is being summed up.
    sum: Option<u64>,
    /// Of all the ticks before, so that a difference which passes is still seen.
    chain: u64,
}

impl Digest {
    pub fn begin(&mut self) {
        self.sum = Some(0);
    }

    /// The order of the hashes makes no difference.
    pub fn add(&mut self, hash: u64) {
        self.sum = self.sum.map(|sum| sum.wrapping_add(hash));
    }

    /// Takes in a printed line, without the addresses that tables and functions print as.
    pub fn add_output(&mut self, line: &[u8]) {
        if self.sum.is_some() {
            let words = line.split(|byte| !byte.is_ascii_alphanumeric()).filter(|word| !word.starts_with(b"0x"));
            self.add(words.fold(0, hash_bytes));
        }
    }

    pub fn finish(&mut self) -> Mark {
        self.chain = mix(self.chain.wrapping_add(1) ^ self.sum.take().unwrap_or(0));
        Mark::of(self.chain)
    }
}

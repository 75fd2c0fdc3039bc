//! Turns the whole mix down just ahead of a peak, so that it never clips.

use crate::sound::Frame;

pub const BLOCK: usize = 64;
pub type Block = [Frame; BLOCK];
pub const SILENCE: Block = [[0.0; 2]; BLOCK];

/// Seconds in which the gain makes up most of what it lost.
const RELEASE: f32 = 0.25;

pub struct Limiter {
    held: Block,
    /// Never more than `held` allows.
    gain: f32,
    recovery: f32,
}

fn allowed(block: &Block) -> f32 {
    block.as_flattened().iter().fold(1.0f32, |peak, sample| peak.max(sample.abs())).recip()
}

impl Limiter {
    pub fn new(rate: u32) -> Self {
        Self { held: SILENCE, gain: 1.0, recovery: (BLOCK as f32 / (RELEASE * rate as f32)).min(1.0) }
    }

    /// Takes a block, and gives the one before it.
    pub fn pass(&mut self, next: Block) -> Block {
        // Aiming a little past 1 makes the gain get there.
        let recovered = self.gain + (1.01 - self.gain) * self.recovery;
        let goal = recovered.min(allowed(&self.held)).min(allowed(&next));
        let mut block = std::mem::replace(&mut self.held, next);
        for (index, frame) in block.iter_mut().enumerate() {
            let gain = self.gain + (goal - self.gain) * index as f32 / BLOCK as f32;
            *frame = frame.map(|sample| (sample * gain).clamp(-1.0, 1.0));
        }
        self.gain = goal;
        block
    }
}

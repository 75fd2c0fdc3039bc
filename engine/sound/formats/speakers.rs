//! How much of each of a file's channels goes left and right.

use std::f32::consts::FRAC_1_SQRT_2 as HALF_POWER;

use crate::sound::Frame;

pub const MAX_SPEAKERS: usize = 8;

/// `mask` names the speakers as WAV files do. One that does not fit `count` gives way to the usual layout.
pub fn weights(count: usize, mask: u32) -> Vec<Frame> {
    const USUAL: [u32; MAX_SPEAKERS] = [0x4, 0x3, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f];
    let mask = match count {
        1 => return vec![[1.0, 1.0]],
        3.. if mask.count_ones() as usize == count => mask,
        _ => USUAL[count.clamp(1, MAX_SPEAKERS) - 1],
    };
    let weight = |speaker| match speaker {
        0 => [1.0, 0.0],
        1 => [0.0, 1.0],
        2 => [HALF_POWER; 2],
        4 | 6 | 9 | 12 | 15 => [HALF_POWER, 0.0],
        5 | 7 | 10 | 14 | 17 => [0.0, HALF_POWER],
        _ => [0.5; 2],
    };
    (0..32).filter(|speaker| mask >> speaker & 1 == 1).map(weight).collect()
}

pub fn mix_down(samples: impl Iterator<Item = f32>, weights: &[Frame]) -> Frame {
    samples.zip(weights).fold([0.0; 2], |[left, right], (sample, to)| [left + sample * to[0], right + sample * to[1]])
}

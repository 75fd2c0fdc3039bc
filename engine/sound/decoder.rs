//! A stretch of a sound as stereo frames, a piece at a time.

use std::ops::Range;

use super::formats::{Format, Unpacker};
use super::{Frame, Sound};

const PIECE: u64 = 2048;
/// Floating-point files may go past 1, and damaged ones may hold anything.
const LOUDEST: f32 = 4.0;

/// It gives exactly the frames asked for: what cannot be decoded is silence.
pub struct Decoder {
    sound: Sound,
    left: Range<u64>,
    unpacker: Option<Unpacker>,
}

impl Decoder {
    pub fn new(sound: &Sound, frames: Range<u64>) -> Self {
        let unpacker = match &sound.format {
            Format::Packed(packed) => packed.open(&sound.bytes, frames.start),
            _ => None,
        };
        Self { sound: sound.clone(), left: frames, unpacker }
    }

    /// Adds some frames to `out`, or perhaps none yet. Returns false, having added none, at the end.
    pub fn read(&mut self, out: &mut Vec<Frame>) -> bool {
        if self.left.is_empty() {
            return false;
        }
        let (before, left) = (out.len(), self.left.end - self.left.start);
        if let Format::Wav(wav) = &self.sound.format {
            wav.read(&self.sound.bytes, self.left.start as usize, left.min(PIECE) as usize, out);
        } else if !self.unpacker.as_mut().is_some_and(|unpacker| unpacker.read(out)) {
            self.unpacker = None;
            out.resize(before + PIECE as usize, [0.0; 2]);
        }
        out.truncate(before + left.min(u32::MAX.into()) as usize);
        for sample in out[before..].as_flattened_mut() {
            *sample = if sample.is_finite() { sample.clamp(-LOUDEST, LOUDEST) } else { 0.0 };
        }
        self.left.start += (out.len() - before) as u64;
        true
    }

    pub fn rest(mut self) -> Vec<Frame> {
        let mut frames = Vec::new();
        while self.read(&mut frames) {}
        frames
    }
}

//! A sound file, measured and checked but still encoded.

use std::ops::Range;
use std::sync::Arc;

use super::formats::{Format, Shape};
use super::{Decoder, Frame};
use crate::assets::{Asset, File, Inputs};

const RATES: Range<u32> = 1000..384_001;
const MAX_HOURS: u64 = 6;
/// The most silence that an MP3 encoder adds at either end.
const MP3_PADDING: u64 = 2400;

#[derive(Clone)]
pub struct Sound {
    pub(super) bytes: Arc<[u8]>,
    pub(super) format: Format,
    /// Frames a second.
    pub rate: u32,
    pub frames: u64,
    /// The frames that a loop plays.
    looped: Range<u64>,
}

impl Asset for Sound {
    fn decode(file: &File<Arc<[u8]>>, _: &mut Inputs) -> Result<Self, String> {
        Self::new(file.content.clone())
    }

    fn placeholder() -> Arc<Self> {
        Arc::new(Self { bytes: Arc::new([]), format: Format::Silence, rate: 48_000, frames: 0, looped: 0..0 })
    }
}

impl Sound {
    /// Goes by the content, whatever the file is called. The error is a cause, to follow the file's path.
    pub fn new(bytes: Arc<[u8]>) -> Result<Self, String> {
        let Shape { format, rate, frames, padded } = Shape::of(&bytes)?;
        if !RATES.contains(&rate) {
            return Err(format!("the sample rate is {rate} Hz; it must be from {} to {}", RATES.start, RATES.end - 1));
        } else if frames > MAX_HOURS * 3600 * u64::from(rate) {
            return Err(format!("the sound is too long; the limit is {MAX_HOURS} hours"));
        }
        let mut sound = Self { bytes, format, rate, frames, looped: 0..frames };
        if padded && frames > 4 * MP3_PADDING {
            sound.looped = sound.without_padding();
        }
        Ok(sound)
    }

    pub fn duration(&self) -> f64 {
        self.frames as f64 / f64::from(self.rate)
    }

    /// The frames that a voice plays.
    pub fn span(&self, looping: bool) -> Range<u64> {
        if looping { self.looped.clone() } else { 0..self.frames }
    }

    /// How far into its span a voice is after playing for `seconds`, in frames.
    pub fn offset(&self, seconds: f64, looping: bool) -> u64 {
        let (frame, span) = ((seconds * f64::from(self.rate)).round() as u64, self.span(looping));
        if looping { frame.checked_rem(span.end - span.start).unwrap_or(0) } else { frame.min(span.end) }
    }

    /// Guesses where the sound begins and ends in a file that does not say how much silence its encoder added.
    fn without_padding(&self) -> Range<u64> {
        fn quiet<'a>(edge: impl Iterator<Item = &'a Frame> + Clone) -> u64 {
            let sizes = edge.map(|frame| frame[0].abs().max(frame[1].abs()));
            let threshold = sizes.clone().fold(0.0, f32::max) / 10.0;
            let count = sizes.take_while(|&size| size < threshold).count() as u64;
            if count <= MP3_PADDING { count } else { 0 }
        }
        let head = Decoder::new(self, 0..2 * MP3_PADDING).rest();
        let tail = Decoder::new(self, self.frames - 2 * MP3_PADDING..self.frames).rest();
        quiet(head.iter())..self.frames - quiet(tail.iter().rev())
    }
}

//! WAV files, read in place. Symphonia refuses or misreads several layouts that recorders write.

use super::speakers::{MAX_SPEAKERS, mix_down, weights};
use super::{Format, Shape, u16_at, u32_at};
use crate::sound::Frame;

const CUT_SHORT: &str = "the WAV sound is cut short";
/// A program that writes to a pipe cannot go back for the length, and claims 0 or at least this.
const UNKNOWN_LENGTH: usize = 0x7000_0000;
/// Some programs count the header in the length of the data.
const MISCOUNT: usize = 64;

#[derive(Clone)]
pub struct Wav {
    start: usize,
    /// Bytes in a sample.
    width: usize,
    sample: fn(&[u8]) -> f32,
    weights: Vec<Frame>,
}

impl Wav {
    pub fn read(&self, bytes: &[u8], first: usize, count: usize, out: &mut Vec<Frame>) {
        let stride = self.width * self.weights.len();
        let frames = bytes[self.start + first * stride..].chunks_exact(stride).take(count);
        out.extend(frames.map(|frame| mix_down(frame.chunks_exact(self.width).map(self.sample), &self.weights)));
    }
}

fn signed(bytes: &[u8]) -> f32 {
    bytes.iter().fold(0, |word, &byte| word >> 8 | u32::from(byte) << 24) as i32 as f32 / 2f32.powi(31)
}

fn a_law(bytes: &[u8]) -> f32 {
    let code = i32::from(bytes[0] ^ 0x55);
    let (exponent, step) = (code >> 4 & 7, (code & 15) << 4);
    let size = if exponent == 0 { step + 8 } else { (step + 0x108) << (exponent - 1) };
    (if code & 0x80 == 0 { -size } else { size }) as f32 / 32768.0
}

fn mu_law(bytes: &[u8]) -> f32 {
    let code = i32::from(!bytes[0]);
    let size = ((((code & 15) << 3) + 0x84) << (code >> 4 & 7)) - 0x84;
    (if code & 0x80 == 0 { size } else { -size }) as f32 / 32768.0
}

/// Whether 24-bit samples lie in the low bytes of their four. The format says the high ones; recorders differ.
fn lies_low(data: &[u8]) -> bool {
    let samples = data.chunks_exact(4).take(1 << 16);
    samples.clone().any(|sample| sample[0] != 0) && samples.map(|sample| sample[3]).all(|top| top == 0 || top == 0xff)
}

/// Reads the `fmt ` chunk. The file's `data` is at `start`.
fn describe(chunk: &[u8], data: &[u8], start: usize) -> Result<(Wav, u32), String> {
    const EXTENSIBLE: usize = 0xfffe;
    let field = |at| u16_at(chunk, at).map(usize::from).ok_or("the WAV sound is damaged: its format is incomplete");
    let (channels, stride, bits) = (field(2)?, field(12)?, field(14)?);
    let (encoding, mask) = match field(0)? {
        EXTENSIBLE => (field(24)?, u32_at(chunk, 20).unwrap_or(0)),
        plain => (plain, 0),
    };
    if !(1..=MAX_SPEAKERS).contains(&channels) {
        return Err(format!("the sound has {channels} channels; it must have from 1 to {MAX_SPEAKERS}"));
    }
    let width = (stride / channels).max(bits.div_ceil(8));
    let sample: fn(&[u8]) -> f32 = match (encoding, width) {
        (1, 1) => |bytes| (f32::from(bytes[0]) - 128.0) / 128.0,
        (1, 4) if bits == 24 || field(18) == Ok(24) && lies_low(data) => |bytes| signed(&bytes[..3]),
        (1, 2..=4) => signed,
        (3, 4) => |bytes| bytes.try_into().map_or(0.0, f32::from_le_bytes),
        (3, 8) => |bytes| bytes.try_into().map_or(0.0, f64::from_le_bytes) as f32,
        (6, 1) => a_law,
        (7, 1) => mu_law,
        (1 | 3 | 6 | 7, _) => return Err(format!("the WAV sound is damaged: it claims {width} bytes a sample")),
        (2 | 0x11, _) => return Err("WAV files in ADPCM are not supported: save it as 16-bit PCM".into()),
        _ => return Err(format!("WAV files in encoding {encoding:#x} are not supported: save it as 16-bit PCM")),
    };
    Ok((Wav { start, width, sample, weights: weights(channels, mask) }, u32_at(chunk, 4).unwrap_or(0)))
}

/// The file's `RIFF` is at `start`.
pub fn measure(bytes: &[u8], start: usize) -> Result<Shape, String> {
    let (mut at, mut format, mut data) = (start + 12, None, None);
    let (format, (start, length)) = loop {
        if let Some(both) = format.zip(data) {
            break both;
        }
        let claimed = u32_at(bytes, at + 4).ok_or(CUT_SHORT)? as usize;
        let rest = &bytes[at + 8..];
        let length = claimed.min(rest.len());
        match &bytes[at..at + 4] {
            b"fmt " => format = Some(rest.get(..claimed).ok_or(CUT_SHORT)?),
            b"data" if claimed >= UNKNOWN_LENGTH => data = Some((at + 8, length)),
            b"data" if claimed == 0 && u32_at(bytes, start + 4) <= Some(at as u32) => data = Some((at + 8, rest.len())),
            b"data" if claimed > length + MISCOUNT => return Err(CUT_SHORT.into()),
            b"data" => data = Some((at + 8, length)),
            _ => {}
        }
        at += 8 + length + length % 2;
    };
    let (wav, rate) = describe(format, &bytes[start..start + length], start)?;
    let frames = (length / (wav.width * wav.weights.len())) as u64;
    Ok(Shape { format: Format::Wav(wav), rate, frames, padded: false })
}

//! The file formats. Symphonia believes the lengths that tags claim, so it is shown only audio, or checked headers.

mod ogg;
mod packed;
mod speakers;
mod tags;
mod wav;

use std::sync::Arc;

pub use packed::Unpacker;
use packed::{Codec, Packed};
use wav::Wav;

#[derive(Clone)]
pub enum Format {
    Silence,
    Wav(Wav),
    Packed(Packed),
}

/// What a file holds.
pub struct Shape {
    pub format: Format,
    pub rate: u32,
    pub frames: u64,
    /// Whether the encoder added silence without saying how much.
    pub padded: bool,
}

impl Shape {
    pub fn of(bytes: &Arc<[u8]>) -> Result<Self, String> {
        let start = tags::leading(bytes);
        let unsupported = |name| Err(format!("{name} files are not supported: save it as WAV, OGG, MP3 or FLAC"));
        match &bytes[start..] {
            _ if bytes.is_empty() => Err("the file is empty".into()),
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'A', b'V', b'E', ..] => wav::measure(bytes, start),
            [b'O', b'g', b'g', b'S', ..] => {
                let (length, end) = ogg::check(&bytes[start..])?;
                let shape = Packed::measure(Codec::Vorbis, bytes, Vec::new(), start..start + length)?;
                // Symphonia leaves the padding on a sound that fits in one page.
                Ok(Shape { frames: shape.frames.min(end), ..shape })
            }
            [b'f', b'L', b'a', b'C', ..] => {
                let (head, audio) = tags::flac_head(&bytes[start..]).ok_or("the FLAC sound is cut short")?;
                Packed::measure(Codec::Flac, bytes, head, start + audio..tags::trailing(bytes).max(start + audio))
            }
            [b'F', b'O', b'R', b'M', ..] => unsupported("AIFF"),
            [b'M', b'T', b'h', b'd', ..] => unsupported("MIDI"),
            [b'R', b'F', b'6', b'4', ..] => unsupported("RF64"),
            [_, _, _, _, b'f', b't', b'y', b'p', ..] | [0xff, 0xf1 | 0xf9, ..] => unsupported("AAC and MP4"),
            [0x1a, 0x45, 0xdf, 0xa3, ..] => unsupported("WebM"),
            [0x30, 0x26, 0xb2, 0x75, ..] => unsupported("WMA"),
            rest if rest.starts_with(b"Extended Module") || rest.starts_with(b"IMPM") => unsupported("tracker"),
            rest if rest.starts_with(b"version https://git-lfs") => {
                Err("is a Git LFS pointer, not the sound itself: run `git lfs pull`".into())
            }
            rest => match tags::first_mp3_frame(rest) {
                Some(at) => {
                    Packed::measure(Codec::Mp3, bytes, Vec::new(), start + at..tags::trailing(bytes).max(start + at))
                }
                None if start > 0 => Err("holds a tag, but no sound".into()),
                None => Err("is not a WAV, OGG, MP3 or FLAC sound".into()),
            },
        }
    }
}

fn u16_at(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

fn u32_at(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

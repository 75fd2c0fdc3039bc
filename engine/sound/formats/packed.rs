//! Vorbis, MP3 and FLAC, through Symphonia.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::Arc;

use symphonia::core::audio::AudioBuffer;
use symphonia::core::codecs::{Decoder, DecoderOptions};
use symphonia::core::errors::{Error, Result as Outcome};
use symphonia::core::formats::{FormatOptions, FormatReader, SeekMode, SeekTo};
use symphonia::core::io::{MediaSource, MediaSourceStream};
use symphonia::default::formats::{FlacReader, MpaReader, OggReader};

use super::speakers::{mix_down, weights};
use super::{Format, Shape};
use crate::sound::Frame;

/// A packet depends on those before it, so a seek begins this many frames early.
const RUN_UP: u64 = 16_384;
/// The most frames in a page of Vorbis.
const LONGEST_PAGE: u64 = 255 * 4096;
/// The most frames that any of the codecs puts in a packet.
const LONGEST_PACKET: u64 = 65_535;
/// A file is damaged if none of this many packets at its start decodes.
const TRIED_PACKETS: usize = 16;

/// Symphonia asserts things about its input.
fn contain<T>(work: impl FnOnce() -> T) -> Option<T> {
    crate::panics::contain(work).ok()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Codec {
    Vorbis,
    Mp3,
    Flac,
}

/// Symphonia is shown `head`, and then the `body` of the file.
#[derive(Clone)]
pub struct Packed {
    codec: Codec,
    head: Vec<u8>,
    body: Range<usize>,
    /// The timestamp of the sound's first frame.
    origin: u64,
    /// Up to this frame, decoding starts from the beginning and counts, instead of seeking.
    counted: u64,
}

impl Packed {
    pub fn measure(codec: Codec, bytes: &Arc<[u8]>, head: Vec<u8>, body: Range<usize>) -> Result<Shape, String> {
        let name = ["OGG", "MP3", "FLAC"][codec as usize];
        let shape = contain(|| Self { codec, head, body, origin: 0, counted: RUN_UP }.count(bytes));
        shape.unwrap_or(Err(Error::DecodeError("it cannot be decoded"))).map_err(|error| match error {
            Error::IoError(_) => format!("the {name} sound is cut short, or part of it is damaged"),
            Error::Unsupported(what) => format!("this kind of {name} sound is not supported: {what}"),
            Error::DecodeError(what) | Error::LimitError(what) => format!("the {name} sound is damaged: {what}"),
            other => format!("the {name} sound is damaged: {other}"),
        })
    }

    /// Adds up the packets, since the length in a header may be absent, a guess or a lie.
    fn count(mut self, bytes: &Arc<[u8]>) -> Outcome<Shape> {
        let Unpacker { mut reader, mut decoder, .. } = self.unpacker(bytes)?;
        let stated = decoder.codec_params().clone();
        let (mut frames, mut first, mut tried, mut decodes) = (0, None, 0, false);
        while let Ok(packet) = reader.next_packet() {
            frames += packet.dur;
            first = first.or((packet.dur > 0).then_some(packet.ts));
            if !decodes && tried < TRIED_PACKETS {
                (decodes, tried) = (decoder.decode(&packet).is_ok(), tried + 1);
            }
        }
        self.origin = first.unwrap_or(0);
        let delay = u64::from(stated.delay.unwrap_or(0));
        if self.codec == Codec::Mp3 {
            let padding = if stated.n_frames > Some(frames) { 0 } else { stated.padding.unwrap_or(0) };
            (self.origin, frames) = (delay, frames.saturating_sub(delay + u64::from(padding)));
        }
        if self.codec == Codec::Vorbis && delay > 0 {
            // Symphonia gets the timestamps of such a file's first page wrong.
            self.counted = LONGEST_PAGE;
        }
        if tried == 0 || self.codec == Codec::Flac && stated.n_frames > Some(frames) {
            return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into());
        } else if !decodes {
            return Err(Error::DecodeError("it cannot be decoded"));
        }
        let padded = self.codec == Codec::Mp3 && delay == 0;
        Ok(Shape { format: Format::Packed(self), rate: stated.sample_rate.unwrap_or(0), frames, padded })
    }

    fn unpacker(&self, bytes: &Arc<[u8]>) -> Outcome<Unpacker> {
        let view = View { packed: self.clone(), bytes: bytes.clone(), at: 0 };
        let source = MediaSourceStream::new(Box::new(view), Default::default());
        // For MP3 it would cut the sound at a length guessed from the bit rate, so `count` does the trimming.
        let options = FormatOptions { enable_gapless: self.codec == Codec::Vorbis, ..Default::default() };
        let reader: Box<dyn FormatReader> = match self.codec {
            Codec::Vorbis => Box::new(OggReader::try_new(source, &options)?),
            Codec::Mp3 => Box::new(MpaReader::try_new(source, &options)?),
            Codec::Flac => Box::new(FlacReader::try_new(source, &options)?),
        };
        let track = reader.default_track().ok_or(Error::DecodeError("it has no audio"))?;
        let decoder = symphonia::default::get_codecs().make(&track.codec_params, &DecoderOptions::default())?;
        Ok(Unpacker { reader, decoder, samples: AudioBuffer::unused(), skip: Skip::Frames(0) })
    }

    /// Begins to decode at `frame`.
    pub fn open(&self, bytes: &Arc<[u8]>, frame: u64) -> Option<Unpacker> {
        let from = self.origin.saturating_add(frame);
        let sought = || {
            let mut unpacker = self.unpacker(bytes).ok()?;
            let track_id = unpacker.reader.default_track()?.id;
            unpacker.reader.seek(SeekMode::Accurate, SeekTo::TimeStamp { ts: from - RUN_UP, track_id }).ok()?;
            Some(Unpacker { skip: Skip::Until(from), ..unpacker })
        };
        let near = if frame > self.counted { contain(sought).flatten() } else { None };
        let skip = Skip::Frames(if self.codec == Codec::Mp3 { from } else { frame });
        near.or_else(|| Some(Unpacker { skip, ..contain(|| self.unpacker(bytes).ok())?? }))
    }
}

/// What is decoded only to get to the frames that are wanted.
#[derive(Clone, Copy)]
enum Skip {
    Frames(u64),
    /// A timestamp.
    Until(u64),
}

pub struct Unpacker {
    reader: Box<dyn FormatReader>,
    decoder: Box<dyn Decoder>,
    samples: AudioBuffer<f32>,
    skip: Skip,
}

impl Unpacker {
    /// Adds one packet's frames to `out`. After it returns false it must not be called again.
    pub fn read(&mut self, out: &mut Vec<Frame>) -> bool {
        contain(|| self.unpack(out)).flatten().is_some()
    }

    fn unpack(&mut self, out: &mut Vec<Frame>) -> Option<()> {
        let packet = self.reader.next_packet().ok()?;
        let ahead = match self.skip {
            Skip::Frames(count) => count,
            Skip::Until(timestamp) => timestamp.saturating_sub(packet.ts),
        };
        let (before, early) = (out.len(), ahead.min(LONGEST_PACKET) as usize);
        if let Ok(decoded) = self.decoder.decode(&packet) {
            let spec = *decoded.spec();
            if *self.samples.spec() != spec || self.samples.capacity() < decoded.capacity() {
                self.samples = decoded.make_equivalent();
            }
            decoded.convert(&mut self.samples);
            let (planes, weights) = (self.samples.planes(), weights(spec.channels.count(), spec.channels.bits()));
            let frame = |at: usize| mix_down(planes.planes().iter().map(|plane| plane[at]), &weights);
            out.extend((early..decoded.frames()).map(frame));
        } else {
            out.resize(before + (packet.dur.min(LONGEST_PACKET) as usize).saturating_sub(early), [0.0; 2]);
        }
        self.skip = match self.skip {
            _ if out.len() > before => Skip::Frames(0),
            Skip::Frames(count) => Skip::Frames(count.saturating_sub(packet.dur)),
            until => until,
        };
        Some(())
    }
}

struct View {
    packed: Packed,
    bytes: Arc<[u8]>,
    at: u64,
}

impl Read for View {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (head, at) = (&self.packed.head, usize::try_from(self.at).unwrap_or(usize::MAX));
        let count = match at.checked_sub(head.len()) {
            None => (&head[at..]).read(buffer)?,
            Some(at) => self.bytes[self.packed.body.clone()].get(at..).unwrap_or_default().read(buffer)?,
        };
        self.at += count as u64;
        Ok(count)
    }
}

impl Seek for View {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let at = match to {
            SeekFrom::Start(at) => Some(at),
            SeekFrom::Current(by) => self.at.checked_add_signed(by),
            SeekFrom::End(by) => self.byte_len().and_then(|length| length.checked_add_signed(by)),
        };
        self.at = at.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.at)
    }
}

impl MediaSource for View {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some((self.packed.head.len() + self.packed.body.len()) as u64)
    }
}

//! Finds the audio between the titles, cover pictures and junk that files carry.

use super::u32_at;

/// The length of the ID3v2 tags at the start.
pub fn leading(bytes: &[u8]) -> usize {
    let mut at = 0;
    while let [b'I', b'D', b'3', _, _, flags, a, b, c, d, ..] = bytes[at..] {
        let size = [a, b, c, d].iter().fold(0, |size, byte| size << 7 | usize::from(byte & 0x7f));
        let footer = if flags & 0x10 == 0 { 0 } else { 10 };
        at = (at + 10 + size + footer).min(bytes.len());
    }
    at
}

/// Where the ID3v1 and APE tags at the end begin.
pub fn trailing(bytes: &[u8]) -> usize {
    let marked = |end: usize, size, mark: &[u8]| end.checked_sub(size).filter(|&at| bytes[at..].starts_with(mark));
    let end = marked(bytes.len(), 128, b"TAG").unwrap_or(bytes.len());
    let ape = marked(end, 32, b"APETAGEX").and_then(|footer| end.checked_sub(u32_at(bytes, footer + 12)? as usize));
    ape.map_or(end, |items| marked(items, 32, b"APETAGEX").unwrap_or(items))
}

/// A FLAC file's start with no block but the first, which describes the stream; and where its audio begins.
pub fn flac_head(bytes: &[u8]) -> Option<(Vec<u8>, usize)> {
    const LAST: u8 = 0x80;
    let head = [b"fLaC", &[LAST, 0, 0, 34], bytes.get(8..42)?].concat();
    let mut at = 4;
    loop {
        let &[kind, a, b, c] = bytes.get(at..)?.first_chunk()?;
        at += 4 + u32::from_be_bytes([0, a, b, c]) as usize;
        if kind & LAST != 0 {
            return (at <= bytes.len()).then_some((head, at));
        }
    }
}

/// The length of the MPEG layer 3 frame that `bytes` begin with.
fn mp3_frame(bytes: &[u8]) -> Option<usize> {
    const KILOBITS: [[usize; 14]; 2] = [
        [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
        [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
    ];
    let &[0xff, kind, rates] = bytes.first_chunk()? else { return None };
    let halvings = [0xfa, 0xf2, 0xe2].iter().position(|&version| version == kind & 0xfe)?;
    let kilobits = KILOBITS[halvings.min(1)].get(usize::from(rates >> 4).checked_sub(1)?)?;
    let rate = [44_100, 48_000, 32_000].get(usize::from(rates >> 2 & 3))? >> halvings;
    Some((144_000 >> halvings.min(1)) * kilobits / rate + usize::from(rates >> 1 & 1))
}

/// MP3 has no signature. Three frames in a row, near the start, tell it from other data.
pub fn first_mp3_frame(bytes: &[u8]) -> Option<usize> {
    const SEARCHED: usize = 64 << 10;
    let follow = |at: usize, _| if at == bytes.len() { Some(at) } else { Some(at + mp3_frame(bytes.get(at..)?)?) };
    (0..bytes.len().min(SEARCHED)).find(|&at| (0..3).try_fold(at, follow).is_some())
}

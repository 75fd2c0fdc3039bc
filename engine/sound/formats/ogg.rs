//! Checks an Ogg file before Symphonia sees it, which would allocate whatever the headers ask for.

use symphonia::core::checksum::Crc32;
use symphonia::core::io::{BitReaderRtl, Monitor, ReadBitsRtl};

use super::u32_at;

const CUT_SHORT: &str = "the OGG sound is cut short";
const FIRST_PAGE: u8 = 2;
const LAST_PAGE: u8 = 4;
/// Over all codebooks.
const MAX_CODEBOOK_VALUES: u64 = 2 << 20;

/// Gives the length in bytes of the file's one stream, all of whose pages are whole; and the frame that it ends at.
pub fn check(bytes: &[u8]) -> Result<(usize, u64), String> {
    let mut end = u64::MAX;
    let (mut at, mut headers, mut ended) = (0, vec![Vec::new()], false);
    // Some encoders never mark the last page, and some mark several.
    while bytes[at..].starts_with(b"OggS") {
        let page = &bytes[at..];
        let lengths = page.get(26).and_then(|&count| page.get(27..27 + usize::from(count))).ok_or(CUT_SHORT)?;
        let size = 27 + lengths.len() + lengths.iter().map(|&length| usize::from(length)).sum::<usize>();
        let page = page.get(..size).ok_or(CUT_SHORT)?;
        let mut checksum = Crc32::new(0);
        [&page[..22], &[0; 4], &page[26..]].into_iter().for_each(|part| checksum.process_buf_bytes(part));
        if u32_at(page, 22) != Some(checksum.crc()) {
            return Err(format!("the OGG sound is damaged near byte {at}"));
        } else if page[14..18] != bytes[14..18] || at > 0 && page[5] & FIRST_PAGE != 0 {
            return Err("the OGG file holds several streams, or video: save the sound alone".into());
        }
        let mut body = &page[27 + lengths.len()..];
        for &length in lengths {
            let segment = body.split_off(..usize::from(length)).unwrap_or_default();
            if let [.., packet] = &mut headers[..] {
                packet.extend_from_slice(segment);
            }
            if length < 255 {
                check_packet(&mut headers)?;
            }
        }
        end = page[6..14].try_into().map_or(end, u64::from_le_bytes);
        (at, ended) = (at + size, page[5] & LAST_PAGE != 0);
    }
    match (ended, at == bytes.len()) {
        _ if headers.len() <= 3 => Err(CUT_SHORT.into()),
        (false, false) => Err(format!("the OGG sound is damaged near byte {at}")),
        _ => Ok((at, end)),
    }
}

/// Looks at the last of `packets`, and makes room for the next. Only the three headers are kept.
fn check_packet(packets: &mut Vec<Vec<u8>>) -> Result<(), String> {
    let sound = match &mut packets[..] {
        [first] if first.starts_with(b"OpusHead") => {
            return Err("Opus sound is not supported: save it as OGG Vorbis".into());
        }
        [first] if !first.starts_with(b"\x01vorbis") => {
            return Err("the OGG file does not hold Vorbis sound: save it as OGG Vorbis".into());
        }
        [_] => true,
        [_, comments] => comments.strip_prefix(b"\x03vorbis").and_then(check_comments).is_some(),
        [_, _, setup] => setup.strip_prefix(b"\x05vorbis").and_then(check_codebooks).is_some(),
        [.., audio] if audio.get(1..7) != Some(b"vorbis") => {
            audio.clear();
            return Ok(());
        }
        _ => false,
    };
    packets.push(Vec::new());
    if sound { Ok(()) } else { Err("the OGG sound is damaged: its headers make no sense".into()) }
}

fn check_comments(packet: &[u8]) -> Option<()> {
    fn skip(rest: &[u8]) -> Option<&[u8]> {
        rest.get(4..)?.get(u32_at(rest, 0)? as usize..)
    }
    let list = skip(packet)?;
    (0..u32_at(list, 0)?).try_fold(&list[4..], |rest, _| skip(rest)).map(drop)
}

/// Follows section 3.2.1 of the Vorbis I specification, only to add up sizes.
fn check_codebooks(packet: &[u8]) -> Option<()> {
    let mut reader = BitReaderRtl::new(packet);
    let mut bits = |count: u32| reader.read_bits_leq32(count).ok().map(u64::from);
    let mut total = 0;
    for _ in 0..=bits(8)? {
        let (_sync, dimensions, entries) = (bits(24)?, bits(16)?, bits(24)?);
        total += entries * dimensions.max(1);
        if total > MAX_CODEBOOK_VALUES {
            return None;
        } else if bits(1)? == 1 {
            let (_shortest, mut left) = (bits(5)?, entries);
            while left > 0 {
                left = left.checked_sub(bits(left.ilog2() + 1)?)?;
            }
        } else {
            let sparse = bits(1)? == 1;
            for _ in 0..entries {
                if !sparse || bits(1)? == 1 {
                    bits(5)?;
                }
            }
        }
        let fits = |root: &u64| root.checked_pow(dimensions as u32).is_some_and(|power| power <= entries);
        let values = match bits(4)? {
            0 => continue,
            1 if dimensions > 0 => (1..).take_while(fits).count() as u64,
            2 => entries * dimensions,
            _ => return None,
        };
        let (_least, _step, width, _cumulative) = (bits(32)?, bits(32)?, bits(4)? + 1, bits(1)?);
        (0..values).try_for_each(|_| bits(width as u32).map(drop))?;
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_bytes_cannot_ask_for_gigabytes() {
        let huge_codebook = [0, 0x42, 0x43, 0x56, 24, 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff];
        assert_eq!(check_codebooks(&huge_codebook), None);
        assert_eq!(check_comments(&[0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, b'a']), Some(()));
        assert_eq!(check_comments(&[0, 0, 0, 0, 1, 0, 0, 0, 0xff, 0xff, 0xff, 0xff, b'a']), None);
    }
}

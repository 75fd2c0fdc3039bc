//! Text files as editors on every platform write them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Debug)]
pub struct Decoded {
    /// Without a byte-order mark; every line ends in a line feed.
    pub text: String,
    /// The bytes were not Unicode, and were taken to be Windows-1252.
    pub guessed: bool,
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Windows-1252.
pub fn decode_text(bytes: &[u8]) -> Result<Decoded, String> {
    if matches!(bytes, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]) {
        return Err("is UTF-32 text, which is not supported: save it as UTF-8".into());
    }
    let mut guessed = false;
    let mut text = if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        strictly(encoding, &bytes[mark..])
            .ok_or_else(|| format!("is marked as {} but holds bytes that are not: save it as UTF-8", encoding.name()))?
    } else if bytes.contains(&0) {
        unmarked_utf16(bytes).ok_or(ZERO_BYTES)?
    } else if let Some(text) = strictly(UTF_8, bytes) {
        text
    } else if bytes.iter().any(|&byte| is_binary(byte.into())) {
        return Err("is binary data, not text (it holds control codes)".into());
    } else {
        guessed = true;
        WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()
    };
    if text.contains('\0') {
        return Err(ZERO_BYTES.into());
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(Decoded { text, guessed })
}

const ZERO_BYTES: &str = "is binary data, not text (it holds zero bytes)";

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Option<String> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
}

/// Control codes other than white space, escape and the DOS end-of-file mark.
fn is_binary(c: char) -> bool {
    c < ' ' && !matches!(c, '\t'..='\r' | '\x1a' | '\x1b')
}

/// Code and data in any language are rich in ASCII, whose zero bytes give the byte order away.
fn unmarked_utf16(bytes: &[u8]) -> Option<String> {
    let zeros = |start| bytes.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) * 16 < bytes.len() {
        return None;
    }
    strictly(if odd >= even { UTF_16LE } else { UTF_16BE }, bytes).filter(|text| !text.contains(is_binary))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_form_gives_the_same_text() {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}a = 'é一🌙'\r\nb\rc\n");
            let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.into_bytes(), little, big] {
                let decoded = decode_text(&bytes).unwrap();
                assert_eq!((decoded.text.as_str(), decoded.guessed), ("a = 'é一🌙'\nb\nc\n", false));
            }
        }
        assert_eq!(decode_text(b"").unwrap().text, "");
    }

    #[test]
    fn other_text_is_guessed() {
        let decoded = decode_text(b"caf\xe9 \x80").unwrap();
        assert_eq!((decoded.text.as_str(), decoded.guessed), ("café €", true));
    }

    #[test]
    fn refusals_name_the_cause() {
        let cases: [(&[u8], &str); 6] = [
            (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
            (b"\xff\x01\x02", "binary"),
            (b"\0\0\0\0", "binary"),
            (b"\xff\xfe\0\0a\0\0\0", "UTF-32"),
            (b"\xff\xfea\0b", "UTF-16LE"),
            (b"\xef\xbb\xbfcaf\xe9", "UTF-8"),
        ];
        for (bytes, cause) in cases {
            assert!(decode_text(bytes).unwrap_err().contains(cause), "{bytes:?}");
        }
    }
}

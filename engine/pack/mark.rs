//! A few bytes in every Moonlet executable, by which another Moonlet knows it and a packed one knows itself.

use super::{FORMAT, field};

/// Where each field begins. Every release has this layout.
const AT_FORMAT: usize = 16;
const AT_VERSION: usize = 20;
const AT_END: usize = 52;
const LENGTH: usize = 60;

/// It must be in the executable once, so code knows the signature only by reading it from here.
static MARK: [u8; LENGTH] = {
    const fn put(mark: &mut [u8], at: usize, bytes: &[u8]) {
        mark.split_at_mut(at).1.split_at_mut(bytes.len()).0.copy_from_slice(bytes);
    }
    let mut mark = [0; LENGTH];
    put(&mut mark, 0, b"\xf0MOONLET-ENGINE\xf1");
    put(&mut mark, AT_FORMAT, &FORMAT.to_le_bytes());
    put(&mut mark, AT_VERSION, env!("CARGO_PKG_VERSION").as_bytes());
    mark
};

fn own_bytes() -> [u8; LENGTH] {
    // SAFETY: it is a static. The read is volatile because packing changes the bytes that the compiler saw.
    unsafe { std::ptr::read_volatile(&raw const MARK) }
}

pub struct Mark {
    /// Its place in the executable that it was found in.
    at: usize,
    /// The newest format that the executable reads.
    pub format: u32,
    pub version: String,
    /// Where the payload ends. This gives away a file that was cut short, and lets a signature follow the payload.
    pub end: Option<u64>,
}

impl Mark {
    pub fn own() -> Self {
        Self::find(&own_bytes()).expect("the mark begins with its signature")
    }

    pub fn find(executable: &[u8]) -> Option<Self> {
        let own = own_bytes();
        let at =
            executable.windows(LENGTH).position(|mark| mark[0] == own[0] && mark.starts_with(&own[..AT_FORMAT]))?;
        let mark = &executable[at..];
        Some(Self {
            at,
            format: u32::from_le_bytes(field(mark, AT_FORMAT)?),
            version: String::from_utf8_lossy(&mark[AT_VERSION..AT_END]).trim_end_matches('\0').into(),
            end: Some(u64::from_le_bytes(field(mark, AT_END)?)).filter(|&end| end > 0),
        })
    }

    pub fn set_end(&self, executable: &mut [u8], end: u64) {
        executable[self.at + AT_END..self.at + LENGTH].copy_from_slice(&end.to_le_bytes());
    }
}

//! The Moonlet executable that a game is packed on, which may be another platform's.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use super::mark::Mark;
use super::payload::{Manifest, Payload};
use super::{FORMAT, field, unreadable};

/// Not counting a game that it carries already.
const MAX_BYTES: u64 = 1 << 30;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Elf,
    MachO,
    /// Windows', with the places of the two fields that packing sets.
    Pe {
        subsystem: usize,
        certificates: usize,
    },
}

impl Kind {
    /// What kind of executable begins with these bytes.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        match &field(bytes, 0)? {
            b"\x7fELF" => Some(Self::Elf),
            b"\xcf\xfa\xed\xfe" | b"\xca\xfe\xba\xbe" => Some(Self::MachO),
            [b'M', b'Z', ..] => {
                let header = u32::from_le_bytes(field(bytes, 0x3c)?) as usize;
                field(bytes, header).filter(|signature| signature == b"PE\0\0")?;
                let optional = header + 24;
                let is_wide = field(bytes, optional)? == [0x0b, 0x02];
                let certificates = optional + if is_wide { 144 } else { 128 };
                field::<8>(bytes, certificates).map(|_| Self::Pe { subsystem: optional + 68, certificates })
            }
            _ => None,
        }
    }
}

pub struct Base {
    bytes: Vec<u8>,
    kind: Kind,
    mark: Mark,
}

impl Base {
    /// Leaves behind any game that it carries.
    pub fn read(path: &Path) -> Result<Self, String> {
        if !path.is_file() {
            return Err("no such file".into());
        }
        let (file, mut bytes) = (File::open(path).map_err(unreadable)?, Vec::new());
        (&file).take(MAX_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
        let kind = Kind::of(&bytes).ok_or("this is not an executable for Linux, Windows or macOS")?;
        let whole = file.metadata().map_err(unreadable)?.len();
        let not_moonlet = "this executable is not Moonlet";
        let carried = Payload::find(file, Mark::find(&bytes).ok_or(not_moonlet)?.end)?;
        let length = carried.map_or(whole, |payload| payload.start());
        if length > MAX_BYTES {
            return Err(format!("is larger than {} GiB, the limit for a base", MAX_BYTES >> 30));
        }
        bytes.truncate(length as usize);
        let mark = Mark::find(&bytes).filter(|_| Kind::of(&bytes).is_some()).ok_or(not_moonlet)?;
        if mark.format < FORMAT {
            let Mark { version, format, .. } = mark;
            return Err(format!("this Moonlet, {version}, is too old: it reads format {format}, and not {FORMAT}"));
        }
        Ok(Self { bytes, kind, mark })
    }

    pub fn version(&self) -> &str {
        &self.mark.version
    }

    pub fn is_for_windows(&self) -> bool {
        matches!(self.kind, Kind::Pe { .. })
    }

    /// Writes the whole packed game.
    pub fn write(mut self, mut zip: &File, manifest: &Manifest, out: &mut impl Write) -> io::Result<()> {
        let zip_bytes = zip.metadata()?.len();
        let trailer = manifest.trailer(zip_bytes);
        // On Apple's processors every executable is signed, and one with a changed byte does not start.
        if self.kind != Kind::MachO {
            let end = (self.bytes.len() + trailer.len()) as u64 + zip_bytes;
            self.mark.set_end(&mut self.bytes, end);
        }
        if let Kind::Pe { subsystem, certificates } = self.kind {
            let (windowed, with_console) = (2, 3);
            self.bytes[subsystem] = if manifest.development { with_console } else { windowed };
            // The base's signature does not hold for the game, and would be in the way of a new one.
            self.bytes[certificates..][..8].fill(0);
        }
        out.write_all(&self.bytes)?;
        zip.rewind()?;
        io::copy(&mut zip, out)?;
        out.write_all(&trailer)
    }
}

//! What follows the base: a zip, a manifest in JSON, and a footer that gives their lengths.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use super::{FORMAT, field, unreadable};
use crate::assets::Archive;

/// In every format, a payload ends with its format's number and then this.
const SIGNATURE: &[u8; 12] = b"MOONLET-GAME";
const FOOTER_BYTES: u64 = 32;
const MAX_MANIFEST_BYTES: u64 = 1 << 16;

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Manifest {
    /// Names the save folder, whatever the executable comes to be called.
    pub id: String,
    pub development: bool,
}

impl Manifest {
    /// All that follows a zip of this length.
    pub(super) fn trailer(&self, zip_bytes: u64) -> Vec<u8> {
        let json = serde_json::to_vec(self).expect("a manifest is plain data");
        let summed = [&json[..], &zip_bytes.to_le_bytes(), &(json.len() as u32).to_le_bytes()].concat();
        [&summed[..], &crc32fast::hash(&summed).to_le_bytes(), &FORMAT.to_le_bytes(), SIGNATURE].concat()
    }
}

pub struct Payload {
    pub manifest: Manifest,
    zip: Span,
}

fn damaged(how: &str) -> String {
    format!("the game in this file is {how}: download or pack it again")
}

fn read_at(mut file: &File, at: u64, length: u64) -> Result<Vec<u8>, String> {
    let mut bytes = vec![0; length as usize];
    file.seek(SeekFrom::Start(at)).and_then(|_| file.read_exact(&mut bytes)).map_err(unreadable)?;
    Ok(bytes)
}

impl Payload {
    /// The payload that the file's mark says ends at `marked_end`; or, with none, one that ends with the file.
    pub(super) fn find(file: File, marked_end: Option<u64>) -> Result<Option<Self>, String> {
        let length = file.metadata().map_err(unreadable)?.len();
        let end = marked_end.unwrap_or(length);
        if end > length {
            return Err(damaged(&format!("cut short, at {length} bytes of {end}")));
        }
        let footer_at = end.saturating_sub(FOOTER_BYTES);
        let footer = read_at(&file, footer_at, end - footer_at)?;
        let Some(footer) = footer.strip_suffix(SIGNATURE) else {
            return marked_end.map_or(Ok(None), |_| Err(damaged("damaged")));
        };
        let number = |at| field(footer, at).map_or(0, u32::from_le_bytes);
        let (manifest_bytes, sum, format) = (u64::from(number(8)), number(12), number(16));
        if format > FORMAT {
            return Err(format!(
                "the game in this file needs a newer Moonlet: it is packed in format {format}, and Moonlet {} reads \
                 up to format {FORMAT}",
                env!("CARGO_PKG_VERSION")
            ));
        }
        let open = || {
            let zip_bytes = u64::from_le_bytes(field(footer, 0)?);
            let manifest_at = footer_at.checked_sub(manifest_bytes).filter(|_| manifest_bytes <= MAX_MANIFEST_BYTES)?;
            let json = read_at(&file, manifest_at, manifest_bytes).ok();
            let json = json.filter(|json| crc32fast::hash(&[json, &footer[..12]].concat()) == sum)?;
            let zip = Span { file, start: manifest_at.checked_sub(zip_bytes)?, length: zip_bytes, at: 0 };
            Some(Self { manifest: serde_json::from_slice(&json).ok()?, zip })
        };
        open().map(Some).ok_or_else(|| damaged("damaged"))
    }

    /// The length of the base before it.
    pub(super) fn start(&self) -> u64 {
        self.zip.start
    }

    pub fn open(self) -> Result<(Manifest, Archive), String> {
        let archive = Archive::from_stream(BufReader::new(self.zip)).map_err(|_| damaged("damaged"))?;
        Ok((self.manifest, archive))
    }
}

/// Part of a file, as if it were the whole.
struct Span {
    file: File,
    start: u64,
    length: u64,
    at: u64,
}

impl Read for Span {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.seek(SeekFrom::Start(self.start + self.at.min(self.length)))?;
        let count = (&self.file).take(self.length.saturating_sub(self.at)).read(buffer)?;
        self.at += count as u64;
        Ok(count)
    }
}

impl Seek for Span {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let at = match to {
            SeekFrom::Start(at) => Some(at),
            SeekFrom::End(by) => self.length.checked_add_signed(by),
            SeekFrom::Current(by) => self.at.checked_add_signed(by),
        };
        self.at = at.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.at)
    }
}

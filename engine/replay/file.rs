//! Recordings on disk.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::start::SIGNATURE;
use super::{MAX_BYTES, Playback};
use crate::assets::decode_text;
use crate::replace::{Access, folder_of, replace};

impl Playback {
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, String> {
        let text = decode_text(bytes).map(|decoded| (decoded.guessed, decoded.text));
        // A crash can cut the last character in two, and a power cut can leave zeros after it.
        let whole = || bytes.iter().rposition(|&byte| byte != 0).and_then(|end| bytes[..=end].utf8_chunks().next());
        let torn = whole().filter(|chunk| {
            let rest = &bytes[chunk.valid().len() + chunk.invalid().len()..];
            chunk.valid().starts_with(SIGNATURE) && rest.iter().all(|&byte| byte == 0)
        });
        match (text, torn) {
            (Ok((true, _)) | Err(_), Some(chunk)) => Self::parse(name, chunk.valid().into()),
            (Ok((_, text)), _) => Self::parse(name, text),
            (Err(cause), None) => Err(format!("{name}: this is not a recording: it {cause}")),
        }
    }
}

pub fn read_recording(path: &Path) -> Result<Playback, String> {
    let name = path.display().to_string();
    let read = || match fs::metadata(path)? {
        about if !about.is_file() => Err(io::Error::other("it is not a regular file")),
        about if about.len() > MAX_BYTES as u64 => Err(io::Error::other(format!("it is over {} MiB", MAX_BYTES >> 20))),
        _ => fs::read(path),
    };
    Playback::from_bytes(&name, &read().map_err(|error| format!("{name}: cannot read the recording: {error}"))?)
}

/// Follows a tape. Nothing is buffered, so the file outlives the process however that ends.
pub struct RecordingFile {
    path: PathBuf,
    /// `None` until the file holds the start of the present tape.
    file: Option<File>,
    written: usize,
}

impl RecordingFile {
    /// Refuses a path that holds anything but a recording.
    pub fn new(path: &Path) -> Result<Self, String> {
        let target = Self { path: path.canonicalize().unwrap_or_else(|_| path.into()), file: None, written: 0 };
        let is_free = || {
            let Ok(about) = fs::metadata(path) else { return Ok(true) };
            let mut head = Vec::new();
            if about.is_file() {
                File::open(path)?.take(64).read_to_end(&mut head)?;
            }
            let text = decode_text(&head).map_or(String::new(), |decoded| decoded.text);
            Ok(about.is_file() && (head.is_empty() || text.starts_with(SIGNATURE)))
        };
        if !is_free().map_err(|error| target.failure(error))? {
            return Err(format!("{}: this exists and is not a recording, so it was left alone", path.display()));
        }
        Ok(target)
    }

    /// The next text will not be a continuation.
    pub fn start_over(&mut self) {
        self.file = None;
    }

    /// Makes the file hold `text`, which begins with what it was last given.
    pub fn follow(&mut self, text: &str) -> Result<(), String> {
        match &mut self.file {
            Some(file) => file.write_all(&text.as_bytes()[self.written..]),
            None => self.replace(text).map(|file| self.file = Some(file)),
        }
        .map_err(|error| self.failure(error))?;
        self.written = text.len();
        Ok(())
    }

    fn replace(&self, text: &str) -> io::Result<File> {
        fs::create_dir_all(folder_of(&self.path))?;
        replace(&self.path, Access::Usual, |file| file.write_all(text.as_bytes()))
    }

    fn failure(&self, error: io::Error) -> String {
        format!("{}: cannot write the recording: {error}", self.path.display())
    }
}

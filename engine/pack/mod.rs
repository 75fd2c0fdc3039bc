//! A game as one file: a Moonlet executable, the base, followed by a payload. `docs/shipping.md` has the format.

mod base;
mod contents;
mod mark;
mod payload;

use std::env;
use std::fs::File;

pub use base::Base;
pub use contents::{Contents, write_zip};
pub use payload::{Manifest, Payload};

use mark::Mark;

/// The newest format that this Moonlet reads, and the one that it writes.
const FORMAT: u32 = 1;

/// The game that the running executable carries, if it is a packed one.
pub fn own_payload() -> Result<Option<Payload>, String> {
    let end = Mark::own().end;
    match env::current_exe().and_then(File::open) {
        Ok(file) => Payload::find(file, end),
        Err(_) if end.is_none() => Ok(None),
        Err(error) => Err(unreadable(error)),
    }
}

fn unreadable(error: std::io::Error) -> String {
    format!("cannot be read: {error}")
}

/// The `N` bytes at a place in a record.
fn field<const N: usize>(record: &[u8], at: usize) -> Option<[u8; N]> {
    record.get(at..)?.first_chunk().copied()
}

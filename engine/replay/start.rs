//! The head of a recording: how the game was launched.

use std::fmt::{self, Display, Formatter};

use super::event::{clock, number, quoted, unquoted, words};
use crate::save::Snapshot;

/// Followed by the format's number, it is a recording's first line.
pub(super) const SIGNATURE: &str = "moonlet recording";
/// Raised only when older engines could misread a file. Every earlier format must still open.
const FORMAT: u32 = 1;
/// The line that ends the head.
const PLAY: &str = "play";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Start {
    /// The version of Moonlet.
    pub engine: String,
    pub game: String,
    pub seed: f64,
    /// Whole seconds since 1970.
    pub clock: f64,
    /// Whether a sound device was ready.
    pub device: bool,
    pub saves: Snapshot,
}

impl Display for Start {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Self { engine, game, seed, clock, device, saves } = self;
        writeln!(out, "{SIGNATURE} {FORMAT}\nengine {}\ngame {}", quoted(engine), quoted(game))?;
        writeln!(out, "seed {seed}\nclock {clock}\nsound {device}")?;
        saves.values.iter().try_for_each(|text| writeln!(out, "save {}", quoted(text)))?;
        saves.slots.iter().try_for_each(|slot| writeln!(out, "slot {}", quoted(slot)))?;
        writeln!(out, "{PLAY}")
    }
}

pub(super) fn check_signature(line: &str) -> Result<(), String> {
    match line.strip_prefix(SIGNATURE).and_then(|format| format.trim().parse::<u32>().ok()) {
        Some(1..=FORMAT) => Ok(()),
        Some(format @ 1..) => Err(format!("this was recorded by a newer Moonlet (format {format})")),
        _ => Err(format!("this is not a recording: its first line would be '{SIGNATURE} {FORMAT}'")),
    }
}

impl Start {
    /// Takes in one line of the head, and gives whether more follow.
    pub(super) fn read_line(&mut self, line: &str) -> Option<bool> {
        match words(line) {
            ("engine", rest) => self.engine = unquoted(rest)?,
            ("game", rest) => self.game = unquoted(rest)?,
            ("seed", rest) => self.seed = number(rest)?,
            ("clock", rest) => self.clock = clock(rest)?,
            ("sound", rest) => self.device = rest.parse().ok()?,
            ("save", rest) => self.saves.values = Some(unquoted(rest)?),
            ("slot", rest) => self.saves.slots.push(unquoted(rest)?),
            (PLAY, "") => return Some(false),
            _ => return None,
        }
        Some(true)
    }
}

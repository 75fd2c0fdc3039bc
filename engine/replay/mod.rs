//! Recordings of play: all that comes into a game from outside, as text. `docs/replay.md` gives the format.
//!
//! A [`Tape`] is written as a game runs, and a [`Playback`] reads one. Rewinding plays the tape so far into a new one.

mod digest;
mod edit;
mod event;
mod file;
mod hands;
mod playback;
mod start;
mod tape;
#[cfg(test)]
mod tests;

pub use digest::{Digest, hash_bytes, hash_number};
pub use edit::Scripts;
pub use event::{Event, Mark};
pub use file::{RecordingFile, read_recording};
pub use hands::Hands;
pub use playback::Playback;
pub use start::Start;
pub use tape::Tape;

/// The most that a recording may hold.
const MAX_BYTES: usize = 128 << 20;

/// Where play stands in what has been recorded. Ticks are counted from the launch.
#[derive(Default)]
pub struct Timeline {
    pub tick: u64,
    /// More than `tick` after a rewind, until play goes on.
    pub length: u64,
    /// The tick to go to before the next frame.
    pub wanted: Option<u64>,
    pub replay_on_save: bool,
    pub rewind_seconds: f64,
    /// While ticks are being simulated again, or about to be.
    pub seeking: bool,
    /// All play up to `tick`.
    pub tape: Tape,
    pub digest: Digest,
    /// The recording that a test has loaded.
    pub under_test: Option<Playback>,
}

impl Timeline {
    /// The game is about to be launched.
    pub fn begin(&mut self, tape: Tape) {
        (self.tick, self.tape, self.digest) = (0, tape, Digest::default());
    }

    pub fn begin_tick(&mut self, marked: bool) {
        self.tick += 1;
        self.length = self.length.max(self.tick);
        self.tape.write(&Event::Tick(None));
        if marked {
            self.digest.begin();
        }
    }

    pub fn mark_tick(&mut self) -> Mark {
        let mark = self.digest.finish();
        self.tape.mark(mark);
        mark
    }
}

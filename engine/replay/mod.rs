//! Recordings of play.

/// Where play stands in what has been recorded. Ticks are counted from the launch.
#[derive(Default)]
pub struct Timeline {
    pub tick: u64,
    /// More than `tick` after a rewind, until play goes on.
    pub length: u64,
    /// The tick to go to before the next frame.
    pub wanted: Option<u64>,
    pub replay_on_save: bool,
    /// While ticks are being simulated again, or about to be.
    pub seeking: bool,
}

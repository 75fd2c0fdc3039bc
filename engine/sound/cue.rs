//! What the game commands of the mixer.
//!
//! A list of cues is the whole of what should be heard: a voice that it lacks is stopped. So a newer list replaces an
//! older one, nothing queues up, and any list is enough to start a new device from.

use std::sync::Arc;

use super::Sound;

/// A level from 0 to 1 on its way to `goal`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fade {
    pub goal: f32,
    pub per_second: f32,
}

impl Fade {
    pub const NONE: Self = Self { goal: 1.0, per_second: 0.0 };

    pub fn advance(self, level: f64, seconds: f64) -> f64 {
        let most = f64::from(self.per_second) * seconds;
        level + (f64::from(self.goal) - level).clamp(-most, most)
    }
}

/// What may change while a voice plays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Controls {
    /// Every volume and mute that applies, multiplied together.
    pub gain: f32,
    pub pan: f32,
    pub speed: f32,
    pub paused: bool,
    pub fade: Fade,
}

#[derive(Clone)]
pub struct Cue {
    /// Never used twice in one game.
    pub id: u64,
    pub sound: Arc<Sound>,
    pub looping: bool,
    /// Where a mixer that is not yet playing this voice joins it: seconds into the sound, and the fade's level.
    pub position: f64,
    pub level: f64,
    pub controls: Controls,
}

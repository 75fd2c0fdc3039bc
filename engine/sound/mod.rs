//! Sound files, and the game's own account of what is playing. Nothing here knows of a device.

mod asset;
mod cue;
mod decoder;
mod formats;
mod model;

#[cfg(test)]
pub mod tests;

pub use asset::Sound;
pub use cue::{Controls, Cue, Fade};
pub use decoder::Decoder;
pub use model::{Channel, MAX_CHANNELS, MAX_SPEED, MIN_SPEED, Model, Request, Settings, Voice};

/// A left and a right sample.
pub type Frame = [f32; 2];

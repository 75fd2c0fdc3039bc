mod formats;
mod model;

use std::sync::Arc;

use super::Sound;

/// Two seconds of a 441 Hz sine at half volume: 22,050 Hz, mono. The last is an MP3 that does not state its padding.
pub const TONES: [&[u8]; 4] = [
    include_bytes!("../../../tests/fixtures/sounds/tone.flac"),
    include_bytes!("../../../tests/fixtures/sounds/tone.ogg"),
    include_bytes!("../../../tests/fixtures/sounds/tone.mp3"),
    include_bytes!("../../../tests/fixtures/sounds/untagged.mp3"),
];

pub fn tone(frame: usize) -> f32 {
    ((frame % 50) as f32 / 50.0 * std::f32::consts::TAU).sin() / 2.0
}

pub fn wav(encoding: u16, channels: u16, rate: u32, bits: u16, data: &[u8]) -> Vec<u8> {
    let words = |list: [u16; 2]| list.map(u16::to_le_bytes).concat();
    let (length, stride) = (data.len() as u32, channels * bits / 8);
    let format = [words([encoding, channels]), rate.to_le_bytes().into(), vec![0; 4], words([stride, bits])].concat();
    [&b"RIFF"[..], &(length + 36).to_le_bytes(), b"WAVEfmt \x10\0\0\0", &format, b"data", &length.to_le_bytes(), data]
        .concat()
}

pub fn mono(rate: u32, samples: &[f32]) -> Arc<Sound> {
    Arc::new(Sound::new(wav(3, 1, rate, 32, bytemuck::cast_slice(samples)).into()).unwrap())
}

//! Voices and channels as the game sees them. Only ticks move them on, so they are the same with any device or none.

use std::sync::Arc;

use super::{Controls, Cue, Fade, Sound};

/// Channel 0 applies to all sound, and 1 is `music`.
pub const MAX_CHANNELS: usize = 64;
const MUSIC: usize = 1;
pub const MIN_SPEED: f64 = 0.05;
pub const MAX_SPEED: f64 = 8.0;

/// A mixer that first hears of a voice within this many seconds plays it from its start.
const FRESH: f64 = 0.2;
/// The device runs behind the game, so a voice that has ended is cued for this many seconds more.
const TAIL: f64 = 0.5;
/// Absorbs the rounding in a sum of ticks.
const SLACK: f64 = 1e-7;

/// Each has voices of its own, so that no burst of one kind of sound silences another.
#[derive(Clone, Copy, PartialEq)]
enum Pool {
    Effects = 48,
    Loops = 32,
    Music = 8,
}

#[derive(Clone, Copy)]
pub struct Channel {
    pub volume: f64,
    pub muted: bool,
    pub paused: bool,
}

impl Default for Channel {
    fn default() -> Self {
        Self { volume: 1.0, muted: false, paused: false }
    }
}

/// What a script can change on a voice.
#[derive(Clone, Copy)]
pub struct Settings {
    pub volume: f64,
    pub speed: f64,
    pub pan: f64,
    pub muted: bool,
    pub paused: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { volume: 1.0, speed: 1.0, pan: 0.0, muted: false, paused: false }
    }
}

/// A component's fields may hold any number.
fn within(value: f64, least: f64, most: f64, usual: f64) -> f64 {
    if value.is_nan() { usual } else { value.clamp(least, most) }
}

#[derive(Clone)]
pub struct Request {
    /// The id of `sound` in the library.
    pub asset: u32,
    pub sound: Arc<Sound>,
    pub channel: usize,
    pub looping: bool,
    /// Seconds into the sound.
    pub position: f64,
    /// Seconds to rise from silence.
    pub fade: f64,
}

pub struct Voice {
    pub id: u64,
    pub request: Request,
    settings: Settings,
    /// Seconds into the sound, counting every round of a loop.
    position: f64,
    /// Seconds for which it has played.
    age: f64,
    pub level: f64,
    fade: Fade,
    /// Seconds since it reached its end.
    ended: Option<f64>,
}

impl Voice {
    fn pool(&self) -> Pool {
        match self.request {
            Request { channel: MUSIC, .. } => Pool::Music,
            Request { looping: true, .. } => Pool::Loops,
            _ => Pool::Effects,
        }
    }

    pub fn is_stopping(&self) -> bool {
        self.fade.goal == 0.0
    }

    /// Seconds into the sound, or into this round of a loop.
    pub fn position(&self) -> f64 {
        let Request { sound, looping, .. } = &self.request;
        sound.offset(self.position, *looping) as f64 / f64::from(sound.rate)
    }

    fn controls(&self, channels: &[Channel]) -> Controls {
        let Settings { volume, speed, pan, muted, paused } = self.settings;
        let chain = [Channel { volume, muted, paused }, channels[self.request.channel], channels[0]];
        Controls {
            gain: chain.iter().map(|link| if link.muted { 0.0 } else { link.volume as f32 }).product(),
            paused: chain.iter().any(|link| link.paused),
            pan: pan as f32,
            speed: speed as f32,
            fade: self.fade,
        }
    }

    /// Returns whether it is still to be cued.
    fn advance(&mut self, seconds: f64, paused: bool) -> bool {
        if let Some(ended) = &mut self.ended {
            *ended += seconds;
            return *ended < TAIL;
        } else if paused {
            return !self.is_stopping();
        }
        self.age += seconds;
        self.position += seconds * self.settings.speed;
        self.level = self.fade.advance(self.level, seconds);
        if !self.request.looping && self.position + SLACK >= self.request.sound.duration() {
            self.ended = Some(0.0);
        }
        !self.is_stopping() || self.level > SLACK
    }

    /// Returns whether it goes on, to fade out.
    fn stop(&mut self, seconds: f64) -> bool {
        let fades = seconds > 0.0 && self.level > 0.0;
        if fades {
            let earlier = if self.is_stopping() { self.fade.per_second } else { 0.0 };
            self.fade = Fade { goal: 0.0, per_second: ((self.level / seconds.max(1e-3)) as f32).max(earlier) };
        }
        fades
    }
}

pub struct Model {
    /// Oldest first.
    voices: Vec<Voice>,
    channels: [Channel; MAX_CHANNELS],
    last_id: u64,
    pub mute_on_blur: bool,
    /// Whether an output device is ready. Scripts see it as it was when their tick began.
    pub device_ready: bool,
    /// Whether the game is standing still, and its sound with it. [`Self::advance`] clears it.
    pub halted: bool,
}

impl Default for Model {
    fn default() -> Self {
        let channels = [Channel::default(); MAX_CHANNELS];
        Self { voices: Vec::new(), channels, last_id: 0, mute_on_blur: true, device_ready: true, halted: false }
    }
}

impl Model {
    /// Gives the new voice's id. If its pool is full, it takes the place of another.
    pub fn play(&mut self, mut request: Request) -> u64 {
        self.last_id += 1;
        request.channel = request.channel.min(MAX_CHANNELS - 1);
        request.position = within(request.position, 0.0, 1e9, 0.0);
        let (level, fade) = match request.fade {
            seconds @ 1e-3.. => (0.0, Fade { goal: 1.0, per_second: seconds.recip() as f32 }),
            _ => (1.0, Fade::NONE),
        };
        let (id, position, settings) = (self.last_id, request.position, Settings::default());
        let voice = Voice { id, request, settings, position, age: 0.0, level, fade, ended: None };
        self.make_room(voice.pool());
        self.voices.push(voice);
        id
    }

    /// Drops a voice that has ended, else one that is fading out, else the quietest loop, else the oldest.
    fn make_room(&mut self, pool: Pool) {
        let rivals = self.voices.iter().enumerate().filter(|(_, voice)| voice.pool() == pool);
        if rivals.clone().count() < pool as usize {
            return;
        }
        let worth = |(_, voice): &(usize, &Voice)| {
            let loudness = if pool == Pool::Loops { voice.controls(&self.channels).gain.abs().to_bits() } else { 0 };
            (voice.ended.is_none(), !voice.is_stopping(), loudness)
        };
        if let Some((index, _)) = rivals.min_by_key(worth) {
            self.voices.remove(index);
        }
    }

    fn index(&self, id: u64) -> Option<usize> {
        self.voices.binary_search_by_key(&id, |voice| voice.id).ok()
    }

    /// `None` once it has ended or been stopped.
    pub fn voice(&self, id: u64) -> Option<&Voice> {
        self.index(id).map(|index| &self.voices[index]).filter(|voice| voice.ended.is_none())
    }

    pub fn set(&mut self, id: u64, settings: Settings) {
        if let Some(index) = self.index(id) {
            self.voices[index].settings = Settings {
                volume: within(settings.volume, 0.0, 1.0, 0.0),
                speed: within(settings.speed, MIN_SPEED, MAX_SPEED, 1.0),
                pan: within(settings.pan, -1.0, 1.0, 0.0),
                ..settings
            };
        }
    }

    pub fn stop(&mut self, id: u64, fade: f64) {
        self.voices.retain_mut(|voice| voice.id != id || voice.stop(fade));
    }

    pub fn set_channel(&mut self, index: usize, channel: Channel) {
        if let Some(slot) = self.channels.get_mut(index) {
            *slot = channel;
        }
    }

    pub fn stop_channel(&mut self, index: usize, fade: f64) {
        self.voices.retain_mut(|voice| index != 0 && voice.request.channel != index || voice.stop(fade));
    }

    /// Moves on by one tick. Loops change to the `latest` version of their asset.
    pub fn advance<'a>(&mut self, seconds: f64, latest: impl Fn(u32) -> Option<&'a Arc<Sound>>) {
        self.halted = false;
        self.voices.retain_mut(|voice| {
            let request = &voice.request;
            if let Some(sound) =
                latest(request.asset).filter(|new| request.looping && !Arc::ptr_eq(new, &request.sound))
            {
                voice.position = voice.position();
                voice.request.sound = sound.clone();
            }
            voice.advance(seconds, voice.controls(&self.channels).paused)
        });
    }

    fn heard(&self, voice: &Voice, focused: bool) -> Controls {
        let controls = voice.controls(&self.channels);
        let gain = if self.mute_on_blur && !focused { 0.0 } else { controls.gain };
        Controls { gain, paused: controls.paused || self.halted, ..controls }
    }

    /// The voices that have not ended, oldest first.
    pub fn playing(&self, focused: bool) -> impl Iterator<Item = (&Voice, Controls)> {
        self.voices.iter().filter(|voice| voice.ended.is_none()).map(move |voice| (voice, self.heard(voice, focused)))
    }

    pub fn cues(&self, focused: bool) -> Vec<Cue> {
        let cue = |voice: &Voice| {
            let Request { sound, looping, position, .. } = &voice.request;
            let fresh = voice.age + voice.ended.unwrap_or(0.0) < FRESH;
            let rising = voice.fade != Fade::NONE && !voice.is_stopping();
            Cue {
                id: voice.id,
                sound: sound.clone(),
                looping: *looping,
                position: if fresh { *position } else { voice.position },
                level: if fresh && rising { 0.0 } else { voice.level },
                controls: self.heard(voice, focused),
            }
        };
        self.voices.iter().map(cue).collect()
    }
}

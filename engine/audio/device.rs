//! Keeps an output device open, through its absence, its failure and changes of the default.

use std::time::Duration;

use super::conductor::Conductor;
use super::mixer::Mixer;
use crate::sound::Cue;

/// How often a missing device, or a new default, is looked for.
const LOOK: Duration = Duration::from_secs(1);
/// A device that has asked for no sound in this many looks is gone, whatever it says.
const PATIENCE: u32 = 3;

pub trait Devices {
    /// It plays until it is dropped.
    type Output;

    /// Tells one default device from another.
    fn default_id(&self) -> Option<String>;

    /// Starts the default device on a mixer made for its sample rate.
    fn open(&self, mixer: &mut dyn FnMut(u32) -> Mixer) -> Result<Self::Output, String>;

    fn has_failed(output: &Self::Output) -> bool;
}

struct Link<D: Devices> {
    output: D::Output,
    id: Option<String>,
    conductor: Conductor,
    silent_looks: u32,
}

pub struct Player<D: Devices> {
    devices: D,
    link: Option<Link<D>>,
    next_look: Duration,
    warned: bool,
}

impl<D: Devices> Player<D> {
    pub fn new(devices: D) -> Self {
        Self { devices, link: None, next_look: Duration::ZERO, warned: false }
    }

    pub fn is_ready(&self) -> bool {
        self.link.is_some()
    }

    /// Opens or replaces the device if that is due. The first time that none opens, it gives the reason.
    pub fn tend(&mut self, now: Duration) -> Option<String> {
        self.link.take_if(|link| D::has_failed(&link.output));
        if now < self.next_look {
            return None;
        }
        self.next_look = now + LOOK;
        let id = self.devices.default_id();
        self.link.take_if(|link| {
            link.silent_looks = if link.conductor.take_pulse() { 0 } else { link.silent_looks + 1 };
            link.id != id || link.silent_looks >= PATIENCE
        });
        if self.link.is_some() {
            return None;
        }
        let mut conductor = None;
        let opened = self.devices.open(&mut |rate| {
            let (mixer, remote) = Mixer::new(rate);
            conductor = Some(Conductor::new(remote));
            mixer
        });
        match opened {
            Ok(output) => self.link = conductor.map(|conductor| Link { output, id, conductor, silent_looks: 0 }),
            Err(reason) => return (!std::mem::replace(&mut self.warned, true)).then_some(reason),
        }
        None
    }

    pub fn play(&mut self, cues: &[Cue]) {
        if let Some(link) = &mut self.link {
            link.conductor.follow(cues);
        }
    }
}

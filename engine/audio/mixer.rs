//! Adds the voices up. It runs in the device's callback, so it never decodes or waits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};

use super::limiter::{BLOCK, Block, Limiter, SILENCE};
use super::voice::Voice;
use crate::sound::{Controls, Frame};

const QUEUE: usize = 512;
/// Room for all of the game's voices, and for those that they replaced to ramp out.
const MAX_VOICES: usize = 384;

pub enum Command {
    Start(Box<Voice>),
    Set(u64, Controls),
    Stop(u64),
}

/// The other thread's end of a mixer.
pub struct Remote {
    pub commands: SyncSender<Command>,
    pub rate: u32,
    /// Set whenever the mixer runs.
    pub pulse: Arc<AtomicBool>,
}

/// An endless run of frames.
pub struct Mixer {
    commands: Receiver<Command>,
    pulse: Arc<AtomicBool>,
    voices: Vec<Voice>,
    limiter: Limiter,
    block: Block,
    played: usize,
}

impl Mixer {
    pub fn new(rate: u32) -> (Self, Remote) {
        let ((sender, commands), pulse) = (mpsc::sync_channel(QUEUE), Arc::<AtomicBool>::default());
        let remote = Remote { commands: sender, rate, pulse: pulse.clone() };
        let (voices, limiter) = (Vec::with_capacity(MAX_VOICES), Limiter::new(rate));
        (Self { commands, pulse, voices, limiter, block: SILENCE, played: BLOCK }, remote)
    }

    fn obey(&mut self, command: Command) {
        let find = |key| self.voices.iter().position(|voice| voice.key == key);
        match command {
            Command::Start(voice) if self.voices.len() < MAX_VOICES => self.voices.push(*voice),
            Command::Start(_) => {}
            Command::Set(key, controls) => find(key).into_iter().for_each(|index| self.voices[index].set(controls)),
            Command::Stop(key) => find(key).into_iter().for_each(|index| self.voices[index].stop()),
        }
    }

    fn mix(&mut self) -> Block {
        self.pulse.store(true, Ordering::Relaxed);
        for _ in 0..QUEUE {
            let Ok(command) = self.commands.try_recv() else { break };
            self.obey(command);
        }
        let mut block = SILENCE;
        self.voices.retain_mut(|voice| {
            voice.add_to(&mut block);
            !voice.is_over()
        });
        self.limiter.pass(block)
    }
}

impl Iterator for Mixer {
    type Item = Frame;

    fn next(&mut self) -> Option<Frame> {
        if self.played == BLOCK {
            (self.block, self.played) = (self.mix(), 0);
        }
        self.played += 1;
        Some(self.block[self.played - 1])
    }
}

//! Brings one mixer into line with the game's cues, and does all of its decoding.

use std::collections::{HashMap, VecDeque};
use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};

use super::mixer::{Command, Remote};
use super::source::{Feeder, Source};
use super::voice::Voice;
use crate::sound::{Controls, Cue, Decoder, Frame, Sound};

/// A sound of up to this many frames is decoded once, and kept. A longer one is streamed.
pub const LONGEST_CLIP: u64 = 1 << 18;
/// 64 MiB.
const KEPT_FRAMES: usize = 8 << 20;

/// A cue that the mixer has been told of. It stays when its sound ends, so that it is not started again.
struct Started {
    key: u64,
    sound: Arc<Sound>,
    controls: Controls,
}

pub struct Conductor {
    mixer: Remote,
    started: HashMap<u64, Started>,
    last_key: u64,
    feeders: Vec<Feeder>,
    /// The least recently played first.
    clips: VecDeque<(Weak<Sound>, Arc<[Frame]>)>,
}

impl Conductor {
    pub fn new(mixer: Remote) -> Self {
        Self { mixer, started: HashMap::new(), last_key: 0, feeders: Vec::new(), clips: VecDeque::new() }
    }

    /// Whether the mixer has run since the last call.
    pub fn take_pulse(&self) -> bool {
        self.mixer.pulse.swap(false, Ordering::Relaxed)
    }

    /// What the mixer has no room for now is sent by a later call.
    pub fn follow(&mut self, cues: &[Cue]) {
        let commands = self.mixer.commands.clone();
        let send = |command| commands.try_send(command).is_ok();
        self.started.retain(|&id, started| {
            cues.iter().any(|cue| cue.id == id && Arc::ptr_eq(&cue.sound, &started.sound))
                || !send(Command::Stop(started.key))
        });
        for cue in cues {
            if let Some(started) = self.started.get_mut(&cue.id) {
                if started.controls != cue.controls && send(Command::Set(started.key, cue.controls)) {
                    started.controls = cue.controls;
                }
                continue;
            }
            self.last_key += 1;
            let (key, source) = (self.last_key, self.source(cue));
            if !send(Command::Start(Box::new(Voice::new(key, source, cue, self.mixer.rate)))) {
                break;
            }
            self.started.insert(cue.id, Started { key, sound: cue.sound.clone(), controls: cue.controls });
        }
        self.feed();
        self.clips.retain(|(sound, _)| sound.strong_count() > 0);
    }

    /// Takes turns, so that no stream waits for another to fill.
    fn feed(&mut self) {
        self.feeders.retain(Feeder::is_wanted);
        for _ in 0..Feeder::DEPTH {
            if self.feeders.iter_mut().map(Feeder::feed).filter(|&fed| fed).count() == 0 {
                break;
            }
        }
    }

    fn source(&mut self, cue: &Cue) -> Source {
        let span = cue.sound.span(cue.looping);
        let first = span.start + cue.sound.offset(cue.position, cue.looping);
        if cue.sound.frames <= LONGEST_CLIP {
            let again = cue.looping.then_some(span.start as usize);
            return Source::clip(self.clip(&cue.sound), first as usize..span.end as usize, again);
        }
        let (source, mut feeder) = Source::stream(&cue.sound, first, cue.looping);
        feeder.feed();
        self.feeders.push(feeder);
        source
    }

    fn clip(&mut self, sound: &Arc<Sound>) -> Arc<[Frame]> {
        let known = self.clips.iter().position(|(known, _)| known.as_ptr() == Arc::as_ptr(sound));
        let frames = known.and_then(|index| self.clips.remove(index)).map(|(_, frames)| frames).unwrap_or_else(|| {
            // A burst of new sounds must not leave the music waiting.
            self.feed();
            while self.clips.iter().map(|(_, frames)| frames.len()).sum::<usize>() > KEPT_FRAMES {
                self.clips.pop_front();
            }
            Decoder::new(sound, 0..sound.frames).rest().into()
        });
        self.clips.push_back((Arc::downgrade(sound), frames.clone()));
        frames
    }
}

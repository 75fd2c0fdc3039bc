//! Plays a game's cues on the output device.
//!
//! The game leaves its latest cues in a mailbox. A thread of this module's own opens the device, decodes, and commands
//! the mixer, which runs in the device's callback. Neither the game nor the callback ever waits for that thread.

mod conductor;
mod device;
mod limiter;
mod mixer;
mod resampler;
mod source;
mod system;
mod voice;

#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use crate::sound::Cue;
use crate::terminal;
use device::Player;
use system::System;

/// How often streams are topped up when no cues come.
const IDLE: Duration = Duration::from_millis(20);
/// Time for the last ramps to get through the device's buffer.
const RING_OUT: Duration = Duration::from_millis(50);
/// A device that hangs must not keep the game from closing.
const LONGEST_GOODBYE: Duration = Duration::from_millis(250);

#[derive(Default)]
struct Shared {
    mailbox: Mutex<Option<Vec<Cue>>>,
    ready: AtomicBool,
    closing: AtomicBool,
}

impl Shared {
    fn swap(&self, cues: Option<Vec<Cue>>) -> Option<Vec<Cue>> {
        std::mem::replace(&mut self.mailbox.lock().unwrap_or_else(PoisonError::into_inner), cues)
    }
}

/// Dropping it stops all sound, and frees the device.
pub struct Audio {
    shared: Arc<Shared>,
    thread: Option<Thread>,
    /// Disconnects when the thread ends.
    finished: Receiver<()>,
}

impl Audio {
    /// Returns at once; the device opens in the background.
    pub fn open() -> Self {
        let (shared, (alive, finished)) = (Arc::<Shared>::default(), mpsc::channel());
        let theirs = shared.clone();
        let thread = thread::Builder::new().name("audio".into()).spawn(move || {
            serve(&theirs);
            drop(alive);
        });
        let thread = thread.inspect_err(|error| warn(&error.to_string())).ok().map(|thread| thread.thread().clone());
        Self { shared, thread, finished }
    }

    pub fn is_ready(&self) -> bool {
        self.shared.ready.load(Ordering::Relaxed)
    }

    /// Makes `cues` all that is heard.
    pub fn play(&self, cues: Vec<Cue>) {
        self.shared.swap(Some(cues));
        self.thread.iter().for_each(Thread::unpark);
    }
}

impl Drop for Audio {
    fn drop(&mut self) {
        self.shared.closing.store(true, Ordering::Relaxed);
        self.thread.iter().for_each(Thread::unpark);
        let _ = self.finished.recv_timeout(LONGEST_GOODBYE);
    }
}

fn warn(reason: &str) {
    terminal::warn(&format!("there is no sound device, so the game is silent until one appears ({reason})"));
}

fn serve(shared: &Shared) {
    let (mut player, mut cues, began) = (Player::new(System), Vec::new(), Instant::now());
    while !shared.closing.load(Ordering::Relaxed) {
        if let Some(reason) = player.tend(began.elapsed()) {
            warn(&reason);
        }
        shared.ready.store(player.is_ready(), Ordering::Relaxed);
        cues = shared.swap(None).unwrap_or(cues);
        player.play(&cues);
        thread::park_timeout(IDLE);
    }
    if player.is_ready() && !cues.is_empty() {
        player.play(&[]);
        thread::sleep(RING_OUT);
    }
}

//! Ending a run from outside: the window's close button, SIGINT or SIGTERM.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::save::Flusher;
use crate::terminal;

/// How long the game has to finish its tick.
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Clone, Default)]
pub struct Stop {
    requested: Arc<AtomicBool>,
    acknowledged: Arc<AtomicBool>,
    saves: Arc<Mutex<Option<Flusher>>>,
}

impl Stop {
    /// Also sees to it that a request ends the process, with the saves written, even if a script never returns.
    pub fn on_signals() -> Self {
        let stop = Self::default();
        #[cfg(unix)]
        let signals = [SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
        #[cfg(not(unix))]
        let signals = [SIGINT, SIGTERM];
        for signal in signals {
            if let Err(error) = signal_hook::flag::register(signal, stop.requested.clone()) {
                terminal::warn(&format!("saves may be lost on signal {signal}: {error}"));
            }
        }
        let enforcer = stop.clone();
        thread::spawn(move || enforcer.enforce());
        stop
    }

    pub fn request(&self) {
        self.requested.store(true, Relaxed);
    }

    pub fn requested(&self) -> bool {
        self.requested.load(Relaxed)
    }

    /// The game has stopped running scripts, and will end by itself.
    pub fn acknowledge(&self) {
        self.acknowledged.store(true, Relaxed);
    }

    /// Names the saves of the game that is running now.
    pub fn protect(&self, saves: Flusher) {
        if let Ok(mut protected) = self.saves.lock() {
            *protected = Some(saves);
        }
    }

    /// Writes those saves, whatever the game is doing.
    pub fn flush(&self) {
        self.saves.lock().iter().flat_map(|saves| saves.as_ref()).for_each(Flusher::flush);
    }

    fn enforce(&self) {
        while !self.requested() {
            thread::sleep(Duration::from_millis(50));
        }
        thread::sleep(PATIENCE);
        if !self.acknowledged.load(Relaxed) {
            self.flush();
            terminal::log("error: a script was still running when the game was closed. Its saves are written.");
            std::process::exit(1);
        }
    }
}

//! Decides when a save is over, so that each one gives exactly one batch of changes.

use super::activity::Listener;
use super::files::Files;
use super::ledger::Change;
use std::time::{Duration, Instant};

/// Silence for this long ends an ordinary save, also one of several files.
const QUIET: Duration = Duration::from_millis(15);
/// How long an emptied or vanished file is given to come back.
const GRACE: Duration = Duration::from_millis(500);
/// No save is waited for longer than this, even if its file is still open.
const PATIENCE: Duration = Duration::from_secs(2);
/// A change that no event announced must hold still for this long.
const STILL: Duration = Duration::from_millis(100);
/// A game that asks for new files on every frame has its watches updated only this often.
const FOLLOW: Duration = Duration::from_millis(200);
/// The safety net looks at a few files at a time, so that it never costs a frame.
const SWEEP_FILES: usize = 32;
const SWEEP_WITH_EVENTS: Duration = Duration::from_millis(250);
const SWEEP_WITHOUT_EVENTS: Duration = Duration::from_millis(50);

/// A save that may still be going on.
struct Save {
    began: Instant,
    /// The last sign of life, by event or by sight.
    stirred: Instant,
    look_at: Instant,
    heard: bool,
    seen: Vec<Change>,
}

impl Save {
    fn new(now: Instant) -> Self {
        Self { began: now, stirred: now, look_at: now, heard: false, seen: Vec::new() }
    }
}

pub struct Watcher {
    listener: Listener,
    revision: u64,
    follow_at: Instant,
    save: Option<Save>,
    sweep_at: Instant,
    cursor: String,
}

impl Watcher {
    pub fn new() -> Self {
        Self::with(Listener::start())
    }

    pub(super) fn with(listener: Listener) -> Self {
        let now = Instant::now();
        Self { listener, revision: 0, follow_at: now, save: None, sweep_at: now, cursor: String::new() }
    }

    /// Call every frame. Gives what `Files::changed` would, once a save has settled.
    pub fn poll(&mut self, files: &mut Files) -> Vec<String> {
        self.poll_at(files, Instant::now())
    }

    pub(super) fn poll_at(&mut self, files: &mut Files, now: Instant) -> Vec<String> {
        let (heard, writing, moved) = {
            let mut activity = self.listener.activity();
            (activity.last.take(), !activity.open.is_empty(), std::mem::take(&mut activity.moved))
        };
        if let Some(at) = heard {
            // A folder that only now gets its watch may have files under way that no event has told of.
            let at = if moved.is_empty() { at } else { now };
            let save = self.save.get_or_insert_with(|| Save::new(at));
            (save.stirred, save.look_at, save.heard) = (at, at + QUIET, true);
        }
        if (self.revision != files.ledger.revision() && now >= self.follow_at) || !moved.is_empty() {
            self.follow_at = now + FOLLOW;
            self.revision = files.ledger.revision();
            self.listener.follow(files, &moved);
            // A file may have changed between being read and being watched.
            self.save.get_or_insert_with(|| Save::new(now));
        }
        if self.save.is_none() && now >= self.sweep_at {
            self.sweep(files, now);
        }
        self.settle(files, now, writing).map_or_else(Vec::new, |changes| {
            self.save = None;
            files.ledger.accept(changes)
        })
    }

    fn sweep(&mut self, files: &mut Files, now: Instant) {
        self.sweep_at = now + if self.listener.complete { SWEEP_WITH_EVENTS } else { SWEEP_WITHOUT_EVENTS };
        if files.tree.in_one_pass(|| files.ledger.sweep(&files.tree, &mut self.cursor, SWEEP_FILES)) {
            self.save = Some(Save::new(now));
            self.listener.follow(files, &[]);
        }
    }

    /// The changes of the save under way, if it is over.
    fn settle(&mut self, files: &mut Files, now: Instant, writing: bool) -> Option<Vec<Change>> {
        let save = self.save.as_mut()?;
        if now >= save.began + PATIENCE {
            self.listener.activity().open.clear();
            return Some(files.ledger.survey(&files.tree));
        }
        if writing || now < save.look_at {
            return None;
        }
        let changes = files.ledger.survey(&files.tree);
        if self.listener.activity().last.is_some() {
            return None;
        }
        let hollow = changes.iter().any(Change::is_hollow);
        if !save.heard && changes != save.seen {
            (save.stirred, save.look_at, save.seen) = (now, now + STILL, changes);
            None
        } else if hollow && now < save.stirred + GRACE {
            save.look_at = now + STILL;
            None
        } else {
            Some(changes)
        }
    }
}

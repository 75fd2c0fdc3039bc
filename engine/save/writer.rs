//! The thread that commits changes, and the way to wait for it.

use super::batch::Batch;
use super::folder::Folder;
use super::state::State;
use crate::terminal;
use std::collections::HashSet;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Changes gather for this long, counted from the first, before they are written.
const THROTTLE: Duration = Duration::from_millis(200);
const RETRY: Duration = Duration::from_secs(1);
const FLUSH_WAIT: Duration = Duration::from_secs(5);

/// Its lock is never held during I/O or while a script runs.
#[derive(Default)]
pub struct Shared {
    pub folder: Option<Folder>,
    inner: Mutex<Inner>,
    signal: Condvar,
}

#[derive(Default)]
pub struct Inner {
    pub state: State,
    pub warnings: Vec<String>,
    /// What was said about troubles that last.
    said: HashSet<String>,
    /// When to write next; `None` when nothing waits.
    due: Option<Instant>,
    /// Attempts to write, counted so that a flush can wait for one that began after it.
    begun: u64,
    ended: u64,
    failing: bool,
    has_thread: bool,
    closed: bool,
}

impl Inner {
    pub fn warn_once(&mut self, message: String) {
        if self.said.insert(message.clone()) {
            self.warnings.push(message);
        }
    }
}

impl Shared {
    pub fn new(folder: Option<Folder>) -> Self {
        Self { folder, ..Self::default() }
    }

    pub fn inner(&self) -> MutexGuard<'_, Inner> {
        self.inner.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Has the changes in `inner` written soon.
    pub fn schedule(self: &Arc<Self>, inner: &mut Inner) {
        if inner.due.is_some() || !inner.state.persistent {
            return;
        }
        if !inner.has_thread {
            let shared = self.clone();
            if let Err(error) = std::thread::Builder::new().name("saves".into()).spawn(move || shared.run()) {
                return inner.warn_once(format!("cannot start saving: {error}"));
            }
            inner.has_thread = true;
        }
        inner.due = Some(Instant::now() + THROTTLE);
        self.signal.notify_all();
    }

    /// Waits until everything set so far has been written or has failed to be.
    pub fn settle(&self) {
        let mut inner = self.inner();
        let target = inner.begun + u64::from(inner.due.is_some());
        inner.due = inner.due.map(|_| Instant::now());
        self.signal.notify_all();
        let waited = self.signal.wait_timeout_while(inner, FLUSH_WAIT, |inner| inner.ended < target);
        let (mut inner, wait) = waited.unwrap_or_else(PoisonError::into_inner);
        if wait.timed_out() {
            inner.warnings.push(format!("saving takes over {} s; the last changes may be lost", FLUSH_WAIT.as_secs()));
        }
    }

    /// Ends the thread.
    pub fn close(&self) {
        self.inner().closed = true;
        self.signal.notify_all();
    }

    fn run(&self) {
        let Some(folder) = &self.folder else { return };
        while let Some(mut batch) = self.next_batch() {
            let result = self.commit(folder, &mut batch);
            let mut inner = self.inner();
            // What is left of the batch is what failed.
            batch.append(std::mem::take(&mut inner.state.outbox));
            if !batch.is_empty() && !inner.closed {
                inner.due.get_or_insert(Instant::now() + RETRY);
            }
            inner.state.outbox = batch;
            if let (Err(error), false) = (&result, inner.failing) {
                let folder = folder.0.display();
                inner.warnings.push(format!("{folder}: cannot save: {error}; play goes on and saving will be retried"));
            }
            inner.failing = result.is_err();
            inner.ended += 1;
            self.signal.notify_all();
        }
    }

    fn next_batch(&self) -> Option<Batch> {
        let mut inner = self.inner();
        loop {
            inner = match inner.due.map(|due| due.saturating_duration_since(Instant::now())) {
                Some(Duration::ZERO) => break,
                _ if inner.closed => return None,
                Some(wait) => self.signal.wait_timeout(inner, wait).unwrap_or_else(PoisonError::into_inner).0,
                None => self.signal.wait(inner).unwrap_or_else(PoisonError::into_inner),
            };
        }
        inner.due = None;
        inner.begun += 1;
        inner.state.collect();
        Some(std::mem::take(&mut inner.state.outbox))
    }
}

/// Usable from any thread, also while the game's own is stuck.
#[derive(Clone)]
pub struct Flusher(pub(super) Arc<Shared>);

impl Flusher {
    /// Blocks, for a few seconds at most, until all that was set is on disk. Logs the warnings that nobody took.
    pub fn flush(&self) {
        self.0.settle();
        let warnings = std::mem::take(&mut self.0.inner().warnings);
        for warning in warnings {
            terminal::warn(&warning);
        }
    }
}

//! A thread that hands finished frames to the driver, one at a time.

use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use crate::panics;

/// A software driver may compile shaders on the thread that submits.
const STACK_BYTES: usize = 8 << 20;

type Errand = Box<dyn FnOnce() + Send>;

pub struct Courier {
    errands: Sender<Errand>,
    outcomes: Receiver<Result<(), String>>,
    is_out: bool,
}

impl Courier {
    pub fn start() -> io::Result<Self> {
        let ((errands, inbox), (outbox, outcomes)) = (mpsc::channel::<Errand>(), mpsc::channel());
        let run = move || inbox.into_iter().try_for_each(|errand| outbox.send(panics::contain(errand)));
        thread::Builder::new().name("present".into()).stack_size(STACK_BYTES).spawn(run)?;
        Ok(Self { errands, outcomes, is_out: false })
    }

    /// Call [`Self::wait`] before sending another.
    pub fn send(&mut self, errand: impl FnOnce() + Send + 'static) {
        self.is_out = self.errands.send(Box::new(errand)).is_ok();
    }

    /// Returns once the last errand is done, with the message of its panic if it had one.
    pub fn wait(&mut self) -> Result<(), String> {
        if std::mem::take(&mut self.is_out) { self.outcomes.recv().map_err(|why| why.to_string())? } else { Ok(()) }
    }
}

impl Drop for Courier {
    fn drop(&mut self) {
        self.wait().ok();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_told_once_and_dropping_waits_for_the_last_errand() {
        let (mut courier, (sender, done)) = (Courier::start().unwrap(), mpsc::channel());
        courier.send(|| panic!("lost"));
        assert_eq!([courier.wait(), courier.wait()], [Err("lost".into()), Ok(())]);
        courier.send(move || sender.send(()).unwrap());
        drop(courier);
        assert_eq!(done.try_recv(), Ok(()));
    }
}

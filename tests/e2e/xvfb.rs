//! An X server of a test's or a benchmark's own.

use std::process::Command;

use crate::support::{Running, eventually};

pub struct Xvfb {
    server: Option<Running>,
    pub display: String,
}

impl Xvfb {
    pub fn start() -> Self {
        let mut server =
            Running::start(Command::new("Xvfb").args("-displayfd 1 -nolisten tcp -screen 0 1400x1000x24".split(' ')));
        let display = format!(":{}", eventually("a display", || server.wait_for("").parse::<u32>().ok()));
        Self { server: Some(server), display }
    }
}

impl Drop for Xvfb {
    /// Lets the server remove its socket and lock.
    fn drop(&mut self) {
        if let Some(server) = self.server.take() {
            server.signal(libc::SIGTERM);
            server.finish();
        }
    }
}

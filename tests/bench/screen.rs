//! Measuring a game in a real window.

use std::fs;
use std::process::Command;

use super::support::{Running, eventually};

/// An X server of the benchmark's own.
pub struct Screen {
    server: Option<Running>,
    pub display: String,
}

impl Screen {
    pub fn new() -> Self {
        let mut server =
            Running::start(Command::new("Xvfb").args("-displayfd 1 -nolisten tcp -screen 0 1280x960x24".split(' ')));
        let display = format!(":{}", eventually("a display", || server.wait_for("").parse::<u32>().ok()));
        Self { server: Some(server), display }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        if let Some(server) = self.server.take() {
            server.signal(libc::SIGTERM);
            server.finish();
        }
    }
}

/// Nanoseconds for which a process's game thread has run. The software rasteriser has threads of its own.
pub fn game_thread_time(process: u32) -> f64 {
    let tasks = fs::read_dir(format!("/proc/{process}/task")).unwrap().map(|task| task.unwrap().path());
    let named = tasks.filter(|task| fs::read_to_string(task.join("comm")).is_ok_and(|name| name == "game\n"));
    // Threads that it starts take its name, and are younger.
    let thread = named.min_by_key(|task| task.file_name().unwrap().to_string_lossy().parse::<u32>().unwrap()).unwrap();
    fs::read_to_string(thread.join("schedstat")).unwrap().split(' ').next().unwrap().parse().unwrap()
}

mod soak;
mod travel;

use std::fs;
use std::path::PathBuf;

use super::{Game, Runtime, STACK_BYTES};
use crate::input;
use crate::replay::read_recording;
use crate::save::Saves;

const CLOCK: f64 = 1.9e9;

fn on_script_thread(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(test).unwrap();
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

/// A game in a folder of its own, recorded, and played as a slow window would play it.
struct Rig {
    runtime: Runtime,
    desk: tempfile::TempDir,
    ticks: u64,
}

impl Rig {
    fn new(files: &[(String, Vec<u8>)]) -> Self {
        let desk = tempfile::tempdir().unwrap();
        for (path, content) in files {
            fs::create_dir_all(desk.path().join(path).parent().unwrap()).unwrap();
            fs::write(desk.path().join(path), content).unwrap();
        }
        let game = Game::in_folder(&desk.path().join("game"), "main.lua");
        let mut runtime = Runtime::new(&game, Saves::on_disk(desk.path().join("saves"))).unwrap();
        runtime.record(&desk.path().join("play.rec")).unwrap();
        runtime.launch(7.0, CLOCK);
        Self { runtime, desk, ticks: 0 }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.desk.path().join(name)
    }

    fn play(&mut self, ticks: u64) {
        for _ in 0..ticks {
            self.ticks += 1;
            self.runtime.tick(CLOCK + self.ticks as f64 / 60.0);
            if self.ticks.is_multiple_of(3) {
                self.runtime.frame_between(0.5);
            }
        }
    }

    fn key(&mut self, name: &str, down: bool) {
        self.runtime.input(input::Event::key(name, down).unwrap());
    }

    fn arrive(&mut self) {
        while self.runtime.begin_frame(1) == 0 {}
    }

    fn seek(&mut self, tick: u64) {
        self.runtime.host.timeline.borrow_mut().wanted = Some(tick);
        self.arrive();
    }

    fn edit(&mut self, change: impl FnOnce(String) -> String) {
        let main = self.path("game/main.lua");
        fs::write(&main, change(fs::read_to_string(&main).unwrap())).unwrap();
        let changed = self.runtime.host.files.borrow_mut().changed();
        self.runtime.reload(changed);
        self.arrive();
    }

    fn problems(runtime: &Runtime) -> Vec<String> {
        runtime.host.problems.borrow().iter().map(|problem| problem.message.clone()).collect()
    }

    /// Replays the file in a VM of its own, with no draw phase, and requires each tick to be as it was.
    fn replayed(&mut self) -> Runtime {
        self.runtime.write_file();
        let playback = read_recording(&self.path("play.rec")).unwrap();
        let ticks = playback.ticks;
        let mut runtime = Runtime::new(&Game::in_folder(&self.path("game"), "main.lua"), Saves::in_memory()).unwrap();
        runtime.replay("play.rec", playback).unwrap();
        while !runtime.has_ended() {
            runtime.tick(0.0);
        }
        assert!(!runtime.has_failed(), "{:?}", Self::problems(&runtime));
        assert_eq!(runtime.host.timeline.borrow().tick, ticks);
        runtime
    }
}

//! Everything that comes into the game passes through here, and goes onto the tape before it takes effect.

use std::path::Path;

use super::Runtime;
use crate::replay::{Event, Hands, Mark, RecordingFile, Start, Tape};
use crate::save::Snapshot;
use crate::script::{Problem, Severity};

/// Larger saves would slow the launch, and leave little room for play.
const MAX_SAVE_BYTES: usize = 32 << 20;

pub struct Recorder {
    pub hands: Hands,
    /// Whether a sound device is ready for live ticks.
    pub device: bool,
    pub start: Start,
    pub file: Option<RecordingFile>,
}

impl Default for Recorder {
    fn default() -> Self {
        Self { hands: Hands::default(), device: true, start: Start::default(), file: None }
    }
}

impl Runtime {
    /// Call before the launch.
    pub fn record(&mut self, path: &Path) -> Result<(), String> {
        self.recorder.file = Some(RecordingFile::new(path)?);
        Ok(())
    }

    /// `clock` is seconds since 1970.
    pub fn launch(&mut self, seed: f64, clock: f64) {
        let (saves, lapse) = match self.host.saves.borrow().snapshot(MAX_SAVE_BYTES) {
            Ok(saves) => (saves, None),
            Err(cause) => (Snapshot::default(), Some(cause)),
        };
        let (engine, game) = (env!("CARGO_PKG_VERSION").into(), self.game_id.clone());
        self.recorder.start = Start { engine, game, seed, clock: clock.floor(), device: self.recorder.device, saves };
        self.begin(lapse);
    }

    /// Launches as `recorder.start` says, with a new tape unless there is a reason why not.
    pub(super) fn begin(&mut self, lapse: Option<String>) {
        let Recorder { start, file, .. } = &mut self.recorder;
        file.iter_mut().for_each(RecordingFile::start_over);
        self.host.timeline.borrow_mut().begin(lapse.map_or_else(|| Tape::new(start), Tape::lapsed));
        self.host.clock.set(start.clock);
        self.host.sound.borrow_mut().device_ready = start.device;
        let seed = start.seed;
        self.write_file();
        self.script.launch(&self.main, seed);
        self.record_mods();
        self.after_scripts();
    }

    /// A tick with the player's own input.
    pub(super) fn live_tick(&mut self, clock: f64) {
        let mut events = self.recorder.hands.take(&self.host.input.borrow(), &self.host.pads.borrow());
        let (clock, device) = (clock.floor(), self.recorder.device);
        events.extend((clock != self.host.clock.get()).then_some(Event::Clock(clock)));
        events.extend((device != self.host.sound.borrow().device_ready).then_some(Event::Device(device)));
        events.into_iter().for_each(|event| self.take_in(event));
        self.run_tick(false);
    }

    /// For any event but an edit or a tick.
    pub(super) fn take_in(&mut self, event: Event) {
        self.host.timeline.borrow_mut().tape.write(&event);
        let Some(action) = self.host.feed(event) else { return };
        self.write_file();
        match action {
            Event::Reload(paths) => self.script.reload(paths, self.is_seeking()),
            Event::RestartScene => self.script.restart_scene(),
            Event::RestartGame => self.script.restart_game(),
            Event::Console(line) => self.run_console_line(&line),
            _ => {}
        }
        self.record_mods();
        self.after_scripts();
    }

    /// Gives the tick's mark if it is `wanted`, or is needed for a file. Working it out means reading the whole world.
    pub(super) fn run_tick(&mut self, wanted: bool) -> Option<Mark> {
        let marked = wanted || self.recorder.file.is_some();
        self.host.timeline.borrow_mut().begin_tick(marked);
        self.write_file();
        self.host.sound.borrow_mut().halted = true;
        self.script.tick();
        self.host.pads.borrow_mut().discard_unread(self.host.input.borrow().focused);
        let mark = marked.then(|| {
            self.script.sum_up();
            self.host.timeline.borrow_mut().mark_tick()
        });
        self.after_scripts();
        mark
    }

    /// Records what the scripts and text files among `changed` now hold.
    pub(super) fn record_edits(&mut self, changed: &[String]) {
        let is_text = |path: &&String| {
            path.to_lowercase().ends_with(".lua") || self.host.timeline.borrow().tape.originals().contains_key(*path)
        };
        for path in changed.iter().filter(is_text) {
            let text = self.host.files.borrow_mut().read_text(path).ok().map(|file| file.content);
            self.host.timeline.borrow_mut().tape.edit(path, text);
        }
    }

    fn record_mods(&mut self) {
        for (id, version) in self.host.mods.borrow().installed() {
            self.host.timeline.borrow_mut().tape.write(&Event::Mod(id, version));
        }
    }

    fn after_scripts(&mut self) {
        self.host.world.borrow_mut().may_have_moved();
        self.host.log_warnings();
        self.report_crash();
    }

    /// Brings the file up to the tape. While play is only wound back, the file keeps what came later.
    pub(super) fn write_file(&mut self) {
        let timeline = self.host.timeline.borrow();
        let wound_back = self.is_wound_back();
        let Some(file) = self.recorder.file.as_mut().filter(|_| !wound_back) else { return };
        let written = if timeline.tape.text() == "" { Ok(()) } else { file.follow(timeline.tape.text()) };
        let cause = written.err().or_else(|| timeline.tape.lapse().map(String::from));
        drop(timeline);
        if let Some(cause) = cause {
            self.recorder.file = None;
            self.host.report(Problem::plain(Severity::Play, "Play goes on, and is not recorded", cause));
        }
    }
}

impl Drop for Runtime {
    /// The last tick's mark is still to be written.
    fn drop(&mut self) {
        if std::thread::panicking() { super::crash::report_panic() } else { self.write_file() }
    }
}

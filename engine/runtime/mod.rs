//! One running game: input goes in, and a draw list comes out. The window, headless runs and tests all drive this.

mod crash;
mod game;
mod overlay;
mod pacer;
mod progress;
mod recorder;
mod source;
#[cfg(test)]
mod tests;
mod tools;
mod travel;

use std::rc::Rc;

pub use game::Game;
pub use pacer::Pacer;

use crate::assets::Watcher;
use crate::draw::{DrawList, Letterbox};
use crate::input;
use crate::pads;
use crate::replay::Event;
use crate::save::{Flusher, Saves, Value};
pub use crate::script::{Camera, Outcome, SCRIPTS, STACK_BYTES, Selection, Settings};
use crate::script::{Host, Script, Severity};
use crate::sound::Cue;
use crate::ui::Snapshots;
use crash::Crashes;
use overlay::Overlay;
use recorder::Recorder;
use tools::Tools;
use travel::Travel;

/// Make and use it on a thread with [`STACK_BYTES`] of stack.
pub struct Runtime {
    script: Script,
    host: Rc<Host>,
    game_id: String,
    main: String,
    recorder: Recorder,
    travel: Travel,
    crashes: Crashes,
    watcher: Option<Watcher>,
    overlay: Overlay,
    tools: Tools,
    list: DrawList,
}

impl Runtime {
    pub fn new(game: &Game, saves: Saves) -> Result<Self, String> {
        let host = Rc::new(Host::new(game.files(), saves)?);
        host.mods.replace(game.mods());
        host.development.set(game.development);
        let script = Script::new(host.clone())?;
        Ok(Self {
            script,
            host,
            game_id: game.id.clone(),
            main: game.main.clone(),
            recorder: Recorder::default(),
            travel: Travel::default(),
            crashes: Crashes::default(),
            watcher: None,
            overlay: Overlay::default(),
            tools: Default::default(),
            list: DrawList::default(),
        })
    }

    /// The event takes effect in the next tick.
    pub fn input(&mut self, event: input::Event) {
        if !self.tools_take(&event) {
            self.recorder.hands.input(event);
        }
    }

    /// Runs a line of the console's, as part of the recorded play.
    pub fn console(&mut self, line: &str) {
        self.act(Event::Console(line.into()));
    }

    /// The event takes effect in the next tick.
    pub fn pad_input(&mut self, event: pads::Event) {
        self.recorder.hands.pad(event);
    }

    /// Where text is being entered, and what has been copied since the last call.
    pub fn input_requests(&mut self) -> input::Requests {
        let requests = &mut self.host.input.borrow_mut().requests;
        input::Requests { caret: requests.caret, copied: requests.copied.take() }
    }

    /// Scripts learn of it in the next tick. Until told otherwise, they take a device to be ready.
    pub fn set_sound_device(&mut self, ready: bool) {
        self.recorder.device = ready;
    }

    /// All that should be heard now.
    pub fn cues(&self) -> Vec<Cue> {
        if self.is_seeking() { Vec::new() } else { self.host.sound.borrow().cues(self.host.input.borrow().focused) }
    }

    /// Call before the last tick ahead of [`Self::frame_between`].
    pub fn remember_positions(&mut self) {
        self.host.world.borrow_mut().remember_transforms();
    }

    /// Runs the draw phase.
    pub fn draw(&mut self) {
        self.script.draw();
    }

    /// What the last draw phase showed.
    pub fn frame(&mut self) -> &DrawList {
        self.host.compose(&mut self.list);
        &self.list
    }

    /// Runs the draw phase with entities `progress` of the way through the latest tick's movement, and lays the
    /// engine's errors and notices over the result.
    pub fn frame_between(&mut self, progress: f64) -> &DrawList {
        let [width, height] = self.settings().size;
        self.host.world.borrow_mut().begin_blend(progress, f64::from(width.min(height)) / 2.0);
        self.script.draw();
        self.host.compose(&mut self.list);
        self.host.world.borrow_mut().end_blend();
        if let Some(ticks) = self.seek_progress() {
            let seconds = ticks.map(|tick| tick as f64 / self.settings().tick_rate);
            progress::draw(seconds, &mut self.host.typesetter.borrow_mut(), &mut self.list);
        }
        self.draw_tools();
        self.overlay.draw(&self.host, &mut self.list);
        &self.list
    }

    /// Reloads whatever has been saved since the last call. It costs next to nothing when nothing has.
    pub fn take_in_edits(&mut self) {
        if self.is_seeking() || !self.in_development() {
            return;
        }
        let changed = self.watcher.get_or_insert_with(Watcher::new).poll(&mut self.host.files.borrow_mut());
        if !changed.is_empty() {
            self.reload(changed);
        }
    }

    /// Gives the game a file that exists only in memory.
    pub fn supply(&mut self, path: &str, content: Vec<u8>) {
        self.host.files.borrow_mut().edit(path, Some(content)).expect("the engine's own paths are valid");
    }

    /// Takes in what has been supplied since launch, with no notice.
    pub fn reload_quietly(&mut self) {
        let changed = self.host.files.borrow_mut().changed();
        self.script.reload(changed, true);
    }

    pub fn show_notice(&self, text: &str) {
        self.host.notice.replace(Some(text.into()));
    }

    /// What the game last gave `moon.save.set` for a key, if that is a number.
    pub fn saved_number(&self, key: &str) -> Option<f64> {
        let Value::Number(number) = self.host.saves.borrow().get("values", key)? else { return None };
        Some(number)
    }

    /// Loads a "game", a "script" or a kind of asset without playing it. Gives what it is, or what is wrong with it.
    pub fn check(&mut self, kind: &str, path: &str) -> Result<String, String> {
        let (sound, text) = self.script.check(kind, path);
        self.host.log_warnings();
        if sound { Ok(text) } else { Err(text) }
    }

    pub fn restart_scene(&mut self) {
        self.act(Event::RestartScene);
    }

    pub fn restart_game(&mut self) {
        self.act(Event::RestartGame);
    }

    pub fn keep_snapshots(&mut self, snapshots: Snapshots) {
        self.host.snapshots.replace(Some(snapshots));
    }

    /// Runs the chosen tests in `file`, a path within the game.
    pub fn run_tests(&mut self, file: &str, chosen: Selection, camera: Camera, report: impl FnMut(Outcome) + 'static) {
        self.host.camera.replace(Some(camera));
        self.host.on_outcome(report);
        self.script.run_tests(file, &self.main, chosen);
    }

    pub fn settings(&self) -> Settings {
        self.host.settings.borrow().clone()
    }

    /// Where the game lies in a window of this size.
    pub fn letterbox(&self, window: [u32; 2]) -> Letterbox {
        Letterbox::new(self.host.settings.borrow().size, window, self.host.stage.borrow().display.integer_scale)
    }

    pub fn flusher(&self) -> Flusher {
        self.host.saves.borrow().flusher()
    }

    pub fn in_development(&self) -> bool {
        self.host.development.get()
    }

    /// Whether the game has quit, or its replay is over.
    pub fn has_quit(&self) -> bool {
        self.host.quit.get() && !self.is_seeking() || self.has_ended()
    }

    /// Whether the scripts, as they are on disk, do not load.
    pub fn is_broken(&self) -> bool {
        self.host.problems.borrow().iter().any(|problem| problem.severity == Severity::Load)
    }

    /// Whether anything failed in play, or a script or asset is broken still.
    pub fn has_failed(&self) -> bool {
        self.host.failed.get() || self.host.problems.borrow().iter().any(|problem| problem.severity != Severity::Stale)
    }
}

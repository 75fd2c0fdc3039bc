//! The development tools' part in a run. They see input before the game does, and work between ticks.

use super::Runtime;
use crate::debug::socket::Server;
use crate::input;

#[derive(Default)]
pub struct Tools {
    inspector: Option<Server>,
    /// The game's own caret, while the console's has its place.
    displaced_caret: Option<Option<[f64; 4]>>,
    /// Whether this frame's ticks are steps of the manual clock.
    stepping: bool,
}

impl Runtime {
    /// Whether the tools keep this event from the game, and so from its recording.
    pub(super) fn tools_take(&mut self, event: &input::Event) -> bool {
        self.host.tools_take(event)
    }

    /// Called before each frame's ticks. Of the `due` ones, gives how many the manual clock lets run.
    pub(super) fn serve_tools(&mut self, due: u64) -> u64 {
        self.restore_caret();
        let entered = std::mem::take(&mut self.host.debugging.borrow_mut().entered);
        entered.iter().for_each(|line| self.console(line));
        // One at a time, so that a busy client cannot hold the game up.
        if let Some(request) = self.tools.inspector.as_ref().and_then(Server::next_request) {
            let answer = self.script.inspect(&request.words);
            request.answer(answer);
        }
        let steps = self.host.controls.steps.take().max(0) as u64;
        self.tools.stepping = self.host.controls.paused.get();
        if !self.tools.stepping {
            return due;
        }
        // Frames would otherwise go on blending between the last two ticks.
        self.remember_positions();
        self.host.sound.borrow_mut().halted = true;
        steps
    }

    /// Whether a script has paused the manual clock since [`Self::serve_tools`], so that no more due ticks should run.
    pub fn has_just_paused(&self) -> bool {
        self.host.controls.paused.get() && !self.tools.stepping
    }

    /// Tells the overlay the window's size in pixels, to which it fits its text.
    pub fn fit_tools(&self, window: [u32; 2]) {
        self.host.controls.scale.set(self.letterbox(window).scale()[0]);
    }

    /// Ends a frame in a window, which sends text only while there is a caret.
    pub(super) fn draw_tools(&mut self) {
        self.restore_caret();
        if self.host.controls.typing.get() {
            let [x, y, height] = self.host.controls.caret.get();
            self.tools.displaced_caret = Some(self.host.input.borrow_mut().requests.caret.replace([x, y, 1.0, height]));
        }
    }

    fn restore_caret(&mut self) {
        if let Some(caret) = self.tools.displaced_caret.take() {
            self.host.input.borrow_mut().requests.caret = caret;
        }
    }

    /// Begins to answer `moonlet inspect`.
    pub fn open_inspector(&mut self, game_id: &str) -> Result<(), String> {
        if !self.host.development.get() {
            return Err("--inspect: a packed game has no inspector".into());
        }
        self.tools.inspector = Some(Server::open(game_id).map_err(|cause| format!("--inspect: {cause}"))?);
        Ok(())
    }

    /// Runs a line typed into the console. A replay runs it again, before the same tick.
    pub(super) fn run_console_line(&mut self, line: &str) {
        if self.host.development.get() {
            self.script.console(line);
        }
    }
}

#[cfg(test)]
mod tests;

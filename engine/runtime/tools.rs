//! The development tools' part in a run. They see input before the game does, and work between ticks.

use super::Runtime;
use crate::input;

#[derive(Default)]
pub struct Tools;

impl Runtime {
    /// Whether the tools keep this event from the game, and so from its recording.
    pub(super) fn tools_take(&mut self, _event: &input::Event) -> bool {
        false
    }

    /// Called before each frame's ticks. Of the `due` ones, gives how many the manual clock lets run.
    pub fn serve_tools(&mut self, due: u64) -> u64 {
        due
    }

    /// Lays the overlay over `self.list`.
    pub(super) fn draw_tools(&mut self) {}

    /// Begins to answer `moonlet inspect`.
    pub fn open_inspector(&mut self, _game_id: &str) -> Result<(), String> {
        Ok(())
    }

    /// Runs a line typed into the console. A replay runs it again, before the same tick.
    pub(super) fn run_console_line(&mut self, _line: &str) {}
}

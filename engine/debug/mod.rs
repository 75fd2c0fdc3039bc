//! What the development tools keep outside Lua.

mod controls;
mod log;
mod sheet;
pub mod socket;

pub use controls::{Controls, Router};
pub use log::{Entry, Level, Log, MAX_ENTRIES};
pub use sheet::Sheet;

#[derive(Default)]
pub struct Debugging {
    pub router: Router,
    pub sheet: Sheet,
    /// Lines that have been entered in the console, and are still to run.
    pub entered: Vec<String>,
    /// What a console line has printed, while one runs.
    pub printed: Option<Vec<String>>,
}

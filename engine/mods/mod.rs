//! Finding mods, and the order in which they load.

use std::path::PathBuf;

#[derive(Default)]
pub struct Mods {
    /// Where to look, besides the game's own `mods` folder.
    pub folders: Vec<PathBuf>,
}

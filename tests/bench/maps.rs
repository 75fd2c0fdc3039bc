//! A tick and a draw phase, with a screenful of tiles from the middle of a small map and of a large one.

use super::{Figures, row};

pub fn run() {
    let lua = Figures::measure("maps.lua");
    let (small, large) = (lua.get("map 100"), lua.get("map 1000"));
    row("a 1,000 x 1,000 map, over 100 x 100", format!("{:.0} us a frame", large / 1e3), large / small, 1.5);
}

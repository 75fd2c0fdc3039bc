//! What the overlay costs while it is hidden. The figure is an upper bound: it is the whole of a tick and a draw phase
//! in a game that has much for the overlay to look at, and does nothing else.

use super::{Figures, row};

const FRAME_NANOSECONDS: f64 = 1e9 / 60.0;

pub fn run() {
    let lua = Figures::measure("overlay.lua");
    let figure = format!("{:.0} us; {:.0} us open", lua.get("hidden") / 1e3, lua.get("open") / 1e3);
    row("the hidden overlay, in percent of a frame", figure, 100.0 * lua.get("hidden") / FRAME_NANOSECONDS, 1.0);
}

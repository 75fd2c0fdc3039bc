//! The UI's speed goals.

use super::{Figures, row};

pub fn run() {
    let lua = Figures::measure("ui.lua");
    let micros = |name: &str| format!("{:.0} us", lua.get(name) / 1e3);
    row("UI: layouts of 1,000 unchanged widgets", micros("idle") + " a frame", lua.get("idle layouts"), 0.0);
    row("UI: their garbage a frame, in bytes", String::new(), lua.get("idle garbage"), 0.0);
    row("UI: changing one label, over building them", micros("label"), lua.get("label") / lua.get("build"), 0.05);
    for (name, widget) in [("list", "List"), ("box", "ScrollBox")] {
        let (long, short) = (format!("{name} 10000"), format!("{name} 100"));
        let what = format!("UI: scrolling a {widget} of 10,000, over 100");
        row(&what, micros(&long), lua.get(&long) / lua.get(&short), 2.0);
    }
}

//! Simulating ten minutes of asteroids again. A headless replay does all that a rewind does, and the draw phase too.

use std::fmt::Write;
use std::time::Instant;

use super::row;
use super::support::{Desk, repository};

const SECONDS: usize = 600;

/// A player who turns, thrusts and fires without pause, and so begins again after each game.
fn recording() -> String {
    let mut text = "moonlet recording 1\nseed 1\nclock 1900000000\nsound true\nplay\n".to_owned();
    for beat in 0..SECONDS * 6 {
        let key = ["left", "up", "right"][beat / 7 % 3];
        let half = ".".repeat(5);
        writeln!(text, "press {key}\npress space\npress enter\n{half}\nrelease space\nrelease enter\n{half}").unwrap();
        writeln!(text, "release {key}").unwrap();
    }
    text
}

pub fn run() {
    let desk = Desk::new();
    desk.copy_from(&repository().join("scripts/games/asteroids"), "game");
    desk.write("a.rec", recording());
    let time = |_| {
        let began = Instant::now();
        desk.run("run game --headless --replay a.rec").expect(0, &[]);
        began.elapsed().as_secs_f64()
    };
    let best = (0..3).map(time).fold(f64::MAX, f64::min);
    row("replaying asteroids, in 300ths of real time", format!("{best:.2} s"), best * 300.0 / SECONDS as f64, 1.0);
}

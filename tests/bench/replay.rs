//! Simulating ten minutes of asteroids again, as a rewind does. The time includes the launch.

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
    let best = |command: &str| {
        let time = |_| {
            let began = Instant::now();
            desk.run(command).expect(0, &[]);
            began.elapsed().as_secs_f64()
        };
        (0..3).map(time).fold(f64::MAX, f64::min)
    };
    let seek = best(&format!("run game --headless --replay a.rec --seek {}", SECONDS * 60));
    row("seeking in asteroids, in 300ths of real time", format!("{seek:.2} s"), seek * 300.0 / SECONDS as f64, 1.0);
    println!("(a replay with a draw phase after each tick: {:.2} s)", best("run game --headless --replay a.rec"));
}

//! 100,000 moving sprites in a real window, beside LÖVE with a SpriteBatch.

use std::process::Command;
use std::time::Instant;

use super::screen::{Screen, game_thread_time};
use super::support::{Desk, Running, png};
use super::{Figures, row};

const ROUNDS: usize = 3;
/// Frames to warm up, and then as many to measure.
const FRAMES: f64 = 30.0;

/// Milliseconds a frame: of host time, and in all.
fn moonlet(desk: &Desk, display: &str) -> [f64; 2] {
    let mut game = Running::start(desk.command("run moonlet").env("DISPLAY", display));
    game.wait_for(&format!("frame {FRAMES}."));
    let (began, used) = (Instant::now(), game_thread_time(game.id()));
    game.wait_for(&format!("frame {}.", 2.0 * FRAMES));
    [(game_thread_time(game.id()) - used) / 1e6 / FRAMES, began.elapsed().as_secs_f64() * 1e3 / FRAMES]
}

fn love(desk: &Desk, display: &str) -> [f64; 2] {
    let mut command = Command::new("love");
    command.arg(desk.path("love")).env("DISPLAY", display).env("XDG_DATA_HOME", desk.path("data"));
    let figures = Figures::parse(&Running::start(&mut command).finish().expect(0, &[]).out);
    [figures.get("host"), figures.get("frame")]
}

pub fn run() {
    let desk = Desk::new();
    desk.write("moonlet/main.lua", include_str!("sprites/moonlet.lua"));
    desk.write("love/main.lua", include_str!("sprites/love.lua"));
    desk.write("love/conf.lua", "function love.conf(t) t.window.vsync = 0 t.modules.audio = false end");
    for folder in ["moonlet", "love"] {
        desk.write(&format!("{folder}/dot.png"), png([255, 200, 80, 255], 2));
    }
    let screen = Screen::new();

    let best = |a: [f64; 2], b: [f64; 2]| [a[0].min(b[0]), a[1].min(b[1])];
    let rounds = (0..ROUNDS).map(|_| (moonlet(&desk, &screen.display), love(&desk, &screen.display)));
    let (ours, theirs) = rounds.reduce(|a, b| (best(a.0, b.0), best(a.1, b.1))).unwrap();
    for (index, what, most) in [(0, "move and submit 100,000 sprites", 0.33), (1, "the whole frame", 1.1)] {
        let figure = format!("{:.1} over {:.1} ms", ours[index], theirs[index]);
        row(&format!("{what}, over LÖVE"), figure, ours[index] / theirs[index], most);
    }
}

//! Drawing in a real window, beside LÖVE. `drawing/NAME.lua` and `drawing/love_NAME.lua` draw the same thing.

use std::fs;
use std::process::Command;
use std::time::Instant;

use super::process::game_thread_time;
use super::support::{Desk, Running, png, repository};
use super::xvfb::Xvfb;
use super::{Figures, row};

const ROUNDS: usize = 5;
/// Frames to warm up, and then as many to measure.
const FRAMES: f64 = 30.0;

/// Counts frames in a phase. The sprites move in ticks, so a frame that had none does not count for them.
fn counter(phase: &str) -> String {
    format!(
        "local count = 0
        moon.system('count', {{ phase = '{phase}', run = function() count = count + 1 print('frame ' .. count .. '.') end }})"
    )
}

/// One scene, as a game for each engine.
struct Pair {
    desk: Desk,
    screen: Xvfb,
}

impl Pair {
    fn new(name: &str) -> Self {
        let read =
            |name: &str| fs::read_to_string(repository().join(format!("tests/bench/drawing/{name}.lua"))).unwrap();
        let desk = Desk::with_game(&(read(name) + &counter(if name == "sprites" { "late" } else { "draw" })));
        desk.write("love/main.lua", read("love"));
        desk.write("love/scene.lua", read(&format!("love_{name}")));
        desk.write("love/conf.lua", "function love.conf(t) t.window.vsync = 0 t.modules.audio = false end");
        for folder in ["game", "love"] {
            desk.write(&format!("{folder}/dot.png"), png([255, 200, 80, 255], 2));
        }
        Self { desk, screen: Xvfb::start() }
    }

    fn moonlet(&self) -> Running {
        Running::start(self.desk.command("run game").env("DISPLAY", &self.screen.display))
    }

    fn love(&self) -> Running {
        let mut command = Command::new("love");
        command.arg(self.desk.path("love")).env("XDG_DATA_HOME", self.desk.path("data"));
        Running::start(command.env("DISPLAY", &self.screen.display))
    }

    /// Milliseconds a frame: our host time and whole frame, then LÖVE's.
    fn frame_times(&self) -> [f64; 4] {
        let mut game = self.moonlet();
        game.wait_for(&format!("frame {FRAMES}."));
        let (began, used) = (Instant::now(), game_thread_time(game.id()));
        game.wait_for(&format!("frame {}.", 2.0 * FRAMES));
        let (host, frame) = ((game_thread_time(game.id()) - used) / 1e6, began.elapsed().as_secs_f64() * 1e3);
        drop(game);
        let love = Figures::parse(&self.love().finish().expect(0, &[]).out);
        [host, frame, love.get("host"), love.get("frame")].map(|total| total / FRAMES)
    }
}

fn best<const N: usize>(rounds: usize, round: impl Fn() -> [f64; N]) -> [f64; N] {
    (0..rounds).map(|_| round()).fold([f64::MAX; N], |a, b| std::array::from_fn(|index| a[index].min(b[index])))
}

fn beside_love(what: &str, ours: f64, theirs: f64, most: f64) {
    row(&format!("{what}, over LÖVE"), format!("{ours:.2} over {theirs:.2} ms"), ours / theirs, most);
}

/// Our host time includes the window's upkeep, and LÖVE's does not. The goal is for what the work adds to each.
fn compare(name: &str, what: &str, most_host: f64, most_frame: f64) {
    let (pair, idle) = (Pair::new(name), Pair::new("hello"));
    let round = || [pair.frame_times(), idle.frame_times()].concat().try_into().unwrap();
    let [host, frame, love_host, love_frame, idle_host, _, love_idle_host, _] = best(ROUNDS, round);
    println!("({what}: {host:.2} ms of host time with the window's upkeep, {:.2} times LÖVE's)", host / love_host);
    beside_love(&format!("{what}: host time"), host - idle_host, love_host - love_idle_host, most_host);
    beside_love(&format!("{what}: the whole frame"), frame, love_frame, most_frame);
}

pub fn sprites() {
    compare("sprites", "100,000 moving sprites", 0.2, 1.1);
}

pub fn draws() {
    compare("rects", "10,000 immediate draws", 1.0, 1.0);
    compare("labels", "1,000 changing labels", 1.0, 1.0);
}

/// A second frame begins once the first has been handed to the window.
pub fn launch() {
    let pair = Pair::new("hello");
    let time = |start: fn(&Pair) -> Running| {
        let began = Instant::now();
        let mut game = start(&pair);
        game.wait_for("frame 2.");
        began.elapsed().as_secs_f64() * 1e3
    };
    let [ours, theirs] = best(3 * ROUNDS, || [time(Pair::moonlet), time(Pair::love)]);
    beside_love("launch to first frame", ours, theirs, 1.0);
}

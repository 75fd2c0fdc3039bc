//! 100,000 particles in a real window, beside 100,000 moving sprites of the same image.

use super::process::game_thread_time;
use super::support::{Desk, Running, png};
use super::xvfb::Xvfb;
use super::{Figures, row};

const ROUNDS: usize = 3;
/// Frames to warm up, and then as many to measure.
const FRAMES: u32 = 30;

/// A fiftieth die and are born in each tick, and all stay on the screen. `drawing/sprites.lua` explains the tick rate.
const PARTICLES: &str = "moon.game { tick_rate = 19, start = function()
  moon.spawn(moon.Transform { x = 400, y = 300 }, moon.Particles { image = 'dot.png', rate = 38000, burst = 100000,
    lifetime = 50 / 19, width = 600, height = 400, speed = { 6, 25 }, gravity_y = 2, sizes = { 1, 0.5 } })
end }";
const SPRITES: &str = "local Velocity = moon.component('Velocity', { x = 0, y = 0 })
moon.game { tick_rate = 19, start = function()
  for _ = 1, 100000 do
    local at, velocity = { x = math.random(800), y = math.random(600) }, { x = math.random(-80, 80), y = 20 }
    moon.spawn(moon.Transform(at), Velocity(velocity), moon.Sprite { image = 'dot.png' })
  end
end }
moon.system('move', { query = { moon.Transform, Velocity }, each = function(_, at, velocity, dt)
  at.x, at.y = (at.x + velocity.x * dt) % 800, (at.y + velocity.y * dt) % 600
end })";
/// Counts the frames that have a tick, from when the first burst has died.
const COUNTER: &str = "local frames = 0
moon.system('count', { phase = 'late', run = function()
  if moon.frame() > 52 then frames = frames + 1 print('frame ' .. frames .. '.') end
end })";

/// Milliseconds of host time a frame.
fn host_time(source: &str, display: &str) -> f64 {
    let desk = Desk::with_game(&format!("{source}\n{COUNTER}"));
    desk.write("game/dot.png", png([255, 200, 80, 255], 2));
    let mut game = Running::start(desk.command("run game").env("DISPLAY", display));
    game.wait_for(&format!("frame {FRAMES}."));
    let used = game_thread_time(game.id());
    game.wait_for(&format!("frame {}.", 2 * FRAMES));
    (game_thread_time(game.id()) - used) / 1e6 / f64::from(FRAMES)
}

pub fn run() {
    println!("(a tick moves a particle in {:.1} ns)", Figures::measure("particles.lua").get("step"));
    let screen = Xvfb::start();
    let best = |source| (0..ROUNDS).map(|_| host_time(source, &screen.display)).fold(f64::MAX, f64::min);
    let (particles, sprites) = (best(PARTICLES), best(SPRITES));
    let figure = format!("{particles:.1} over {sprites:.1} ms");
    row("100,000 particles over 100,000 sprites, in host time", figure, particles / sprites, 1.0);
}

//! Ten times as much of something, in the time and memory that it adds to a headless game which has none of it.

use super::process::{game_thread_time, peak_megabytes};
use super::row;
use super::support::Desk;

const ROUNDS: usize = 5;

/// A name, the smaller count, and a game that makes `COUNT` of the thing and uses them in its first ten ticks.
const WORK: [(&str, usize, &str); 5] = [
    (
        "entities",
        300_000,
        "local Velocity = moon.component('Velocity', { x = 0, y = 0 })
         function start() for i = 1, COUNT do moon.spawn(moon.Transform { x = i }, Velocity { y = 1 }) end end
         moon.system('move', { query = { moon.Transform, Velocity }, each = function(_, at, v) at.y = at.y + v.y end })",
    ),
    (
        "signals",
        5_000,
        "local all, total = {}, 0
         for i = 1, COUNT do
           all[i] = moon.signal('s' .. i, 0)
           all[i]:subscribe(function(value) total = total + value end)
         end
         moon.system('set', { run = function() for i = 1, COUNT do all[i]:set(moon.frame()) end end })",
    ),
    (
        "widgets",
        1_000,
        "local ui = moon.ui
         ui.mount(function()
           local rows = {}
           for row = 1, COUNT / 20 do
             local cells = {}
             for cell = 1, 20 do cells[cell] = ui.Text { text = row * 20 + cell, size = 10 } end
             rows[row] = ui.Panel { direction = 'row', gap = 4, cells }
           end
           return ui.Panel { rows }
         end)",
    ),
    ("files", 300, "for i = 1, COUNT do require('lib.m' .. i) end"),
    (
        "saved entities",
        5_000,
        "local Item = moon.component('Item', { count = 0, name = '' })
         function start() for i = 1, COUNT do moon.spawn(moon.Transform { x = i }, Item { name = 'n' .. i }) end end
         moon.system('save', { run = function()
           if moon.frame() == 2 then moon.save.write_slot('a') end
           if moon.frame() == 4 then moon.save.load_slot('a') end
         end })",
    ),
];

/// The game thread's milliseconds, and the process's peak in megabytes.
fn cost(name: &str, source: &str, count: usize) -> [f64; 2] {
    let desk = Desk::with_game(&format!(
        "local COUNT, start = {count}, function() end
         moon.game {{ limits = {{ seconds = 60 }}, start = function() start() end }}
         {source}
         moon.system('say', {{ run = function() print('tick ' .. moon.frame() .. '. errors: ' .. #moon.inspect.errors()) end }})"
    ));
    if name == "files" {
        let function = |n: usize| format!("function M.f{n}(a)\n  return a * {n}\nend\n");
        let module = format!("local M = {{}}\n{}return M\n", (1..=30).map(function).collect::<String>());
        (1..=count).for_each(|n| desk.write(&format!("game/lib/m{n}.lua"), &module));
    }
    let round = |_| {
        let mut game = desk.start("run game --headless");
        assert!(game.wait_for("tick 11.").ends_with("errors: 0"), "the game with {count} {name} failed");
        [game_thread_time(game.id()) / 1e6, peak_megabytes(game.id())]
    };
    (0..ROUNDS).map(round).fold([f64::MAX; 2], |a, b| [a[0].min(b[0]), a[1].min(b[1])])
}

pub fn run() {
    for (name, count, source) in WORK {
        let [none, few, many] = [0, count, 10 * count].map(|count| cost(name, source, count));
        for (index, what, unit) in [(0, "time", "ms"), (1, "memory", "MB")] {
            let (few, many) = (few[index] - none[index], many[index] - none[index]);
            let figure = format!("{many:.1} over {few:.1} {unit}");
            row(&format!("{} {name} over {count}: {what}", 10 * count), figure, many / few, 12.0);
        }
    }
}

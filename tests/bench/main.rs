//! `make bench`: measures the speed goals, as ratios within one run. `docs/performance.md` gives the method.

#[allow(dead_code, reason = "the end-to-end tests use the rest")]
#[path = "../e2e/support.rs"]
mod support;
#[cfg(target_os = "linux")]
#[path = "../e2e/xvfb.rs"]
mod xvfb;

#[cfg(target_os = "linux")]
mod drawing;
mod maps;
mod overlay;
#[cfg(target_os = "linux")]
mod particles;
mod physics;
#[cfg(target_os = "linux")]
mod process;
mod replay;
mod runner;
#[cfg(target_os = "linux")]
mod scale;
mod ui;

use std::collections::HashMap;
use std::hint::black_box;
use std::time::{Duration, Instant};

use support::{Desk, Running, repository};

const ENTITIES: usize = 100_000;
const TURNS: usize = 8;

/// What the Lua benchmarks print, by name.
struct Figures(HashMap<String, f64>);

impl Figures {
    fn measure(file: &str) -> Self {
        Self::measure_only(file, "")
    }

    /// Runs the tests whose name contains `filter`.
    fn measure_only(file: &str, filter: &str) -> Self {
        let (desk, file) = (Desk::new(), repository().join("tests/bench").join(file));
        let out = Running::start(desk.command("test").arg(file).args(["--filter", filter])).finish();
        Self::parse(&out.expect(0, &[]).out)
    }

    fn parse(text: &str) -> Self {
        let figure =
            |line: &str| line.split_once('\t').and_then(|(name, value)| Some((name.into(), value.parse().ok()?)));
        Self(text.lines().filter_map(figure).collect())
    }

    fn keep_best(&mut self, other: Self) {
        for (name, figure) in other.0 {
            self.0.entry(name).and_modify(|best| *best = best.min(figure));
        }
    }

    fn get(&self, name: &str) -> f64 {
        *self.0.get(name).unwrap_or_else(|| panic!("no figure for {name}"))
    }
}

fn row(what: &str, figure: String, ratio: f64, most: f64) {
    let verdict = if ratio <= most { "met" } else { "MISSED" };
    println!("{what:<58} {figure:<30} {ratio:>8.2} {most:>7}  {verdict}");
}

/// Nanoseconds an entity for the same work as `entities.lua`, over two arrays of structs.
fn rust_loop() -> f64 {
    let spread = |index: usize, step: usize, range: usize| (index * step % range) as f64;
    let mut places: Vec<[f64; 2]> = (1..=ENTITIES).map(|i| [spread(i, 37, 800), spread(i, 91, 600)]).collect();
    let mut speeds: Vec<[f64; 2]> =
        (1..=ENTITIES).map(|i| [spread(i, 13, 200) - 100.0, spread(i, 29, 200) - 100.0]).collect();
    let mut tick = |dt: f64| {
        for ([x, y], [dx, dy]) in black_box(&mut places).iter_mut().zip(black_box(&mut speeds)) {
            (*x, *y) = (*x + *dx * dt, *y + *dy * dt);
            if *x < 0.0 || *x > 800.0 {
                *dx = -*dx;
            }
            if *y < 0.0 || *y > 600.0 {
                *dy = -*dy;
            }
        }
    };
    let batch = |_| {
        let began = Instant::now();
        (0..10).for_each(|_| tick(black_box(1.0 / 60.0)));
        began.elapsed()
    };
    (0..40).map(batch).min().unwrap().as_secs_f64() * 1e9 / (10 * ENTITIES) as f64
}

fn entities() {
    let (mut rust, mut lua) = (rust_loop(), Figures::measure("entities.lua"));
    // These differ by less than the machine's speed does from one second to the next, so they take turns.
    for _ in 0..TURNS {
        rust = rust.min(rust_loop());
        lua.keep_best(Figures::measure_only("entities.lua", "moving"));
    }
    let timed =
        |name: &str| format!("{:.1} ns, {:.0} B garbage a tick", lua.get(name), lua.get(&format!("{name} garbage")));
    let (tables, arrays) = (lua.get("tables"), lua.get("arrays"));
    println!("(ns to move an entity: {rust:.2} in Rust, {arrays:.2} in Lua arrays, {tables:.1} in Lua tables)");
    for name in ["move", "move among 30 systems"] {
        row(&format!("{name}, over Rust"), timed(name), lua.get(name) / rust, 1.5);
        row(&format!("{name}, over an array for each field"), String::new(), lua.get(name) / arrays, 1.0);
        row(&format!("{name}, over a table for each"), String::new(), lua.get(name) / tables, 0.25);
    }
    for (what, name, baseline, most) in [
        ("move after churn, with 20 makeups, over fresh", "churned", lua.get("move"), 1.5),
        ("a query for 100 of 100,000, over 100 of 100", "query 100000", lua.get("query 100"), 3.0),
        ("the same while one of them changes", "changing 100000", lua.get("changing 100"), 3.0),
        ("spawn and destroy, over Rust's move", "spawn", rust, 100.0),
        ("add and remove a marker, over Rust's move", "marker", rust, 30.0),
        ("a system that does not compile, over the same on tables", "closure", lua.get("closure tables"), 5.0),
    ] {
        row(what, format!("{:.1} over {baseline:.1} ns", lua.get(name)), lua.get(name) / baseline, most);
    }
    for call in ["moon.get", "moon.has", "moon.input.down", "math.random", "moon.draw.rect"] {
        row(
            &format!("{call} in a loop: share of it interpreted"),
            timed(call),
            lua.get(&format!("{call} garbage")) / (24 * ENTITIES) as f64,
            0.01,
        );
    }
}

#[cfg(target_os = "linux")]
fn memory() {
    let desk = Desk::with_game(
        "local Velocity = moon.component('Velocity', { x = 0, y = 0 })
         moon.game { limits = { seconds = 60 }, start = function() for i = 1, 1e6 do moon.spawn(moon.Transform { x = i }, Velocity { y = 1 }) end end }
         moon.system('move', { query = { moon.Transform, Velocity }, each = function(_, at, v) at.y = at.y + v.y end })
         moon.system('say', { run = function() print('tick ' .. moon.frame()) end })",
    );
    let mut game = desk.start("run game --headless");
    game.wait_for("tick 10");
    let megabytes = process::peak_megabytes(game.id());
    row("a million entities: the process's peak, in MB", String::new(), megabytes, 200.0);
}

fn state() {
    let lua = Figures::measure_only("state.lua", "setting a signal");
    row(
        "signal:set with one subscriber: garbage, in bytes a tick",
        format!("{:.0} ns", lua.get("set")),
        lua.get("set garbage"),
        0.0,
    );
    for name in ["timers", "tweens", "subscribers"] {
        // A process for each size, since a loop that was compiled for one game's callbacks is slower with the next's.
        let run = |count| Figures::measure_only("state.lua", &format!("{count} {name}")).0;
        let lua = Figures([100, 1000, 10_000, 100_000].into_iter().flat_map(run).collect());
        for count in [100, 1000, 10_000] {
            let [few, many] = [count, 10 * count].map(|count| lua.get(&format!("{name} {count}")));
            let figure = format!("{:.0} over {:.0} us a tick", many / 1e3, few / 1e3);
            row(&format!("{} {name} over {count}", 10 * count), figure, many / few, 12.0);
        }
        let [few, many] = [10_000, 100_000].map(|count| lua.get(&format!("bare {name} {count}")) / 1e3);
        println!("(a bare loop over their callbacks or targets: {many:.0} over {few:.0} us, {:.1} times)", many / few);
    }
}

/// Milliseconds from saving one of 100 files of 100 lines until a tick has run the new code: the median of 15.
fn reload_time(entities: usize) -> f64 {
    let function = |n: usize| {
        format!(
            "function M.f{n}(a)\n  local b = a * SCALE + {n}\n  if b > 5 then\n    M.seen = b\n  end\n  return b\nend\n"
        )
    };
    let module = |version: usize| {
        format!(
            "local M = {{ version = {version} }}\nlocal SCALE = 2\n{}return M\n",
            (1..=14).map(function).collect::<String>()
        )
    };
    let desk = Desk::with_game(&format!(
        "local modules = {{}} for n = 1, 100 do modules[n] = require('lib.m' .. n) end
         local Velocity = moon.component('Velocity', {{ x = 0, y = 0, name = '' }})
         moon.game {{ start = function() for i = 1, {entities} do moon.spawn(moon.Transform, moon.Sprite, Velocity {{ y = 1 }}) end end }}
         moon.system('move', {{ query = {{ moon.Transform, Velocity }}, each = function(_, at, v) at.y = at.y + v.y end }})
         moon.system('say', {{ run = function() print('version ' .. modules[50].version .. '.') end }})"
    ));
    (1..=100).for_each(|n| desk.write(&format!("game/lib/m{n}.lua"), module(0)));
    let mut game = desk.start("run game --headless");
    game.wait_for("version 0.");
    let mut times: Vec<Duration> = (1..=15)
        .map(|version| {
            std::thread::sleep(Duration::from_millis(100 + version as u64));
            let began = Instant::now();
            desk.write("game/lib/m50.lua", module(version));
            game.wait_for(&format!("version {version}."));
            began.elapsed()
        })
        .collect();
    times.sort();
    times[7].as_secs_f64() * 1e3
}

fn reload() {
    let (empty, full) = (reload_time(0), reload_time(ENTITIES));
    row("save to new code, 100 files and 10,000 lines, in ms", String::new(), empty, 100.0);
    row("the same with 100,000 entities, over that", format!("{full:.0} ms"), full / empty, 2.0);
}

fn main() {
    let parts: &[(&str, fn())] = &[
        ("entities", entities),
        #[cfg(target_os = "linux")]
        ("memory", memory),
        ("state", state),
        ("reload", reload),
        #[cfg(target_os = "linux")]
        ("sprites", drawing::sprites),
        #[cfg(target_os = "linux")]
        ("draws", drawing::draws),
        #[cfg(target_os = "linux")]
        ("launch", drawing::launch),
        #[cfg(target_os = "linux")]
        ("scale", scale::run),
        ("maps", maps::run),
        #[cfg(target_os = "linux")]
        ("particles", particles::run),
        ("physics", physics::run),
        ("ui", ui::run),
        ("runner", runner::run),
        ("replay", replay::run),
        ("overlay", overlay::run),
    ];
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    println!("{:<58} {:<30} {:>8} {:>7}", "work", "", "result", "at most");
    for (_, part) in parts.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name)) {
        part();
    }
}

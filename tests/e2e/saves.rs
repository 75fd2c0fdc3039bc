//! Saves on a real disk, in processes that end in every way.

use std::thread::sleep;
use std::time::Duration;

use crate::support::{Desk, repository};

/// Counts ticks across runs. `echo` must always agree with `count`.
const COUNTER: &str = "local count = moon.signal('count', 0, { persist = true })
local echo = moon.signal('echo', { 0 }, { persist = true })
print('loaded ' .. count:get())
moon.system('count', { run = function()
  count:set(count:get() + 1)
  echo:set({ count:get(), ('padding'):rep(2000) })
  print('at ' .. count:get())
end })";

const ONCE: &str = "run game --headless --save-dir saves --frames";

fn number(line: &str) -> u64 {
    line.rsplit(' ').next().unwrap().parse().unwrap()
}

/// What the next launch loads, which must give no warning.
fn saved(desk: &Desk) -> u64 {
    let finished = desk.run(&format!("{ONCE} 0")).expect(0, &[]);
    assert_eq!(finished.err, "");
    number(finished.out.trim())
}

#[test]
fn headless_runs_save_only_when_given_a_folder() {
    let desk = Desk::with_game(COUNTER);
    desk.run("run game --headless --frames 5").expect(0, &[]);
    assert!(!desk.path("data").exists());
    desk.run(&format!("{ONCE} 5")).expect(0, &["loaded 0"]);
    assert_eq!(saved(&desk), 5);
    assert!(desk.read("saves/save.lua").contains("count = 5"));
}

#[test]
fn a_killed_game_leaves_a_save_that_opens_and_is_at_most_a_second_of_ticks_behind() {
    let desk = Desk::with_game(COUNTER);
    for round in 0..10u64 {
        let mut game = desk.start("run game --headless --save-dir saves");
        game.wait_for("at ");
        // Spread over more than one write period, and in every third round over more than a second.
        sleep(Duration::from_millis(round * 7919 % 300 + if round % 3 == 0 { 1200 } else { 0 }));
        game.signal(libc::SIGKILL);
        let reached = number(game.finish().out.lines().last().unwrap());
        let saved = saved(&desk);
        assert!(saved <= reached + 1 && saved + 60 >= reached, "saved {saved} of {reached}");
    }
}

#[test]
fn signals_flush_everything() {
    let desk = Desk::with_game(COUNTER);
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        let mut game = desk.start("run game --headless --save-dir saves");
        game.wait_for("at ");
        game.signal(signal);
        assert_eq!(number(game.finish().expect(0, &[]).out.lines().last().unwrap()), saved(&desk));
    }
}

#[test]
fn a_script_stuck_in_a_c_function_is_named_and_its_save_written() {
    let stuck = "moon.game { limits = { seconds = LIMIT }, start = function()
      count:set(count:get() + 42) print('stuck')
      local _ = ('a'):rep(2e7):find(('a'):rep(1e7) .. 'b', 1, true)
    end }";
    let desk = Desk::with_game(&format!("{COUNTER}\n{}", stuck.replace("LIMIT", "0.2")));
    desk.run(&format!("{ONCE} 1")).expect(1, &["main.lua:11: stuck"]);

    desk.edit("game/main.lua", "0.2", "3600");
    let mut game = desk.start(&format!("{ONCE} 1"));
    game.wait_for("stuck");
    game.signal(libc::SIGTERM);
    game.finish().expect(1, &["still running"]);
    desk.write("game/main.lua", COUNTER);
    assert_eq!(saved(&desk), 84);
}

#[test]
fn a_corrupt_save_is_set_aside_and_the_last_good_one_loads() {
    let desk = Desk::with_game(COUNTER);
    desk.run(&format!("{ONCE} 7"));
    desk.write("saves/save.lua", "return { format = 1, sig");
    desk.run(&format!("{ONCE} 1")).expect(0, &["warning", "save.lua", "loaded 7"]);
    assert_eq!((desk.read("saves/save.lua.corrupt").as_str(), saved(&desk)), ("return { format = 1, sig", 8));
}

#[test]
fn a_save_edited_in_notepad_loads() {
    let desk = Desk::with_game(COUNTER);
    desk.run(&format!("{ONCE} 7"));
    let text =
        format!("\u{feff}{}", desk.read("saves/save.lua").replace("count = 7", "count = 900").replace('\n', "\r\n"));
    desk.write("saves/save.lua", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    assert_eq!(saved(&desk), 900);
}

#[test]
fn a_disk_that_refuses_is_reported_and_play_goes_on() {
    let desk = Desk::with_game(COUNTER);
    desk.write("saves", "a file where the folder should be");
    desk.run(&format!("{ONCE} 50")).expect(0, &["warning", "at 50"]);
}

#[test]
fn two_copies_at_once_keep_each_others_values() {
    let desk = Desk::new();
    let mut games = ["a", "b"].map(|name| {
        desk.write(&format!("{name}.lua"), format!("moon.system('s', {{ run = function() moon.save.set('{name}', moon.frame()) print('at ' .. moon.frame()) end }})"));
        desk.start(&format!("run {name}.lua --headless --save-dir saves"))
    });
    games.iter_mut().for_each(|game| drop(game.wait_for("at 50")));
    let [a, b] = games.map(|game| {
        game.signal(libc::SIGTERM);
        number(game.finish().expect(0, &[]).out.lines().last().unwrap())
    });
    desk.write("game/main.lua", "print(moon.save.get('a'), moon.save.get('b'))");
    assert_eq!(desk.run(&format!("{ONCE} 0")).expect(0, &[]).out, format!("{a}\t{b}\n"));
}

/// The fixture is never regenerated: every later release must open it.
#[test]
fn a_game_saved_in_format_1_opens_whole() {
    let desk = Desk::new();
    desk.copy_from(&repository().join("tests/fixtures/saved-game-1"), ".");
    let finished = desk.run(&format!("{ONCE} 2")).expect(0, &[]);
    assert_eq!((finished.out, finished.err), (desk.read("expected.txt"), String::new()));
}

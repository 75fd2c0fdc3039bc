//! Recording, replaying and crash reports.

use std::fs;

use crate::support::{Desk, files_under, repository};

const WANDERER: &str = r#"
local STEP = 1
local runs = moon.signal("runs", 0, { persist = true })
moon.game { start = function()
  runs:set(runs:get() + 1)
  moon.spawn("walker", moon.Transform {})
end }
moon.system("walk", { query = { moon.Transform }, each = function(_, at)
  at.x = at.x + math.random() * (moon.frame() > 40 and STEP or 1)
  if moon.frame() == 3 then
    print("slot", moon.save.slot_data("last"), {})
    moon.save.write_slot("last", runs:get())
  end
  if moon.frame() % 20 == 0 then print("tick", moon.frame(), at.x, runs:get(), os.time()) end
end })
"#;

fn without_addresses(text: &str) -> Vec<&str> {
    text.lines().map(|line| line.split("0x").next().unwrap()).collect()
}

#[test]
fn a_replay_has_the_recorded_seed_saves_and_clock_and_leaves_the_real_save_alone() {
    let desk = Desk::with_game(WANDERER);
    desk.run("run game --headless --frames 5 --save-dir saves").expect(0, &[]);
    let played = desk.run("run game --headless --frames 100 --seed 99 --save-dir saves --record out/a.rec");
    let played = played.expect(0, &["slot\t1\t", "tick\t100"]);
    let saves = || files_under(&desk.path("saves"), "").iter().map(|file| fs::read(file).unwrap()).collect::<Vec<_>>();
    let before = saves();

    let replayed = desk.run("run game --headless --replay out/a.rec --save-dir saves --record b.rec").expect(0, &[]);
    assert_eq!(without_addresses(&replayed.out), without_addresses(&played.out));
    assert_eq!((saves(), desk.read("b.rec")), (before, desk.read("out/a.rec")));
    assert!(
        !desk.run("run game --headless --replay b.rec --frames 50").expect(0, &["tick\t40"]).out.contains("tick\t60")
    );
}

#[test]
fn a_replay_can_begin_at_any_tick() {
    let desk = Desk::with_game(WANDERER);
    let played = desk.run("run game --headless --frames 100 --record a.rec").out;
    let tail = desk.run("run game --headless --replay a.rec --seek 79").expect(0, &["tick\t80"]).out;
    assert!(played.ends_with(&tail) && tail.lines().count() == 2, "{tail}");
    assert_eq!(desk.run("run game --headless --replay a.rec --seek 9999").expect(0, &[]).out, "");
    desk.edit("game/main.lua", "STEP = 1", "STEP = 2");
    desk.run("run game --headless --replay a.rec --seek 79").expect(1, &["tick 41 is the first"]);
}

#[test]
fn the_first_tick_that_differs_is_named() {
    let desk = Desk::with_game(WANDERER);
    desk.run("run game --headless --frames 100 --record a.rec").expect(0, &[]);
    desk.edit("game/main.lua", "STEP = 1", "STEP = 1.000001");
    desk.run("run game --headless --replay a.rec")
        .expect(1, &["a.rec: tick 41 is the first that differs", "tick\t100"]);
}

#[test]
fn each_kind_of_state_counts_as_a_difference() {
    let changes = [
        "math.random()",
        "signal:set('b')",
        "store:set { on = true }",
        "service.count = 1",
        "moon.add(id, Marker)",
        "moon.get(id, Flag).on = true",
        "moon.destroy(id)",
        "moon.scene.push('other')",
        "print('hello')",
    ];
    let game = |change: &str| {
        format!(
            "local Marker, Flag, id = moon.component('Marker'), moon.component('Flag', {{ on = false }})
             local signal, store = moon.signal('s', 'a'), moon.store('t', {{ on = false }})
             local service = moon.service('v', {{ count = 0 }})
             moon.scene('other', {{}})
             moon.game {{ start = function() id = moon.spawn(Flag) end }}
             moon.system('s', {{ run = function() if moon.frame() == 7 then {change} end end }})"
        )
    };
    let desk = Desk::with_game(&game(""));
    desk.run("run game --headless --frames 10 --record a.rec").expect(0, &[]);
    for change in changes {
        desk.write("game/main.lua", game(change));
        desk.run("run game --headless --replay a.rec").expect(1, &["tick 7 is the first"]);
    }
    desk.write("game/main.lua", game("").replace("'Flag', {", "'Flag', { more = 1,"));
    desk.run("run game --headless --replay a.rec").expect(0, &[]);
}

#[test]
fn a_recording_survives_a_kill_and_holds_the_edits_made_in_play() {
    let desk = Desk::with_game(WANDERER);
    let mut game = desk.start("run game --headless --record a.rec");
    game.wait_for("tick\t60");
    desk.edit("game/main.lua", "STEP = 1", "STEP = 1000");
    game.wait_for("Reloaded");
    game.wait_for("tick");
    let last = game.wait_for("tick");
    drop(game);
    desk.run("run game --headless --replay a.rec").expect(0, &[&last]);
}

#[test]
fn a_crash_report_holds_the_error_the_log_and_the_recording() {
    let desk = Desk::with_game(
        "moon.system('s', { run = function()
           if moon.frame() == 2 then moon.log.info('door', 'opened\\n.....') end
           if moon.frame() == 30 then error('boom ' .. math.random(1e6)) end
         end })",
    );
    let run = || desk.run("run game --headless --frames 60 --seed 5 --save-dir saves").expect(1, &["A crash report"]);
    let error = run().err.lines().find_map(|line| Some(line.split_once("main.lua:3: ")?.1.to_owned())).unwrap();
    let report = files_under(&desk.path("saves/crashes"), "").remove(0);
    let text = fs::read_to_string(&report).unwrap();
    assert!(text.contains(&format!("# main.lua:3: {error}")) && text.contains("opened"), "{text}");
    fs::rename(report, desk.path("report.rec")).unwrap();
    desk.run("run game --headless --replay report.rec").expect(1, &[&error]);

    (0..12).for_each(|_| drop(run()));
    assert_eq!(files_under(&desk.path("saves/crashes"), "").len(), 10);
}

#[test]
fn a_mod_that_does_not_load_leaves_no_crash_report_and_hides_none() {
    let desk = Desk::with_game("moon.system('s', { run = function() assert(moon.frame() < 30, 'boom') end })");
    desk.write("mods/bad/mod.toml", "id = 'bad'\nversion = '1.0.0'");
    desk.write("mods/bad/main.lua", "error('unloadable')");
    let run = |frames| desk.run(&format!("run game --headless --frames {frames} --mods mods --save-dir saves"));
    run(10).expect(1, &["unloadable"]);
    assert!(!desk.path("saves/crashes").exists());
    run(60).expect(1, &["A crash report"]);
    let text = fs::read_to_string(files_under(&desk.path("saves/crashes"), "").remove(0)).unwrap();
    assert!(text.lines().nth(1).unwrap().contains("boom"), "{text}");
}

#[test]
fn bad_files_are_refused_and_nothing_is_overwritten() {
    let desk = Desk::with_game(WANDERER);
    desk.run("run game --headless --frames 1 --record game/main.lua")
        .expect(1, &["is not a recording, so it was left"]);
    assert_eq!(desk.read("game/main.lua"), WANDERER);
    desk.run("run game --headless --frames 1 --record game").expect(1, &["is not a recording"]);
    desk.run("run game --headless --frames 1 --record game/main.lua/a").expect(1, &["cannot write the recording"]);
    desk.run("run game --headless --replay none.rec").expect(1, &["none.rec: cannot read the recording"]);
    desk.run("run game --headless --replay game/main.lua").expect(1, &["main.lua:2: this is not a recording"]);
    desk.write("a.rec", "moonlet recording 1\nsave \"return {\"\nplay\n");
    desk.run("run game --headless --replay a.rec").expect(1, &["a.rec: its starting save:1:"]);
    desk.run("run game --headless --replay a.rec --record ./a.rec").expect(1, &["would write over"]);
    desk.run("run game --headless --replay a.rec --seed 1").expect(2, &[]);
}

/// The files are as the first version of the format was written, and must never be changed.
#[test]
fn format_1_replays_whole() {
    let desk = Desk::new();
    desk.copy_from(&repository().join("tests/fixtures/recordings/format-1"), ".");
    let replayed = desk.run("run game --headless --replay play.rec").expect(0, &[]);
    assert_eq!(replayed.out, desk.read("expected.txt"));
}

#[test]
fn a_replay_has_the_mods_that_its_recording_names() {
    let desk = Desk::with_game(WANDERER);
    let install = |id: &str, version: &str| {
        desk.write(&format!("mods/{id}/mod.toml"), format!("id = '{id}'\nversion = '{version}'"));
        desk.write(&format!("mods/{id}/main.lua"), "moon.every(0.5, function() math.random() end)");
    };
    install("dice", "1.0.0");
    desk.run("run game --headless --frames 60 --mods mods --record a.rec").expect(0, &[]);
    desk.run("run game --headless --replay a.rec")
        .expect(1, &["tick 30 is the first", "made with mod 'dice' 1.0.0, which is not installed"]);
    install("dice", "1.1.0");
    install("later", "1.0.0");
    desk.run("run game --headless --replay a.rec --mods mods")
        .expect(0, &["mod 'dice' 1.0.0, and 1.1.0 is installed", "mod 'later' is left out"]);
}

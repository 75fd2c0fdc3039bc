use std::fs;

use super::{Rig, Runtime, on_script_thread};
use crate::pads;

const WALKER: &str = r#"
local SPEED = 1
local x = moon.signal("x", 0)
moon.system("walk", { run = function()
  if moon.input.down("right") then x:set(x:get() + SPEED) end
  if moon.input.pressed("s") then moon.save.write_slot("quick") end
  if moon.input.pressed("q") and SPEED > 1 then moon.quit() end
  moon.save.set("x", x:get())
  moon.save.set("frame", moon.frame())
  moon.save.set("luck", math.random() + os.time())
  moon.save.set("slots", #moon.save.slots())
  moon.save.set("pads", #moon.pad.list())
end })
"#;

fn with_walker(test: impl FnOnce(Rig) + Send + 'static) {
    on_script_thread(|| test(Rig::new(&[("game/main.lua".into(), WALKER.into())])));
}

fn value(runtime: &Runtime, key: &str) -> f64 {
    runtime.saved_number(key).unwrap()
}

fn place(rig: &Rig) -> [f64; 2] {
    ["frame", "x"].map(|key| value(&rig.runtime, key))
}

fn faster(text: String) -> String {
    text.replace("SPEED = 1", "SPEED = 10")
}

#[test]
fn seeking_goes_both_ways_until_play_goes_on() {
    with_walker(|mut rig| {
        rig.play(10);
        rig.key("right", true);
        rig.play(90);
        let luck = value(&rig.runtime, "luck");
        rig.play(100);
        for (tick, x) in [(100, 90), (30, 20), (150, 140), (100, 90)] {
            rig.seek(tick);
            assert_eq!(place(&rig), [tick as f64, x.into()]);
        }
        assert_eq!(value(&rig.runtime, "luck"), luck);
        assert_eq!(value(&rig.replayed(), "frame"), 200.0);
        rig.play(5);
        rig.seek(9999);
        assert_eq!(place(&rig), [105.0, 95.0]);
        assert_eq!(value(&rig.replayed(), "frame"), 105.0);
    });
}

#[test]
fn after_a_rewind_the_game_sees_the_keys_and_pads_as_they_are_now() {
    with_walker(|mut rig| {
        rig.key("right", true);
        rig.play(400);
        rig.key("right", false);
        rig.runtime.pad_input(pads::Event::Connected { pad: 1, name: "Pad".into() });
        rig.play(20);
        rig.runtime.rewind();
        rig.arrive();
        assert_eq!(value(&rig.runtime, "pads"), 0.0);
        rig.play(10);
        assert_eq!((place(&rig), value(&rig.runtime, "pads")), ([130.0, 120.0], 1.0));
        rig.replayed();
    });
}

#[test]
fn a_rewind_shows_what_happened_and_keeps_the_edits() {
    with_walker(|mut rig| {
        rig.key("right", true);
        rig.play(50);
        rig.edit(faster);
        rig.play(50);
        rig.seek(60);
        assert_eq!(place(&rig), [60.0, 150.0]);
        rig.seek(20);
        assert_eq!(place(&rig), [20.0, 20.0]);
        rig.seek(70);
        assert_eq!(place(&rig), [70.0, 250.0]);
        rig.seek(20);
        rig.play(1);
        assert_eq!(place(&rig), [21.0, 30.0]);
        assert_eq!(value(&rig.replayed(), "x"), 30.0);
    });
}

#[test]
fn a_broken_edit_costs_nothing_in_a_rewind_or_a_replay_on_save() {
    with_walker(|mut rig| {
        rig.runtime.toggle_replay_on_save();
        rig.key("right", true);
        rig.play(50);
        rig.edit(|text| faster(text) + "oops");
        rig.play(10);
        rig.seek(30);
        rig.play(1);
        assert!(rig.runtime.is_broken());
        assert_eq!(place(&rig), [31.0, 31.0]);
        rig.edit(|text| text.replace("oops", ""));
        assert_eq!(place(&rig), [31.0, 310.0]);
        rig.replayed();
    });
}

#[test]
fn replay_on_save_plays_the_same_input_under_the_new_code() {
    with_walker(|mut rig| {
        rig.runtime.toggle_replay_on_save();
        rig.key("right", true);
        rig.key("q", true);
        rig.play(30);
        rig.key("right", false);
        rig.play(30);
        rig.edit(faster);
        assert_eq!(place(&rig), [60.0, 300.0]);
        assert!(!rig.runtime.has_quit());
        rig.seek(10);
        rig.edit(|text| text.replace("SPEED = 10", "SPEED = 0.5"));
        assert_eq!(place(&rig), [10.0, 5.0]);
        rig.seek(60);
        rig.play(1);
        assert_eq!(value(&rig.replayed(), "x"), 15.0);
    });
}

#[test]
fn the_saves_on_disk_go_back_only_when_play_goes_on() {
    with_walker(|mut rig| {
        let flusher = rig.runtime.flusher();
        rig.key("right", true);
        rig.play(50);
        rig.key("s", true);
        rig.play(50);
        rig.key("s", false);
        rig.seek(20);
        flusher.flush();
        assert_eq!(value(&rig.runtime, "slots"), 0.0);
        assert!(fs::read_to_string(rig.path("saves/save.lua")).unwrap().contains("x = 100,"));
        assert!(rig.path("saves/slots/quick.lua").exists());
        rig.play(1);
        flusher.flush();
        assert!(fs::read_to_string(rig.path("saves/save.lua")).unwrap().contains("x = 21,"));
        assert!(!rig.path("saves/slots/quick.lua").exists());
    });
}

#[test]
fn restarts_and_console_lines_are_played_again() {
    with_walker(|mut rig| {
        rig.key("right", true);
        rig.play(10);
        rig.runtime.restart_game();
        rig.play(10);
        rig.runtime.console("moon.signals.x:set(500)");
        rig.play(10);
        rig.seek(25);
        assert_eq!(place(&rig), [15.0, 505.0]);
        assert_eq!(value(&rig.replayed(), "x"), 510.0);
    });
}

#[test]
fn a_panic_leaves_a_report_that_replays() {
    let desk = tempfile::tempdir().unwrap();
    let folder = desk.path().to_owned();
    let crashed = std::panic::catch_unwind(|| {
        with_walker(move |mut rig| {
            rig.runtime.keep_crash_reports(Some(&folder));
            rig.play(12);
            panic!("a planted fault");
        })
    });
    assert!(crashed.is_err());
    let report = fs::read_dir(desk.path().join("crashes")).unwrap().next().unwrap().unwrap().path();
    assert!(fs::read_to_string(&report).unwrap().contains("# a planted fault"));
    assert_eq!(crate::replay::read_recording(&report).unwrap().ticks, 12);
}

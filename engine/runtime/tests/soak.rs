//! Long play of each bundled game, with its example mods. `make soak` sets `SOAK_MINUTES` to 60.

use include_dir::Dir;

use super::{Rig, on_script_thread};
use crate::input::Event;
use crate::runtime::{Game, SCRIPTS};
use crate::world::Random;

const KEYS: [&str; 10] = ["left", "right", "up", "down", "space", "enter", "a", "d", "tab", "mouse_left"];
const REWINDS: u64 = 6;
/// Caches fill during the first half. The second may add this much, besides the recording.
const SLACK_BYTES: usize = 1 << 20;

fn files(dir: &Dir, root: &std::path::Path, found: &mut Vec<(String, Vec<u8>)>) {
    for file in dir.files() {
        let path = file.path().strip_prefix(root).unwrap();
        found.push((format!("game/{}", path.display()), file.contents().into()));
    }
    dir.dirs().for_each(|inner| files(inner, root, found));
}

fn meddle(rig: &mut Rig, random: &mut Random) {
    let mut below = |count: usize| (random.fraction() * count as f64) as usize;
    let [width, height] = rig.runtime.settings().size;
    match below(1000) {
        0..700 => rig.key(KEYS[below(KEYS.len())], below(2) == 0),
        700..945 => rig.runtime.input(Event::Pointer([below(width as usize) as f64, below(height as usize) as f64])),
        945..950 => rig.runtime.console(
            "local mods = moon.mod.list() local mod = mods[math.random(#mods + 1)]
             if mod then moon.mod[mod.enabled and 'disable' or 'enable'](mod.id) end",
        ),
        950..965 => [true, false].into_iter().for_each(|down| rig.key("escape", down)),
        965..975 => [false, true].into_iter().for_each(|focused| {
            rig.runtime.input(Event::Focus(focused));
            rig.play(2);
        }),
        975..985 => rig.edit(|text| format!("{}\n-- soak {}", text.split("\n-- soak").next().unwrap(), below(1000))),
        985..991 => rig.runtime.console("moon.save.write_slot('soak', {})"),
        991..997 => rig.runtime.console("if moon.save.slots()[1] then moon.save.load_slot('soak') end"),
        997..999 => rig.runtime.restart_scene(),
        _ => rig.runtime.restart_game(),
    }
    rig.play(below(12) as u64);
    rig.runtime.host.quit.set(false);
}

fn soak(id: &str, ticks: u64) {
    let (dir, mut found) = (SCRIPTS.get_dir(format!("games/{id}")).unwrap(), Vec::new());
    files(dir, dir.path(), &mut found);
    for example in SCRIPTS.get_dir("mods").unwrap().dirs() {
        let manifest = SCRIPTS.get_file(example.path().join("mod.toml")).unwrap().contents_utf8().unwrap();
        if manifest.contains(&format!("game = \"{id}\"")) {
            files(example, "".as_ref(), &mut found);
        }
    }
    let (mut rig, mut random, mut memory) = (Rig::new(&found), Random::new(1.0, id.as_bytes()), Vec::new());
    for part in 1..=REWINDS {
        while rig.runtime.host.timeline.borrow().tick < ticks * part / REWINDS {
            meddle(&mut rig, &mut random);
            assert!(!rig.runtime.has_failed(), "{id}, after {} ticks: {:?}", rig.ticks, Rig::problems(&rig.runtime));
        }
        memory.push(rig.runtime.script.live_memory());
        let before = rig.runtime.host.timeline.borrow().tape.text().to_owned();
        rig.runtime.rewind();
        rig.arrive();
        let after = rig.runtime.host.timeline.borrow().tape.text().to_owned();
        let same = before.lines().zip(after.lines()).take_while(|(before, after)| before.starts_with(after)).count();
        let rest = after.lines().skip(same).find(|line| !line.starts_with("edit") && !line.starts_with("reload"));
        assert_eq!(rest, None, "{id}: a rewind went another way at line {}", same + 1);
    }
    rig.play(1);
    let (early, late) = memory.split_at(memory.len() / 2);
    let size = rig.runtime.host.timeline.borrow().tape.text().len();
    println!(
        "{id}: KB in use {:?}; recording {} KB",
        memory.iter().map(|bytes| bytes >> 10).collect::<Vec<_>>(),
        size >> 10
    );
    assert!(late.iter().min() <= Some(&(early.iter().max().unwrap() + SLACK_BYTES)), "{id} grows: {memory:?}");
    rig.replayed();
}

#[test]
fn each_bundled_game_survives_long_play_and_replays_it() {
    let minutes = std::env::var("SOAK_MINUTES").map_or(2, |minutes| minutes.parse().unwrap());
    for game in Game::bundled() {
        on_script_thread(move || soak(&game.id, minutes * 3600));
    }
}

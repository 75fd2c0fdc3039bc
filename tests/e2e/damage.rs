//! Damages each kind of file that Moonlet reads, and plays the game. `make soak` sets `DAMAGE_ROUNDS` higher.

use std::fs;
use std::path::Path;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::{Desk, files_under, repository};

const NUMBERS: [&str; 9] = ["0", "-1", "0.5", "1e308", "4294967296", "99999999", "nan", "\"x\"", "{}"];

const GAME: &str = r#"
local count = moon.signal("count", 0, { persist = true })
local bag = moon.store("bag", { gold = 1, items = { "rope" } }, { persist = true })
local Tag = moon.component("Tag", { text = "", other = 0 })
local jump = moon.action("jump", { "space", "pad_a" })
moon.ui.pause_menu()
moon.scene("field", { enter = function()
  moon.map.spawn("level.tmx")
  local knight = moon.spawn("knight", moon.Transform { x = 40 }, moon.Sprite { image = "knight.json" }, moon.Animation,
    moon.Body, moon.Collider { radius = 8 }, moon.Shader { shader = "flash.wgsl" }, moon.Sound { sound = "hum.ogg" })
  moon.set_parent(moon.spawn(moon.Transform, Tag { text = "hi", other = knight }, moon.Text { text = "hi" }), knight)
  moon.service("quest", { stage = 2 })
  moon.camera.follow(knight)
  for _, sound in ipairs { "coin.wav", "tone.mp3", "tone.flac" } do moon.audio.play(sound) end
end })
moon.game { width = 160, height = 120, physics = { gravity = { y = 100 } }, start = function() moon.scene.push("field") end }
moon.system("play", { run = function()
  count:set(count:get() + (jump:down() and 2 or 1))
  if moon.frame() == 3 and not moon.save.load_slot("quick") then
    jump:rebind("w")
    bag:set { gold = 5 }
    moon.save.write_slot("quick", { note = "x" })
  end
end })
"#;

fn below(random: &mut TestRng, count: usize) -> usize {
    random.next_u32() as usize % count.max(1)
}

/// Text mostly keeps its syntax, so that the damage gets past the parser.
fn damaged(whole: &[u8], random: &mut TestRng) -> Vec<u8> {
    let mut bytes = whole.to_vec();
    let is_text = str::from_utf8(whole).is_ok();
    for _ in 0..=below(random, 3) {
        let span = if is_text || below(random, 2) == 0 { bytes.len() } else { bytes.len().min(120) };
        let at = below(random, span);
        let run =
            |from: usize, test: fn(&u8) -> bool| from + bytes[from..].iter().take_while(|byte| test(byte)).count();
        match below(random, 10) {
            0 => bytes.truncate(at),
            1 => bytes.insert(at, random.next_u32() as u8),
            2..5 if is_text => {
                let start = (run(at, |&byte| byte != b'\n') + 1).min(bytes.len());
                drop(bytes.drain(start..run(start, |&byte| byte != b'\n')));
            }
            _ if is_text => {
                let start = run(at, |byte| !byte.is_ascii_digit());
                let end = run(start, |byte| byte.is_ascii_digit() || *byte == b'.');
                bytes.splice(start..end, NUMBERS[below(random, NUMBERS.len())].bytes());
            }
            2..6 => bytes.iter_mut().skip(at).take(4).for_each(|byte| *byte = 0xff),
            _ => bytes.iter_mut().skip(at).take(1).for_each(|byte| *byte = random.next_u32() as u8),
        }
    }
    bytes
}

fn desk() -> Desk {
    let desk = Desk::with_game(GAME);
    desk.copy_from(&repository().join("tests/fixtures/manual"), "game");
    desk.copy_from(&repository().join("tests/fixtures/sounds"), "game");
    desk.copy_from(&repository().join("shaders/examples"), "game");
    desk.write("game/mods/extra/main.lua", "moon.signal('extra', 1, { persist = true }):get()");
    desk.write("game/mods/base/mod.toml", "id = \"base\"\nversion = \"1.2.0\"\n");
    desk.write("game/mods/extra/mod.toml", "id = \"extra\"\nversion = \"0.1.0\"\ndepends = { base = \"^1.0\" }\n");
    desk.run("run game --headless --frames 10 --save-dir kept").expect(0, &[]);
    desk
}

/// Each run ends by itself, and either succeeds or says which file is wrong.
fn survives(desk: &Desk, file: &str, command: &str, blamed: &[&str]) {
    let rounds = std::env::var("DAMAGE_ROUNDS").map_or(12, |rounds| rounds.parse().unwrap());
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[file.len() as u8; 32]);
    let whole = fs::read(desk.path(file)).unwrap();
    let name = Path::new(file).file_name().unwrap().to_str().unwrap();
    for round in 0..rounds {
        desk.write(file, damaged(&whole, &mut random));
        let _ = fs::remove_dir_all(desk.path("saves"));
        desk.copy_from(&desk.path("kept"), "saves");
        let ended = desk.run(command);
        let named = blamed.iter().chain([&name]).any(|name| ended.err.contains(name));
        let internal = ["panicked", "[moon.", "Error in the engine"].iter().any(|sign| ended.err.contains(sign));
        assert!(
            !internal && (ended.code == Some(0) || ended.code == Some(1) && named),
            "{file}, round {round}: {:?}\n{}",
            ended.code,
            ended.err
        );
    }
    desk.write(file, whole);
}

const PLAY: &str = "run game --headless --frames 10 --save-dir saves";

#[test]
fn damaged_assets_are_named() {
    let desk = desk();
    for file in ["level.tmx", "tiles.png", "knight.json", "knight.png", "flash.wgsl"] {
        survives(&desk, &format!("game/{file}"), PLAY, &["level.tmx", "knight.json"]);
    }
    for file in ["coin.wav", "hum.ogg", "tone.mp3", "tone.flac"] {
        survives(&desk, &format!("game/{file}"), PLAY, &[]);
    }
}

#[test]
fn damaged_saves_are_named() {
    let desk = desk();
    assert_eq!(files_under(&desk.path("kept"), ".lua").len(), 2);
    survives(&desk, "kept/save.lua", PLAY, &[]);
    survives(&desk, "kept/slots/quick.lua", PLAY, &["slot 'quick'", "entity "]);
}

#[test]
fn damaged_recordings_are_named() {
    let desk = desk();
    desk.run("run game --headless --frames 10 --save-dir kept --record a.rec").expect(0, &[]);
    let input = "press w\nmouse 10 20\nscroll 0 1\nconnect 1 \"Pad\"\npad 1 pad_a 1\nclock 1000\n...\n";
    desk.write("a.rec", format!("{}\n{input}", desk.read("a.rec")));
    survives(&desk, "a.rec", "run game --headless --replay a.rec", &["slot 'quick'", "entity "]);
}

#[test]
fn damaged_manifests_and_zips_are_named() {
    let desk = desk();
    survives(&desk, "game/mods/extra/mod.toml", PLAY, &["extra"]);
    survives(&desk, "game/mods/base/mod.toml", PLAY, &["base"]);
    desk.run("pack game -o game.zip").expect(0, &[]);
    survives(&desk, "game.zip", "run game.zip --headless --frames 10", &["checksum", "zip"]);
}

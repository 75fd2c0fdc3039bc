//! Saving real files while a game runs.

use std::fs::{self, File};
use std::io::Write;
use std::thread::sleep;
use std::time::Duration;

use crate::support::{Desk, png};

const MAIN: &str = "local word = require('lib.word')
local ticks = 0
moon.game { start = function() print('started') end }
moon.system('say', { run = function()
  ticks = ticks + 1
  assert(ticks == moon.frame())
  print('main1 ' .. word())
end })";

fn word(text: &str) -> String {
    format!("return function() return '{text}' end")
}

#[test]
fn every_way_of_saving_reloads_once_and_keeps_the_game() {
    let desk = Desk::with_game(MAIN);
    desk.write("game/lib/word.lua", word("first"));
    let mut game = desk.start("run game --headless");
    game.wait_for("main1 first");

    desk.write("game/lib/word.lua", word("in place"));
    game.wait_for("main1 in place");
    for round in ["renamed", "renamed again"] {
        desk.write("game/lib/.word.tmp", word(round));
        fs::rename(desk.path("game/lib/.word.tmp"), desk.path("game/lib/word.lua")).unwrap();
        game.wait_for(&format!("main1 {round}"));
    }
    let mut file = File::create(desk.path("game/lib/word.lua")).unwrap();
    sleep(Duration::from_millis(100));
    file.write_all(word("truncated").replace(' ', "\r\n").as_bytes()).unwrap();
    drop(file);
    game.wait_for("main1 truncated");
    desk.write("game/new/deep/word.lua", word("moved"));
    desk.write("game/main.lua", MAIN.replace("lib.word", "new.deep.word").replace("main1", "main2"));
    fs::remove_dir_all(desk.path("game/lib")).unwrap();
    game.wait_for("main2 moved");

    game.signal(libc::SIGTERM);
    let finished = game.finish();
    assert_eq!((finished.code, finished.out.matches("started").count()), (Some(0), 1), "{}", finished.err);
    assert!(finished.err.starts_with("Reloaded lib/word.lua\n"), "{}", finished.err);
}

#[test]
fn a_broken_save_keeps_the_old_code_and_a_game_broken_at_launch_starts_when_fixed() {
    let desk = Desk::with_game(MAIN);
    let mut game = desk.start("run game --headless");
    game.wait_for("main.lua:1: module 'lib.word' not found");
    desk.write("game/lib/word.lua", word("found"));
    game.wait_for("main1 found");

    desk.write("game/lib/word.lua", "\nreturn function(");
    game.wait_for("lib/word.lua:2:");
    desk.edit("game/main.lua", "main1", "main2");
    game.wait_for("lib/word.lua:2:");
    game.wait_for("main1 found");
    desk.write("game/lib/word.lua", word("fixed"));
    game.wait_for("main2 fixed");
    game.signal(libc::SIGINT);
    assert_eq!(game.finish().expect(0, &[]).out.matches("started").count(), 1);
}

#[test]
fn an_image_reloads_heals_and_survives_damage() {
    let desk = Desk::with_game(
        "moon.game { width = 8, height = 8, start = function() moon.spawn(moon.Transform { x = 4, y = 4 }, moon.Sprite { image = 'a.png' }) end }
         moon.system('say', { run = function() print('side ' .. moon.assets.image('a.png').width) end })",
    );
    let mut game = desk.start("run game --headless --screenshot shot.png");
    game.wait_for("main.lua:1: a.png: no such file");
    desk.write("game/a.png", png([255, 0, 0, 255], 5));
    game.wait_for("side 5");
    desk.write("game/a.png", "not a picture");
    game.wait_for("a.png: is not a PNG");
    game.wait_for("side 5");
    desk.write("game/a.png", png([0, 255, 0, 255], 6));
    game.wait_for("side 6");
    game.signal(libc::SIGTERM);
    game.finish().expect(0, &["Reloaded a.png"]);
    assert_eq!(image::open(desk.path("shot.png")).unwrap().into_rgb8()[(4, 4)].0, [0, 255, 0]);
}

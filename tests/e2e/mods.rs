//! Mods on disk: finding them, saving their files in play, their commands, and the guards that need real files.

use std::io::{Cursor, Write};

use crate::support::{Desk, png, repository};

const GAME: &str = "local config = require('config')
local hero = moon.assets.image('hero.png')
print('loading')
moon.game { start = function() print('started') end }
moon.system('say', { run = function() print(config.word .. ' ' .. hero.width) end })";
const ONCE: &str = "run game --headless --frames 1";

fn desk() -> Desk {
    let desk = Desk::with_game(GAME);
    desk.write("game/config.lua", "return { word = 'plain' }");
    desk.write("game/hero.png", png([0; 4], 2));
    desk
}

fn manifest(id: &str) -> String {
    format!("id = '{id}'\nversion = '1.0.0'\n")
}

/// The script of a mod that adds to what the game says.
fn adding(text: &str) -> String {
    format!("local config = require('config') config.word = config.word .. '{text}'")
}

fn add(desk: &Desk, folder: &str, id: &str, main: &str) {
    desk.write(&format!("{folder}/mod.toml"), manifest(id));
    desk.write(&format!("{folder}/main.lua"), main);
}

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::DEFAULT).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn zipped(id: &str) -> Vec<u8> {
    zip(&[("top/mod.toml", &manifest(id)), ("top/main.lua", &adding(&format!("+{id}")))])
}

#[test]
fn mods_are_found_as_folders_and_zips_in_every_place() {
    let desk = desk();
    add(&desk, "game/mods/f", "f", &adding("+f"));
    desk.write("game/mods/e.zip", zipped("e"));
    add(&desk, "shelf/Mod D 1.0/inner", "d", &adding("+d"));
    desk.write("shelf/c.ZIP", zipped("c"));
    add(&desk, "shelf/other", "other", &adding("+other"));
    desk.write("shelf/other/mod.toml", manifest("other") + "game = 'dodge'");
    desk.write("shelf/notes/readme.txt", "");
    add(&desk, "one", "b", &adding("+b"));
    desk.write("a.zip", zipped("a"));
    let finished = desk.run(&format!("{ONCE} --mods shelf --mods one --mods a.zip --mods shelf"));
    assert_eq!((&*finished.out, &*finished.err), ("loading\nstarted\nplain+a+b+c+d+e+f 2\n", ""));
}

#[test]
fn of_two_with_one_id_the_named_and_the_newer_is_used() {
    let desk = desk();
    add(&desk, "game/mods/a", "a", &adding("+own"));
    add(&desk, "shelf/a1", "a", &adding("+old"));
    add(&desk, "shelf/a2", "a", &adding("+new"));
    desk.edit("shelf/a2/mod.toml", "1.0.0", "1.1.0");
    desk.run(&format!("{ONCE} --mods shelf")).expect(0, &["plain+new 2", "mod 'a' is also at"]);
}

#[test]
fn a_broken_mod_is_named_and_nothing_is_said_twice() {
    let desk = desk();
    add(&desk, "shelf/a", "a", "print('a')");
    add(&desk, "shelf/b", "b", &(adding("+b") + "\nerror('oops')"));
    add(&desk, "shelf/c", "c", "print('c') moon.mod { start = error }");
    desk.write("shelf/d.zip", "not a zip");
    let texts = ["mods/b/main.lua:2: oops", "Mod 'b' is skipped", "Mod 'c' is off", "mod 'd' is skipped"];
    assert_eq!(desk.run(&format!("{ONCE} --mods shelf")).expect(1, &texts).out, "loading\na\nc\nstarted\nplain 2\n");
}

#[test]
fn mods_reload_come_and_go_while_the_game_runs() {
    let desk = desk();
    add(&desk, "shelf/a", "a", &adding("+one"));
    let mut game = desk.start("run game --headless --mods shelf");
    game.wait_for("plain+one 2");
    desk.write("shelf/a/main.lua", "local = ");
    game.wait_for("mods/a/main.lua:1:");
    game.wait_for("plain+one 2");
    desk.write("shelf/a/main.lua", adding("+two"));
    game.wait_for("plain+two 2");
    desk.write("shelf/a/hero.png", png([0; 4], 5));
    game.wait_for("plain+two 5");
    desk.write("shelf/a/hero.png", png([0; 4], 6));
    game.wait_for("plain+two 6");
    desk.write("shelf/b.zip", zipped("b"));
    game.wait_for("plain+two+b 6");
    desk.write("shelf/a/mod.toml", manifest("a") + "depends = ['b']");
    game.wait_for("plain+b+two 6");
    std::fs::remove_dir_all(desk.path("shelf/a")).unwrap();
    game.wait_for("plain+b 2");
}

#[test]
fn a_save_and_a_slot_keep_a_mods_data_while_it_is_uninstalled() {
    let desk = Desk::with_game(
        "local runs = moon.signal('runs', 0, { persist = true })
        moon.game { start = function() runs:set(runs:get() + 1) moon.save.load_slot('s') end }
        moon.after(0.02, function() moon.save.write_slot('s') print(runs:get(), moon.count(moon.Sprite)) end)",
    );
    let main = "local runs = moon.signal('runs', 10, { persist = true })
        moon.mod { start = function()
          runs:set(runs:get() + 1)
          moon.spawn('pet', moon.Transform { x = runs:get() }, moon.Sprite { image = moon.assets.image('pet.png') })
        end, after_restore = function() print(runs:get(), moon.get(moon.find('pet'), moon.Transform).x) end }";
    add(&desk, "pets", "pets", main);
    desk.write("pets/pet.png", png([0; 4], 2));
    let run = |mods: &str| {
        let finished = desk.run(&format!("run game --headless --frames 3 --save-dir saves {mods}"));
        assert_eq!(finished.err, "");
        finished.out
    };
    assert_eq!([run("--mods pets"), run(""), run("--mods pets")], ["1\t1\n", "2\t0\n", "12\t11\n3\t1\n"]);
}

#[test]
fn a_recording_switches_mods_as_the_play_did() {
    let desk = desk();
    desk.write("game/main.lua", format!("{GAME}\nmoon.after(0.03, function() moon.mod.disable('a') end)"));
    add(&desk, "shelf/a", "a", &adding("+a"));
    let played = desk.run("run game --headless --frames 4 --mods shelf --save-dir saves --record r").expect(0, &[]);
    assert_eq!(played.out, "loading\nstarted\nplain+a 2\nplain+a 2\nplain 2\nplain 2\n");
    assert_eq!(desk.run("run game --headless --mods shelf --replay r").expect(0, &[]).out, played.out);
}

#[test]
fn no_path_link_or_entry_name_leads_out_of_a_mod() {
    let desk = desk();
    desk.write("secret.lua", "print('LEAKED') return 1");
    desk.write("secret.png", png([0; 4], 7));
    let tries = "for _, name in ipairs { '../../secret', 'link', 'out.secret', 'game:../secret' } do
          assert(not pcall(require, name), name)
        end
        for _, path in ipairs { '../../secret.png', 'link.png', 'out/secret.png', 'mods/a/out/secret.png' } do
          assert(not pcall(moon.assets.image, path), path)
        end
        assert(not pcall(moon.assets.sheet, 'sheet.json')) print('held')";
    add(&desk, "shelf/a", "a", tries);
    let frames = r#""frames": [{ "frame": { "x": 0, "y": 0, "w": 1, "h": 1 } }]"#;
    desk.write("shelf/a/sheet.json", format!(r#"{{ {frames}, "meta": {{ "image": "../../secret.png" }} }}"#));
    #[cfg(unix)]
    for (link, target) in
        [("link.lua", "secret.lua"), ("link.png", "secret.png"), ("hero.png", "secret.png"), ("out", "")]
    {
        std::os::unix::fs::symlink(desk.path(target), desk.path(&format!("shelf/a/{link}"))).unwrap();
    }
    let slip = [("mod.toml", &*manifest("z")), ("main.lua", "require('../evil')"), ("../evil.lua", "print('LEAKED')")];
    desk.write("shelf/z.zip", zip(&slip));
    let finished = desk.run(&format!("{ONCE} --mods shelf"));
    assert_eq!(finished.out, "loading\nheld\nstarted\nplain 2\n", "{}", finished.err);
    assert!(finished.err.contains("'z' is skipped") && !desk.path("evil.lua").exists(), "{}", finished.err);
}

#[cfg(unix)]
#[test]
fn a_games_own_mods_folder_cannot_lead_out_of_it() {
    let desk = desk();
    add(&desk, "elsewhere/x", "x", "print('LEAKED')");
    desk.write("elsewhere/secret.lua", "print('LEAKED')");
    add(&desk, "shelf/a", "a", "assert(not pcall(require, 'mods.secret')) print('held')");
    std::os::unix::fs::symlink(desk.path("elsewhere"), desk.path("game/mods")).unwrap();
    assert_eq!(desk.run(&format!("{ONCE} --mods shelf")).out, "loading\nheld\nstarted\nplain 2\n");
}

#[test]
fn a_slots_name_reaches_no_other_games_saves() {
    let desk = desk();
    add(&desk, "a", "a", "moon.mod { start = function() moon.save.write_slot('../../other/save') end }");
    desk.run(&format!("{ONCE} --mods a --save-dir saves/game")).expect(0, &[]);
    assert_eq!(std::fs::read_dir(desk.path("saves")).unwrap().count(), 1);
}

#[test]
fn a_mod_is_checked_and_tested_against_its_game() {
    let desk = desk();
    let test = "it('works', function() moon.test.start() assert.equal('plain+lib+a', require('config').word) end)";
    for (folder, game) in [("game/mods", ""), ("work", "game = '../../game'"), ("deep/er", "game = 'game'")] {
        add(&desk, &format!("{folder}/lib"), "lib", &adding("+lib"));
        add(&desk, &format!("{folder}/a"), "a", &adding("+a"));
        desk.write(&format!("{folder}/a/mod.toml"), format!("{}depends = ['lib']\n{game}", manifest("a")));
        desk.write(&format!("{folder}/a/tests/a_test.lua"), test);
        desk.run(&format!("check {folder}/a")).expect(0, &["the mod 'a' 1.0.0"]);
        desk.run(&format!("test {folder}/a")).expect(0, &["1 passed"]);
        std::fs::remove_dir_all(desk.path(folder)).unwrap();
    }
}

#[test]
fn check_reports_every_problem_of_a_mod() {
    let desk = desk();
    add(&desk, "game/mods/a", "a", "moon.systems.sya:disable()");
    desk.write("game/mods/a/hero.png", "broken");
    desk.write("game/mods/a/spare.lua", "local = ");
    desk.write("game/mods/b/mod.toml", manifest("b") + "depends = ['gone']\nnmae = 'B'");
    desk.write("game/mods/c/mod.toml", "id = ");
    let texts =
        ["did you mean 'say'?", "hero.png: is not", "spare.lua:1:", "needs 'gone'", "mean 'name'?", "mod.toml:1:"];
    desk.run("check game").expect(1, &texts).expect(1, &["ok    game/main.lua", "5 with problems"]);
    desk.write("lost/mod.toml", manifest("lost") + "game = 'nowhere'");
    desk.run("check lost").expect(1, &["\"nowhere\" is not a bundled game"]);
}

#[test]
fn the_examples_load_in_their_own_games_alone() {
    let desk = Desk::new();
    desk.copy_from(&repository().join("scripts/mods"), "examples");
    add(&desk, "list", "z", "for id in pairs(moon.mods) do print(id) end");
    for (game, ids) in [("dodge", "power_ups\nshields\nz\n"), ("clicker", "cheese\ncomets\nz\n")] {
        let finished = desk.run(&format!("run {game} --headless --frames 600 --mods examples --mods list"));
        assert_eq!((&*finished.out, &*finished.err), (ids, ""));
    }
    desk.run("check examples").expect(0, &[" 0 with problems"]);
}

/// Its Lua blocks are a mod's, so the test of the whole manual leaves them out.
#[test]
fn the_manuals_examples_are_mods_for_dodge() {
    let (desk, page) = (Desk::new(), std::fs::read_to_string(repository().join("docs/mods.md")).unwrap());
    let blocks = |kind: &str| Vec::from_iter(page.split(kind).skip(1).filter_map(|rest| rest.split("```").next()));
    let (manifests, scripts) = (blocks("```toml\n"), blocks("```lua fragment\n"));
    desk.write("hard/mod.toml", manifests.concat().replace("\n[settings]\nloud", "\nloud"));
    let (test, mains) = scripts.split_last().unwrap();
    for main in mains.iter().rev() {
        desk.write("hard/main.lua", main);
        assert_eq!(desk.run("run dodge --headless --frames 120 --mods hard").expect(0, &[]).err, "");
    }
    desk.write("hard/hard_test.lua", test);
    desk.run("test hard").expect(0, &["1 passed"]);
}

//! Zips, packed games, the package, and what editors are given.

use std::fs;
use std::io::{Cursor, Write};
use std::process::Command;

use crate::support::{Desk, Finished, Running, files_under, repository};

const GREETER: &str = "moon.game { start = function() print(require('lib.words').hello) end }";
const COUNTER: &str = "local runs = moon.signal('runs', 0, { persist = true })
moon.game { start = function() runs:set(runs:get() + 1) print('run ' .. runs:get()) end }";
/// The signature of an executable's mark, and where the mark's format lies.
const MARK: (&[u8], usize) = (b"\xf0MOONLET-ENGINE\xf1", 16);

fn greeter() -> Desk {
    let desk = Desk::with_game(GREETER);
    desk.write("game/lib/words.lua", "return { hello = 'hello there' }");
    desk
}

fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::DEFAULT).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn bytes(desk: &Desk, name: &str) -> Vec<u8> {
    fs::read(desk.path(name)).unwrap()
}

fn names_in(desk: &Desk, name: &str) -> Vec<String> {
    let zip = zip::ZipArchive::new(Cursor::new(bytes(desk, name))).unwrap();
    zip.file_names().map(|name| name.unwrap().into_owned()).collect()
}

fn moonlet() -> Vec<u8> {
    fs::read(env!("CARGO_BIN_EXE_moonlet")).unwrap()
}

/// Runs an executable on the desk, as the desk runs Moonlet.
fn launch(desk: &Desk, name: &str, arguments: &str) -> Finished {
    let mut command = Command::new(desk.path(name));
    command.args(arguments.split_whitespace()).current_dir(desk.path(""));
    for (key, value) in desk.command("").get_envs() {
        match value {
            Some(value) => command.env(key, value),
            None => command.env_remove(key),
        };
    }
    Running::start(&mut command).finish()
}

fn play(desk: &Desk, name: &str) -> Finished {
    launch(desk, name, "--headless --frames 1")
}

/// Another process writes it: a file that this one has open for writing leaks into other tests' children, and cannot
/// be started until they have closed it.
#[cfg(unix)]
fn install(desk: &Desk, name: &str, content: &[u8]) {
    desk.write("to_install", content);
    assert!(Command::new("install").args([desk.path("to_install"), desk.path(name)]).status().unwrap().success());
}

#[test]
fn a_zip_plays_and_reloads_when_it_is_replaced() {
    let desk = Desk::new();
    let game = |word: &str| {
        zip(&[("Game\\main.lua", &format!("moon.system('a', {{ run = function() print('{word}') end }})"))])
    };
    desk.write("game.ZIP", game("first"));
    let mut running = desk.start("run game.ZIP --headless");
    running.wait_for("first");
    desk.write("game.ZIP", "broken");
    running.wait_for("game.ZIP: is not a zip");
    desk.write("game.ZIP", game("second"));
    running.wait_for("second");
}

#[test]
fn a_zip_that_is_no_game_is_named() {
    let desk = Desk::new();
    desk.write("a.zip", zip(&[("notes.txt", "")]));
    desk.run("run a.zip --headless").expect(1, &["a.zip: this zip has no main.lua"]);
    desk.write("a.zip", zip(&[("main.lua", ""), ("../b.lua", "")]));
    desk.run("run a.zip --headless").expect(1, &["a.zip: its entry '../b.lua'"]);
}

#[test]
fn a_packed_game_needs_nothing_else_and_takes_the_flags_of_run() {
    let desk = Desk::with_game(COUNTER);
    desk.run("pack game -o out/first.exe").expect(0, &["Packed 1 file", "the id 'game'"]);
    fs::remove_dir_all(desk.path("game")).unwrap();
    fs::rename(desk.path("out/first.exe"), desk.path("second.exe")).unwrap();
    for run in ["run 1", "run 2"] {
        launch(&desk, "second.exe", "--headless --frames 2 --seed 3 --save-dir saves").expect(0, &[run]);
    }
    launch(&desk, "second.exe", "test").expect(2, &["unexpected argument"]);
    launch(&desk, "second.exe", "--help").expect(0, &["--mods", "--dev"]);
}

#[test]
fn development_tools_are_off_unless_asked_for() {
    let desk = greeter();
    desk.run("pack game -o plain.exe").expect(0, &[]);
    launch(&desk, "plain.exe", "--headless --frames 1 --inspect").expect(2, &["add --dev"]);
    launch(&desk, "plain.exe", "--headless --frames 1 --inspect --dev").expect(0, &["hello there"]);
    desk.run("pack game -o dev.exe --dev").expect(0, &[]);
    launch(&desk, "dev.exe", "--headless --frames 1 --inspect").expect(0, &["hello there"]);
}

#[test]
fn a_packed_game_loads_mods_from_inside_beside_and_as_asked() {
    let desk = greeter();
    for place in ["game/mods/inner", "zipped", "out/mods/beside", "extra/asked"] {
        let id = place.rsplit('/').next().unwrap();
        desk.write(&format!("{place}/mod.toml"), format!("id = '{id}'\nversion = '1.0.0'\ngame = 'game'"));
        desk.write(&format!("{place}/main.lua"), format!("print('{id} is on')"));
    }
    desk.run("pack zipped -o a.exe").expect(1, &["only as a .zip"]);
    desk.run("pack zipped -o game/mods/zipped.zip").expect(0, &[]);
    desk.run("pack game -o out/a.exe").expect(0, &[]);
    fs::remove_dir_all(desk.path("game")).unwrap();
    launch(&desk, "out/a.exe", "--headless --frames 1 --mods extra")
        .expect(0, &["inner is on", "zipped is on", "beside is on", "asked is on"]);
}

#[test]
fn only_what_players_need_is_packed_and_always_to_the_same_bytes() {
    let desk = greeter();
    let kept = ["LICENSE", "levels/test/a.json", "lib/words.lua", "main.lua", "speed_test.png"];
    let left_out = ".git/config .luarc.json .moonlet/types/a.lua main_test.lua lib/A_Spec.lua main_test.title.png \
                    main_test.title.diff.png tests/helper.lua mods/a/spec/b.lua main.lua~ lib/Thumbs.db old.zip bug.rec";
    for name in left_out.split(' ').chain(kept).filter(|name| !desk.path("game").join(name).exists()) {
        desk.write(&format!("game/{name}"), "");
    }
    let pack = |name: &str| {
        desk.run(&format!("pack game -o game/{name}")).expect(0, &[]);
        bytes(&desk, &format!("game/{name}"))
    };
    let first = [pack("a.zip"), pack("a.exe")];
    desk.write("game/main.lua", GREETER);
    assert!(first == [pack("a.zip"), pack("a.exe")] && first[1] == pack("b.exe"));
    assert_eq!(names_in(&desk, "game/a.zip"), kept);
    desk.run("run game/a.zip --headless --frames 1").expect(0, &["hello there"]);
    desk.run("pack game/a.zip -o again.zip").expect(0, &[]);
    assert!(bytes(&desk, "again.zip") == first[0]);
}

#[cfg(unix)]
#[test]
fn links_are_followed_only_within_the_game() {
    let desk = greeter();
    desk.write("private/key.txt", "secret");
    for (target, link) in [("../private", "out"), ("../private/key.txt", "key"), ("..", "lib/up"), ("lib", "alias")] {
        std::os::unix::fs::symlink(target, desk.path("game").join(link)).unwrap();
    }
    desk.run("pack game -o a.zip").expect(0, &["out is left out", "key is left out", "lib/up is left out"]);
    assert_eq!(names_in(&desk, "a.zip"), ["alias/words.lua", "lib/words.lua", "main.lua"]);
}

#[test]
fn a_lone_script_is_packed_with_what_it_could_load() {
    let desk = greeter();
    desk.write("game/solo.lua", "print('solo says ' .. require('lib.words').hello)");
    desk.write("game/taxes.pdf", "");
    desk.run("pack game/solo.lua -o a.zip").expect(0, &["solo.lua\n", "lib/words.lua\n"]);
    assert_eq!(names_in(&desk, "a.zip"), ["lib/words.lua", "main.lua"]);
    desk.run("run a.zip --headless --frames 1").expect(0, &["solo says hello there"]);
}

#[test]
fn every_bundled_game_packs_and_plays() {
    let desk = Desk::new();
    for game in fs::read_dir(repository().join("scripts/games")).unwrap() {
        desk.run(&format!("pack {} -o a.exe", game.unwrap().file_name().display())).expect(0, &[]);
        assert_eq!(launch(&desk, "a.exe", "--headless --frames 30").expect(0, &[]).err, "");
    }
}

#[test]
fn a_refusal_leaves_every_file_as_it_was() {
    let desk = greeter();
    desk.write("out", "old");
    desk.run("pack game -o game/main.lua").expect(1, &["would replace the game's own main.lua"]);
    desk.run("pack game -o game").expect(1, &["must be a file"]);
    desk.run("pack game -o out --base out").expect(1, &["out: this is not an executable"]);
    desk.run("pack game -o a.zip --dev").expect(1, &["not for a zip"]);
    desk.write("game/tests/helper.lua", "");
    desk.write("game/lib/words.lua", "require('tests.helper')");
    desk.run("pack game -o out").expect(1, &["does not load", "lib/words.lua:1"]);
    assert_eq!((desk.read("out"), desk.read("game/main.lua")), ("old".into(), GREETER.into()));
    assert_eq!(fs::read_dir(desk.path("")).unwrap().count(), 2);
}

#[test]
fn packing_on_a_packed_base_replaces_its_game() {
    let desk = greeter();
    desk.run("pack dodge -o dodge.exe --dev").expect(0, &[]);
    desk.run("pack game -o a.exe --base dodge.exe").expect(0, &[]);
    desk.run("pack game -o b.exe").expect(0, &[]);
    assert!(bytes(&desk, "a.exe") == bytes(&desk, "b.exe"));
}

/// The bases here are only headers and a mark.
#[test]
fn a_base_is_checked_and_treated_as_its_platform_needs() {
    let desk = greeter();
    let mark = |format: u8| [MARK.0, &[format, 0, 0, 0], b"0.0.1", &[0; 35]].concat();
    let pack = |base: &[&[u8]]| {
        desk.write("base", base.concat());
        desk.run("pack game -o out --base base")
    };
    pack(&[b"\x7fELF", &[0; 100]]).expect(1, &["base: this executable is not Moonlet"]);
    pack(&[b"\x7fELF", &mark(0)]).expect(1, &["this Moonlet, 0.0.1, is too old"]);

    pack(&[b"\xcf\xfa\xed\xfe", &mark(2)]).expect(0, &["the base is Moonlet 0.0.1"]);
    assert!(bytes(&desk, "out").starts_with(&bytes(&desk, "base")), "a signed executable must not change");

    let (subsystem, certificates) = (0x58 + 68, 0x58 + 144);
    let mut header = [b"MZ", &[0; 0x3a][..], b"\x40\0\0\0PE\0\0", &[0; 20], b"\x0b\x02", &[0; 238]].concat();
    (header[subsystem], header[certificates]) = (3, 9);
    pack(&[&header, &mark(1)]).expect(0, &["ends in .exe"]);
    assert_eq!([subsystem, certificates].map(|at| bytes(&desk, "out")[at]), [2, 0]);
}

#[test]
fn the_executable_has_one_mark() {
    assert_eq!(moonlet().windows(MARK.1).filter(|bytes| bytes[0] == MARK.0[0] && *bytes == MARK.0).count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_that_is_cut_short_or_damaged_says_so() {
    let desk = greeter();
    desk.run("pack game -o whole").expect(0, &[]);
    let whole = bytes(&desk, "whole");
    install(&desk, "signed", &[&whole[..], b"a signature"].concat());
    play(&desk, "signed").expect(0, &["hello there"]);
    for length in [whole.len() - 1, moonlet().len()] {
        install(&desk, "cut", &whole[..length]);
        play(&desk, "cut").expect(1, &["cut: the game in this file is cut short"]);
    }
    for from_end in [1, 20, 24, 25, 32, 40] {
        let mut damaged = whole.clone();
        damaged[whole.len() - from_end] ^= 0x80;
        install(&desk, "damaged", &damaged);
        play(&desk, "damaged").expect(1, &["the game in this file is damaged"]);
    }
}

/// Never change these files: add one for each new format.
#[cfg(unix)]
#[test]
fn every_format_still_opens_and_a_newer_one_is_named() {
    let desk = Desk::new();
    let fixtures = files_under(&repository().join("tests/fixtures/packed"), ".payload");
    let mut packed = Vec::new();
    for fixture in fixtures {
        packed = [moonlet(), fs::read(fixture).unwrap()].concat();
        install(&desk, "old", &packed);
        play(&desk, "old").expect(0, &["hello there"]);
    }
    let format = packed.len() - 16;
    packed[format] = 200;
    install(&desk, "new", &packed);
    play(&desk, "new").expect(1, &["needs a newer Moonlet", "format 200"]);
}

#[test]
fn the_package_holds_all_that_the_build_reads() {
    let mut list = Command::new(env!("CARGO"));
    list.args(["package", "--list", "--allow-dirty", "--offline"]).current_dir(repository());
    let listed = Running::start(&mut list).finish().expect(0, &["Cargo.lock"]).out.replace('\\', "/");
    let mut needed: Vec<_> =
        ["engine", "scripts", "shaders"].iter().flat_map(|part| files_under(&repository().join(part), "")).collect();
    for source in files_under(&repository().join("engine"), ".rs") {
        let text = fs::read_to_string(&source).unwrap();
        for call in
            ["include_str!(\"", "include_bytes!(\"", "include_dir!(\""].iter().flat_map(|call| text.split(call).skip(1))
        {
            let path = call.split('"').next().unwrap().replace("$CARGO_MANIFEST_DIR", env!("CARGO_MANIFEST_DIR"));
            let path = source.parent().unwrap().join(path);
            needed.extend(if path.is_dir() { files_under(&path, "") } else { vec![path] });
        }
    }
    let top = repository().canonicalize().unwrap();
    for file in needed {
        let path = file.canonicalize().unwrap().strip_prefix(&top).unwrap().to_string_lossy().replace('\\', "/");
        assert!(listed.lines().any(|line| line == path), "`include` in Cargo.toml leaves out {path}");
    }
}

#[test]
fn a_new_mod_names_its_game_and_passes_its_test() {
    let desk = greeter();
    let cases = [
        ("Big+Guns", "", "id = \"big_guns\""),
        ("moon", "--game clicker", "\ngame = \"clicker\""),
        ("far/away", "--game game/main.lua", "\ngame = \"../../game\""),
        ("game/mods/near", "--game game", "\ngame = \"../../../game\""),
    ];
    for (name, flags, line) in cases {
        desk.run(&format!("new {name} --mod {flags}")).expect(0, &["--mods ."]);
        assert!(desk.read(&format!("{name}/mod.toml")).contains(line), "{name}");
        desk.run(&format!("check {name}")).expect(0, &[]);
        desk.run(&format!("test {name}")).expect(0, &[" 0 failed"]);
    }
    desk.run("new lost --mod --game nowhere").expect(1, &["nowhere: no such"]);
    assert!(!desk.path("lost").exists());
}

#[test]
fn types_refreshes_the_annotations_and_keeps_what_is_the_users() {
    let desk = Desk::new();
    desk.run("new game").expect(0, &[]);
    let (annotations, settings) = (desk.read("game/.moonlet/types/game.lua"), desk.read("game/.luarc.json"));
    assert!(settings.contains(".moonlet/types") && settings.contains("LuaJIT"));
    desk.write("game/.moonlet/types/retired.lua", &annotations);
    desk.write("game/.moonlet/types/game.lua", "old");
    desk.write("game/.moonlet/types/mine.lua", "mine");
    desk.write("game/.luarc.json", format!("// Mine.\n{settings}"));
    desk.run("types game").expect(0, &[]);
    assert_eq!(desk.read("game/.moonlet/types/game.lua"), annotations);
    assert!(
        !desk.path("game/.moonlet/types/retired.lua").exists() && desk.path("game/.moonlet/types/mine.lua").exists()
    );
    assert!(desk.read("game/.luarc.json").starts_with("// Mine."));
    desk.run("types nowhere").expect(1, &["nowhere: no such folder"]);
}

#[test]
fn types_adds_itself_to_other_settings_or_says_how() {
    let desk = Desk::new();
    let amended = |settings: &str| {
        desk.write(".luarc.json", settings);
        desk.run("types").expect(0, &[]);
        desk.read(".luarc.json").replace([' ', '\n'], "")
    };
    assert_eq!(
        amended("\u{feff}{ \"workspace.library\": [\"lib\"],\r\n\"runtime\": { \"version\": \"Lua5.1\" } }"),
        r#"{"workspace.library":["lib",".moonlet/types"],"runtime":{"version":"Lua5.1"}}"#
    );
    assert_eq!(
        amended(r#"{ "workspace": { "ignoreDir": [] } }"#),
        r#"{"workspace":{"ignoreDir":[],"library":[".moonlet/types"]},"runtime":{"version":"LuaJIT"}}"#
    );
    assert_eq!(amended("{/*mine*/}"), "{/*mine*/}");
    desk.run("types").expect(0, &["add \".moonlet/types\" to its workspace.library"]);
}

use crate::support::{Desk, Running, png};

#[test]
fn help_and_version_succeed_and_wrong_usage_exits_with_2() {
    let desk = Desk::new();
    desk.run("--version").expect(0, &[concat!("moonlet ", env!("CARGO_PKG_VERSION"))]);
    desk.run("run --help").expect(0, &["--headless", "--frames", "--seed", "--screenshot", "--save-dir"]);
    for wrong in ["run", "jump", "run dodge --frames -1", "run dodge --seed x", "test --fast", "new"] {
        desk.run(wrong).expect(2, &["error"]);
    }
}

#[test]
fn with_no_display_run_points_to_headless() {
    for command in ["run dodge", ""] {
        Desk::new().run(command).expect(1, &["no display", "--headless"]);
    }
}

#[test]
fn a_bundled_game_plays_from_any_folder_and_leaves_nothing_there() {
    let desk = Desk::new();
    assert_eq!(desk.run("run dodge --headless --frames 600").expect(0, &[]).err, "");
    assert_eq!(std::fs::read_dir(desk.path("")).unwrap().count(), 0);
    desk.run("run doge --headless").expect(1, &["did you mean 'dodge'?"]);
}

#[test]
fn a_game_is_a_file_or_a_folder_of_any_name() {
    let desk = Desk::new();
    desk.write("Jeux d'été/Main.lua", "print('folder')");
    desk.write("one.lua", "print('file', 1, nil)");
    desk.write("empty/notes.txt", "");
    Running::start(desk.command("run --headless --frames 1").arg("Jeux d'été")).finish().expect(0, &["folder"]);
    assert_eq!(desk.run("run one.lua --headless --frames 1").expect(0, &[]).out, "file\t1\tnil\n");
    desk.run("run empty --headless --frames 1").expect(1, &["empty: this folder has no main.lua"]);
    desk.run("run empty/notes.txt --headless --frames 1").expect(1, &["a game is a .lua file"]);
}

#[test]
fn frames_counts_ticks_and_quit_ends_sooner() {
    let desk = Desk::with_game(
        "moon.system('a', { run = function() print(moon.frame()) if moon.frame() == 3 then moon.quit() end end })
         moon.system('b', { phase = 'draw', run = function() print('draw') end })",
    );
    assert_eq!(desk.run("run game --headless --frames 2").expect(0, &[]).out, "1\ndraw\n2\ndraw\n");
    assert_eq!(desk.run("run game --headless").expect(0, &[]).out.lines().count(), 6);
}

#[test]
fn a_seed_gives_the_same_run_every_time_down_to_the_order_of_pairs() {
    let desk = Desk::with_game(
        "math.randomseed(os.time())
         moon.game { start = function()
           local set, keys = {}, {}
           for index = 1, 300 do set['a long key with a number in it: ' .. math.random(1e6) .. ' and more'], set[index * 1.5] = 1, 1 end
           for key in pairs(set) do keys[#keys + 1] = key end
           print(table.concat(keys, ','))
         end }",
    );
    let [a, b, c] =
        [7, 7, 8].map(|seed| desk.run(&format!("run game --headless --frames 1 --seed {seed}")).expect(0, &[]).out);
    assert!(a == b && a != c && a.len() > 10_000);
}

#[test]
fn a_screenshot_is_the_last_frame_at_the_games_size() {
    let desk = Desk::with_game(
        "moon.game { width = 40, height = 30, background = '#102030', start = function()
           moon.spawn(moon.Transform { y = 15 }, moon.Sprite { image = 'art\\\\Dot.png' })
         end }
         moon.system('move', { query = { moon.Transform }, each = function(_, at) at.x = at.x + 10 end })",
    );
    desk.write("game/art/dot.png", png([255, 128, 0, 255], 4));
    desk.run("run game --headless --frames 3 --screenshot out/shot.png").expect(0, &["letter case"]);
    let shot = image::open(desk.path("out/shot.png")).unwrap().into_rgb8();
    assert_eq!((shot.dimensions(), shot[(30, 15)].0, shot[(20, 15)].0), ((40, 30), [255, 128, 0], [16, 32, 48]));
    desk.run("run game --headless --frames 1 --screenshot game/main.lua/x.png")
        .expect(1, &["cannot write the screenshot"]);
}

#[test]
fn a_script_error_has_its_file_line_source_and_stack_once_and_play_goes_on() {
    let desk = Desk::with_game(
        "local enemy = require('enemy')\nmoon.system('ai', { run = function() enemy.think() end })
         moon.system('rest', { run = function() print(moon.frame()) end })",
    );
    desk.write("game/enemy.lua", "return { think = function()\n  local speed = nil * 2\nend }");
    let texts =
        ["enemy.lua:2: attempt to perform arithmetic", "2 | local speed = nil * 2", "at main.lua:2", "System 'ai'"];
    let finished = desk.run("run game --headless --frames 3").expect(1, &texts);
    assert_eq!((finished.out.as_str(), finished.err.matches("error:").count()), ("1\n2\n3\n", 1));

    desk.write("game/enemy.lua", "return {\n\nthink = }");
    desk.run("run game --headless --frames 3").expect(1, &["enemy.lua:3:"]);
    desk.write("game/enemy.lua", "moon.assets.image('shipp.png')");
    desk.write("game/ship.png", png([0; 4], 1));
    desk.run("run game --headless --frames 3").expect(1, &["enemy.lua:1: shipp.png", "did you mean 'ship.png'?"]);
}

#[test]
fn error_text_cannot_steer_the_terminal() {
    let desk = Desk::with_game(r"error('\27[2J\255 bad')");
    assert!(!desk.run("run game --headless --frames 1").expect(1, &[r"\x1b[2J"]).err.contains('\x1b'));
}

#[test]
fn an_endless_loop_is_stopped_with_the_default_limit() {
    let desk = Desk::with_game("local n = 0\nwhile true do n = n + 1 end");
    desk.run("run game --headless --frames 1").expect(1, &["main.lua:2: stopped after running for 2 s"]);
}

#[test]
fn test_reports_each_failure_and_ends_with_the_counts() {
    let desk = Desk::with_game("moon.system('bad', { run = function() error('in the game') end })");
    desk.write(
        "game/tests/a_spec.lua",
        "describe('outer', function()
           local log = ''
           before_each(function() log = log .. '<' end)
           after_each(function() log = log .. '>' end)
           it('differs', function() assert.same({ a = { 1, 2 }, b = 0.3 }, { a = { 1, 3 }, b = 0.1 + 0.2 }) end)
           it('has a broken game', function() moon.test.start() moon.test.frames(1) end)
           it('leaks a global', function() leaked = true end)
           describe('inner', function()
             before_each(function() log = log .. '(' end)
             it('passes', function() assert.equal('<><><><(', log) assert.is_nil(leaked) end)
           end)
         end)",
    );
    desk.write("game/b_test.lua", "it('never runs', function() end) (");
    let texts = [
        "a_spec.lua:5:",
        "at .a[2]: expected 2, got 3",
        "at .b: expected 0.3, got 0.30000000000000004",
        "main.lua:1: in the game",
        "ok    outer inner passes",
        "b_test.lua:1:",
    ];
    assert!(desk.run("test").expect(1, &texts).out.ends_with("\n2 passed, 3 failed\n"));
    desk.run("test game/tests --filter leaks").expect(0, &["1 passed, 0 failed"]);
    desk.run("test game/tests --filter nothing").expect(1, &["no tests found"]);
    Desk::new().run("test").expect(1, &["no tests found"]);
    desk.run("test missing").expect(1, &["missing"]);
}

#[test]
fn a_test_file_sees_the_running_games_modules() {
    let desk = Desk::with_game("local model = require('model') moon.system('s', { run = model.update })");
    desk.write(
        "game/model.lua",
        "local M = { n = 0, Tag = moon.component('Tag') } function M.update() M.n = M.n + 1 end return M",
    );
    let test = "it('counts', function() moon.test.start() moon.test.frames(2) assert.equal(2, model.n) moon.spawn(model.Tag) end)";
    desk.write("game/model_test.lua", format!("local model = require('model') {test} {test}"));
    desk.run("test").expect(0, &["2 passed, 0 failed"]);
}

#[test]
fn new_writes_a_game_that_plays_and_passes_its_test_and_overwrites_nothing() {
    let desk = Desk::new();
    let name = if cfg!(unix) { "Bob's \"big\" \\ game" } else { "Bob's game" };
    let run = |arguments: &str| Running::start(desk.command(arguments).arg(name)).finish();
    run("new").expect(0, &["moonlet run"]);
    run("run --headless --frames 300").expect(0, &[]);
    run("test").expect(0, &[" 0 failed"]);
    assert!(desk.read(&format!("{name}/.moonlet/types/entities.lua")).contains("function moon.spawn"));
    desk.write(&format!("{name}/main.lua"), "mine");
    run("new").expect(1, &["exists already"]);
    assert_eq!(desk.read(&format!("{name}/main.lua")), "mine");
}

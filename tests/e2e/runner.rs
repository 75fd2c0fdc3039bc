//! `moonlet test`: its flags, its output, and the layouts of libraries that were written for busted.

use std::collections::BTreeSet;

use crate::support::Desk;

fn desk_with(files: &[(&str, &str)]) -> Desk {
    let desk = Desk::new();
    files.iter().for_each(|(name, text)| desk.write(name, text));
    desk
}

#[test]
fn hooks_run_in_busteds_order_and_pending_tests_are_counted_apart() {
    let spec = "local function say(text) return function() print(text) end end
        describe('a', function()
          lazy_setup(say 'lazy') setup(say 'setup') teardown(say 'teardown') lazy_teardown(say 'lazy down')
          before_each(say 'before') after_each(say 'after')
          it('one', function() finally(say 'finally') end)
          context('b', function() print('body') after_each(say 'inner') spec('two', function() pending('why') error() end) end)
          pending('three', error)
        end)
        describe('idle', function() lazy_setup(error) lazy_teardown(error) it('four') end)";
    let expected = "a_spec.lua|setup|lazy|before|finally|after|ok    a one|body|before|inner|after|skip  a b two|why|\
        skip  a three|lazy down|teardown|skip  idle four|3 pending|1 passed, 0 failed";
    let out = desk_with(&[("a_spec.lua", spec)]).run("test").expect(0, &[]).out;
    assert_eq!(out.lines().map(str::trim).collect::<Vec<_>>().join("|"), expected);
}

#[test]
fn a_broken_block_fails_alone_and_is_told_what_to_do() {
    let spec = "describe('a', function() it('never', print) error('in the body') end)
        describe('b', function() setup(function() moon.spawn() end) teardown(function() print('tidied') end) it('never', print) end)
        describe('c', function() setup(function() moon.test.start() end) end)
        describe('d', function() after_each(function() error('afterwards') end) it('pends', function() pending() end) end)
        it('reads', function() io.open('x') end)
        it('passes', function() own = 1 end)";
    let texts = [
        "a_spec.lua:1: in the body",
        "FAIL  b (setup)",
        "Move this line into `before_each`",
        "tidied",
        "a_spec.lua:3: moon.test.start can be called only",
        "afterwards",
        "which has no `io`",
        "\n1 passed, 5 failed\n",
    ];
    desk_with(&[("a_spec.lua", spec)]).run("test").expect(1, &texts);
}

#[test]
fn a_library_finds_its_modules_and_its_settings() {
    let spec = "it('loads', function() assert.same({ 1, 2, 3, 4, 5 }, { require 'a', require 'b', require 'c', require 'spec.d', helped }) end)
        it('is #slow', error)";
    let settings = "return { _all = { lpath = './odd/?.lua' }, default = { helper = 'spec/help.lua', ['exclude-tags'] = 'slow' } }";
    let desk = desk_with(&[
        ("lib/.busted", settings),
        ("lib/src/a.lua", "return 1"),
        ("lib/lua/b/init.lua", "return 2"),
        ("lib/odd/c.lua", "return 3"),
        ("lib/spec/d.lua", "return 4"),
        ("lib/spec/help.lua", "helped = assert.is_number(5)"),
        ("lib/spec/unit/a_spec.lua", spec),
    ]);
    for path in [".", "lib", "lib/spec", "lib/spec/unit", "lib/spec/unit/a_spec.lua"] {
        desk.run(&format!("test {path}")).expect(0, &["1 passed, 0 failed"]);
    }
    desk.run("test --tags slow").expect(1, &["0 passed, 1 failed"]);
}

#[test]
fn filters_and_tags_choose_tests() {
    let spec = "describe('a #x', function() it('one', print) it('two #y', print) end) it('50% #xy', print)";
    let desk = desk_with(&[("a_spec.lua", spec)]);
    let runs =
        [("--filter %", 1), ("--filter one --filter two", 2), ("--tags x", 2), ("--tags y,xy --exclude-tags x", 1)];
    for (flags, count) in runs {
        desk.run(&format!("test {flags}")).expect(0, &[&format!("{count} passed")]);
    }
    desk.run("test --tags z").expect(1, &["no tests found"]);
}

#[test]
fn output_keeps_the_order_of_the_files_whichever_ends_first() {
    let slow = "it('slow', function() print('a') local t = moon.test.stopwatch() repeat until moon.test.stopwatch() > t + 0.5 end)";
    let desk = desk_with(&[("a_test.lua", slow), ("b_test.lua", "it('quick', function() print('b') end)")]);
    let expected = "a_test.lua\na\n  ok    slow\nb_test.lua\nb\n  ok    quick\n2 passed, 0 failed\n";
    assert_eq!(desk.run("test --jobs 2").expect(0, &[]).out, expected);
}

#[test]
fn a_test_that_hangs_or_fills_the_memory_fails_alone() {
    let around =
        |body: &str| format!("pending('p') it('before', print) it('bad', function() {body} end) it('after', print)");
    let desk = desk_with(&[
        ("a_test.lua", &around("moon.test.timeout(0.1) while true do end")),
        ("b_test.lua", &around("moon.test.timeout(0.1) while true do pcall(moon.test.frames) end")),
        ("c_test.lua", &around("moon.test.timeout(1) string.find(('a'):rep(4e6), ('a'):rep(2e6) .. 'b', 1, true)")),
        ("d_test.lua", &around("moon.test.start() local t = {} while true do t[#t + 1] = ('x'):rep(1e5) .. #t end")),
        ("main.lua", "moon.game { limits = { memory_mb = 16, seconds = 60 } }"),
    ]);
    let texts =
        ["a_test.lua:1: stopped after", "inside a built-in", "out of memory", "\n4 pending\n8 passed, 4 failed\n"];
    desk.run("test").expect(1, &texts);
}

#[test]
fn shards_share_out_every_file_once_in_whatever_order_they_are_named() {
    let desk = Desk::new();
    for name in ["a/1", "a/2", "a/3", "b/4", "b/5"] {
        desk.write(&format!("{name}_test.lua"), format!("it('{name}', print)"));
    }
    let passed = |arguments: String| -> Vec<String> {
        desk.run(&arguments).expect(0, &[]).out.lines().filter(|line| line.contains("  ok")).map(String::from).collect()
    };
    for count in [1, 3, 6] {
        let shares: Vec<_> = (1..=count).map(|index| passed(format!("test a b --shard {index}/{count}"))).collect();
        assert_eq!((shares.concat().len(), BTreeSet::from_iter(shares.concat()).len()), (5, 5));
        assert_eq!(shares[0], passed(format!("test b a --shard 1/{count}")));
    }
    for wrong in ["--shard 0/2", "--shard 3/2", "--shard 1", "--shard 1/0", "--shard a/b", "--jobs 0"] {
        desk.run(&format!("test {wrong}")).expect(2, &[]);
    }
}

#[test]
fn junit_keeps_any_text_as_text() {
    let spec = r#"it('<a b="c">&\n\27\255é', function() print(']]></system-out>\0') error('</failure>\r\239\191\191', 0) end)
        it('passes', print) pending('waits')"#;
    let desk = desk_with(&[("a&b_test.lua", spec)]);
    desk.run("test --junit out/report.xml").expect(1, &[]);
    let text = desk.read("out/report.xml");
    let document = roxmltree::Document::parse(&text).unwrap();
    let first = |name: &str| document.descendants().find(|node| node.has_tag_name(name)).unwrap();
    let counts = ["tests", "failures", "skipped"].map(|name| first("testsuites").attribute(name).unwrap());
    assert_eq!(counts, ["3", "1", "1"]);
    assert_eq!(first("testsuite").attribute("name"), Some("a&b_test.lua"));
    assert_eq!(first("testcase").attribute("name"), Some("<a b=\"c\">&\n\\x1b\u{fffd}é"));
    assert_eq!(first("system-out").text(), Some("]]></system-out>\\x00\n"));
    assert!(first("failure").text().unwrap().contains("</failure>\r\\u{ffff}"));
    desk.run("test --filter passes --junit out").expect(1, &["cannot write out", "1 passed, 0 failed"]);
}

#[test]
fn mods_come_from_each_folder_that_is_named() {
    let test = "it('has both', function() moon.test.start() assert(moon.signals.a and moon.signals.b) end)";
    let desk = desk_with(&[("game/main.lua", ""), ("game/a_test.lua", test)]);
    for id in ["a", "b"] {
        desk.write(&format!("{id}s/{id}/mod.toml"), format!("id = '{id}'\nversion = '1.0.0'"));
        desk.write(&format!("{id}s/{id}/main.lua"), format!("moon.signal('{id}', 1)"));
    }
    desk.run("test game --mods as --mods bs").expect(0, &["1 passed"]);
    desk.run("test game --mods as").expect(1, &["1 failed"]);
    desk.run("test game --mods nowhere").expect(1, &["nowhere"]);
}

#[test]
fn a_spy_and_a_compiled_loop_follow_a_module_to_each_new_game() {
    let test = "local model = require('model')
        local function sum() local total = 0 for _ = 1, 1000 do total = total + model.n end return total end
        sum()
        for ticks = 1, 3 do
          it('counts', function()
            spy.on(model, 'update') moon.test.start() moon.test.frames(ticks)
            assert.equal(1000 * ticks, sum()) assert.spy(model.update).was.called(ticks)
          end)
        end";
    let desk = desk_with(&[
        ("main.lua", "local model = require('model') moon.system('s', { run = function() model.update() end })"),
        ("model.lua", "local M = { n = 0 } function M.update() M.n = M.n + 1 end return M"),
        ("a_test.lua", test),
    ]);
    desk.run("test").expect(0, &["3 passed"]);
}

#[test]
fn watch_runs_again_for_an_edited_module_and_a_new_test() {
    let desk = desk_with(&[
        ("game/main.lua", ""),
        ("game/model.lua", "return 1"),
        ("game/tests/a_test.lua", "it('a', function() assert.equal(22, require('model')) end)"),
    ]);
    let mut watch = desk.start("test game/tests --watch");
    watch.wait_for("0 passed, 1 failed");
    desk.write("game/model.lua", "return 22");
    watch.wait_for("1 passed, 0 failed");
    desk.write("game/tests/b_test.lua", "it('b', print)");
    watch.wait_for("2 passed, 0 failed");
}

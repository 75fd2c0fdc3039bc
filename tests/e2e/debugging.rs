//! The log, the overlay and `moonlet inspect`, from outside.

use std::process::Command;

use crate::support::{Desk, Running};

#[test]
fn entries_go_to_standard_error_unless_a_sink_takes_them() {
    let body = "start = function() moon.log.warn('ai', 'lost \\27[2J', { hp = 1 }) moon.log.debug('ai', 'unsaid') end";
    let finished = Desk::with_game(&format!("moon.game {{ {body} }}")).run("run game --headless --frames 1");
    assert_eq!(finished.expect(0, &[]).err, "[frame 0, 0.00 s] warn ai: lost \\x1b[2J { hp = 1 }\n");
    let sunk = format!("moon.game {{ log = {{ sink = function(entry) print(entry.level) end }}, {body} }}");
    let finished = Desk::with_game(&sunk).run("run game --headless --frames 1").expect(0, &[]);
    assert_eq!((finished.out.as_str(), finished.err.as_str()), ("warn\n", ""));
}

#[test]
fn an_overlay_that_starts_open_is_in_the_screenshot() {
    let desk = Desk::with_game("moon.game { background = '#ffffff', debug = { open = true, paused = true } }");
    desk.run("run game --headless --frames 2 --screenshot shot.png").expect(0, &[]);
    let shot = image::open(desk.path("shot.png")).unwrap().into_rgb8();
    assert!(shot[(12, 60)].0[0] < 64 && shot[(400, 300)].0 == [255; 3]);
}

#[test]
fn a_packed_game_has_the_log_and_none_of_the_tools() {
    let desk = Desk::with_game(
        "moon.debug.contributor('walls', { flags = { on = true }, hud = function() print('drawn') end })
         moon.game { debug = { open = true }, start = function()
           moon.debug.open() moon.debug.pause() moon.debug.set_flag('walls.on', false) moon.debug.stats.push('a', 2)
           print(moon.debug.available, moon.debug.is_open(), moon.inspect.snapshot(), #moon.inspect.systems())
           moon.log.info('stats', moon.debug.stats.average('a'))
         end }",
    );
    desk.run("pack game -o packed.exe").expect(0, &[]);
    let run = |arguments: &str| {
        let mut command = Command::new(desk.path("packed.exe"));
        command.args(arguments.split(' ')).env("XDG_DATA_HOME", desk.path("data"));
        Running::start(command.env("XDG_RUNTIME_DIR", desk.path(""))).finish()
    };
    assert_eq!(run("--headless --frames 2").expect(0, &["info stats: 2"]).out, "false\tfalse\tnil\t0\n");
    assert_ne!(run("--headless --frames 2 --inspect").code, Some(0));
}

#[cfg(unix)]
mod inspector {
    use std::fs;
    use std::io::{Read, Write};
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::net::UnixStream;
    use std::path::PathBuf;

    use serde_json::{Value, json};

    use crate::support::{Desk, Finished, Running, eventually};

    const GAME: &str = r#"
        local Enemy, Bag = moon.component("Enemy"), moon.component("Bag", { things = {} })
        local odd = { nan = 0 / 0, far = -1 / 0, bytes = "\0\255\"\\\n", [1.5] = print, [true] = 0.1 }
        odd.self = odd
        moon.signal("odd", odd)
        moon.game { limits = { seconds = 600 }, start = function()
          local deep = {}
          for _ = 1, 1000 do deep = { deep } end
          moon.spawn("bat", moon.Transform { x = 3, y = 4 }, Enemy, Bag { things = deep })
          for _ = 1, 1500 do moon.spawn() end
        end }
        moon.system("fail", { run = function() print("running") error("on purpose") end })"#;

    /// Each test's sockets are in its own desk.
    fn start(desk: &Desk, arguments: &str) -> Running {
        Running::start(desk.command(arguments).env("XDG_RUNTIME_DIR", desk.path("")))
    }

    fn play(desk: &Desk, arguments: &str) -> Running {
        let mut game = start(desk, &format!("run {arguments} --headless --inspect"));
        game.wait_for("running");
        game
    }

    fn inspect(desk: &Desk, arguments: &str) -> Finished {
        start(desk, &format!("inspect {arguments}")).finish()
    }

    #[track_caller]
    fn ask(desk: &Desk, arguments: &str) -> Value {
        serde_json::from_str(&inspect(desk, &format!("--timeout 60 {arguments}")).expect(0, &[]).out).unwrap()
    }

    fn socket(desk: &Desk, game: &Running) -> PathBuf {
        desk.path(&format!("moonlet/{}.game", game.id()))
    }

    #[test]
    fn each_query_is_answered_in_json_in_real_time_and_flat_out() {
        for clock in ["", "--frames 4000000000"] {
            let desk = Desk::with_game(GAME);
            let _game = play(&desk, &format!("game {clock}"));
            let snapshot = ask(&desk, "");
            assert_eq!(snapshot["counts"]["entities"], 1501);
            assert_eq!(snapshot["errors"][0]["message"], "main.lua:12: on purpose");
            assert_eq!(
                (ask(&desk, "errors"), ask(&desk, "scenes")),
                (snapshot["errors"].clone(), snapshot["scenes"].clone())
            );
            assert_eq!(ask(&desk, "systems")[0]["enabled"], false);
            assert_eq!(ask(&desk, "log")[0]["level"], "error");
            let bat = ask(&desk, "entities --with Enemy")[0].clone();
            assert_eq!((&bat["name"], &bat["tags"]), (&json!("bat"), &json!(["Enemy"])));
            assert_eq!(ask(&desk, &format!("position {}", bat["id"])), json!({ "x": 3, "y": 4 }));
            assert_eq!((ask(&desk, "has bat Sprite"), ask(&desk, "component bat Sprite")), (false.into(), Value::Null));
            assert_eq!(ask(&desk, "component bat Enemy"), json!({}));
            assert!(ask(&desk, "entity bat")["data"]["Bag"].to_string().contains("[[\"<more>\"]]"));
            let odd = json!({
                "nan": "NaN", "far": "-Infinity", "bytes": "\0\u{fffd}\"\\\n", "1.5": "<a function>", "true": 0.1,
                "self": "<cycle>",
            });
            assert_eq!(ask(&desk, "signals")[0]["value"], odd);
            inspect(&desk, "entities --timeout 60").expect(0, &["1000 of 1501 entities"]);
            inspect(&desk, "entity cat --timeout 60").expect(1, &["there is no entity 'cat'"]);
            inspect(&desk, "has bat Enmy --timeout 60").expect(1, &["did you mean 'Enemy'"]);
        }
    }

    #[test]
    fn only_its_owner_can_open_the_socket_which_goes_with_the_game() {
        let desk = Desk::with_game(GAME);
        let game = play(&desk, "game");
        let file = socket(&desk, &game);
        let mode = |path: &PathBuf| fs::metadata(path).unwrap().mode() & 0o777;
        assert_eq!((mode(&desk.path("moonlet")), mode(&file)), (0o700, 0o600));
        game.signal(libc::SIGTERM);
        game.finish();
        assert!(!file.exists());
        fs::set_permissions(desk.path("moonlet"), fs::Permissions::from_mode(0o755)).unwrap();
        start(&desk, "run game --headless --inspect").finish().expect(1, &["a folder that only you can open"]);
    }

    #[test]
    fn one_of_several_games_is_chosen_and_a_killed_one_is_forgotten() {
        let desk = Desk::with_game(GAME);
        desk.write("other.lua", "moon.game { title = 'Other', debug = { paused = true } } print('running')");
        inspect(&desk, "").expect(1, &["no game is being inspected"]);
        let (first, second) = (play(&desk, "game"), play(&desk, "other.lua"));
        eventually("both games", || (ask(&desk, "games").as_array()?.len() == 2).then_some(()));
        inspect(&desk, "").expect(1, &["several games", "--game"]);
        inspect(&desk, "--game third").expect(1, &["'third' is not among"]);
        let paused = ask(&desk, &format!("--game {}", second.id()));
        assert_eq!((&paused["paused"], &paused["frame"]), (&json!(true), &json!(0)));
        assert_eq!(ask(&desk, "snapshot --game game")["title"], "Moonlet");
        let stale = socket(&desk, &first);
        drop(first);
        assert!(stale.exists());
        assert_eq!(ask(&desk, "")["title"], "Other");
        assert!(!stale.exists());
    }

    #[test]
    fn clients_that_are_slow_or_talk_nonsense_hold_nobody_up() {
        let desk = Desk::with_game(GAME);
        let game = play(&desk, "game");
        let connect = || UnixStream::connect(socket(&desk, &game)).unwrap();
        let mut silent = connect();
        for request in
            [&b"\xff\xfe\n"[..], b"{}\n", b"[]\n", b"[\"entity\"]\n", b"[\"has\",\"entity\",\"bat\"]\n", &[b'['; 4096]]
        {
            let (mut stream, mut answer) = (connect(), String::new());
            stream.write_all(request).unwrap();
            stream.read_to_string(&mut answer).unwrap();
            assert!(serde_json::from_str::<Value>(&answer).unwrap()["error"].is_string(), "{answer}");
        }
        connect().write_all(b"[\"entities\"]\n").unwrap();
        assert_eq!(ask(&desk, "errors").as_array().unwrap().len(), 1);
        let mut answer = String::new();
        silent.read_to_string(&mut answer).unwrap();
        assert!(answer.contains("took too long"));
    }

    #[test]
    fn a_game_that_is_stuck_or_suspended_times_out() {
        let desk = Desk::with_game(&GAME.replace("error(\"on purpose\")", "while true do end"));
        let game = play(&desk, "game");
        inspect(&desk, "--timeout 0.2").expect(1, &["did not answer within 0.2 s"]);
        game.signal(libc::SIGSTOP);
        inspect(&desk, "--timeout 0.2").expect(1, &["did not answer"]);
    }
}

//! A real window, under Xvfb and a window manager.

use std::process::Command;

use image::RgbImage;

use crate::support::{Desk, Running, eventually, png, repository};
use crate::xvfb::Xvfb;

struct Screen {
    display: String,
    _manager: Running,
    _server: Xvfb,
}

impl Screen {
    fn new() -> Self {
        let server = Xvfb::start();
        let display = server.display.clone();
        let manager = Running::start(Command::new("openbox").env("DISPLAY", &display));
        let screen = Self { display, _manager: manager, _server: server };
        eventually("a window manager", || screen.xdotool("get_num_desktops"));
        screen
    }

    fn xdotool(&self, arguments: &str) -> Option<String> {
        let output = Command::new("xdotool").env("DISPLAY", &self.display).args(arguments.split(' ')).output().unwrap();
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
    }

    fn send(&self, arguments: &str) {
        self.xdotool(arguments).unwrap_or_else(|| panic!("xdotool {arguments}"));
    }

    /// Starts a game, and gives its window's id once that has the focus.
    fn open(&self, command: &mut Command) -> (Running, String) {
        let game = Running::start(command.env("DISPLAY", &self.display));
        (game, eventually("a window", || self.xdotool("getactivewindow")))
    }

    /// What the X server shows of a window.
    fn look(&self, window: &str) -> Option<RgbImage> {
        let dump = Command::new("xwd")
            .args(["-silent", "-nobdrs", "-display", &self.display, "-id", window])
            .output()
            .unwrap()
            .stdout;
        let field = |index: usize| Some(u32::from_be_bytes(dump.get(4 * index..4 * index + 4)?.try_into().ok()?));
        let (start, row) = (field(0)? + 12 * field(19)?, field(12)?);
        Some(RgbImage::from_fn(field(4)?, field(5)?, |x, y| {
            let at = (start + y * row + x * 4) as usize;
            [dump[at + 2], dump[at + 1], dump[at]].into()
        }))
    }

    #[track_caller]
    fn see(&self, window: &str, what: &str, test: impl Fn(&RgbImage) -> bool) {
        eventually(what, || self.look(window).filter(&test));
    }
}

fn count(picture: &RgbImage, color: [u8; 3]) -> usize {
    picture.pixels().filter(|pixel| pixel.0 == color).count()
}

const ERROR_RED: [u8; 3] = [0xff, 0x6b, 0x6b];

#[test]
fn a_key_moves_the_ship_and_a_saved_edit_shows_at_once() {
    let (screen, desk) = (Screen::new(), Desk::new());
    desk.copy_from(&repository().join("scripts/games/dodge"), "dodge");
    let original = desk.read("dodge/main.lua");
    let probe = |color: &str| {
        format!(
            "{original}\nmoon.system('probe', {{ phase = 'draw', run = function()
               local x = moon.get(moon.find('player'), moon.Transform).x
               moon.draw.rect(x - 10, 300, 20, 20, '{color}')
             end }})
             moon.system('shield', {{ query = {{ moon.components.Rock }}, each = moon.destroy }})"
        )
    };
    desk.write("dodge/main.lua", probe("#ff00ff"));
    let (mut game, window) = screen.open(&mut desk.command("run dodge --screenshot last.png"));
    screen.see(&window, "the ship in the middle", |shot| shot[(shot.width() / 2, 310)].0 == [255, 0, 255]);

    let far_left = |shot: &RgbImage, color| (0..100).any(|x| shot[(x, 310)].0 == color);
    screen.send("keydown Left");
    screen.see(&window, "the ship at the left", |shot| far_left(shot, [255, 0, 255]));
    screen.send("keyup Left");

    desk.write("dodge/main.lua", probe("#00ff00") + " oops");
    game.wait_for("error: main.lua:");
    screen.see(&window, "the error over the old game", |shot| {
        count(shot, ERROR_RED) > 100 && far_left(shot, [255, 0, 255])
    });
    desk.write("dodge/main.lua", probe("#00ff00"));
    screen.see(&window, "the edit, with the ship where it was", |shot| {
        count(shot, ERROR_RED) < 100 && far_left(shot, [0, 255, 0])
    });

    screen.send("key alt+F4");
    game.finish().expect(0, &["Reloaded main.lua"]);
    assert!(far_left(&image::open(desk.path("last.png")).unwrap().into_rgb8(), [0, 255, 0]));
}

#[test]
fn the_game_is_letterboxed_through_every_change_of_window_and_can_always_be_closed() {
    let screen = Screen::new();
    let desk = Desk::with_game(
        "local clicks = moon.signal('clicks', 0, { persist = true })
         moon.game { width = 200, height = 100, background = '#2040c0', limits = { seconds = 3600 }, start = function() print('start ' .. clicks:get()) end }
         moon.system('input', { run = function()
           if moon.input.pressed('mouse_left') then clicks:set(clicks:get() + 1) print(('click %.0f %.0f'):format(moon.input.mouse())) end
           if moon.input.pressed('x') then clicks:set(50) print('hanging') while true do end end
         end })",
    );
    let (mut game, window) = screen.open(desk.command("run game").env("WINIT_X11_SCALE_FACTOR", "2"));
    let shows = |size: (u32, u32), area: usize| {
        screen.see(&window, &format!("{size:?}"), |shot| {
            shot.dimensions() == size && count(shot, [0x20, 0x40, 0xc0]) == area
        });
    };
    shows((400, 200), 400 * 200);
    screen.send(&format!("windowsize {window} 600 500"));
    shows((600, 500), 600 * 300);
    screen.send(&format!("mousemove --window {window} 150 250 click 1"));
    game.wait_for("click 50 50");

    screen.send(&format!("windowminimize --sync {window}"));
    screen.send(&format!("windowactivate --sync {window}"));
    shows((600, 500), 600 * 300);
    screen.send("key F11");
    shows((1400, 1000), 1400 * 700);
    for key in ["F5", "F6"] {
        screen.send(&format!("key {key}"));
        game.wait_for("start 1");
    }

    screen.send("key x");
    game.wait_for("hanging");
    screen.send("key alt+F4");
    game.finish().expect(1, &["still running"]);
    assert!(desk.read("data/moonlet/game/save.lua").contains("clicks = 50"));
}

#[test]
fn the_cabinet_previews_a_folders_games_and_a_hundred_launches_leave_memory_flat() {
    let (screen, desk) = (Screen::new(), Desk::new());
    desk.write("mine/broken/main.lua", "local = 1");
    desk.write(
        "mine/heavy/main.lua",
        "local launches, hoard = moon.signal('launches', 0, { persist = true }), {}
         moon.game { background = '#123456', thumbnail_time = 0.5, start = function()
           launches:set(launches:get() + 1)
           for index = 1, 10000 do hoard[index] = { moon.spawn(moon.Transform, moon.Sprite { image = 'a.png', visible = false }) } end
           print('launch ' .. launches:get() .. '.')
         end }
         moon.system('show', { phase = 'draw', run = function()
           moon.draw.image('a.png', -500, -500) moon.draw.text('Hello ' .. launches:get(), 0, 0)
           if moon.frame() == 30 then moon.draw.rect(0, 0, 800, 600, '#654321') end
           if launches:get() > 1 and moon.frame() > 0 then moon.quit() end
         end })",
    );
    desk.write("mine/heavy/a.png", png([9; 4], 512));
    let (mut cabinet, window) = screen.open(&mut desk.command("--games mine"));
    eventually("the last game's thumbnail", || {
        screen.send("key Down");
        screen.look(&window).filter(|shot| count(shot, [0x65, 0x43, 0x21]) > 100_000)
    });
    assert!(!desk.path("data").exists(), "a thumbnail touches no save");
    screen.send("key Return");
    cabinet.wait_for("launch 1.");
    screen.send("key F4");

    let resident = |cabinet: &Running| {
        let pages = std::fs::read_to_string(format!("/proc/{}/statm", cabinet.id())).unwrap();
        pages.split(' ').nth(1).unwrap().parse::<i64>().unwrap() * 4096
    };
    let mut early = 0;
    for launch in 2..=100 {
        // A key that arrives while the game is still there is the game's, so it may take several.
        let line = format!("launch {launch}.");
        eventually(&line, || screen.xdotool("key Return").filter(|_| cabinet.has_said(&line)));
        early = if launch == 20 { resident(&cabinet) } else { early };
    }
    // Keeping each launch's 10,000 entities and its picture would come to more than 200 MB.
    assert!(resident(&cabinet) - early < 30 << 20, "{early} became {}", resident(&cabinet));
    screen.send("key alt+F4");
    cabinet.finish().expect(0, &[]);
}

#[test]
fn a_missed_jump_is_rewound_played_again_on_save_and_replayed() {
    let (screen, desk) = (
        Screen::new(),
        Desk::with_game(
            "local JUMP = 10
             local height = moon.signal('height', 0)
             moon.game { replay = { rewind_seconds = 3600 } }
             moon.system('jump', { run = function()
               if moon.input.pressed('space') then height:set(height:get() + JUMP) print('up', height:get()) end
               if moon.input.pressed('p') then print('at', height:get()) end
             end })",
        ),
    );
    let (mut game, _) = screen.open(&mut desk.command("run game --record a.rec"));
    screen.send("key space");
    game.wait_for("up\t10");
    screen.send("key F7");
    game.wait_for("Rewound to 0.0 s");
    screen.send("key F8 space");
    game.wait_for("up\t10");
    desk.edit("game/main.lua", "JUMP = 10", "JUMP = 25");
    game.wait_for("again under the new code");
    screen.send("key p");
    game.wait_for("at\t25");
    screen.send("key alt+F4");
    assert_eq!(game.finish().expect(0, &[]).out, "up\t10\nup\t10\nat\t25\n");

    let windowed = Running::start(desk.command("run game --replay a.rec").env("DISPLAY", &screen.display)).finish();
    for replayed in [windowed, desk.run("run game --replay a.rec --headless")] {
        assert_eq!(replayed.expect(0, &[]).out, "up\t25\nat\t25\n");
    }
}

//! The tools as a window drives them, which Lua tests cannot: they keep their own clock, and record nothing.

use std::fs;

use serde_json::Value;

use crate::input::Event;
use crate::runtime::{Game, Runtime, STACK_BYTES};
use crate::save::Saves;

/// Places on the overlay's bar, over a game of the default size.
const BAR_Y: f64 = 577.0;
const TRACK_START: f64 = 100.0;

const GAME: &str = "
local presses = moon.signal('presses', 0)
moon.system('count', { run = function()
  for _, key in ipairs { 'space', 'period', 'mouse_left' } do
    presses:set(presses:get() + (moon.input.pressed(key) and 1 or 0))
  end
  if moon.frame() == stop_at then moon.debug.pause() end
end })";

struct Window(Runtime);

fn play(source: &str, development: bool, test: impl FnOnce(&mut Window) + Send + 'static) {
    let desk = tempfile::tempdir().unwrap();
    fs::write(desk.path().join("main.lua"), format!("{source}{GAME}")).unwrap();
    let mut game = Game::in_folder(desk.path(), "main.lua");
    game.development = development;
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let mut window = Window(Runtime::new(&game, Saves::in_memory()).unwrap());
        window.0.launch(1.0, 0.0);
        test(&mut window);
        assert!(!window.0.has_failed(), "{:?}", window.0.host.recent_log());
    });
    thread.unwrap().join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

impl Window {
    /// Gives the tick that the game is at after a frame in which some are due.
    fn frame(&mut self, due: u64) -> u64 {
        for _ in 0..self.0.begin_frame(due) {
            if !self.0.has_just_paused() {
                self.0.tick(0.0);
            }
        }
        while self.0.is_seeking() {
            self.0.begin_frame(0);
        }
        self.0.frame_between(0.5);
        self.0.host.log.borrow().now.0
    }

    fn key(&mut self, name: &str, down: bool) {
        self.0.input(Event::key(name, down).unwrap());
    }

    fn tap(&mut self, name: &str) {
        self.key(name, true);
        self.key(name, false);
    }

    fn presses(&self) -> Value {
        let answer: Value = serde_json::from_str(&self.0.script.inspect(&["signals".into()])).unwrap();
        answer["result"][0]["value"].clone()
    }
}

#[test]
fn the_manual_clock_pauses_and_steps_and_keeps_the_players_input_for_the_next_tick() {
    play("", true, |window| {
        window.tap("backquote");
        assert_eq!(window.frame(3), 3);
        window.tap("period");
        window.tap("space");
        assert_eq!((window.frame(3), window.presses()), (3, 0.into()));
        window.tap("period");
        assert_eq!((window.frame(0), window.frame(3), window.presses()), (4, 4, 1.into()));
        window.tap("backquote");
        window.tap("comma");
        assert_eq!((window.frame(3), window.presses()), (7, 1.into()));
    });
}

#[test]
fn a_script_pauses_on_its_very_tick_but_not_when_a_seek_runs_it_again() {
    play("stop_at = 2", true, |window| {
        assert_eq!(window.frame(5), 2);
        window.tap("comma");
        assert_eq!(window.frame(5), 7);
        window.0.host.timeline.borrow_mut().wanted = Some(4);
        assert_eq!((window.frame(0), window.frame(1)), (4, 5));
    });
}

#[test]
fn dragging_the_timeline_goes_both_ways_and_leaves_the_overlay_as_it_was() {
    play("", true, |window| {
        window.tap("backquote");
        window.frame(100);
        window.0.input(Event::Pointer([400.0, BAR_Y]));
        window.key("mouse_left", true);
        window.frame(0);
        assert!((20..80).contains(&window.frame(5)));
        for (x, tick) in [(TRACK_START, 0), (800.0, 100)] {
            window.0.input(Event::Pointer([x, 0.0]));
            window.frame(5);
            assert_eq!(window.frame(5), tick);
        }
        window.key("mouse_left", false);
        window.0.restart_game();
        assert_eq!((window.frame(5), window.presses()), (0, 0.into()));
        assert!(window.0.host.controls.open.get());
    });
}

#[test]
fn a_console_line_runs_while_paused_and_is_part_of_the_recording() {
    play("moon.game { debug = { open = true, paused = true } }", true, |window| {
        window.key("slash", true);
        window.0.input(Event::Text("/".into()));
        window.key("slash", false);
        window.0.input(Event::Text("moon.signals.presses:set(40)".into()));
        window.tap("enter");
        window.frame(1);
        assert!(window.0.input_requests().caret.is_some());
        window.tap("escape");
        assert_eq!((window.frame(1), window.presses()), (0, 40.into()));
        assert!(window.0.input_requests().caret.is_none());
        window.tap("comma");
        window.frame(10);
        window.0.host.timeline.borrow_mut().wanted = Some(5);
        assert_eq!((window.frame(0), window.presses()), (5, 40.into()));
    });
}

#[test]
fn a_packed_game_keeps_every_key_and_its_clock() {
    play("moon.game { debug = { open = true, paused = true } } stop_at = 1", false, |window| {
        window.tap("backquote");
        window.tap("period");
        window.0.console("moon.quit()");
        assert_eq!(window.frame(3), 3);
        assert!(!window.0.host.controls.open.get() && !window.0.has_quit());
    });
}

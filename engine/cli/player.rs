//! Plays games in a window. The window's events arrive on the main thread, and games run on another.

use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use super::run::wall_clock;
use super::stop::Stop;
use super::{Verdict, finish, start_script_thread};
use crate::audio::Audio;
use crate::gamepad::Gamepads;
use crate::input;
use crate::render::Presenter;
use crate::runtime::{Pacer, Runtime};
use crate::window::{Clipboard, Desktop, Event, Remote};

/// Bounds the frame rate where presenting does not wait for the display.
const SHORTEST_FRAME: Duration = Duration::from_millis(4);
const HIDDEN_FRAME: Duration = Duration::from_millis(16);

enum Message {
    Opened(Box<Result<Presenter, String>>),
    Window(Event),
}

/// The window and the devices, which outlast the games that are played on them.
pub struct Player {
    /// Set by the cabinet: the window keeps this size from game to game, and F4 leaves one.
    pub cabinet_size: Option<[u32; 2]>,
    window: Remote,
    messages: Receiver<Message>,
    stop: Stop,
    audio: Audio,
    gamepads: Gamepads,
    clipboard: Clipboard,
    /// Where text is being entered, in pixels.
    caret: Option<[f64; 4]>,
    presenter: Option<Presenter>,
    size: [u32; 2],
    focused: bool,
    leaving: bool,
}

/// Ends the event loop however the game's thread ends.
impl Drop for Player {
    fn drop(&mut self) {
        self.window.exit();
    }
}

/// Runs `work` on the game's thread, until it returns. The window opens when it first plays a game.
pub fn in_window(stop: &Stop, work: impl FnOnce(&mut Player) -> Verdict + Send + 'static) -> Verdict {
    let _drivers = Presenter::prepare();
    let desktop = Desktop::connect().map_err(|reason| {
        format!(
            "there is no display to open a window on ({reason}).\n\
             To run a game without one: moonlet run GAME --headless --frames 120 --screenshot shot.png"
        )
    })?;
    let (sender, messages) = mpsc::channel();
    let (window, game_stop) = (desktop.remote(), stop.clone());
    let thread = start_script_thread(move || work(&mut Player::new(window, messages, game_stop)));
    let shown = desktop.run(
        |window| drop(sender.send(Message::Opened(Presenter::new(window).into()))),
        |event| match event {
            Event::Close => stop.request(),
            Event::Ending => stop.flush(),
            event => drop(sender.send(Message::Window(event))),
        },
    );
    stop.request();
    let verdict = finish(thread);
    shown.and(verdict)
}

impl Player {
    fn new(window: Remote, messages: Receiver<Message>, stop: Stop) -> Self {
        let audio = Audio::open();
        Self {
            cabinet_size: None,
            window,
            messages,
            stop,
            audio,
            gamepads: Gamepads::open(),
            clipboard: Clipboard::default(),
            caret: None,
            presenter: None,
            size: [0; 2],
            focused: true,
            leaving: false,
        }
    }

    /// Plays until the game quits, the window is closed, or `ticks` have run. `each_frame` is called before each.
    pub fn play(
        &mut self,
        runtime: &mut Runtime,
        mut ticks: u64,
        mut each_frame: impl FnMut(&mut Runtime),
    ) -> Result<(), String> {
        let (mut pacer, mut last, mut shown) = (Pacer::default(), Instant::now(), None);
        self.leaving = false;
        runtime.input(input::Event::Focus(self.focused));
        self.gamepads.introduce().for_each(|event| runtime.pad_input(event));
        while ticks > 0 && !runtime.has_quit() && !self.leaving && !self.stop.requested() {
            each_frame(runtime);
            runtime.take_in_edits();
            let settings = runtime.settings();
            if shown.as_ref() != Some(&settings) {
                self.window.show(&settings.title, self.cabinet_size.unwrap_or(settings.size));
                shown = Some(settings.clone());
            }
            while let Ok(message) = self.messages.try_recv() {
                self.receive(message, runtime)?;
            }
            self.gamepads.poll().for_each(|event| runtime.pad_input(event));
            let now = Instant::now();
            let elapsed = now - std::mem::replace(&mut last, now);
            let Some(presenter) = &mut self.presenter else {
                thread::sleep(Duration::from_millis(1));
                continue;
            };

            runtime.set_sound_device(self.audio.is_ready());
            for due in (0..runtime.begin_frame(pacer.advance(elapsed, settings.tick_rate)).min(ticks)).rev() {
                if due == 0 {
                    runtime.remember_positions();
                }
                if !runtime.has_quit() && !runtime.has_just_paused() {
                    runtime.tick(wall_clock());
                    ticks -= 1;
                }
            }
            self.audio.play(runtime.cues());
            runtime.fit_tools(self.size);
            let visible = presenter.present(runtime.frame_between(pacer.progress()), self.size)?;
            self.serve_typing(runtime);
            thread::sleep(if visible { SHORTEST_FRAME } else { HIDDEN_FRAME }.saturating_sub(last.elapsed()));
        }
        self.audio.play(Vec::new());
        Ok(())
    }

    fn serve_typing(&mut self, runtime: &mut Runtime) {
        let (requests, view) = (runtime.input_requests(), runtime.letterbox(self.size));
        let ([across, down], [left, top]) = (view.scale(), view.offset.map(f64::from));
        let caret = requests.caret.map(|[x, y, w, h]| [left + x * across, top + y * down, w * across, h * down]);
        if std::mem::replace(&mut self.caret, caret) != caret {
            self.window.set_caret(caret);
        }
        if let Some(text) = requests.copied {
            self.clipboard.set(text);
        }
    }

    fn receive(&mut self, message: Message, runtime: &mut Runtime) -> Result<(), String> {
        let event = match message {
            Message::Opened(presenter) => return presenter.map(|presenter| self.presenter = Some(presenter)),
            Message::Window(event) => event,
        };
        match event {
            Event::Resized(size) => self.size = size,
            Event::Key { name: "f4", down: true } if self.cabinet_size.is_some() => self.leaving = true,
            Event::Key { name: "f5", down: true } if runtime.in_development() => runtime.restart_scene(),
            Event::Key { name: "f6", down: true } if runtime.in_development() => runtime.restart_game(),
            Event::Key { name: "f7", down: true } if runtime.in_development() => runtime.rewind(),
            Event::Key { name: "f8", down: true } if runtime.in_development() => runtime.toggle_replay_on_save(),
            Event::Key { name, down } => input::Event::key(name, down).into_iter().for_each(|key| runtime.input(key)),
            Event::Repeat(name) => {
                input::key_index(name).into_iter().for_each(|key| runtime.input(input::Event::Repeat(key)))
            }
            Event::Letter(letter) => runtime.input(input::Event::Letter(letter)),
            // A game sees the clipboard only when the player pastes into it.
            Event::Paste if self.caret.is_some() => {
                self.clipboard.get().into_iter().for_each(|text| runtime.input(input::Event::Clipboard(text)));
            }
            Event::Text(text) => runtime.input(input::Event::Text(text)),
            Event::Compose(text) => runtime.input(input::Event::Compose(text)),
            Event::Touch(touch) => runtime.input(input::Event::Touch(touch)),
            Event::Pointer(pixel) => runtime.input(input::Event::Pointer(runtime.letterbox(self.size).to_game(pixel))),
            Event::Wheel(lines) => runtime.input(input::Event::Wheel(lines)),
            Event::Focus(focused) => {
                self.focused = focused;
                runtime.input(input::Event::Focus(focused));
            }
            Event::Paste | Event::Close | Event::Ending => {}
        }
        Ok(())
    }
}

//! A run in a window. The window's events arrive on the main thread, and the game runs on its own.

use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use super::run::{Options, launch, wall_clock, write_screenshot};
use super::stop::Stop;
use super::{Verdict, finish, start_script_thread};
use crate::audio::Audio;
use crate::input;
use crate::render::Presenter;
use crate::runtime::{Game, Pacer, Runtime};
use crate::window::{Desktop, Event, Remote};

/// Bounds the frame rate where presenting does not wait for the display.
const SHORTEST_FRAME: Duration = Duration::from_millis(4);
const HIDDEN_FRAME: Duration = Duration::from_millis(16);

enum Message {
    Opened(Box<Result<Presenter, String>>),
    Window(Event),
}

/// Ends the event loop however the game's thread ends.
struct Closer(Remote);

impl Drop for Closer {
    fn drop(&mut self) {
        self.0.exit();
    }
}

pub fn run(game: Game, options: Options, stop: Stop) -> Verdict {
    let desktop = Desktop::connect().map_err(|reason| {
        format!(
            "there is no display to open a window on ({reason}).\n\
             To run without one, add --headless; for a picture, --headless --frames 120 --screenshot shot.png"
        )
    })?;
    let (sender, messages) = mpsc::channel();
    let (closer, game_stop) = (Closer(desktop.remote()), stop.clone());
    let thread = start_script_thread(move || play(&game, &options, &game_stop, &closer.0, &messages));
    let shown = desktop.run(
        |window| drop(sender.send(Message::Opened(Presenter::new(window).into()))),
        |event| match event {
            Event::Close => stop.request(),
            event => drop(sender.send(Message::Window(event))),
        },
    );
    stop.request();
    let verdict = finish(thread);
    shown.and(verdict)
}

#[derive(Default)]
struct Screen {
    presenter: Option<Presenter>,
    size: [u32; 2],
}

impl Screen {
    fn receive(&mut self, message: Message, runtime: &mut Runtime) -> Result<(), String> {
        match message {
            Message::Opened(presenter) => self.presenter = Some((*presenter)?),
            Message::Window(Event::Resized(size)) => self.size = size,
            Message::Window(Event::Key { name: "f5", down: true }) => runtime.restart_scene(),
            Message::Window(Event::Key { name: "f6", down: true }) => runtime.restart_game(),
            Message::Window(Event::Key { name, down }) => {
                input::Event::key(name, down).into_iter().for_each(|key| runtime.input(key))
            }
            Message::Window(Event::Pointer(pixel)) => {
                runtime.input(input::Event::Pointer(runtime.letterbox(self.size).to_game(pixel)));
            }
            Message::Window(Event::Wheel(lines)) => runtime.input(input::Event::Wheel(lines)),
            Message::Window(Event::Focus(focused)) => runtime.input(input::Event::Focus(focused)),
            Message::Window(Event::Close) => {}
        }
        Ok(())
    }
}

fn play(game: &Game, options: &Options, stop: &Stop, window: &Remote, messages: &Receiver<Message>) -> Verdict {
    let audio = Audio::open();
    let mut runtime = launch(game, options, stop)?;
    let (mut screen, mut shown) = (Screen::default(), None);
    let (mut pacer, mut last) = (Pacer::default(), Instant::now());
    let mut remaining = options.frames.unwrap_or(u64::MAX);
    while remaining > 0 && !runtime.has_quit() && !stop.requested() {
        runtime.take_in_edits();
        let settings = runtime.settings();
        if shown.as_ref() != Some(&settings) {
            window.show(&settings.title, settings.size);
            shown = Some(settings.clone());
        }
        for message in messages.try_iter() {
            screen.receive(message, &mut runtime)?;
        }
        let now = Instant::now();
        let elapsed = now - std::mem::replace(&mut last, now);
        let Some(presenter) = &mut screen.presenter else {
            thread::sleep(Duration::from_millis(1));
            continue;
        };

        runtime.set_sound_device(audio.is_ready());
        for due in (0..pacer.advance(elapsed, settings.tick_rate).min(remaining)).rev() {
            if due == 0 {
                runtime.remember_positions();
            }
            if !runtime.has_quit() {
                runtime.tick(wall_clock());
            }
            remaining -= 1;
        }
        audio.play(runtime.cues());
        let visible = presenter.present(runtime.frame_between(pacer.progress()), screen.size)?;
        thread::sleep(if visible { SHORTEST_FRAME } else { HIDDEN_FRAME }.saturating_sub(last.elapsed()));
    }
    stop.acknowledge();
    if let Some(path) = &options.screenshot {
        write_screenshot(runtime.frame_between(1.0), path)?;
    }
    Ok(!runtime.has_failed())
}

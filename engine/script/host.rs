//! The state of one running game that lives outside Lua.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use super::api::test::Outcome;
use super::watchdog::Vitals;
use crate::assets::{Files, Library, Picture};
use crate::debug::{Controls, Debugging, Level, Log};
use crate::draw::{Color, DrawList, Stage};
use crate::input::{Event, Input};
use crate::map::Maps;
use crate::mods::Mods;
use crate::pads::Pads;
use crate::particles::Particles;
use crate::physics::Physics;
use crate::replay::Timeline;
use crate::save::Saves;
use crate::sound;
use crate::terminal;
use crate::text::Typesetter;
use crate::ui::{Snapshots, Ui};
use crate::world::{Agenda, Random, World};

/// Turns a draw list into pixels, for tests that look at them.
pub type Camera = Box<dyn FnMut(&DrawList) -> Result<Picture, String>>;

/// What `moon.game` says that the host acts on.
#[derive(Clone, PartialEq)]
pub struct Settings {
    pub title: String,
    pub size: [u32; 2],
    pub background: Color,
    pub tick_rate: f64,
    pub description: String,
    /// How long the game is played for the cabinet's picture of it.
    pub thumbnail_time: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            title: "Moonlet".into(),
            size: [800, 600],
            background: Color::BLACK,
            tick_rate: 60.0,
            description: String::new(),
            thumbnail_time: 0.0,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Severity {
    /// The scripts as they are on disk do not load.
    Load,
    /// Something failed in play.
    Play,
    /// A mod does not load, and the game goes on without it.
    Mod,
    /// An asset is missing or broken.
    Asset,
    /// Old code is still running.
    Stale,
}

/// Something that stays on screen until it is put right.
#[derive(Clone, PartialEq)]
pub struct Problem {
    pub severity: Severity,
    pub title: String,
    pub message: String,
    /// The source line and the author's stack.
    pub detail: String,
}

impl Problem {
    pub fn plain(severity: Severity, title: &str, message: String) -> Self {
        Self { severity, title: title.into(), message, detail: String::new() }
    }

    fn level(&self) -> Level {
        if self.severity == Severity::Stale { Level::Warn } else { Level::Error }
    }

    fn text(&self) -> String {
        let detail = self.detail.lines().map(|line| format!("\n  {line}")).collect::<String>();
        format!("{}{detail}\n  ({})", self.message, self.title)
    }
}

/// Hears how each test went.
type Listener = Box<dyn FnMut(Outcome)>;

/// No borrow of any of these is held while Lua runs.
pub struct Host {
    pub world: RefCell<World>,
    pub input: RefCell<Input>,
    pub stage: RefCell<Stage>,
    pub typesetter: RefCell<Typesetter>,
    pub files: RefCell<Files>,
    pub library: RefCell<Library>,
    pub saves: RefCell<Saves>,
    pub sound: RefCell<sound::Model>,
    pub ui: RefCell<Ui>,
    pub physics: RefCell<Physics>,
    pub maps: RefCell<Maps>,
    pub particles: RefCell<Particles>,
    pub pads: RefCell<Pads>,
    pub mods: RefCell<Mods>,
    pub timeline: RefCell<Timeline>,
    pub debugging: RefCell<Debugging>,
    pub controls: Controls,
    pub log: RefCell<Log>,
    /// Whether the development tools are on. A packed game has them off.
    pub development: Cell<bool>,
    pub settings: RefCell<Settings>,
    pub problems: RefCell<Vec<Problem>>,
    /// The problems that went to a test in place of the window.
    pub(super) intercepted: RefCell<Vec<Problem>>,
    /// A line to show for a moment.
    pub notice: RefCell<Option<String>>,
    /// Whether anything has failed in play since the game was launched.
    pub failed: Cell<bool>,
    pub quit: Cell<bool>,
    /// Seconds since 1970, as the current tick sees them.
    pub clock: Cell<f64>,
    pub camera: RefCell<Option<Camera>>,
    pub snapshots: RefCell<Option<Snapshots>>,
    pub(super) outcomes: RefCell<Option<Listener>>,
    pub(super) agenda: RefCell<Agenda>,
    pub(super) random: [Cell<Random>; 3],
    pub(super) vitals: Arc<Vitals>,
}

/// More would not fit on the screen, or be read in the log.
const MAX_PROBLEMS: usize = 100;

impl Host {
    pub fn new(files: Files, saves: Saves) -> Result<Self, String> {
        let world = World::new().ok_or("the system has no address space for entity storage (is `ulimit -v` set?)")?;
        Ok(Self {
            world: world.into(),
            input: RefCell::default(),
            stage: RefCell::default(),
            typesetter: RefCell::default(),
            files: files.into(),
            library: RefCell::default(),
            saves: saves.into(),
            sound: RefCell::default(),
            ui: RefCell::default(),
            physics: RefCell::default(),
            maps: RefCell::default(),
            particles: RefCell::default(),
            pads: RefCell::default(),
            mods: RefCell::default(),
            timeline: RefCell::default(),
            debugging: RefCell::default(),
            controls: Controls::default(),
            log: RefCell::default(),
            development: true.into(),
            settings: RefCell::default(),
            problems: RefCell::default(),
            intercepted: RefCell::default(),
            notice: RefCell::default(),
            failed: Cell::default(),
            quit: Cell::default(),
            clock: Cell::default(),
            camera: RefCell::default(),
            snapshots: RefCell::default(),
            outcomes: RefCell::default(),
            agenda: RefCell::default(),
            random: Default::default(),
            vitals: Arc::default(),
        })
    }

    /// Logs a problem and keeps it for the window, unless the same one is there already.
    pub fn report(&self, problem: Problem) {
        let mut problems = self.problems.borrow_mut();
        self.failed.set(self.failed.get() || matches!(problem.severity, Severity::Play | Severity::Mod));
        if problems.len() < MAX_PROBLEMS && !problems.contains(&problem) {
            self.say(problem.level(), &problem.text());
            problems.push(problem);
        }
    }

    /// Keeps a problem that a test is told of, for the log and the inspector only.
    pub(super) fn intercept(&self, problem: Problem) {
        let mut problems = self.intercepted.borrow_mut();
        if problems.len() < MAX_PROBLEMS && !problems.contains(&problem) {
            self.note(problem.level(), &problem.text());
            problems.push(problem);
        }
    }

    /// Adds one of the engine's own entries to the log.
    pub fn note(&self, level: Level, message: &str) {
        self.log.borrow_mut().push(level, None, message.into(), String::new());
    }

    /// Adds one to the log, and writes it to standard error.
    pub fn say(&self, level: Level, message: &str) {
        self.note(level, message);
        if !self.is_silent() {
            let heading = match level {
                Level::Error => "error: ",
                Level::Warn => "warning: ",
                Level::Info | Level::Debug => "",
            };
            terminal::log(&format!("{heading}{message}"));
        }
    }

    /// Ticks that are simulated again have said all that they have to say.
    pub(super) fn is_silent(&self) -> bool {
        self.timeline.borrow().seeking
    }

    /// The log's entries as text, oldest first. It runs no Lua, so it serves after a panic too.
    pub fn recent_log(&self) -> Vec<String> {
        self.log.try_borrow().map(|log| log.after(0).map(ToString::to_string).collect()).unwrap_or_default()
    }

    /// Whether the development tools keep this event from the game.
    pub fn tools_take(&self, event: &Event) -> bool {
        self.development.get() && self.debugging.borrow_mut().router.take(&self.controls, event)
    }

    /// A test's input, which goes the way that a player's does.
    pub(super) fn inject(&self, event: Event) {
        if !self.tools_take(&event) {
            self.input.borrow_mut().push(event);
        }
    }

    /// Sends each test's outcome to `sink` as soon as it is known.
    pub fn on_outcome(&self, sink: impl FnMut(Outcome) + 'static) {
        self.outcomes.replace(Some(Box::new(sink)));
    }

    /// Fills `list` with the visible scenes' sprites and what the last draw phase drew, the overlay included.
    pub fn compose(&self, list: &mut DrawList) {
        let settings = self.settings.borrow();
        list.begin(settings.size, settings.background);
        let (mut typesetter, mut stage) = (self.typesetter.borrow_mut(), self.stage.borrow_mut());
        let (world, library) = (self.world.borrow(), self.library.borrow());
        stage.compose(&world, &library, &mut typesetter, list);
        self.debugging.borrow_mut().sheet.compose(&mut stage, &world, (&library, &mut typesetter), list);
        typesetter.end_frame();
    }

    /// Logs what the files, the saves and the devices have to say.
    pub fn log_warnings(&self) {
        for warning in terminal::take_warnings() {
            self.note(Level::Warn, &warning);
        }
        for warning in self.files.borrow_mut().take_warnings() {
            self.say(Level::Warn, &warning);
        }
        for warning in self.saves.borrow_mut().take_warnings() {
            self.say(Level::Warn, &warning);
            self.notice.replace(Some(warning));
        }
    }
}

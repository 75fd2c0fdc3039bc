//! The overlay's switches, and which input is the overlay's and not the game's.
//!
//! The keys act here and not in Lua, since each one decides where the very next event goes.

use std::cell::Cell;

use crate::input::{Event, Input, KEYS};

/// Lua reads and writes this in place: `scripts/moon/debug/controls.lua` has the same layout.
#[repr(C)]
#[derive(Default)]
pub struct Controls {
    /// Pixels of the window for each game unit; 0 where there is no window.
    pub scale: Cell<f64>,
    /// How far down the cards of errors reach, in game units.
    pub covered: Cell<f64>,
    /// The console's caret: x, y and height.
    pub caret: Cell<[f64; 3]>,
    /// Indexes into `KEYS`, or -1: the keys that toggle the overlay, pause, step and open the console.
    keys: Cell<[i32; 4]>,
    /// Ticks that the manual clock has been asked for.
    pub steps: Cell<i32>,
    pub open: Cell<bool>,
    pub paused: Cell<bool>,
    /// Whether the console has the keyboard.
    pub typing: Cell<bool>,
    /// Whether a click on the game selects an entity.
    picking: Cell<bool>,
}

impl Controls {
    /// Does what a key stands for, if anything. A held key only steps on.
    fn obey(&self, key: usize, repeated: bool, shift: bool) -> bool {
        let [toggle, pause, step, console] = self.keys.get().map(|bound| bound == key as i32);
        let (open, paused, typing) = (self.open.get(), self.paused.get(), self.typing.get());
        // Shift and backquote type the `~` of `~=`.
        if toggle && !(typing && shift) {
            self.open.set(open == repeated);
            self.typing.set(typing && repeated);
        } else if typing {
            self.typing.set(KEYS[key] != "escape");
            return !self.typing.get();
        } else if pause && (open || paused) {
            self.paused.set(paused == repeated);
        } else if step && (open || paused) {
            self.steps.set(self.steps.get().saturating_add(paused.into()));
            self.paused.set(true);
        } else if console && open {
            self.typing.set(true);
        } else {
            return false;
        }
        true
    }
}

/// Where a key's press went. Its repeats and its release follow it.
#[derive(Clone, Copy, PartialEq)]
enum Held {
    Not,
    ByGame,
    ByOverlay,
}

pub struct Router {
    /// The input as the overlay sees it.
    pub input: Input,
    /// The left, top, right and bottom of each of the overlay's panels.
    pub panels: Vec<[f64; 4]>,
    held: [Held; KEYS.len()],
    pointer: [f64; 2],
    /// Whether the last event was one of the overlay's own keys, so that text which follows is that key's.
    commanded: bool,
}

impl Default for Router {
    fn default() -> Self {
        let held = [Held::Not; KEYS.len()];
        Self { input: Input::default(), panels: Vec::new(), held, pointer: [0.0; 2], commanded: false }
    }
}

impl Router {
    /// Whether the event is kept from the game.
    pub fn take(&mut self, controls: &Controls, event: &Event) -> bool {
        let (commanded, was_open) = (std::mem::take(&mut self.commanded), controls.open.get());
        let taken = match *event {
            Event::Key { key, down: true } => self.press(controls, key),
            Event::Key { key, down: false } => std::mem::replace(&mut self.held[key], Held::Not) == Held::ByOverlay,
            Event::Repeat(key) if self.held[key] == Held::ByOverlay => {
                self.commanded = controls.obey(key, true, self.shift());
                true
            }
            Event::Repeat(_) => {
                self.commanded = controls.typing.get();
                false
            }
            Event::Text(_) if commanded => return true,
            Event::Letter(_) | Event::Text(_) | Event::Compose(_) | Event::Clipboard(_) => controls.typing.get(),
            Event::Wheel(_) => was_open && self.over_panel(),
            Event::Pointer(at) => {
                self.pointer = at;
                false
            }
            Event::Focus(false) => {
                self.held = [Held::Not; KEYS.len()];
                false
            }
            Event::Focus(true) | Event::Touch(_) => false,
        };
        if !controls.open.get() {
            if was_open || taken {
                self.input = Input::default();
            }
        } else if taken && !self.commanded || matches!(event, Event::Pointer(_) | Event::Focus(_)) {
            self.input.push(Event::Pointer(self.pointer));
            self.input.push(event.clone());
        }
        taken
    }

    fn press(&mut self, controls: &Controls, key: usize) -> bool {
        if self.held[key] == Held::Not {
            let taken = if KEYS[key].starts_with("mouse_") {
                controls.open.get() && (self.over_panel() || KEYS[key] == "mouse_left" && controls.picking.get())
            } else {
                self.commanded = controls.obey(key, false, self.shift());
                self.commanded || controls.typing.get()
            };
            self.held[key] = if taken { Held::ByOverlay } else { Held::ByGame };
        }
        self.held[key] == Held::ByOverlay
    }

    fn shift(&self) -> bool {
        KEYS.iter().zip(self.held).any(|(name, held)| held != Held::Not && name.ends_with("_shift"))
    }

    fn over_panel(&self) -> bool {
        let [x, y] = self.pointer;
        self.panels.iter().any(|&[left, top, right, bottom]| (left..right).contains(&x) && (top..bottom).contains(&y))
    }
}

//! What the gamepads are doing, as a tick sees it.
//!
//! A pad is a row of *controls*, each with a value from 0 to 1. A stick is four of them, one for each direction.

use crate::input::{DOWN, PRESSED, RELEASED};

pub const MAX_PADS: usize = 8;

/// By their position on an Xbox pad. Those from [`FIRST_TRIGGER`] on are analogue.
#[rustfmt::skip]
pub const CONTROLS: [&str; 25] = [
    "pad_a", "pad_b", "pad_x", "pad_y", "pad_left", "pad_right", "pad_up", "pad_down",
    "pad_back", "pad_start", "pad_guide", "left_shoulder", "right_shoulder", "left_stick_click", "right_stick_click",
    "left_trigger", "right_trigger",
    "left_stick_left", "left_stick_right", "left_stick_up", "left_stick_down",
    "right_stick_left", "right_stick_right", "right_stick_up", "right_stick_down",
];
pub const FIRST_TRIGGER: usize = 15;
const FIRST_STICK: usize = 17;

/// The values at which a control goes down and comes up. The gap keeps a trembling finger from pressing twice.
const TRIGGER_TRAVEL: [f64; 2] = [0.3, 0.25];
const STICK_TRAVEL: [f64; 2] = [0.5, 0.4];

/// `pad` counts from 0, and `control` is an index into [`CONTROLS`].
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Connected { pad: usize, name: String },
    Disconnected { pad: usize },
    Moved { pad: usize, control: usize, value: f64 },
}

/// A control in one tick.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    /// [`DOWN`], [`PRESSED`] and [`RELEASED`].
    pub state: u8,
    pub value: f64,
}

/// Gathers what happens between ticks, in constant space.
#[derive(Clone, Copy, Default)]
struct Latch {
    held: bool,
    edges: u8,
    value: f64,
    peak: f64,
    /// It was held when the focus was away, and counts as up until it is let go.
    muted: bool,
}

impl Latch {
    fn set(&mut self, held: bool, value: f64) {
        (self.value, self.peak) = (value, self.peak.max(value));
        if std::mem::replace(&mut self.held, held) != held && !std::mem::take(&mut self.muted) {
            self.edges |= if held { PRESSED } else { RELEASED };
        }
    }

    /// What was pressed and released since the last reading is down for this one, so no tap is lost.
    fn read(&mut self) -> Reading {
        let (edges, peak) = (std::mem::take(&mut self.edges), std::mem::take(&mut self.peak));
        match (self.held && !self.muted, edges & PRESSED != 0) {
            (true, _) => Reading { state: edges | DOWN, value: self.value },
            (false, true) => Reading { state: edges | DOWN, value: peak },
            (false, false) => Reading { state: edges, value: if self.muted { 0.0 } else { self.value } },
        }
    }

    /// The reading of a tick without the focus.
    fn mute(&mut self) -> Reading {
        let was_down = self.edges == RELEASED || self.edges == 0 && self.held && !self.muted;
        (self.muted, self.edges, self.peak) = (self.held, 0, 0.0);
        Reading { state: if was_down { RELEASED } else { 0 }, value: 0.0 }
    }
}

#[derive(Default)]
struct Pad {
    name: String,
    plug: Latch,
    presence: u8,
    latches: [Latch; CONTROLS.len()],
    readings: [Reading; CONTROLS.len()],
    taken: [bool; CONTROLS.len()],
}

/// A pad or control that is out of range is at rest, and events for it are ignored.
#[derive(Default)]
pub struct Pads([Pad; MAX_PADS]);

impl Pads {
    /// The event takes effect in the next tick.
    pub fn push(&mut self, event: Event) {
        let (Event::Connected { pad, .. } | Event::Disconnected { pad } | Event::Moved { pad, .. }) = event;
        let Some(pad) = self.0.get_mut(pad) else { return };
        match event {
            Event::Connected { name, .. } => {
                pad.name = name;
                pad.plug.set(true, 1.0);
            }
            Event::Disconnected { .. } => {
                pad.plug.set(false, 0.0);
                pad.latches.iter_mut().for_each(|latch| latch.set(false, 0.0));
            }
            Event::Moved { control, value, .. } => {
                let Some(latch) = pad.latches.get_mut(control).filter(|_| pad.plug.held) else { return };
                let value = if value > 0.0 { value.min(1.0) } else { 0.0 };
                let [down, up] = if control < FIRST_STICK { TRIGGER_TRAVEL } else { STICK_TRAVEL };
                latch.set(value >= if latch.held { up } else { down }, value);
            }
        }
    }

    /// Begins a tick. Pads go on reporting while another window has the focus, but the game must not hear them.
    pub fn advance(&mut self, focused: bool) {
        for pad in &mut self.0 {
            pad.presence = std::mem::take(&mut pad.plug.edges) | if pad.plug.held { DOWN } else { 0 };
            for ((latch, reading), taken) in pad.latches.iter_mut().zip(&mut pad.readings).zip(&mut pad.taken) {
                let last = std::mem::replace(reading, if focused { latch.read() } else { latch.mute() });
                *taken &= last.state & DOWN != 0 && reading.state & PRESSED == 0;
            }
        }
    }

    /// Ends a tick. If the game stood still and did not begin it, the presses that it missed are not kept for later.
    pub fn discard_unread(&mut self, focused: bool) {
        for latch in self.0.iter_mut().flat_map(|pad| &mut pad.latches) {
            let _ = if focused { latch.read() } else { latch.mute() };
        }
    }

    /// A control, whether or not it is taken.
    pub fn raw(&self, pad: usize, control: usize) -> Reading {
        self.0.get(pad).and_then(|pad| pad.readings.get(control)).copied().unwrap_or_default()
    }

    /// A control as the game sees it.
    pub fn reading(&self, pad: usize, control: usize) -> Reading {
        let taken = self.0.get(pad).and_then(|pad| pad.taken.get(control)) == Some(&true);
        if taken { Reading::default() } else { self.raw(pad, control) }
    }

    /// Hides a control from the game for this tick, and for the rest of the press if it is down.
    pub fn take(&mut self, pad: usize, control: usize) {
        if let Some(taken) = self.0.get_mut(pad).and_then(|pad| pad.taken.get_mut(control)) {
            *taken = true;
        }
    }

    /// [`DOWN`] if the pad is connected, [`PRESSED`] if it came since the last tick, and [`RELEASED`] if it went.
    pub fn presence(&self, pad: usize) -> u8 {
        self.0.get(pad).map_or(0, |pad| pad.presence)
    }

    /// The name of the pad that has this number, or that had it last.
    pub fn name(&self, pad: usize) -> Option<&str> {
        self.0.get(pad).map(|pad| pad.name.as_str()).filter(|name| !name.is_empty())
    }

    /// Whether the pad will be connected in the next tick.
    pub fn is_plugged(&self, pad: usize) -> bool {
        self.0.get(pad).is_some_and(|pad| pad.plug.held)
    }
}

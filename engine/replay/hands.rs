//! The player's own input. It waits here for a live tick, and is known even while a recording drives the game.

use std::collections::BTreeMap;

use super::Event;
use crate::input::{self, Input, KEYS};
use crate::pads::{self, CONTROLS, MAX_PADS, Pads};

/// More than a player can do between two ticks. Only a clock that stands still lets so many gather.
const MAX_WAITING: usize = 4096;

pub struct Hands {
    waiting: Vec<Event>,
    /// Whether `waiting` no longer leads from what the game has seen to how things stand.
    adrift: bool,
    held: [bool; KEYS.len()],
    pointer: [f64; 2],
    focused: bool,
    touch: bool,
    pads: [Option<String>; MAX_PADS],
    /// By pad and control: its value, and the one before.
    controls: BTreeMap<(usize, usize), [f64; 2]>,
}

impl Default for Hands {
    fn default() -> Self {
        Self {
            waiting: Vec::new(),
            adrift: false,
            held: [false; KEYS.len()],
            pointer: [0.0; 2],
            focused: true,
            touch: false,
            pads: Default::default(),
            controls: BTreeMap::new(),
        }
    }
}

/// Few digits keep a recording small, and these are finer than any device.
fn rounded(value: f64) -> f64 {
    if value.is_finite() { (value.clamp(-1e9, 1e9) * 1e3).round() / 1e3 } else { 0.0 }
}

impl Hands {
    pub fn input(&mut self, mut event: input::Event) {
        match &mut event {
            input::Event::Key { key, down } => self.held[*key] = *down,
            input::Event::Pointer(at) => {
                *at = at.map(rounded);
                self.pointer = *at;
                self.waiting.pop_if(|last| matches!(last, Event::Input(input::Event::Pointer(_))));
            }
            input::Event::Wheel(lines) => *lines = lines.map(rounded),
            input::Event::Touch(touch) if *touch == self.touch => return,
            input::Event::Touch(touch) => self.touch = *touch,
            input::Event::Focus(focused) => {
                self.focused = *focused;
                self.held = self.held.map(|held| held && *focused);
            }
            _ => {}
        }
        self.wait(Event::Input(event));
    }

    pub fn pad(&mut self, mut event: pads::Event) {
        let (pads::Event::Connected { pad, .. } | pads::Event::Disconnected { pad } | pads::Event::Moved { pad, .. }) =
            event;
        let Some(known) = self.pads.get_mut(pad) else { return };
        match &mut event {
            pads::Event::Connected { name, .. } => *known = Some(name.clone()),
            pads::Event::Disconnected { .. } => {
                *known = None;
                self.controls.retain(|&(other, _), _| other != pad);
            }
            pads::Event::Moved { control, value, .. } => {
                *value = rounded(*value);
                if *control >= CONTROLS.len() || !self.moved((pad, *control), *value) {
                    return;
                }
            }
        }
        self.wait(Event::Pad(event));
    }

    /// Gives whether the value is new. Of a movement in one direction only the end is kept, so no tap is lost.
    fn moved(&mut self, which: (usize, usize), value: f64) -> bool {
        let [last, before] = self.controls.get(&which).copied().unwrap_or_default();
        if value == last {
            return false;
        }
        let same = |event: &Event| match event {
            Event::Pad(pads::Event::Moved { pad, control, .. }) => (*pad, *control) == which,
            _ => false,
        };
        if let Some(index) = self.waiting.iter().rposition(same).filter(|_| (value > last) == (last > before)) {
            self.waiting.remove(index);
        }
        self.controls.insert(which, [value, last]);
        true
    }

    fn wait(&mut self, event: Event) {
        if self.waiting.len() == MAX_WAITING {
            self.let_go();
        }
        self.waiting.push(event);
    }

    /// The game is being given other input.
    pub fn let_go(&mut self) {
        self.adrift = true;
        self.waiting.clear();
    }

    /// The events for a live tick of a game whose input stands as given.
    pub fn take(&mut self, input: &Input, pads: &Pads) -> Vec<Event> {
        let mut events = std::mem::take(&mut self.waiting);
        if std::mem::take(&mut self.adrift) {
            let keys = (self.held.iter().enumerate().filter(|&(key, &down)| input.is_held(key) != down))
                .map(|(key, &down)| input::Event::Key { key, down });
            let rest = [
                input::Event::Focus(self.focused),
                input::Event::Touch(self.touch),
                input::Event::Pointer(self.pointer),
            ];
            events.extend(rest.into_iter().chain(keys).map(Event::Input));
            events.extend((0..MAX_PADS).flat_map(|pad| self.catch_up(pad, pads)).map(Event::Pad));
        }
        events
    }

    fn catch_up(&self, pad: usize, seen: &Pads) -> Vec<pads::Event> {
        let Some(name) = &self.pads[pad] else {
            return seen.is_plugged(pad).then_some(pads::Event::Disconnected { pad }).into_iter().collect();
        };
        let values = (0..CONTROLS.len()).map(|control| {
            let value = self.controls.get(&(pad, control)).map_or(0.0, |values| values[0]);
            pads::Event::Moved { pad, control, value }
        });
        [pads::Event::Connected { pad, name: name.clone() }].into_iter().chain(values).collect()
    }
}

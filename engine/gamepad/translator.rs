//! Numbers the devices, and names their buttons and axes.

use gilrs::{Axis, Button};

use crate::pads::{CONTROLS, Event, MAX_PADS};

#[rustfmt::skip]
const BUTTONS: [(Button, &str); 17] = [
    (Button::South, "pad_a"), (Button::East, "pad_b"), (Button::West, "pad_x"), (Button::North, "pad_y"),
    (Button::DPadLeft, "pad_left"), (Button::DPadRight, "pad_right"),
    (Button::DPadUp, "pad_up"), (Button::DPadDown, "pad_down"),
    (Button::Select, "pad_back"), (Button::Start, "pad_start"), (Button::Mode, "pad_guide"),
    (Button::LeftTrigger, "left_shoulder"), (Button::RightTrigger, "right_shoulder"),
    (Button::LeftThumb, "left_stick_click"), (Button::RightThumb, "right_stick_click"),
    (Button::LeftTrigger2, "left_trigger"), (Button::RightTrigger2, "right_trigger"),
];

#[derive(Clone, Copy)]
struct Seat {
    device: usize,
    model: [u8; 16],
    connected: bool,
}

#[derive(Default)]
pub struct Translator {
    seats: [Option<Seat>; MAX_PADS],
}

impl Translator {
    /// A pad that comes back gets the number that it had, if that is free. Any other gets the lowest free one.
    pub fn connect(&mut self, device: usize, model: [u8; 16], name: &str) -> Vec<Event> {
        let free = (0..MAX_PADS).filter(|&pad| !self.seats[pad].is_some_and(|seat| seat.connected));
        let claim = |pad: &usize| match self.seats[*pad] {
            Some(seat) if seat.model == model => u8::from(seat.device != device),
            _ => 2,
        };
        let Some(pad) = free.min_by_key(claim).filter(|_| self.pad_of(device).is_none()) else { return Vec::new() };
        self.seats[pad] = Some(Seat { device, model, connected: true });
        vec![Event::Connected { pad, name: if name.is_empty() { "Gamepad" } else { name }.into() }]
    }

    pub fn disconnect(&mut self, device: usize) -> Vec<Event> {
        let Some(pad) = self.pad_of(device) else { return Vec::new() };
        self.seats[pad] = self.seats[pad].map(|seat| Seat { connected: false, ..seat });
        vec![Event::Disconnected { pad }]
    }

    pub fn button(&self, device: usize, button: Button, value: f32) -> Vec<Event> {
        let known = BUTTONS.iter().filter(|(known, _)| *known == button);
        known.filter_map(|(_, name)| self.moved(device, name, value)).collect()
    }

    pub fn axis(&self, device: usize, axis: Axis, value: f32) -> Vec<Event> {
        // In gilrs, up is positive.
        let [negative, positive] = match axis {
            Axis::LeftStickX => ["left_stick_left", "left_stick_right"],
            Axis::LeftStickY => ["left_stick_down", "left_stick_up"],
            Axis::RightStickX => ["right_stick_left", "right_stick_right"],
            Axis::RightStickY => ["right_stick_down", "right_stick_up"],
            Axis::DPadX => ["pad_left", "pad_right"],
            Axis::DPadY => ["pad_down", "pad_up"],
            _ => return Vec::new(),
        };
        self.moved(device, negative, -value).into_iter().chain(self.moved(device, positive, value)).collect()
    }

    fn moved(&self, device: usize, name: &str, value: f32) -> Option<Event> {
        let control = CONTROLS.iter().position(|&known| known == name)?;
        Some(Event::Moved { pad: self.pad_of(device)?, control, value: value.max(0.0).into() })
    }

    fn pad_of(&self, device: usize) -> Option<usize> {
        self.seats.iter().position(|seat| seat.is_some_and(|seat| seat.connected && seat.device == device))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plug(translator: &mut Translator, device: usize, model: u8) -> Option<usize> {
        translator.connect(device, [model; 16], "Fake");
        translator.pad_of(device)
    }

    fn moves(events: Vec<Event>) -> Vec<(&'static str, f64)> {
        let named = |event| match event {
            Event::Moved { control, value, .. } => (CONTROLS[control], value),
            other => panic!("{other:?}"),
        };
        events.into_iter().map(named).collect()
    }

    #[test]
    fn a_pad_that_comes_back_has_its_number() {
        let mut translator = Translator::default();
        assert_eq!([0, 1, 2].map(|device| plug(&mut translator, device, device as u8)), [Some(0), Some(1), Some(2)]);
        assert_eq!(translator.disconnect(1), [Event::Disconnected { pad: 1 }]);
        translator.disconnect(0);
        assert_eq!(plug(&mut translator, 7, 1), Some(1));
        assert_eq!(plug(&mut translator, 8, 9), Some(0));
        assert_eq!(translator.connect(2, [2; 16], "Twice"), []);
    }

    #[test]
    fn a_pad_past_the_limit_is_ignored() {
        let mut translator = Translator::default();
        assert!((0..MAX_PADS).all(|device| plug(&mut translator, device, 0) == Some(device)));
        assert_eq!(plug(&mut translator, 99, 0), None);
        assert_eq!(translator.button(99, Button::South, 1.0), []);
        assert_eq!(translator.disconnect(99), []);
    }

    #[test]
    fn buttons_and_axes_become_controls() {
        let mut translator = Translator::default();
        plug(&mut translator, 3, 0);
        for (button, name) in BUTTONS {
            assert_eq!(moves(translator.button(3, button, 0.5)), [(name, 0.5)]);
        }
        assert_eq!(translator.button(3, Button::Unknown, 1.0), []);
        let axis = |axis, value| moves(translator.axis(3, axis, value));
        assert_eq!(axis(Axis::LeftStickY, 0.5), [("left_stick_down", 0.0), ("left_stick_up", 0.5)]);
        assert_eq!(axis(Axis::RightStickX, -1.0), [("right_stick_left", 1.0), ("right_stick_right", 0.0)]);
        assert_eq!(axis(Axis::DPadX, f32::NAN), [("pad_left", 0.0), ("pad_right", 0.0)]);
    }
}

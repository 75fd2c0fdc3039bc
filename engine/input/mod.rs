//! What the player is doing, as a tick sees it.

/// Keys by their position on a US keyboard, and mouse buttons.
#[rustfmt::skip]
pub const KEYS: &[&str] = &[
    "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m",
    "n", "o", "p", "q", "r", "s", "t", "u", "v", "w", "x", "y", "z",
    "0", "1", "2", "3", "4", "5", "6", "7", "8", "9",
    "f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", "f9", "f10", "f11", "f12",
    "left", "right", "up", "down", "space", "enter", "escape", "tab", "backspace",
    "delete", "insert", "home", "end", "page_up", "page_down", "caps_lock", "pause", "print_screen",
    "left_shift", "right_shift", "left_ctrl", "right_ctrl", "left_alt", "right_alt", "left_super", "right_super",
    "minus", "equal", "left_bracket", "right_bracket", "backslash",
    "semicolon", "quote", "backquote", "comma", "period", "slash",
    "keypad_0", "keypad_1", "keypad_2", "keypad_3", "keypad_4",
    "keypad_5", "keypad_6", "keypad_7", "keypad_8", "keypad_9",
    "keypad_add", "keypad_subtract", "keypad_multiply", "keypad_divide", "keypad_decimal", "keypad_enter",
    "mouse_left", "mouse_right", "mouse_middle", "mouse_back", "mouse_forward",
];

pub const DOWN: u8 = 1;
pub const PRESSED: u8 = 2;
pub const RELEASED: u8 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// `key` is an index into [`KEYS`].
    Key {
        key: usize,
        down: bool,
    },
    /// In game units.
    Pointer([f64; 2]),
    Wheel([f64; 2]),
    Focus(bool),
}

impl Event {
    pub fn key(name: &str, down: bool) -> Option<Self> {
        KEYS.iter().position(|&key| key == name).map(|key| Self::Key { key, down })
    }
}

pub struct Input {
    /// By index into [`KEYS`]: [`DOWN`], [`PRESSED`] and [`RELEASED`].
    pub keys: [u8; KEYS.len()],
    pub pointer: [f64; 2],
    pub wheel: [f64; 2],
    pub focused: bool,
    held: [bool; KEYS.len()],
    waiting: Vec<Event>,
}

impl Default for Input {
    fn default() -> Self {
        let (keys, held) = ([0; KEYS.len()], [false; KEYS.len()]);
        Self { keys, pointer: [0.0; 2], wheel: [0.0; 2], focused: true, held, waiting: Vec::new() }
    }
}

impl Input {
    /// The event takes effect in the next tick.
    pub fn push(&mut self, event: Event) {
        self.waiting.push(event);
    }

    /// Begins a tick. A key that was pressed and released since the last is down for this one, so no tap is lost.
    pub fn advance(&mut self) {
        self.keys = [0; KEYS.len()];
        self.wheel = [0.0; 2];
        for event in std::mem::take(&mut self.waiting) {
            match event {
                Event::Key { key, down } => self.set(key, down),
                Event::Pointer(at) => self.pointer = at,
                Event::Wheel([x, y]) => self.wheel = [self.wheel[0] + x, self.wheel[1] + y],
                Event::Focus(true) => self.focused = true,
                // The releases would go to another window, and the keys would stick.
                Event::Focus(false) => {
                    self.focused = false;
                    (0..KEYS.len()).for_each(|key| self.set(key, false));
                }
            }
        }
        for (state, held) in self.keys.iter_mut().zip(self.held) {
            *state |= if held || *state & PRESSED != 0 { DOWN } else { 0 };
        }
    }

    fn set(&mut self, key: usize, down: bool) {
        if std::mem::replace(&mut self.held[key], down) != down {
            self.keys[key] |= if down { PRESSED } else { RELEASED };
        }
    }
}

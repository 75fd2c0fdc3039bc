//! What the player is doing, as a tick sees it.

mod typing;

pub use typing::{Action, Requests, Stroke};
use typing::{MAX_STROKES, bounded};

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

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// `key` is an index into [`KEYS`].
    Key {
        key: usize,
        down: bool,
    },
    /// A held key repeats.
    Repeat(usize),
    /// The letter that the next key has on the player's layout.
    Letter(char),
    Text(String),
    /// What an input method shows before it commits.
    Compose(String),
    /// What the clipboard holds, ahead of the keys that paste it.
    Clipboard(String),
    /// Whether the pointer is a finger from now on.
    Touch(bool),
    /// In game units.
    Pointer([f64; 2]),
    Wheel([f64; 2]),
    Focus(bool),
}

pub fn key_index(name: &str) -> Option<usize> {
    KEYS.iter().position(|&key| key == name)
}

impl Event {
    pub fn key(name: &str, down: bool) -> Option<Self> {
        key_index(name).map(|key| Self::Key { key, down })
    }
}

pub struct Input {
    /// By index into [`KEYS`]: [`DOWN`], [`PRESSED`] and [`RELEASED`].
    pub keys: [u8; KEYS.len()],
    pub pointer: [f64; 2],
    pub wheel: [f64; 2],
    pub focused: bool,
    /// This tick's events, in order.
    pub strokes: Vec<Stroke>,
    pub clipboard: String,
    pub requests: Requests,
    pub touch: bool,
    letter: Option<char>,
    held: [bool; KEYS.len()],
    /// The keys that the game does not see until they are pressed again.
    taken: [bool; KEYS.len()],
    waiting: Vec<Event>,
}

impl Default for Input {
    fn default() -> Self {
        let (keys, held) = ([0; KEYS.len()], [false; KEYS.len()]);
        Self {
            keys,
            pointer: [0.0; 2],
            wheel: [0.0; 2],
            focused: true,
            strokes: Vec::new(),
            clipboard: String::new(),
            requests: Requests::default(),
            touch: false,
            letter: None,
            held,
            taken: held,
            waiting: Vec::new(),
        }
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
        self.strokes.clear();
        for event in std::mem::take(&mut self.waiting) {
            match event {
                Event::Key { key, down } => self.set(key, down),
                Event::Repeat(key) if self.held[key] => self.record(Action::Repeat(key)),
                Event::Repeat(_) => {}
                Event::Letter(letter) => self.letter = Some(letter),
                Event::Text(text) => self.record(Action::Text(bounded(text))),
                Event::Compose(text) => self.record(Action::Compose(bounded(text))),
                Event::Clipboard(text) => self.clipboard = bounded(text),
                Event::Touch(touch) => self.touch = touch,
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
        for ((state, held), taken) in self.keys.iter_mut().zip(self.held).zip(self.taken) {
            *state |= if held && !taken || *state & PRESSED != 0 { DOWN } else { 0 };
        }
    }

    /// Whether a key is down, even if it is taken.
    pub fn is_held(&self, key: usize) -> bool {
        self.held[key]
    }

    /// Hides a key that was pressed in this tick from the game, up to and with its release.
    pub fn take(&mut self, key: usize) {
        if self.keys.get(key).is_some_and(|state| state & PRESSED != 0) {
            (self.keys[key], self.taken[key]) = (0, true);
        }
    }

    fn record(&mut self, action: Action) {
        let held = |names: &[&str]| names.iter().filter_map(|name| key_index(name)).any(|key| self.held[key]);
        let shift = held(&["left_shift", "right_shift"]);
        let command = held(&["left_ctrl", "right_ctrl", "left_super", "right_super"]) && !held(&["right_alt"]);
        if self.strokes.len() < MAX_STROKES {
            self.strokes.push(Stroke { action, pointer: self.pointer, shift, command, touch: self.touch });
        }
    }

    fn set(&mut self, key: usize, down: bool) {
        let letter = self.letter.take();
        if std::mem::replace(&mut self.held[key], down) != down {
            self.taken[key] &= !down;
            if !self.taken[key] {
                self.keys[key] |= if down { PRESSED } else { RELEASED };
            }
            self.record(if down { Action::Press(key, letter) } else { Action::Release(key) });
        }
    }
}

//! One thing that came into a game, and its line in a recording.

use std::fmt::{self, Display, Formatter};

use serde::de::DeserializeOwned;

use super::edit::Edit;
use crate::input::{self, KEYS, key_index};
use crate::pads::{self, CONTROLS, MAX_PADS};

/// Begins each tick. The tick's [`Mark`] follows once it has run.
pub const TICK: char = '.';
const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_";
/// Seconds since 1970.
const MAX_CLOCK: f64 = 1e12;

/// Twelve bits of a digest, as two characters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark([u8; 2]);

impl Mark {
    pub(super) fn of(bits: u64) -> Self {
        Self([bits, bits >> 6].map(|bits| DIGITS[bits as usize % 64]))
    }

    pub(super) fn is_digit(byte: &u8) -> bool {
        DIGITS.contains(byte)
    }

    pub(super) fn parse(digits: &[u8]) -> Option<Self> {
        digits.try_into().ok().map(Self)
    }
}

impl Display for Mark {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}{}", char::from(self.0[0]), char::from(self.0[1]))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Input(input::Event),
    Pad(pads::Event),
    /// Whether a sound device is ready.
    Device(bool),
    /// Whole seconds since 1970.
    Clock(f64),
    /// A mod's id and version, noted when it is first found.
    Mod(String, String),
    Edit(Edit),
    /// The files that changed.
    Reload(Vec<String>),
    RestartScene,
    RestartGame,
    Console(String),
    Tick(Option<Mark>),
}

/// Text as JSON, which is one line whatever it holds.
pub(super) fn quoted(value: &(impl serde::Serialize + ?Sized)) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

pub(super) fn unquoted<T: DeserializeOwned>(text: &str) -> Option<T> {
    serde_json::from_str(text).ok()
}

pub(super) fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

pub(super) fn clock(text: &str) -> Option<f64> {
    number(text).filter(|seconds| (0.0..=MAX_CLOCK).contains(seconds))
}

pub(super) fn words(line: &str) -> (&str, &str) {
    line.split_once(' ').map_or((line, ""), |(first, rest)| (first, rest.trim_start()))
}

impl Display for Event {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        use input::Event as In;
        match self {
            Self::Input(In::Key { key, down: true }) => write!(out, "press {}", KEYS[*key]),
            Self::Input(In::Key { key, down: false }) => write!(out, "release {}", KEYS[*key]),
            Self::Input(In::Repeat(key)) => write!(out, "repeat {}", KEYS[*key]),
            Self::Input(In::Letter(letter)) => write!(out, "letter {}", quoted(letter)),
            Self::Input(In::Text(text)) => write!(out, "text {}", quoted(text)),
            Self::Input(In::Compose(text)) => write!(out, "compose {}", quoted(text)),
            Self::Input(In::Clipboard(text)) => write!(out, "clipboard {}", quoted(text)),
            Self::Input(In::Touch(touch)) => write!(out, "touch {touch}"),
            Self::Input(In::Pointer([x, y])) => write!(out, "mouse {x} {y}"),
            Self::Input(In::Wheel([x, y])) => write!(out, "scroll {x} {y}"),
            Self::Input(In::Focus(focused)) => write!(out, "focus {focused}"),
            Self::Pad(pads::Event::Connected { pad, name }) => write!(out, "connect {} {}", pad + 1, quoted(name)),
            Self::Pad(pads::Event::Disconnected { pad }) => write!(out, "disconnect {}", pad + 1),
            Self::Pad(pads::Event::Moved { pad, control, value }) => {
                write!(out, "pad {} {} {value}", pad + 1, CONTROLS[*control])
            }
            Self::Device(ready) => write!(out, "sound {ready}"),
            Self::Clock(seconds) => write!(out, "clock {seconds}"),
            Self::Mod(id, version) => write!(out, "mod {}", quoted(&[id, version])),
            Self::Edit(edit) => write!(out, "edit {}", quoted(edit)),
            Self::Reload(paths) => write!(out, "reload {}", quoted(paths)),
            Self::RestartScene => write!(out, "restart scene"),
            Self::RestartGame => write!(out, "restart game"),
            Self::Console(line) => write!(out, "console {}", quoted(line)),
            Self::Tick(None) => write!(out, "{TICK}"),
            Self::Tick(Some(mark)) => write!(out, "{TICK}{mark}"),
        }
    }
}

impl Event {
    /// Reads any line but one of ticks.
    pub(super) fn parse(line: &str) -> Option<Self> {
        use input::Event as In;
        let (word, rest) = words(line);
        let (first, second) = words(rest);
        let pair = || Some([number(first)?, number(second)?]);
        let pad = || first.parse::<usize>().ok()?.checked_sub(1).filter(|&pad| pad < MAX_PADS);
        Some(match word {
            "press" | "release" => Self::Input(In::key(rest, word == "press")?),
            "repeat" => Self::Input(In::Repeat(key_index(rest)?)),
            "letter" => Self::Input(In::Letter(unquoted(rest)?)),
            "text" => Self::Input(In::Text(unquoted(rest)?)),
            "compose" => Self::Input(In::Compose(unquoted(rest)?)),
            "clipboard" => Self::Input(In::Clipboard(unquoted(rest)?)),
            "touch" => Self::Input(In::Touch(rest.parse().ok()?)),
            "mouse" => Self::Input(In::Pointer(pair()?)),
            "scroll" => Self::Input(In::Wheel(pair()?)),
            "focus" => Self::Input(In::Focus(rest.parse().ok()?)),
            "connect" => Self::Pad(pads::Event::Connected { pad: pad()?, name: unquoted(second)? }),
            "disconnect" => Self::Pad(pads::Event::Disconnected { pad: pad()? }),
            "pad" => {
                let (name, value) = words(second);
                let control = CONTROLS.iter().position(|&control| control == name)?;
                Self::Pad(pads::Event::Moved { pad: pad()?, control, value: number(value)? })
            }
            "sound" => Self::Device(rest.parse().ok()?),
            "clock" => Self::Clock(clock(rest)?),
            "mod" => unquoted(rest).map(|(id, version)| Self::Mod(id, version))?,
            "edit" => Self::Edit(unquoted(rest)?),
            "reload" => Self::Reload(unquoted(rest)?),
            "restart" if rest == "scene" => Self::RestartScene,
            "restart" if rest == "game" => Self::RestartGame,
            "console" => Self::Console(unquoted(rest)?),
            _ => return None,
        })
    }
}

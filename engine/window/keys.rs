//! Names keys by their position on a US keyboard, so that controls work on any layout.

use winit::event::MouseButton;
use winit::keyboard::KeyCode::{self, *};

#[rustfmt::skip]
const NAMES: &[(KeyCode, &str)] = &[
    (KeyA, "a"), (KeyB, "b"), (KeyC, "c"), (KeyD, "d"), (KeyE, "e"), (KeyF, "f"), (KeyG, "g"), (KeyH, "h"), (KeyI, "i"),
    (KeyJ, "j"), (KeyK, "k"), (KeyL, "l"), (KeyM, "m"), (KeyN, "n"), (KeyO, "o"), (KeyP, "p"), (KeyQ, "q"), (KeyR, "r"),
    (KeyS, "s"), (KeyT, "t"), (KeyU, "u"), (KeyV, "v"), (KeyW, "w"), (KeyX, "x"), (KeyY, "y"), (KeyZ, "z"),
    (Digit0, "0"), (Digit1, "1"), (Digit2, "2"), (Digit3, "3"), (Digit4, "4"), (Digit5, "5"), (Digit6, "6"),
    (Digit7, "7"), (Digit8, "8"), (Digit9, "9"), (F1, "f1"), (F2, "f2"), (F3, "f3"), (F4, "f4"), (F5, "f5"), (F6, "f6"),
    (F7, "f7"), (F8, "f8"), (F9, "f9"), (F10, "f10"), (F11, "f11"), (F12, "f12"), (ArrowLeft, "left"),
    (ArrowRight, "right"), (ArrowUp, "up"), (ArrowDown, "down"), (Space, "space"), (Enter, "enter"), (Escape, "escape"),
    (Tab, "tab"), (Backspace, "backspace"), (Delete, "delete"), (Insert, "insert"), (Home, "home"), (End, "end"),
    (PageUp, "page_up"), (PageDown, "page_down"), (ShiftLeft, "left_shift"), (ShiftRight, "right_shift"),
    (ControlLeft, "left_ctrl"), (ControlRight, "right_ctrl"), (AltLeft, "left_alt"), (AltRight, "right_alt"),
    (SuperLeft, "left_super"), (SuperRight, "right_super"), (BracketLeft, "left_bracket"),
    (BracketRight, "right_bracket"), (CapsLock, "caps_lock"), (Minus, "minus"), (Equal, "equal"),
    (Backslash, "backslash"), (Semicolon, "semicolon"), (Quote, "quote"), (Backquote, "backquote"), (Comma, "comma"),
    (Period, "period"), (Slash, "slash"), (Pause, "pause"), (PrintScreen, "print_screen"), (Numpad0, "keypad_0"),
    (Numpad1, "keypad_1"), (Numpad2, "keypad_2"), (Numpad3, "keypad_3"), (Numpad4, "keypad_4"), (Numpad5, "keypad_5"),
    (Numpad6, "keypad_6"), (Numpad7, "keypad_7"), (Numpad8, "keypad_8"), (Numpad9, "keypad_9"),
    (NumpadAdd, "keypad_add"), (NumpadSubtract, "keypad_subtract"), (NumpadMultiply, "keypad_multiply"),
    (NumpadDivide, "keypad_divide"), (NumpadDecimal, "keypad_decimal"), (NumpadEnter, "keypad_enter"),
];

#[derive(PartialEq, Debug)]
pub enum Stroke {
    Key(&'static str),
    ToggleFullscreen,
}

/// Separates the window's own shortcuts from the game's keys.
#[derive(Default)]
pub struct Keyboard {
    pub alt: bool,
    /// The keys whose press reached the game. Only their releases do.
    held: Vec<&'static str>,
}

impl Keyboard {
    pub fn stroke(&mut self, code: KeyCode, down: bool) -> Option<Stroke> {
        if down && (code == F11 || self.alt && matches!(code, Enter | NumpadEnter)) {
            return Some(Stroke::ToggleFullscreen);
        }
        let &(_, name) = NAMES.iter().find(|(known, _)| *known == code)?;
        let was_down = self.held.contains(&name);
        self.held.retain(|held| *held != name);
        if down {
            self.held.push(name);
        }
        (down || was_down).then_some(Stroke::Key(name))
    }

    /// Forgets the keys that are down, and names them.
    pub fn release_all(&mut self) -> Vec<&'static str> {
        std::mem::take(&mut self.held)
    }
}

pub fn button_name(button: MouseButton) -> Option<&'static str> {
    match button {
        MouseButton::Left => Some("mouse_left"),
        MouseButton::Right => Some("mouse_right"),
        MouseButton::Middle => Some("mouse_middle"),
        MouseButton::Back => Some("mouse_back"),
        MouseButton::Forward => Some("mouse_forward"),
        MouseButton::Other(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_is_released_once_when_focus_goes() {
        let mut keyboard = Keyboard::default();
        keyboard.stroke(KeyW, true);
        assert_eq!(keyboard.release_all(), ["w"]);
        assert_eq!(keyboard.stroke(KeyW, false), None);
    }

    #[test]
    fn fullscreen_shortcuts_never_reach_the_game() {
        for (code, alt) in [(F11, false), (Enter, true)] {
            let mut keyboard = Keyboard { alt, ..Keyboard::default() };
            assert_eq!(keyboard.stroke(code, true), Some(Stroke::ToggleFullscreen));
            keyboard.alt = false;
            assert_eq!(keyboard.stroke(code, false), None);
        }
    }

    #[test]
    fn enter_held_before_alt_is_still_released() {
        let mut keyboard = Keyboard::default();
        assert_eq!(keyboard.stroke(Enter, true), Some(Stroke::Key("enter")));
        keyboard.alt = true;
        assert_eq!(keyboard.stroke(Enter, false), Some(Stroke::Key("enter")));
    }
}

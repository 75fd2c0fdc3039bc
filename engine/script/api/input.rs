//! Keys and the mouse. Keys are indexes into `KEYS`, from 0.

use mlua::BString;

use super::Api;
use super::fast::fast;
use crate::input::{Action, DOWN, Event, KEYS, PRESSED, RELEASED, Stroke};

/// A stroke's kind, key, text, x, y, shift, command and touch.
type Described = (&'static str, Option<&'static str>, Option<String>, f64, f64, bool, bool, bool);

fn describe(stroke: Stroke) -> Described {
    let (kind, key, text) = match stroke.action {
        Action::Press(key, letter) => ("press", Some(KEYS[key]), letter.map(String::from)),
        Action::Repeat(key) => ("repeat", Some(KEYS[key]), None),
        Action::Release(key) => ("release", Some(KEYS[key]), None),
        Action::Text(text) => ("text", None, Some(text)),
        Action::Compose(text) => ("compose", None, Some(text)),
    };
    (kind, key, text, stroke.pointer[0], stroke.pointer[1], stroke.shift, stroke.command, stroke.touch)
}

pub fn open(api: &Api) -> mlua::Result<()> {
    fast! { api,
        /// Begins a tick. Returns whether the window has the focus.
        fn advance_input(host) -> bool {
            let mut input = host.input.borrow_mut();
            input.advance();
            input.focused
        }
        fn key(host, key: i32) -> i32 { host.input.borrow().keys[key as usize].into() }
        fn pointer(host, axis: i32) -> f64 { host.input.borrow().pointer[axis as usize] }
        fn wheel(host, axis: i32) -> f64 { host.input.borrow().wheel[axis as usize] }
        fn focused(host) -> bool { host.input.borrow().focused }
        fn is_touch(host) -> bool { host.input.borrow().touch }
        fn stroke_count(host) -> i32 { host.input.borrow().strokes.len() as i32 }
        fn take_key(host, key: i32) -> () { host.input.borrow_mut().take(key as usize) }
        fn take_wheel(host) -> () { host.input.borrow_mut().wheel = [0.0; 2] }
        /// Where text is being entered. A height of 0 says that none is.
        fn show_caret(host, x: f64, y: f64, height: f64) -> () {
            host.input.borrow_mut().requests.caret = (height > 0.0).then_some([x, y, 1.0, height]);
        }

        fn inject_touch(host, touch: bool) -> () { host.inject(Event::Touch(touch)) }
        fn inject_repeat(host, key: i32) -> () { host.inject(Event::Repeat(key as usize)) }
        fn inject_key(host, key: i32, down: bool) -> () {
            host.inject(Event::Key { key: key as usize, down });
        }
        fn inject_pointer(host, x: f64, y: f64) -> () { host.inject(Event::Pointer([x, y])) }
        fn inject_wheel(host, x: f64, y: f64) -> () { host.inject(Event::Wheel([x, y])) }
        fn inject_focus(host, focused: bool) -> () { host.inject(Event::Focus(focused)) }
    }
    api.function("stroke", |_, host, index: usize| Ok(describe(host.input.borrow().strokes[index].clone())))?;
    // Takes in what the overlay has been sent. Gives the number of strokes, the pointer, and the turn of the wheel.
    api.function("overlay_input", |_, host, ()| {
        let input = &mut host.debugging.borrow_mut().router.input;
        input.advance();
        Ok((input.strokes.len(), input.pointer[0], input.pointer[1], input.wheel[1]))
    })?;
    api.function("overlay_stroke", |_, host, index: usize| {
        Ok(describe(host.debugging.borrow().router.input.strokes[index].clone()))
    })?;
    api.function("overlay_clipboard", |_, host, ()| Ok(host.debugging.borrow().router.input.clipboard.clone()))?;
    api.function("clipboard", |_, host, ()| Ok(host.input.borrow().clipboard.clone()))?;
    api.function("copy", |_, host, text: BString| {
        let mut input = host.input.borrow_mut();
        (input.clipboard, input.requests.copied) = (text.to_string(), Some(text.to_string()));
        Ok(())
    })?;
    api.function("valid_text", |_, _, text: BString| Ok(text.to_string()))?;
    api.function("inject_text", |_, host, (kind, text): (String, BString)| {
        host.inject(match &*kind {
            "compose" => Event::Compose(text.to_string()),
            "clipboard" => Event::Clipboard(text.to_string()),
            _ => Event::Text(text.to_string()),
        });
        Ok(())
    })?;
    for (name, flag) in [("DOWN", DOWN), ("PRESSED", PRESSED), ("RELEASED", RELEASED)] {
        api.constant(name, flag)?;
    }
    api.constant("KEYS", KEYS)
}

//! Keys and the mouse. Keys are indexes into `KEYS`, from 0.

use super::Api;
use super::fast::fast;
use crate::input::{Event, KEYS};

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

        fn inject_key(host, key: i32, down: bool) -> () {
            host.input.borrow_mut().push(Event::Key { key: key as usize, down });
        }
        fn inject_pointer(host, x: f64, y: f64) -> () { host.input.borrow_mut().push(Event::Pointer([x, y])) }
        fn inject_wheel(host, x: f64, y: f64) -> () { host.input.borrow_mut().push(Event::Wheel([x, y])) }
        fn inject_focus(host, focused: bool) -> () { host.input.borrow_mut().push(Event::Focus(focused)) }
    }
    api.constant("KEYS", KEYS)
}

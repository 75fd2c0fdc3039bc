//! Gamepads. Pads count from 1, and controls are indexes into `PAD_CONTROLS`, from 0.

use super::Api;
use super::fast::{bytes, fast};
use crate::pads::{CONTROLS, Event, FIRST_TRIGGER, MAX_PADS, Pads};

fn index(pad: i32) -> usize {
    (pad as usize).wrapping_sub(1)
}

pub fn open(api: &Api) -> mlua::Result<()> {
    fast! { api,
        /// Begins a tick, after `advance_input`.
        fn advance_pads(host) -> () { host.pads.borrow_mut().advance(host.input.borrow().focused) }
        fn pad_presence(host, pad: i32) -> i32 { host.pads.borrow().presence(index(pad)).into() }
        fn pad_state(host, pad: i32, control: i32) -> i32 {
            host.pads.borrow().reading(index(pad), control as usize).state.into()
        }
        fn pad_value(host, pad: i32, control: i32) -> f64 {
            host.pads.borrow().reading(index(pad), control as usize).value
        }
        fn raw_pad_state(host, pad: i32, control: i32) -> i32 {
            host.pads.borrow().raw(index(pad), control as usize).state.into()
        }
        fn raw_pad_value(host, pad: i32, control: i32) -> f64 {
            host.pads.borrow().raw(index(pad), control as usize).value
        }
        fn take_pad_control(host, pad: i32, control: i32) -> () {
            host.pads.borrow_mut().take(index(pad), control as usize);
        }
        /// Whether the save still has a player's bindings.
        fn has_saved_value(host, key: *const u8, length: i32) -> bool {
            // SAFETY: the engine's Lua passes a string and its length.
            let key = String::from_utf8_lossy(unsafe { bytes(key, length) });
            host.saves.borrow().get("values", &key).is_some()
        }

        fn pad_is_plugged(host, pad: i32) -> bool { host.pads.borrow().is_plugged(index(pad)) }
        fn inject_pad_control(host, pad: i32, control: i32, value: f64) -> () {
            host.pads.borrow_mut().push(Event::Moved { pad: index(pad), control: control as usize, value });
        }
    }
    api.function("pad_name", |_, host, pad: i32| Ok(host.pads.borrow().name(index(pad)).map(String::from)))?;
    api.function("inject_pad", |_, host, (pad, name): (i32, Option<String>)| {
        let pad = index(pad);
        host.pads.borrow_mut().push(name.map_or(Event::Disconnected { pad }, |name| Event::Connected { pad, name }));
        Ok(())
    })?;
    api.function("forget_pads", |_, host, ()| {
        host.pads.replace(Pads::default());
        Ok(())
    })?;
    api.constant("MAX_PADS", MAX_PADS)?;
    api.constant("FIRST_ANALOG_CONTROL", FIRST_TRIGGER)?;
    api.constant("PAD_CONTROLS", CONTROLS)
}

//! The game's settings, its clock and quitting.

use mlua::BString;

use super::Api;
use super::fast::fast;
use crate::draw::Color;
use crate::script::Settings;

pub fn open(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn clock(host) -> f64 { host.clock.get() }
        fn set_clock(host, seconds: f64) -> () { host.clock.set(seconds) }
    }
    api.constant("VERSION", env!("CARGO_PKG_VERSION"))?;
    api.function("configure", |_, host, (title, width, height, background, tick_rate): (BString, _, _, i32, _)| {
        let (title, background) = (title.to_string().replace(char::is_control, " "), Color(background as u32));
        host.settings.replace(Settings { title, size: [width, height], background, tick_rate });
        Ok(())
    })?;
    api.function("quit", |_, host, ()| {
        host.quit.set(true);
        Ok(())
    })
}

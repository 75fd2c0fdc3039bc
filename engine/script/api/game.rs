//! The game's settings, its clock and quitting.

use mlua::{BString, Table};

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
    api.function("configure", |_, host, config: Table| {
        let line = |key: &str| -> mlua::Result<String> {
            Ok(config.get::<BString>(key)?.to_string().replace(char::is_control, " ").chars().take(200).collect())
        };
        host.settings.replace(Settings {
            title: line("title")?,
            size: [config.get("width")?, config.get("height")?],
            background: Color(config.get::<i32>("background")? as u32),
            tick_rate: config.get("tick_rate")?,
            description: line("description")?,
            thumbnail_time: config.get("thumbnail_time")?,
        });
        Ok(())
    })?;
    api.function("development", |_, host, ()| Ok(host.development.get()))?;
    api.function("quit", |_, host, ()| {
        host.quit.set(true);
        Ok(())
    })
}

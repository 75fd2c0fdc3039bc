//! The log and the development tools.

use std::sync::LazyLock;
use std::time::Instant;

use mlua::{BString, Lua, Table};

use super::fast::fast;
use super::{Api, pointer};
use crate::debug::{Controls, Entry, Level, MAX_ENTRIES, Router};
use crate::terminal;

static BEGAN: LazyLock<Instant> = LazyLock::new(Instant::now);

pub fn open(api: &Api) -> mlua::Result<()> {
    log(api)?;
    overlay(api)
}

fn entry_table(lua: &Lua, entry: &Entry) -> mlua::Result<Table> {
    let table = lua.create_table_from([("level", entry.level.name()), ("category", entry.category())])?;
    table.set("message", entry.message.as_str())?;
    table.set("frame", entry.frame)?;
    table.set("time", entry.time)?;
    table.set("serial", entry.serial)?;
    table.set("engine", entry.category.is_none())?;
    table.set("line", entry.to_string())?;
    Ok(table)
}

fn log(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn set_log_time(host, frame: f64, seconds: f64) -> () { host.log.borrow_mut().now = (frame as u64, seconds) }
        fn set_log_capacity(host, entries: i32) -> () { host.log.borrow_mut().set_capacity(entries as usize) }
        fn clear_log(host) -> () { host.log.borrow_mut().clear() }
        fn log_serial(host) -> f64 { host.log.borrow().serial() as f64 }
    }
    api.constant("MAX_LOG_ENTRIES", MAX_ENTRIES)?;
    // A script's entry, which goes to standard error too if it is to be `shown`.
    type Fields = (String, BString, BString, BString, bool);
    api.function("log_entry", |_, host, (level, category, message, data, shown): Fields| {
        let mut log = host.log.borrow_mut();
        let entry = log.push(Level::named(&level), Some(category.to_string()), message.to_string(), data.to_string());
        if shown && !host.is_silent() {
            host.vitals.excuse(|| terminal::log(&entry.to_string()));
        }
        Ok(entry.serial)
    })?;
    api.function("log_after", |lua, host, serial: u64| {
        let entries: Vec<Entry> = host.log.borrow().after(serial).cloned().collect();
        entries.iter().map(|entry| entry_table(lua, entry)).collect::<mlua::Result<Vec<_>>>()
    })
}

fn overlay(api: &Api) -> mlua::Result<()> {
    fast! { api,
        /// Real time, which must never decide anything in the game.
        fn milliseconds(_host) -> f64 { BEGAN.elapsed().as_secs_f64() * 1e3 }
        fn is_seeking(host) -> bool { host.timeline.borrow().seeking }
        fn begin_overlay(host) -> () {
            let mut debugging = host.debugging.borrow_mut();
            debugging.router.panels.clear();
            debugging.sheet.begin(&mut host.stage.borrow_mut());
        }
        fn end_overlay(host) -> () { host.debugging.borrow_mut().sheet.end(&mut host.stage.borrow_mut()) }
        fn hide_overlay(host) -> () { host.debugging.borrow_mut().sheet.hide() }
        /// The mouse is the overlay's here, until it is next drawn.
        fn claim_panel(host, x: f64, y: f64, width: f64, height: f64) -> () {
            host.debugging.borrow_mut().router.panels.push([x, y, x + width, y + height]);
        }
        fn reset_router(host) -> () { host.debugging.borrow_mut().router = Router::default() }
    }
    api.constant("controls", pointer(&api.host.controls))?;
    api.constant("CONTROLS_BYTES", size_of::<Controls>())?;
    api.function("enter_console_line", |_, host, line: BString| {
        host.debugging.borrow_mut().entered.push(line.to_string());
        Ok(())
    })?;
    // Begins or ends keeping what is printed, and gives what was kept.
    api.function("keep_prints", |_, host, on: bool| {
        Ok(std::mem::replace(&mut host.debugging.borrow_mut().printed, on.then(Vec::new)))
    })
}

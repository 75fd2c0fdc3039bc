//! The watchdog's controls, and reports of what went wrong.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use mlua::{BString, Function};

use super::fast::fast;
use super::{Api, pointer};
use crate::script::heap::{INTERRUPT_KEY, Remote};
use crate::script::{Problem, Severity, watchdog};
use crate::terminal;

/// Beyond three times the limit and this, an allocation fails at once instead of waiting for the watchdog.
const SPARE_BYTES: usize = 64 << 20;

fn severity(name: &str) -> Severity {
    match name {
        "load" => Severity::Load,
        "asset" => Severity::Asset,
        "stale" => Severity::Stale,
        _ => Severity::Play,
    }
}

pub fn open(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn over_memory_limit(host, vm: *mut ()) -> bool { host.vitals.over_memory_limit(&Remote::from_state(vm.cast())) }
    }
    api.constant("vm", pointer(api.lua.state()))?;
    api.constant("vitals", pointer(Arc::as_ptr(&api.host.vitals)))?;
    api.function("on_interrupt", |lua, _, handler: Function| lua.set_named_registry_value(INTERRUPT_KEY, handler))?;
    api.function("set_limits", |lua, host, (seconds, bytes, headroom): (f64, usize, usize)| {
        host.vitals.set_limits(seconds, bytes + headroom);
        lua.set_memory_limit(3 * bytes + SPARE_BYTES).map(drop)
    })?;
    api.function("alarm", |_, host, ()| {
        host.vitals.note_hook();
        Ok(host.vitals.overdue())
    })?;
    api.function("calm", |lua, _, ()| {
        watchdog::calm(lua);
        Ok(())
    })?;
    api.function("live_memory", |lua, host, ()| {
        // Each collection only halves the VM's string buffer, which one huge string can have grown.
        let mut before = usize::MAX;
        while lua.used_memory() < before - before / 16 {
            before = lua.used_memory();
            host.vitals.excuse(|| lua.gc_collect())?;
        }
        Ok(lua.used_memory() + host.vitals.world_bytes.load(Relaxed))
    })?;

    api.function("report", |_, host, (kind, title, message, detail): (String, BString, BString, BString)| {
        let (title, message, detail) = (title.to_string(), message.to_string(), detail.to_string());
        host.report(Problem { severity: severity(&kind), title, message, detail });
        Ok(())
    })?;
    api.function("resolve", |_, host, kind: String| {
        host.problems.borrow_mut().retain(|problem| problem.severity != severity(&kind));
        Ok(())
    })?;
    api.function("notice", |_, host, text: BString| {
        host.notice.replace(Some(text.to_string()));
        Ok(())
    })?;
    api.function("log", |_, host, line: BString| {
        host.vitals.excuse(|| terminal::log(&line.to_string()));
        Ok(())
    })?;
    api.function("print", |_, host, line: BString| {
        if !host.vitals.excuse(|| terminal::print(&line)) {
            host.quit.set(true);
        }
        Ok(())
    })
}

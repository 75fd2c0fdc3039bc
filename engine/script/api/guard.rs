//! The watchdog's controls, and reports of what went wrong.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use mlua::{BString, Function};

use super::fast::fast;
use super::{Api, pointer};
use crate::debug::Level;
use crate::script::heap::{INTERRUPT_KEY, Remote};
use crate::script::{Problem, Severity, watchdog};
use crate::terminal;

/// Beyond three times the limit and this, an allocation fails at once instead of waiting for the watchdog.
const SPARE_BYTES: usize = 64 << 20;

/// What a console line prints beyond this goes only to standard output.
const MAX_KEPT_PRINTS: usize = 200;

const SEVERITIES: [(&str, Severity); 5] = [
    ("load", Severity::Load),
    ("asset", Severity::Asset),
    ("stale", Severity::Stale),
    ("play", Severity::Play),
    ("mod", Severity::Mod),
];

fn severity(name: &str) -> Severity {
    SEVERITIES.iter().find(|(known, _)| *known == name).map_or(Severity::Play, |&(_, severity)| severity)
}

fn problem((kind, title, message, detail): (String, BString, BString, BString)) -> Problem {
    let (title, message, detail) = (title.to_string(), message.to_string(), detail.to_string());
    Problem { severity: severity(&kind), title, message, detail }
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

    api.function("report", |_, host, parts| {
        host.report(problem(parts));
        Ok(())
    })?;
    api.function("intercept", |_, host, parts| {
        host.intercept(problem(parts));
        Ok(())
    })?;
    api.function("problems", |lua, host, ()| {
        let all = [host.problems.borrow().clone(), host.intercepted.borrow().clone()].concat();
        let describe = |Problem { severity, title, message, detail }| {
            let kind = SEVERITIES.iter().find(|(_, known)| *known == severity).map_or("play", |(name, _)| name);
            lua.create_table_from([("kind", kind.into()), ("title", title), ("message", message), ("detail", detail)])
        };
        all.into_iter().map(describe).collect::<mlua::Result<Vec<_>>>()
    })?;
    api.function("resolve", |_, host, kind: String| {
        for problems in [&host.problems, &host.intercepted] {
            problems.borrow_mut().retain(|problem| problem.severity != severity(&kind));
        }
        Ok(())
    })?;
    api.function("notice", |_, host, text: BString| {
        host.notice.replace(Some(text.to_string()));
        Ok(())
    })?;
    // The engine's own entry, by default at the level "info". A `quiet` one stays off standard error.
    api.function("log", |_, host, (line, level, quiet): (BString, Option<String>, bool)| {
        let (line, level) = (line.to_string(), Level::named(&level.unwrap_or_default()));
        host.vitals.excuse(|| if quiet { host.note(level, &line) } else { host.say(level, &line) });
        Ok(())
    })?;
    api.function("print", |_, host, line: BString| {
        if let Some(kept) = host.debugging.borrow_mut().printed.as_mut().filter(|kept| kept.len() < MAX_KEPT_PRINTS) {
            kept.push(BString::from(&line[..line.len().min(4096)]).to_string());
        }
        host.timeline.borrow_mut().digest.add_output(&line);
        if !host.is_silent() && !host.vitals.excuse(|| terminal::print(&line)) {
            host.quit.set(true);
        }
        Ok(())
    })
}

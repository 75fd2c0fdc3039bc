//! A thread that stops scripts which run too long or take too much memory.
//!
//! It only raises the alarm and sets a hook. The hook calls `scripts/moon/core/guard.lua`, which throws the error and
//! decides whose fault it was.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use mlua::{Lua, ffi};

use super::Host;
use super::heap::Remote;
use crate::save::Flusher;
use crate::terminal;

const PERIOD: Duration = Duration::from_millis(10);
/// A longer gap means that the whole process stood still, which is not the script's doing.
const LONGEST_GAP: Duration = Duration::from_millis(100);
/// How long the VM may ignore the hook, at the least, before it counts as stuck in a C function.
const GRACE: Duration = Duration::from_secs(1);

/// Shared by the VM's thread and the watchdog's.
#[repr(C)]
#[derive(Default)]
pub struct Vitals {
    /// Doubles that Lua writes: the serial number of the latest callback to begin, and of the latest outermost one.
    latest: AtomicU64,
    outermost: AtomicU64,
    /// 0 while Lua is not running, else different for each call into it.
    visit: AtomicU64,
    visits: AtomicU64,
    /// Odd while the host does something slow on a script's behalf.
    errand: AtomicU64,
    /// How often the hook has run.
    hooks: AtomicU64,
    /// The bits of `outermost` when it ran out of time, or 0; and of `latest` when half of that time had gone.
    overdue: AtomicU64,
    halfway: AtomicU64,
    time_limit_ms: AtomicU64,
    memory_limit: AtomicUsize,
    pub world_bytes: AtomicUsize,
    stop: AtomicBool,
}

impl Vitals {
    pub fn set_limits(&self, seconds: f64, bytes: usize) {
        self.time_limit_ms.store((seconds * 1000.0) as u64, Relaxed);
        self.memory_limit.store(bytes, Relaxed);
    }

    /// If the running callback is out of time: the serial number of the latest callback begun in the first half of it.
    pub fn overdue(&self) -> Option<f64> {
        let overdue = self.overdue.load(Relaxed);
        (overdue != 0 && overdue == self.outermost.load(Relaxed)).then(|| f64::from_bits(self.halfway.load(Relaxed)))
    }

    /// Garbage counts too, so collect it before blaming anyone.
    pub fn over_memory_limit(&self, vm: &Remote) -> bool {
        vm.memory() + self.world_bytes.load(Relaxed) > self.memory_limit.load(Relaxed)
    }

    pub fn note_hook(&self) {
        self.hooks.fetch_add(1, Relaxed);
    }

    /// Runs `work` without the time counting against the script, if it turns out to be slow.
    pub fn excuse<T>(&self, work: impl FnOnce() -> T) -> T {
        self.errand.fetch_add(1, Relaxed);
        let result = work();
        self.errand.fetch_add(1, Relaxed);
        result
    }
}

pub struct Watchdog {
    vitals: Arc<Vitals>,
    thread: Option<JoinHandle<()>>,
}

pub struct Watching<'a>(&'a Vitals);

impl Watchdog {
    pub fn start(lua: &Lua, host: &Host) -> Self {
        let (vm, vitals, saves) = (Remote::from_state(lua.state()), host.vitals.clone(), host.saves.borrow().flusher());
        let thread = thread::spawn(move || patrol(&vm, &vitals, &saves));
        Self { vitals: host.vitals.clone(), thread: Some(thread) }
    }

    /// Time counts only while the result is held.
    pub fn watch(&self) -> Watching<'_> {
        self.vitals.visit.store(self.vitals.visits.fetch_add(1, Relaxed) + 1, Relaxed);
        Watching(&self.vitals)
    }
}

impl Drop for Watching<'_> {
    fn drop(&mut self) {
        self.0.visit.store(0, Relaxed);
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        self.vitals.stop.store(true, Relaxed);
        if let Some(thread) = self.thread.take() {
            thread.thread().unpark();
            let _ = thread.join();
        }
    }
}

fn patrol(vm: &Remote, vitals: &Vitals, saves: &Flusher) {
    let mut woke = Instant::now();
    let (mut callback, mut errand, mut hooks) = ((0, 0), 0, 0);
    let (mut spent, mut ignored) = (Duration::ZERO, Duration::ZERO);
    while !vitals.stop.load(Relaxed) {
        thread::park_timeout(PERIOD);
        let gap = std::mem::replace(&mut woke, Instant::now()).elapsed().min(LONGEST_GAP);
        let limit = Duration::from_millis(vitals.time_limit_ms.load(Relaxed));
        let (visit, outermost) = (vitals.visit.load(Relaxed), vitals.outermost.load(Relaxed));
        let same_callback = std::mem::replace(&mut callback, (visit, outermost)) == callback;
        let same_errand = std::mem::replace(&mut errand, vitals.errand.load(Relaxed)) == errand;
        let hook_ran = std::mem::replace(&mut hooks, vitals.hooks.load(Relaxed)) != hooks;

        if visit == 0 || !same_callback {
            (spent, ignored) = (Duration::ZERO, Duration::ZERO);
        } else if !(same_errand && errand % 2 == 1) {
            spent += gap;
            ignored = if spent < limit || hook_ran { Duration::ZERO } else { ignored + gap };
        }
        if spent <= limit / 2 {
            vitals.halfway.store(vitals.latest.load(Relaxed), Relaxed);
        }
        let late = visit != 0 && spent >= limit;
        vitals.overdue.store(if late { outermost } else { 0 }, Relaxed);
        if ignored >= GRACE.max(limit) {
            give_up(vm, saves, limit);
        }
        // Setting the hook rewrites a byte that a running hook also writes, so one that is at work is left alone.
        if !hook_ran && (late || visit != 0 && vitals.over_memory_limit(vm)) {
            vm.interrupt();
        }
    }
}

/// Hooks do not run inside C functions, so nothing can stop the script but ending the process.
fn give_up(vm: &Remote, saves: &Flusher, limit: Duration) -> ! {
    saves.flush();
    let place = vm.stuck_at().unwrap_or_else(|| "a script".into());
    terminal::log(&format!(
        "error: {place}: stuck for more than {} s inside a built-in function (a plain search of a huge string?), where \
         it cannot be stopped. The game's saves are written; exiting.",
        limit.as_secs_f64()
    ));
    std::process::exit(1)
}

/// Takes the hook away. If the alarm still holds, the watchdog sets it again.
pub fn calm(lua: &Lua) {
    // SAFETY: the state is alive, and this is its own thread.
    unsafe { ffi::lua_sethook(lua.state(), None, 0, 0) };
}

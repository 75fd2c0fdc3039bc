//! The Lua VM, and what the engine's Lua half (`scripts/moon`) can ask of the host.

mod api;
mod heap;
mod host;
mod watchdog;

use std::borrow::Cow;
use std::rc::Rc;

use include_dir::{Dir, include_dir};
use mlua::{FromLuaMulti, Function, IntoLuaMulti, Lua, LuaOptions, StdLib, Table};

pub use api::test::{Outcome, Selection};
pub use host::{Camera, Host, Problem, Settings, Severity};
use watchdog::Watchdog;

/// Everything under `scripts/`: the engine's Lua half, its annotations, the bundled games and the templates.
pub static SCRIPTS: Dir = include_dir!("$CARGO_MANIFEST_DIR/scripts");

/// The stack that a thread needs in order to make and run a [`Script`].
pub const STACK_BYTES: usize = 64 << 20;

/// A binary that was built with `MOONLET_SCRIPTS` set reads the engine's Lua from there, so that edits need no build.
fn engine_script(path: &str) -> Option<Cow<'static, [u8]>> {
    match option_env!("MOONLET_SCRIPTS") {
        Some(folder) => std::fs::read(format!("{folder}/{path}")).ok().map(Cow::Owned),
        None => SCRIPTS.get_file(path).map(|file| file.contents().into()),
    }
}

pub struct Script {
    // Dropped in this order: the watchdog looks into the VM, and the VM points into the host.
    watchdog: Watchdog,
    entries: Table,
    _lua: Lua,
    host: Rc<Host>,
}

impl Script {
    pub fn new(host: Rc<Host>) -> Result<Self, String> {
        Self::boot(host).map_err(|error| format!("the engine could not start: {error}"))
    }

    fn boot(host: Rc<Host>) -> mlua::Result<Self> {
        let libraries = StdLib::STRING | StdLib::TABLE | StdLib::MATH | StdLib::BIT | StdLib::OS | StdLib::PACKAGE;
        let private = StdLib::JIT | StdLib::FFI | StdLib::DEBUG;
        // SAFETY: only the engine's own Lua sees `ffi` and `debug`; `sandbox.lua` builds the guests' globals.
        let lua = unsafe { Lua::unsafe_new_with(libraries | private, LuaOptions::default()) };
        heap::prepare(&lua, STACK_BYTES / 2);

        let native = api::open(&lua, &host)?;
        let compile = lua.create_function(|lua, name: String| {
            let text = engine_script(&format!("{}.lua", name.replace('.', "/")));
            text.map(|text| lua.load(&*text).set_name(format!("=[{name}]")).into_function()).transpose()
        })?;
        let init: Function = compile.call("moon.init")?;
        let entries = init.call((native, compile))?;
        Ok(Self { watchdog: Watchdog::start(&lua, &host), entries, _lua: lua, host })
    }

    /// Calls a function of `scripts/moon/init.lua`. Those catch scripts' errors, so an error here is the engine's.
    fn call<R: FromLuaMulti + Default>(&self, entry: &str, arguments: impl IntoLuaMulti) -> R {
        let _watching = self.watchdog.watch();
        self.entries.raw_get::<Function>(entry).and_then(|entry| entry.call(arguments)).unwrap_or_else(|error| {
            self.host.report(Problem::plain(Severity::Play, "Error in the engine", error.to_string()));
            R::default()
        })
    }

    /// Starts the game in the file `main` afresh.
    pub fn launch(&self, main: &str, seed: f64) {
        self.call("launch", (main, seed))
    }

    pub fn tick(&self) {
        self.call("tick", ())
    }

    /// Adds the game's state to the digest of the tick.
    pub fn sum_up(&self) {
        self.call("sum_up", ())
    }

    /// What Lua and the entities hold, in bytes.
    #[cfg(test)]
    pub fn live_memory(&self) -> usize {
        (0..2).for_each(|_| self._lua.gc_collect().unwrap());
        self._lua.used_memory() + self.host.world.borrow().memory()
    }

    pub fn draw(&self) {
        self.call("draw", ())
    }

    pub fn reload(&self, changed: Vec<String>, quietly: bool) {
        self.call("reload", (changed, quietly))
    }

    pub fn check(&self, kind: &str, path: &str) -> (bool, String) {
        let (sound, text): (bool, mlua::BString) = self.call("check", (kind, path));
        (sound, text.to_string())
    }

    pub fn restart_scene(&self) {
        self.call("restart_scene", ())
    }

    pub fn restart_game(&self) {
        self.call("restart_game", ())
    }

    pub fn console(&self, line: &str) {
        self.call("console", line)
    }

    /// Answers a request of `moonlet inspect`, in JSON.
    pub fn inspect(&self, words: &[String]) -> String {
        self.call::<mlua::BString>("inspect", words).to_string()
    }

    /// Runs the chosen tests in `file`. `main` is the game that they start.
    pub fn run_tests(&self, file: &str, main: &str, selection: Selection) {
        self.call("run_tests", (file, main, selection))
    }
}

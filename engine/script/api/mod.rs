//! The native half of the API, one file for each area. Only the engine's own Lua sees these functions: it checks the
//! scripts' arguments, and turns a `nil, message` result into an error at the author's line.

mod assets;
mod debug;
mod draw;
mod effects;
mod fast;
mod game;
mod guard;
mod input;
mod map;
mod mods;
mod pads;
mod particles;
mod physics;
mod random;
mod replay;
mod save;
mod sound;
pub mod test;
mod text;
mod time;
mod ui;
mod world;

use std::rc::Rc;

use mlua::{FromLuaMulti, IntoLuaMulti, LightUserData, Lua, Table};

use super::{Host, heap};

/// Collects the functions into the table that `scripts/moon/core/host.lua` receives.
pub struct Api<'a> {
    lua: &'a Lua,
    host: &'a Rc<Host>,
    native: Table,
    fast: Table,
}

impl Api<'_> {
    /// A function for the cold API: a call costs some 100 ns and ends a compiled trace.
    fn function<A: FromLuaMulti, R: IntoLuaMulti>(
        &self,
        name: &str,
        function: impl Fn(&Lua, &Host, A) -> mlua::Result<R> + 'static,
    ) -> mlua::Result<()> {
        let host = self.host.clone();
        self.constant(name, self.lua.create_function(move |lua, arguments| function(lua, &host, arguments))?)
    }

    fn constant(&self, name: &str, value: impl mlua::IntoLua) -> mlua::Result<()> {
        define(&self.native, name, value)
    }
}

/// All parts share these tables, and an FFI function that replaced another would be called with the wrong arguments.
fn define(table: &Table, name: &str, value: impl mlua::IntoLua) -> mlua::Result<()> {
    if table.contains_key(name)? {
        return Err(mlua::Error::runtime(format!("the host defines '{name}' twice")));
    }
    table.set(name, value)
}

fn pointer<T>(address: *const T) -> LightUserData {
    LightUserData(address.cast_mut().cast())
}

pub fn open(lua: &Lua, host: &Rc<Host>) -> mlua::Result<Table> {
    let api = Api { lua, host, native: lua.create_table()?, fast: lua.create_table()? };
    assets::open(&api)?;
    debug::open(&api)?;
    draw::open(&api)?;
    effects::open(&api)?;
    game::open(&api)?;
    guard::open(&api)?;
    input::open(&api)?;
    ui::open(&api)?;
    physics::open(&api)?;
    map::open(&api)?;
    mods::open(&api)?;
    particles::open(&api)?;
    pads::open(&api)?;
    random::open(&api)?;
    replay::open(&api)?;
    save::open(&api)?;
    sound::open(&api)?;
    test::open(&api)?;
    text::open(&api)?;
    time::open(&api)?;
    world::open(&api)?;
    api.constant("address", pointer(Rc::as_ptr(host)))?;
    api.constant("heap", heap::open(lua)?)?;
    api.constant("fast", &api.fast)?;
    Ok(api.native)
}

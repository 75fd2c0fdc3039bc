//! The Rust side of `luajit/heap.c` and `luajit/reload.c`.

use std::ffi::{CStr, c_char, c_int, c_void};

use mlua::{Lua, Table, lua_State};

type Visit = unsafe extern "C" fn(context: *mut c_void, ctype: *mut u16, address: *mut usize);

unsafe extern "C-unwind" {
    fn moonlet_prepare(state: *mut lua_State, stack: usize);
    fn moonlet_references(state: *mut lua_State, visit: Visit, context: *mut c_void);
    fn moonlet_hook(state: *mut lua_State, debug: *mut mlua::ffi::lua_Debug);
    fn moonlet_memory(state: *mut lua_State) -> usize;
    fn moonlet_prefetch(list: *mut (), next: u32, later: u32, last: u32);
    fn moonlet_stuck_at(state: *mut lua_State, line: *mut c_int) -> *const c_char;
    fn moonlet_open_heap(state: *mut lua_State) -> c_int;
}

/// In the registry: the function that an interrupted VM calls. What it returns is raised as an error.
pub const INTERRUPT_KEY: &str = "moonlet.interrupt";

/// Call once, with the `ffi` library open, on the thread that will run the VM.
pub fn prepare(lua: &Lua, stack_bytes: usize) {
    // SAFETY: the state is alive and idle, and no memory limit is set that could fail the allocation.
    unsafe { moonlet_prepare(lua.state(), stack_bytes) }
}

/// The functions that a reload is built on.
pub fn open(lua: &Lua) -> mlua::Result<Table> {
    // SAFETY: it is an ordinary Lua C function.
    unsafe { lua.create_c_function(moonlet_open_heap) }?.call(())
}

/// Lets `visit` change the C type and address of every reference that Lua holds. Call it only from a function that Lua
/// calls through its C API: compiled code has then ended, and keeps no addresses in registers.
pub fn references<F: FnMut(&mut u16, &mut usize)>(lua: &Lua, mut visit: F) {
    unsafe extern "C" fn call<F: FnMut(&mut u16, &mut usize)>(visit: *mut c_void, ctype: *mut u16, at: *mut usize) {
        // SAFETY: `visit` is the closure below, and the other two point into one live object.
        unsafe { (*visit.cast::<F>())(&mut *ctype, &mut *at) }
    }
    // SAFETY: `prepare` has run, and the closure outlives the call.
    unsafe { moonlet_references(lua.state(), call::<F>, (&raw mut visit).cast()) }
}

/// Asks the processor for three entries of a list that a loop will read in this order. They need not exist.
///
/// # Safety
/// `list` must be the address of a live Lua table.
#[inline]
pub unsafe fn prefetch(list: *mut (), [next, later, last]: [u32; 3]) {
    // SAFETY: the caller's promise.
    unsafe { moonlet_prefetch(list, next, later, last) }
}

/// A VM as another thread sees it. The VM must outlive it.
pub struct Remote(*mut lua_State);

// SAFETY: each method does only what is safe beside a running VM, as it says.
unsafe impl Send for Remote {}

impl Remote {
    pub fn from_state(state: *mut lua_State) -> Self {
        Self(state)
    }

    pub fn memory(&self) -> usize {
        // SAFETY: one volatile read of an aligned counter.
        unsafe { moonlet_memory(self.0) }
    }

    /// Makes the VM call the function under [`INTERRUPT_KEY`] before each instruction.
    pub fn interrupt(&self) {
        // SAFETY: LuaJIT allows this one call from another thread.
        unsafe { mlua::ffi::lua_sethook(self.0, Some(moonlet_hook), mlua::ffi::LUA_MASKCOUNT, 1) };
    }

    /// The script line that called the C function in which the VM is stuck. For use just before exiting.
    pub fn stuck_at(&self) -> Option<String> {
        let mut line = 0;
        // SAFETY: a stuck VM is not changing its call frames, and the name is a live, terminated Lua string.
        let file = unsafe { CStr::from_ptr(moonlet_stuck_at(self.0, &mut line)) };
        (line > 0).then(|| format!("{}:{line}", file.to_string_lossy()))
    }
}

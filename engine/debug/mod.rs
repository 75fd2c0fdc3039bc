//! What the development tools keep outside Lua.

#[derive(Default)]
pub struct Debugging;

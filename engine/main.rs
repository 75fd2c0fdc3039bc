//! Moonlet: a 2D game engine for Lua. `docs/architecture.md` is the map.

mod assets;
mod audio;
mod cli;
mod debug;
mod draw;
mod gamepad;
mod input;
mod map;
mod mods;
mod pack;
mod pads;
mod panics;
mod particles;
mod physics;
mod render;
mod replace;
mod replay;
mod runtime;
mod save;
mod script;
mod shader;
mod sound;
mod terminal;
mod text;
mod ui;
mod window;
mod world;

/// Lua's tables and closures come from here too, and are short-lived and small.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cli::main()
}

//! Tests of the built binary, as users run it.

mod api;
mod check;
mod commands;
mod damage;
mod debugging;
mod games;
mod layers;
#[cfg(unix)]
mod live;
mod manual;
#[cfg(unix)]
mod mods;
mod replay;
mod runner;
mod saves;
mod shipping;
mod snapshots;
mod support;
#[cfg(target_os = "linux")]
mod tutorial;
mod window;
#[cfg(target_os = "linux")]
mod xvfb;

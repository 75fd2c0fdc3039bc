//! Tests of the built binary, as users run it.

mod api;
mod check;
mod commands;
mod games;
mod layers;
#[cfg(unix)]
mod live;
mod manual;
#[cfg(unix)]
mod saves;
mod snapshots;
mod support;
#[cfg(target_os = "linux")]
mod window;

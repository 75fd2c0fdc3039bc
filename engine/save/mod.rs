//! Saved data: values and named slots, kept as readable Lua text that is never run.
//!
//! `saves` answers the game from memory. Its changes gather in a `batch`, which the `writer` thread commits
//! to the `folder`; `disk` makes each file operation safe against crashes and other running copies.

mod batch;
mod commit;
mod disk;
mod document;
mod folder;
mod names;
mod parse;
mod print;
mod saves;
mod scan;
mod snapshot;
mod state;
mod value;
mod writer;

#[cfg(test)]
mod tests;

pub use document::to_lua;
pub use names::default_folder;
pub use saves::Saves;
pub use snapshot::Snapshot;
pub use value::{MAX_DEPTH, MAX_VALUES, Value};
pub use writer::Flusher;

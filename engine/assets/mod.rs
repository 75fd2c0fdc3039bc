//! A game's files: finding, reading, decoding and watching them.

mod activity;
mod archive;
mod aseprite;
mod error;
mod files;
pub mod images;
mod ledger;
mod library;
mod modded;
mod mounts;
mod nearest;
mod path;
mod picture;
mod sheet;
mod source;
mod text;
mod tree;
mod watcher;

#[cfg(test)]
mod tests;

pub use archive::Archive;
pub use files::{File, Files};
pub use library::{Asset, FIRST_MADE, Inputs, Library};
pub use modded::{Graft, mod_folder};
pub use mounts::{MANIFEST, MODS, shelf_entries};
pub use nearest::nearest;
pub use path::is_inside;
pub use picture::Picture;
pub use sheet::{Frame, Grid, Sheet};
pub use source::{Entry, Source};
pub use text::decode_text;
pub use watcher::Watcher;

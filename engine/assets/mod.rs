//! A game's files: finding, reading, decoding and watching them.

mod activity;
mod error;
mod files;
mod images;
mod ledger;
mod library;
mod nearest;
mod path;
mod picture;
mod source;
mod text;
mod tree;
mod watcher;

#[cfg(test)]
mod tests;

pub use error::FileError;
pub use files::{File, Files};
pub use library::{Library, Refreshed};
pub use nearest::nearest;
pub use picture::Picture;
pub use text::{Decoded, decode_text};
pub use watcher::Watcher;

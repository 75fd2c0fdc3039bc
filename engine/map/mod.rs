//! Tile maps from Tiled and LDtk: one model, the readers that fill it, and the copies that a game plays on.

mod cells;
mod document;
mod grid;
mod instance;
mod ldtk;
mod model;
mod outline;
mod paint;
mod reader;
mod solids;
mod tiled;
mod tileset;
mod xml;

use std::collections::HashMap;

pub use document::digest;
pub use instance::Instance;
pub use model::{Map, NUMBER};
pub use paint::Brush;
pub use solids::Choice;

/// The maps that entities show, by a number that the scripts' side gives out.
#[derive(Default)]
pub struct Maps {
    pub instances: HashMap<i32, Instance>,
}

type Point = [f64; 2];

//! What a map holds, whichever editor wrote it. Lengths are in the map's own pixels.

use std::collections::HashMap;
use std::sync::Arc;

use serde_json::Value;

use super::Point;
use super::grid::Grid;

/// A cell holds a tile's number in these bits, and how it is turned in the rest, as Tiled does.
pub const NUMBER: u32 = 0x0fff_ffff;
pub const FLIP_X: u32 = 1 << 31;
pub const FLIP_Y: u32 = 1 << 30;
/// Swaps x and y; on a hexagonal map it turns by 60 degrees.
pub const FLIP_DIAGONAL: u32 = 1 << 29;
pub const TURN_120: u32 = 1 << 28;

#[derive(Default)]
pub struct Map {
    pub grid: Grid,
    pub layers: Vec<Layer>,
    pub levels: Vec<Level>,
    pub images: Vec<Image>,
    /// By number. Some numbers have no tile.
    pub tiles: Vec<Option<Tile>>,
    pub properties: Value,
    pub background: Option<u32>,
    pub parallax_origin: Point,
    /// Whether columns are painted from the right, and rows from the bottom.
    pub backwards: [bool; 2],
    /// How far any tile's picture may stick out of its cell.
    pub overhang: f64,
}

impl Map {
    pub fn tile(&self, cell: u32) -> Option<&Tile> {
        self.tiles.get((cell & NUMBER) as usize)?.as_ref()
    }
}

pub struct Level {
    pub name: String,
    pub at: Point,
    pub size: Point,
    pub properties: Value,
}

pub struct Image {
    pub path: String,
    pub size: [u32; 2],
    pub key: Option<u32>,
    /// A PNG in which the `key` colour is clear.
    pub keyed: Option<Vec<u8>>,
}

#[derive(Clone, Default)]
pub struct Tile {
    pub image: usize,
    pub region: [u16; 4],
    /// Its place among the tiles that were cut from its image, from 0.
    pub index: u32,
    pub offset: Point,
    /// Whether it is drawn at the size of a cell.
    pub fits_cell: bool,
    pub keeps_aspect: bool,
    /// Where a tile object's position lies in its picture, if the tileset says.
    pub anchor: Option<Point>,
    /// Each frame's tile, and the millisecond at which it ends.
    pub frames: Vec<(u32, f64)>,
    /// Collision polygons, from the picture's top-left corner.
    pub shapes: Vec<Vec<Point>>,
    pub class: String,
    pub properties: Option<Arc<Value>>,
}

impl Tile {
    pub fn size(&self) -> Point {
        [self.region[2].into(), self.region[3].into()]
    }
}

#[derive(Clone)]
pub struct Layer {
    pub name: String,
    /// The names of the groups around it, outermost first.
    pub groups: Vec<String>,
    pub level: Option<usize>,
    pub visible: bool,
    pub offset: Point,
    pub parallax: Point,
    /// Red, green, blue and opacity, from 0 to 1.
    pub tint: [f64; 4],
    pub blend: u32,
    pub properties: Value,
    pub content: Content,
}

impl Default for Layer {
    fn default() -> Self {
        Self {
            name: String::new(),
            groups: Vec::new(),
            level: None,
            visible: true,
            offset: [0.0; 2],
            parallax: [1.0; 2],
            tint: [1.0; 4],
            blend: 0,
            properties: Value::Null,
            content: Content::Backdrop(Backdrop::default()),
        }
    }
}

/// Cloning is cheap: cells are copied only when one is set.
#[derive(Clone)]
pub enum Content {
    Tiles(Arc<Tiles>),
    Objects(Arc<Vec<Object>>),
    Backdrop(Backdrop),
}

#[derive(Clone, Default)]
pub struct Tiles {
    pub grid: Grid,
    pub cells: Vec<u32>,
    /// By cell: what is drawn in place of its own tile. LDtk piles tiles up, and shifts them.
    pub piles: HashMap<usize, Vec<Stamp>>,
    /// For an IntGrid, whose cells hold these values and no tiles.
    pub values: Option<HashMap<u32, Meaning>>,
}

#[derive(Clone, Default)]
pub struct Meaning {
    pub name: String,
    /// Set where the layer has no tiles to show.
    pub color: Option<u32>,
    /// What a cell shows that is given this value in play.
    pub pile: Vec<Stamp>,
}

#[derive(Clone, Copy)]
pub struct Stamp {
    pub cell: u32,
    pub shift: Point,
    pub alpha: f64,
}

#[derive(Clone, Default)]
pub struct Backdrop {
    pub color: Option<u32>,
    pub picture: Option<(usize, [u16; 4])>,
    pub size: Point,
    pub repeat: [bool; 2],
}

#[derive(Default)]
pub struct Object {
    /// Unique in the map, and the same after an edit.
    pub key: String,
    /// What scripts are given, without its place.
    pub data: Value,
    pub middle: Point,
    pub size: Point,
    pub rotation: f64,
    /// 0 unless it shows a tile.
    pub cell: u32,
    pub alpha: f64,
    /// Its area; empty if it has none.
    pub outline: Vec<Point>,
}

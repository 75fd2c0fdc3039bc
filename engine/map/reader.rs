//! What both editors' readers share: the files that a map names, and the limits on its size.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use image::ImageEncoder;
use image::codecs::png::PngEncoder;
use serde_json::Value;

use super::document::{Fields, parse};
use super::grid::Grid;
use super::model::{Image, Layer, Map, Tile};
use crate::assets::{Asset, File, Inputs, images};

pub const MAX_SIDE: i32 = 65_536;
pub const MAX_TILE_SIDE: i32 = 8192;
pub const MAX_TILES: i32 = 1 << 20;
const MAX_CELLS: usize = 1 << 25;
const MAX_LAYERS: usize = 16_384;
const MAX_OBJECTS: usize = 200_000;

impl Asset for Map {
    fn decode(file: &File<Arc<[u8]>>, inputs: &mut Inputs) -> Result<Self, String> {
        let root = parse(&file.content)?;
        let mut reader =
            Reader { inputs, map: Self::default(), documents: HashMap::new(), cells: 0, tiles: 0, objects: 0 };
        if root["defs"].is_object() {
            reader.ldtk(&root, &file.path)?;
        } else if root.text("orientation").is_empty() {
            return Err("is not a Tiled map or an LDtk project".into());
        } else {
            reader.tiled(&root, &file.path)?;
        }
        Ok(reader.map)
    }

    fn placeholder() -> Arc<Self> {
        Arc::new(Self { grid: Grid { cell: [1.0; 2], ..Grid::default() }, ..Self::default() })
    }
}

pub struct Reader<'a, 'b> {
    inputs: &'a mut Inputs<'b>,
    pub map: Map,
    documents: HashMap<String, Rc<Value>>,
    cells: usize,
    tiles: u32,
    pub objects: usize,
}

/// The path from the game's folder of what `file` calls `name`. An absolute one stays so, to be refused by name.
pub fn beside(file: &str, name: &str) -> String {
    let name = name.replace('\\', "/");
    if name.starts_with('/') || name.get(1..2) == Some(":") {
        return name;
    }
    let mut parts: Vec<&str> = file.split('/').collect();
    parts.pop();
    for part in name.split('/') {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

impl Reader<'_, '_> {
    pub fn document(&mut self, path: &str) -> Result<Rc<Value>, String> {
        if !self.documents.contains_key(path) {
            let document = parse(&self.inputs.read(path)?.content).map_err(|cause| format!("{path}: {cause}"))?;
            self.documents.insert(path.into(), document.into());
        }
        Ok(self.documents[path].clone())
    }

    /// An index into the map's images, and that image's size. Pixels of the `key` colour become clear.
    pub fn image(&mut self, path: &str, key: Option<u32>) -> Result<(usize, [u32; 2]), String> {
        if let Some(index) = self.map.images.iter().position(|image| image.path == path && image.key == key) {
            return Ok((index, self.map.images[index].size));
        }
        let mut picture =
            images::decode(&self.inputs.read(path)?.content).map_err(|cause| format!("{path}: {cause}"))?;
        let (size, mut keyed) = ([picture.width, picture.height], None);
        if let Some(key) = key {
            let pixels = picture.rgba.as_chunks_mut::<4>().0.iter_mut();
            pixels.filter(|pixel| pixel[..3] == key.to_be_bytes()[..3]).for_each(|pixel| *pixel = [0; 4]);
            PngEncoder::new(keyed.insert(Vec::new()))
                .write_image(&picture.rgba, size[0], size[1], image::ExtendedColorType::Rgba8)
                .map_err(|cause| format!("{path}: {cause}"))?;
        }
        self.map.images.push(Image { path: path.into(), size, key, keyed });
        Ok((self.map.images.len() - 1, size))
    }

    /// Empty cells for one more layer.
    pub fn cells(&mut self, grid: &Grid) -> Result<Vec<u32>, String> {
        let [width, height] = grid.count;
        self.spend(width as usize * height as usize)
            .map_err(|cause| format!("it is {width} x {height}, and {cause}"))?;
        Ok(vec![0; width as usize * height as usize])
    }

    fn spend(&mut self, cells: usize) -> Result<(), String> {
        self.cells = self.cells.saturating_add(cells);
        if self.cells > MAX_CELLS {
            Err(format!("all layers together can have at most {MAX_CELLS} cells"))
        } else {
            Ok(())
        }
    }

    pub fn count_object(&mut self) -> Result<(), String> {
        self.objects += 1;
        if self.objects > MAX_OBJECTS { Err(format!("a map can have at most {MAX_OBJECTS} objects")) } else { Ok(()) }
    }

    pub fn add_layer(&mut self, layer: Layer) -> Result<(), String> {
        if self.map.layers.len() == MAX_LAYERS {
            return Err(format!("a map can have at most {MAX_LAYERS} layers"));
        }
        self.map.layers.push(layer);
        Ok(())
    }

    /// The place for the tile with this number.
    pub fn tile(&mut self, number: u32) -> Result<&mut Option<Tile>, String> {
        if number >= MAX_TILES as u32 {
            return Err(format!("all tilesets together can have at most {MAX_TILES} tiles"));
        }
        let tiles = &mut self.map.tiles;
        tiles.resize(tiles.len().max(number as usize + 1), None);
        Ok(&mut tiles[number as usize])
    }

    /// Cuts an image into tiles like `model`, numbered from `first`, and tells how many there are.
    pub fn cut(&mut self, first: u32, model: &Tile, lines: [u32; 2], margin: u32, gap: u32) -> Result<u32, String> {
        let [.., width, height] = model.region;
        let count = lines[0].saturating_mul(lines[1]);
        // Tilesets whose numbers overlap count in full.
        self.tiles = self.tiles.saturating_add(count);
        self.tile(first.saturating_add(count).max(self.tiles))?;
        for index in 0..count {
            let start = |line: u32, side: u16| (margin + line * (u32::from(side) + gap)) as u16;
            let region = [start(index % lines[0], width), start(index / lines[0], height), width, height];
            *self.tile(first + index)? = Some(Tile { region, index, ..model.clone() });
        }
        Ok(count)
    }
}

/// The part of `[x, y, width, height]` that lies in an image of this size, and is at least one pixel.
pub fn region_within(rect: [f64; 4], size: [u32; 2]) -> [u16; 4] {
    let [x, y] = [0, 1].map(|i| rect[i].min(f64::from(size[i]) - 1.0).max(0.0));
    let [width, height] = [(0, x), (1, y)].map(|(i, start)| rect[i + 2].min(f64::from(size[i]) - start).max(1.0));
    [x, y, width, height].map(|n| n.round() as u16)
}

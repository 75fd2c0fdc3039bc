//! A map as one entity shows it: the file's layers, with the tiles that play has set.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use serde_json::{Value, json};

use super::Point;
use super::document::digest;
use super::grid::Grid;
use super::model::{Content, FLIP_X, FLIP_Y, Layer, Map, NUMBER, Object, Tiles};
use super::solids::Solids;

pub struct Instance {
    pub(super) map: Arc<Map>,
    pub(super) layers: Vec<Layer>,
    /// The library's id for each of the map's images.
    pub(super) images: Vec<u32>,
    pub(super) solids: Solids,
    /// The keys of objects that the game has made its own, and that the map no longer shows.
    pub taken: HashSet<String>,
    /// By layer and place: the cells that differ from the file's.
    pub edits: BTreeMap<(usize, [i32; 2]), u32>,
}

impl Instance {
    /// With a `level`, only that one is there, with its corner at the origin.
    pub fn new(map: Arc<Map>, level: Option<usize>, images: Vec<u32>) -> Self {
        let corner = level.and_then(|level| map.levels.get(level)).map_or([0.0; 2], |level| level.at);
        let chosen = map.layers.iter().filter(|layer| level.is_none() || layer.level == level);
        let moved = |layer: &Layer| Layer { offset: [0, 1].map(|i| layer.offset[i] - corner[i]), ..layer.clone() };
        let layers = chosen.map(moved).collect();
        Self { map, layers, images, solids: Solids::default(), taken: HashSet::new(), edits: BTreeMap::new() }
    }

    pub(super) fn tiles(&self, layer: usize) -> Option<&Tiles> {
        match &self.layers.get(layer)?.content {
            Content::Tiles(tiles) => Some(tiles),
            _ => None,
        }
    }

    /// A layer's grid and where it lies; the map's own for anything but a tile layer.
    fn frame(&self, layer: usize) -> (Grid, Point) {
        self.tiles(layer).map_or((self.map.grid, [0.0; 2]), |tiles| (tiles.grid, self.layers[layer].offset))
    }

    pub fn middle(&self, layer: usize, place: [i32; 2]) -> Point {
        let (grid, offset) = self.frame(layer);
        [0, 1].map(|i| grid.middle(place)[i] + offset[i])
    }

    pub fn place_at(&self, layer: usize, point: Point) -> [i32; 2] {
        let (grid, offset) = self.frame(layer);
        grid.place_at([0, 1].map(|i| point[i] - offset[i]))
    }

    /// `None` outside the layer.
    pub fn cell(&self, layer: usize, place: [i32; 2]) -> Option<u32> {
        let tiles = self.tiles(layer)?;
        Some(tiles.cells[tiles.grid.index(place)?])
    }

    /// Whether the layer can hold this.
    pub fn knows(&self, layer: usize, cell: u32) -> bool {
        let values = self.tiles(layer).and_then(|tiles| tiles.values.as_ref());
        cell == 0 || values.map_or(self.map.tile(cell).is_some(), |values| values.contains_key(&cell))
    }

    /// Does nothing outside the layer.
    pub fn set(&mut self, layer: usize, place: [i32; 2], cell: u32) {
        if self.cell(layer, place).is_none_or(|old| old == cell) {
            return;
        }
        let beside = self.layers_of(self.layers[layer].level);
        self.weigh(&beside, place, -1);
        if let Content::Tiles(tiles) = &mut self.layers[layer].content {
            let tiles = Arc::make_mut(tiles);
            let index = tiles.grid.index(place).unwrap_or(0);
            tiles.cells[index] = cell;
            match tiles.values.as_ref().and_then(|values| values.get(&cell)).filter(|meaning| !meaning.pile.is_empty())
            {
                Some(meaning) => tiles.piles.insert(index, meaning.pile.clone()),
                None => tiles.piles.remove(&index),
            };
        }
        self.weigh(&beside, place, 1);
        self.edits.insert((layer, place), cell);
    }

    pub fn describe_layers(&self) -> Value {
        self.layers.iter().map(|layer| self.map.describe_layer(layer)).collect()
    }

    /// Each object with its `key`, the index of its layer, and a `digest` that differs when the object does.
    pub fn describe_objects(&self) -> Value {
        let mut all = Vec::new();
        for (index, layer) in self.layers.iter().enumerate() {
            let Content::Objects(objects) = &layer.content else { continue };
            for object in objects.iter() {
                let mut data = self.map.describe_object(layer, object);
                // A tile's number shifts when another tileset grows.
                let tile = data["tile"].take();
                let digest = digest((data.to_string(), self.map.tile(object.cell).map(|tile| tile.region)));
                data["tile"] = tile;
                all.push(json!({ "key": object.key, "digest": digest, "layer": index + 1, "object": data }));
            }
        }
        all.into()
    }
}

impl Map {
    fn describe_layer(&self, layer: &Layer) -> Value {
        let kind = match &layer.content {
            Content::Tiles(tiles) if tiles.values.is_some() => "values",
            Content::Tiles(_) => "tiles",
            Content::Objects(_) => "objects",
            Content::Backdrop(_) => "image",
        };
        let properties = if layer.properties.is_null() { &json!({}) } else { &layer.properties };
        let level = layer.level.map(|level| &self.levels[level].name);
        json!({
            "name": layer.name, "kind": kind, "groups": layer.groups, "level": level, "visible": layer.visible,
            "properties": properties,
        })
    }

    fn describe_object(&self, layer: &Layer, object: &Object) -> Value {
        let mut data = object.data.clone();
        let ([x, y], [width, height]) = ([0, 1].map(|i| object.middle[i] + layer.offset[i]), object.size);
        for (key, value) in [("x", x), ("y", y), ("width", width), ("height", height), ("rotation", object.rotation)] {
            data[key] = value.into();
        }
        data["layer"] = layer.name.as_str().into();
        data["level"] = layer.level.map(|level| self.levels[level].name.as_str()).into();
        if let Some(tile) = self.tile(object.cell) {
            data["image"] = self.images[tile.image].path.as_str().into();
            data["frame"] = (tile.index + 1).into();
            (data["flip_x"], data["flip_y"]) = ((object.cell & FLIP_X != 0).into(), (object.cell & FLIP_Y != 0).into());
        }
        data
    }

    pub fn describe_objects(&self) -> Value {
        let objects = self.layers.iter().flat_map(|layer| {
            let objects = if let Content::Objects(objects) = &layer.content { &objects[..] } else { &[] };
            objects.iter().map(|object| self.describe_object(layer, object))
        });
        objects.collect()
    }

    pub fn describe_tile(&self, number: u32) -> Value {
        self.tile(number & NUMBER).map_or(Value::Null, |tile| {
            let properties = tile.properties.as_deref().cloned().unwrap_or(json!({}));
            let image = &self.images[tile.image].path;
            json!({ "class": tile.class, "properties": properties, "image": image, "frame": tile.index + 1 })
        })
    }

    /// All but the objects and tiles. An image with a transparent colour has a `keyed` name, which follows its content.
    pub fn describe(&self) -> Value {
        let levels = self.levels.iter().map(|level| {
            let ([x, y], [width, height]) = (level.at, level.size);
            json!({ "name": level.name, "x": x, "y": y, "width": width, "height": height, "properties": level.properties })
        });
        let images =
            self.images.iter().map(|image| json!({ "path": image.path, "keyed": image.keyed.as_ref().map(digest) }));
        let ([left, top, right, bottom], grid) = (self.grid.bounds(), self.grid);
        json!({
            "width": grid.count[0], "height": grid.count[1], "tile_width": grid.cell[0], "tile_height": grid.cell[1],
            "first_column": grid.first[0], "first_row": grid.first[1], "orientation": grid.orientation(),
            "bounds": { "x": left, "y": top, "width": right - left, "height": bottom - top },
            "background": self.background.map(|color| format!("#{color:08x}")),
            "properties": if self.properties.is_null() { json!({}) } else { self.properties.clone() },
            "layers": self.layers.iter().map(|layer| self.describe_layer(layer)).collect::<Value>(),
            "levels": levels.collect::<Value>(), "images": images.collect::<Value>(),
        })
    }
}

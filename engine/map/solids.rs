//! Which tiles and objects are solid, and the outlines that they make together.

use serde_json::Value;

use super::Point;
use super::instance::Instance;
use super::model::{Content, FLIP_DIAGONAL, FLIP_X, FLIP_Y, Layer, NUMBER, Tiles};
use super::outline::{Edges, MAX_CORNERS};

const MAX_OUTLINES: usize = 50_000;

/// Its points, and whether it is a one-way line.
type Outline = (Vec<Point>, bool);

/// What a game names: layers, groups, classes, properties, IntGrid values and tile numbers. `None` leaves it to the map.
pub type Choice = Option<Vec<String>>;

#[derive(Clone, Copy, PartialEq)]
pub enum Footing {
    Solid,
    OneWay,
}

#[derive(Default)]
pub struct Solids {
    /// Both by `Footing`.
    pub choices: [Choice; 2],
    edges: [Edges; 2],
    pub changed: bool,
}

/// A tile, an IntGrid value or an object.
struct Thing<'a> {
    class: &'a str,
    number: u32,
    properties: &'a Value,
    shaped: bool,
}

impl Instance {
    fn judge(&self, layer: &Layer, thing: &Thing) -> Option<Footing> {
        let is = |footing: Footing, word: &str| match &self.solids.choices[footing as usize] {
            Some(names) => names.iter().any(|name| {
                *name == layer.name
                    || layer.groups.contains(name)
                    || name == thing.class
                    || thing.properties[name] == true
                    || name.parse() == Ok(thing.number)
            }),
            None => (thing.properties[word].as_bool().or(layer.properties[word].as_bool()))
                .unwrap_or(thing.class.eq_ignore_ascii_case(word) || thing.shaped && footing == Footing::Solid),
        };
        [(Footing::OneWay, "one_way"), (Footing::Solid, "solid")]
            .into_iter()
            .find(|&(footing, word)| is(footing, word))
            .map(|found| found.0)
    }

    pub(super) fn footing(&self, layer: &Layer, tiles: &Tiles, cell: u32) -> Option<Footing> {
        let mut thing = Thing { class: "", number: cell & NUMBER, properties: &Value::Null, shaped: false };
        if cell == 0 {
            return None;
        } else if let Some(values) = &tiles.values {
            thing.class = values.get(&cell).map_or("", |meaning| &meaning.name);
        } else if let Some(tile) = self.map.tile(cell) {
            (thing.class, thing.shaped) = (&tile.class, !tile.shapes.is_empty());
            thing.properties = tile.properties.as_deref().unwrap_or(&Value::Null);
        }
        self.judge(layer, &thing)
    }

    /// A cell's polygons, from its corner.
    fn polygons(&self, tiles: &Tiles, cell: u32) -> Vec<Vec<Point>> {
        let Some(tile) = self.map.tile(cell).filter(|tile| tiles.values.is_none() && !tile.shapes.is_empty()) else {
            return vec![tiles.grid.outline()];
        };
        let [left, top, width, height] = super::paint::tile_rect(tile, &tiles.grid, cell);
        let place = |point: &Point| {
            let [x, y] = [0, 1].map(|i| point[i] / tile.size()[i]);
            let [x, y] = if cell & FLIP_DIAGONAL == 0 { [x, y] } else { [y, x] };
            let [x, y] = [(x, FLIP_X), (y, FLIP_Y)].map(|(n, flip)| if cell & flip == 0 { n } else { 1.0 - n });
            [left + x * width, top + y * height]
        };
        tile.shapes.iter().map(|shape| shape.iter().map(place).collect()).collect()
    }

    /// Adds what these layers have in one cell, or takes it away. What several have alike counts once.
    pub(super) fn weigh(&mut self, layers: &[usize], place: [i32; 2], weight: i32) {
        if self.solids.edges.iter().any(Edges::is_full) {
            return;
        }
        let mut found = Vec::new();
        for layer in layers.iter().map(|&index| &self.layers[index]) {
            let Content::Tiles(tiles) = &layer.content else { continue };
            let Some(cell) = tiles.grid.index(place).map(|index| tiles.cells[index]) else { continue };
            let Some(footing) = self.footing(layer, tiles, cell) else { continue };
            let corner = tiles.grid.corner(place);
            for mut polygon in self.polygons(tiles, cell) {
                polygon.iter_mut().for_each(|point| *point = [0, 1].map(|i| point[i] + corner[i] + layer.offset[i]));
                let entry = (footing, polygon);
                if !found.contains(&entry) {
                    found.push(entry);
                }
            }
        }
        for (footing, polygon) in found {
            self.solids.edges[footing as usize].add(&polygon, weight, footing == Footing::OneWay);
            self.solids.changed = true;
        }
    }

    /// The tile layers of one level.
    pub(super) fn layers_of(&self, level: Option<usize>) -> Vec<usize> {
        let wanted = |layer: &Layer| layer.level == level && matches!(layer.content, Content::Tiles(_));
        (0..self.layers.len()).filter(|&index| wanted(&self.layers[index])).collect()
    }

    pub fn choose_solids(&mut self, choices: [Choice; 2]) {
        self.solids = Solids { choices, changed: true, ..Solids::default() };
        let mut levels: Vec<_> = self.layers.iter().map(|layer| layer.level).collect();
        levels.dedup();
        for level in levels {
            let layers = self.layers_of(level);
            let grids: Vec<_> = layers.iter().filter_map(|&index| self.tiles(index)).map(|tiles| tiles.grid).collect();
            for (index, grid) in grids.iter().enumerate() {
                let fresh = |place: &[i32; 2]| grids[..index].iter().all(|earlier| earlier.index(*place).is_none());
                grid.places().filter(fresh).for_each(|place| self.weigh(&layers, place, 1));
            }
        }
        for layer in &self.layers {
            let Content::Objects(objects) = &layer.content else { continue };
            for object in objects.iter().filter(|object| !self.taken.contains(&object.key)) {
                let (class, properties) =
                    (object.data["class"].as_str().unwrap_or_default(), &object.data["properties"]);
                if let Some(footing) = self.judge(layer, &Thing { class, number: u32::MAX, properties, shaped: false })
                {
                    let polygon: Vec<_> =
                        object.outline.iter().map(|at| [0, 1].map(|i| at[i] + layer.offset[i])).collect();
                    self.solids.edges[footing as usize].add(&polygon, 1, footing == Footing::OneWay);
                }
            }
        }
    }

    /// All outlines, if any may have changed since the last call.
    pub fn take_outlines(&mut self) -> Option<Result<Vec<Outline>, String>> {
        let Solids { edges: [solid, one_way], changed, .. } = &mut self.solids;
        std::mem::take(changed).then(|| {
            if solid.is_full() || one_way.is_full() {
                return Err(format!("what is solid has more than {MAX_CORNERS} corners"));
            }
            let loops = solid.loops().into_iter().map(|points| (points, false));
            let all: Vec<_> = loops.chain(one_way.lines().into_iter().map(|points| (points, true))).collect();
            if all.len() > MAX_OUTLINES {
                return Err(format!("what is solid has {} separate outlines; the limit is {MAX_OUTLINES}", all.len()));
            }
            Ok(all)
        })
    }

    /// 1 where the cell at a point is solid on some layer, else 2 where it is one-way, else 0.
    pub fn footing_at(&self, point: Point) -> i32 {
        let footing = |layer: &Layer| {
            let Content::Tiles(tiles) = &layer.content else { return None };
            let index = tiles.grid.index(tiles.grid.place_at([0, 1].map(|i| point[i] - layer.offset[i])))?;
            self.footing(layer, tiles, tiles.cells[index]).map(|footing| footing as i32 + 1)
        };
        self.layers.iter().filter_map(footing).min().unwrap_or(0)
    }
}

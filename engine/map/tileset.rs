//! Tiled's tilesets, custom properties and object shapes.

use std::f64::consts::TAU;
use std::sync::Arc;

use serde_json::Value;

use super::Point;
use super::document::{Fields, number};
use super::model::Tile;
use super::reader::{MAX_TILE_SIDE, MAX_TILES, Reader, beside, region_within};

/// The custom properties of something in `file`, by name.
pub fn properties(owner: &Value, file: &str) -> Value {
    if owner["properties"].is_object() {
        return owner["properties"].clone();
    }
    Value::Object(
        owner.list("properties").iter().map(|item| (item.text("name").into(), property(item, file))).collect(),
    )
}

fn property(item: &Value, file: &str) -> Value {
    let value = &item["value"];
    match item.text("type") {
        "int" | "float" => number(value).into(),
        "object" => number(value).filter(|&id| id != 0.0).into(),
        "bool" => item.flag("value", false).into(),
        "color" => item.color("value").map(|color| format!("#{color:08x}")).into(),
        "file" if !item.text("value").is_empty() => beside(file, item.text("value")).into(),
        "class" if !value.is_object() => properties(item, file),
        "list" => item.list("value").iter().map(|item| property(item, file)).collect(),
        _ => value.clone(),
    }
}

/// Lays `over` on `base`, member by member.
pub fn inherit(base: &mut Value, over: Value) {
    match (base, over) {
        (Value::Object(base), Value::Object(over)) => {
            over.into_iter().for_each(|(key, value)| inherit(base.entry(key).or_insert(Value::Null), value));
        }
        (base, over) => *base = over,
    }
}

pub fn class(item: &Value) -> &str {
    if item.text("class").is_empty() { item.text("type") } else { item.text("class") }
}

pub fn turn([x, y]: Point, angle: f64) -> Point {
    let (sin, cos) = angle.sin_cos();
    [x * cos - y * sin, x * sin + y * cos]
}

/// An object's kind of shape, and its points from its position, before it is turned.
pub fn shape(object: &Value) -> Result<(&'static str, Vec<Point>), String> {
    let [w, h] = object.point("width", "height", 0.0)?;
    let rounded = |radii: Point| {
        let point = |step: i32| {
            let unit = turn([1.0, 0.0], (f64::from(step) + 0.5) * TAU / 24.0);
            [(0, w), (1, h)]
                .map(|(i, side)| side / 2.0 + (side / 2.0 - radii[i]) * unit[i].signum() + radii[i] * unit[i])
        };
        (0..24).map(point).collect()
    };
    if let Some(kind) = ["polygon", "polyline"].into_iter().find(|&kind| object[kind].is_array()) {
        return Ok((kind, object.list(kind).iter().map(|at| at.point("x", "y", 0.0)).collect::<Result<_, _>>()?));
    }
    Ok(match ["point", "ellipse", "capsule"].into_iter().find(|kind| object.flag(kind, false)) {
        Some("ellipse") => ("ellipse", rounded([w / 2.0, h / 2.0])),
        Some("capsule") => ("capsule", rounded([w.min(h) / 2.0; 2])),
        Some(kind) => (kind, Vec::new()),
        None => {
            (if object["text"].is_object() { "text" } else { "rect" }, vec![[0.0, 0.0], [w, 0.0], [w, h], [0.0, h]])
        }
    })
}

fn anchor(name: &str) -> Option<Point> {
    let along = |start: bool, end: bool| {
        if start {
            0.0
        } else if end {
            1.0
        } else {
            0.5
        }
    };
    let x = along(name.ends_with("left"), name.ends_with("right"));
    (!matches!(name, "" | "unspecified")).then(|| [x, along(name.starts_with("top"), name.starts_with("bottom"))])
}

impl Reader<'_, '_> {
    pub(super) fn tileset(&mut self, set: &Value, first: u32, file: &str) -> Result<(), String> {
        let mut model = Tile {
            offset: set["tileoffset"].point("x", "y", 0.0)?,
            fits_cell: set.text("tilerendersize") == "grid",
            keeps_aspect: set.text("fillmode") == "preserve-aspect-fit",
            anchor: anchor(set.text("objectalignment")),
            ..Tile::default()
        };
        if !set.text("image").is_empty() {
            let side = |key, least| set.whole(key, least, MAX_TILE_SIDE).map(|side| side as u32);
            let (sides, margin, gap) =
                ([side("tilewidth", 1)?, side("tileheight", 1)?], side("margin", 0)?, side("spacing", 0)?);
            let (image, size) = self.image(&beside(file, set.text("image")), set.color("transparentcolor"))?;
            (model.image, model.region) = (image, [0, 0, sides[0] as u16, sides[1] as u16]);
            let lines = [0, 1].map(|i| (size[i] + gap).saturating_sub(margin) / (sides[i] + gap));
            self.cut(first, &model, lines, margin, gap)?;
        }
        if set["tiles"].is_object() {
            return Err("it is in the JSON format of Tiled 1.1 or older: save it with a newer Tiled".into());
        }
        for item in set.list("tiles") {
            let number = first + item.whole("id", 0, MAX_TILES)? as u32;
            if !item.text("image").is_empty() {
                let (image, size) = self.image(&beside(file, item.text("image")), item.color("transparentcolor"))?;
                let ([x, y], [width, height]) = (item.point("x", "y", 0.0)?, item.point("width", "height", 1e9)?);
                *self.tile(number)? =
                    Some(Tile { image, region: region_within([x, y, width, height], size), ..model.clone() });
            }
            if let Some(tile) = self.tile(number)? {
                describe(tile, item, first, file)?;
            }
        }
        Ok(())
    }
}

fn describe(tile: &mut Tile, item: &Value, first: u32, file: &str) -> Result<(), String> {
    (tile.class, tile.properties) = (class(item).into(), Some(Arc::new(properties(item, file))));
    let mut end = 0.0;
    for frame in item.list("animation") {
        end += frame.number("duration", 0.0)?.max(0.0);
        tile.frames.push((first + frame.whole("tileid", 0, MAX_TILES)? as u32, end));
    }
    for object in item["objectgroup"].list("objects") {
        let (at, angle) = (object.point("x", "y", 0.0)?, object.number("rotation", 0.0)?.to_radians());
        let points = shape(object)?.1.into_iter().map(|point| turn(point, angle));
        tile.shapes.push(points.map(|[x, y]| [x + at[0], y + at[1]]).collect());
    }
    tile.shapes.retain(|points| points.len() >= 3);
    Ok(())
}

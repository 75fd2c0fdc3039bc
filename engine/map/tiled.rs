//! Tiled's maps: their layers and objects.

use std::sync::Arc;

use serde_json::{Value, json};

use super::document::Fields;
use super::grid::{Grid, Shape};
use super::model::{Backdrop, Content, Layer, NUMBER, Object, Tiles};
use super::reader::{MAX_SIDE, MAX_TILE_SIDE, MAX_TILES, Reader, beside};
use super::tileset::{class, inherit, properties, shape, turn};
use super::{Point, cells};

/// The map's own file, and the first number of each external tileset.
struct Origin<'a> {
    file: &'a str,
    tilesets: Vec<(String, u32)>,
}

fn orientation(root: &Value, cell: Point) -> Result<Shape, String> {
    let (axis, even) = (usize::from(root.text("staggeraxis") != "x"), root.text("staggerindex") == "even");
    Ok(match root.text("orientation") {
        "orthogonal" => Shape::Orthogonal,
        "isometric" => Shape::Isometric,
        "oblique" => match root.point("skewx", "skewy", 0.0)? {
            [x, y] if x * y == cell[0] * cell[1] => return Err("its skew leaves the cells no area".into()),
            skew => Shape::Oblique(skew),
        },
        "staggered" => Shape::Staggered { axis, even, side: 0.0, hexagonal: false },
        "hexagonal" => {
            let side = f64::from(root.whole("hexsidelength", 0, MAX_TILE_SIDE)?).min(cell[axis]);
            Shape::Staggered { axis, even, side, hexagonal: true }
        }
        other => return Err(format!("the orientation '{other}' is not supported")),
    })
}

/// The columns and rows that a chunk or a whole layer covers.
fn extent(part: &Value, like: Grid) -> Result<Grid, String> {
    let first = [part.whole("x", -1_000_000, 1_000_000)?, part.whole("y", -1_000_000, 1_000_000)?];
    Ok(Grid { first, count: [part.whole("width", 0, MAX_SIDE)?, part.whole("height", 0, MAX_SIDE)?], ..like })
}

fn cover_chunks(parent: &Value, covered: &mut Option<Grid>, like: Grid) -> Result<(), String> {
    for layer in parent.list("layers") {
        cover_chunks(layer, covered, like)?;
        for chunk in layer.list("chunks") {
            let chunk = extent(chunk, like)?;
            let all = covered.get_or_insert(chunk);
            for i in 0..2 {
                let end = (all.first[i] + all.count[i]).max(chunk.first[i] + chunk.count[i]);
                all.first[i] = all.first[i].min(chunk.first[i]);
                all.count[i] = end - all.first[i];
            }
        }
    }
    Ok(())
}

impl Reader<'_, '_> {
    pub(super) fn tiled(&mut self, root: &Value, file: &str) -> Result<(), String> {
        let cell =
            [root.whole("tilewidth", 1, MAX_TILE_SIDE)?, root.whole("tileheight", 1, MAX_TILE_SIDE)?].map(f64::from);
        let least = i32::from(!root.flag("infinite", false));
        let count = [root.whole("width", least, MAX_SIDE)?, root.whole("height", least, MAX_SIDE)?];
        let apex = f64::from(count[1]) * cell[0] / 2.0;
        let (grid, mut covered) = (Grid { shape: orientation(root, cell)?, cell, first: [0; 2], count, apex }, None);
        cover_chunks(root, &mut covered, grid)?;
        self.map.grid = covered.unwrap_or(grid);
        self.map.properties = properties(root, file);
        self.map.background = root.color("backgroundcolor");
        self.map.parallax_origin = root.point("parallaxoriginx", "parallaxoriginy", 0.0)?;
        let order =
            if matches!(grid.shape, Shape::Orthogonal | Shape::Oblique(_)) { root.text("renderorder") } else { "" };
        self.map.backwards = [order.starts_with("left"), order.ends_with("up")];

        let mut origin = Origin { file, tilesets: Vec::new() };
        for set in root.list("tilesets") {
            let first = set.whole("firstgid", 1, MAX_TILES)? as u32;
            if set.text("source").is_empty() {
                self.tileset(set, first, file).map_err(|cause| format!("tileset '{}': {cause}", set.text("name")))?;
            } else {
                self.external_tileset(&beside(file, set.text("source")), first, &mut origin)?;
            }
        }
        for tile in self.map.tiles.iter().flatten() {
            let reach = tile.size()[0].max(tile.size()[1]) + tile.offset[0].abs().max(tile.offset[1].abs());
            self.map.overhang = self.map.overhang.max(reach);
        }
        self.layers(root, &Layer { properties: json!({}), ..Layer::default() }, &mut origin)
    }

    fn external_tileset(&mut self, path: &str, first: u32, origin: &mut Origin) -> Result<u32, String> {
        let set = self.document(path)?;
        if set["tilewidth"].is_null() {
            return Err(format!("{path}: is not a tileset"));
        }
        self.tileset(&set, first, path).map_err(|cause| format!("{path}: {cause}"))?;
        origin.tilesets.push((path.to_lowercase(), first));
        Ok(first)
    }

    fn layers(&mut self, parent: &Value, group: &Layer, origin: &mut Origin) -> Result<(), String> {
        parent.list("layers").iter().try_for_each(|item| {
            self.layer(item, group, origin).map_err(|cause| format!("layer '{}': {cause}", item.text("name")))
        })
    }

    fn layer(&mut self, item: &Value, group: &Layer, origin: &mut Origin) -> Result<(), String> {
        let mut layer = Layer { name: item.text("name").into(), ..group.clone() };
        let (offset, parallax) = (item.point("offsetx", "offsety", 0.0)?, item.point("parallaxx", "parallaxy", 1.0)?);
        layer.offset = [0, 1].map(|i| group.offset[i] + offset[i]);
        layer.parallax = [0, 1].map(|i| group.parallax[i] * parallax[i]);
        let tint = item.color("tintcolor").unwrap_or(u32::MAX).to_be_bytes();
        layer.tint = [0, 1, 2, 3].map(|i| group.tint[i] * f64::from(tint[i]) / 255.0);
        layer.tint[3] *= item.number("opacity", 1.0)?.clamp(0.0, 1.0);
        layer.visible &= item.flag("visible", true);
        layer.blend = match item.text("mode") {
            "" | "normal" => group.blend,
            "add" => 1,
            "multiply" => 2,
            "screen" => 3,
            other => return Err(format!("the blend mode '{other}' is not supported")),
        };
        inherit(&mut layer.properties, properties(item, origin.file));
        layer.content = match item.text("type") {
            "group" => {
                layer.groups.push(layer.name.clone());
                return self.layers(item, &layer, origin);
            }
            "tilelayer" => Content::Tiles(self.tile_layer(item)?.into()),
            "objectgroup" => {
                let objects = item.list("objects").iter().map(|object| self.object(object, origin));
                let mut objects = objects.collect::<Result<Vec<_>, _>>()?;
                if item.text("draworder") != "index" {
                    objects.sort_by(|a, b| a.0.total_cmp(&b.0));
                }
                Content::Objects(Arc::new(objects.into_iter().map(|(_, object)| object).collect()))
            }
            "imagelayer" if item.text("image").is_empty() => Content::Backdrop(Backdrop::default()),
            "imagelayer" => {
                let (image, size) =
                    self.image(&beside(origin.file, item.text("image")), item.color("transparentcolor"))?;
                let picture = Some((image, [0, 0, size[0] as u16, size[1] as u16]));
                let repeat = [item.flag("repeatx", false), item.flag("repeaty", false)];
                Content::Backdrop(Backdrop { color: None, picture, size: size.map(f64::from), repeat })
            }
            other => return Err(format!("layers of the type '{other}' are not supported")),
        };
        self.add_layer(layer)
    }

    fn tile_layer(&mut self, item: &Value) -> Result<Tiles, String> {
        let grid = self.map.grid;
        let mut all = self.cells(&grid)?;
        let whole = item["chunks"].is_null() && (item["data"].is_array() || !item.text("data").trim().is_empty());
        let mut room = all.len();
        for part in if whole { std::slice::from_ref(item) } else { item.list("chunks") } {
            let area = extent(part, grid)?;
            let count = area.count[0] as usize * area.count[1] as usize;
            room = room.checked_sub(count).ok_or("it is larger than the map")?;
            for (place, cell) in area.places().zip(cells::decode(item, &part["data"], count)?) {
                if let Some(index) = grid.index(place) {
                    all[index] = cell;
                }
            }
        }
        Ok(Tiles { grid, cells: all, ..Tiles::default() })
    }

    /// An object with what its template gives, and its properties.
    fn instantiate(&mut self, item: &Value, origin: &mut Origin) -> Result<(Value, Value), String> {
        let (mut object, mut custom) = (json!({}), json!({}));
        if !item.text("template").is_empty() {
            let path = beside(origin.file, item.text("template"));
            let template = self.document(&path)?;
            if !template["object"].is_object() {
                return Err(format!("{path}: is not a template"));
            }
            (object, custom) = (template["object"].clone(), properties(&template["object"], &path));
            if item["gid"].is_null() && !object["gid"].is_null() {
                let set = beside(&path, template["tileset"].text("source"));
                let first = match origin.tilesets.iter().find(|(known, _)| *known == set.to_lowercase()) {
                    Some(&(_, first)) => first,
                    None => self.external_tileset(&set, self.map.tiles.len().max(1) as u32, origin)?,
                };
                let shift = f64::from(first) - template["tileset"].number("firstgid", 1.0)?;
                object["gid"] = (object.number("gid", 0.0)? + shift).into();
            }
        }
        inherit(&mut object, item.clone());
        inherit(&mut custom, properties(item, origin.file));
        Ok((object, custom))
    }

    /// Also gives the height by which objects are sorted.
    fn object(&mut self, item: &Value, origin: &mut Origin) -> Result<(f64, Object), String> {
        self.count_object()?;
        let (object, own) = self.instantiate(item, origin)?;
        let (grid, cell) = (self.map.grid, object.number("gid", 0.0)? as u32);
        let (at, rotation) = (grid.project(object.point("x", "y", 0.0)?), object.number("rotation", 0.0)?.to_radians());
        let (mut size, (mut kind, mut points)) = (object.point("width", "height", 0.0)?, shape(&object)?);
        let (mut class, mut custom, zero) = (class(&object), json!({}), grid.project([0.0; 2]));
        let along_grid = |point: Point| [0, 1].map(|i| grid.project(point)[i] - zero[i]);
        let mut middle = along_grid(size.map(|side| side / 2.0));
        points = points.into_iter().map(along_grid).collect();
        if let Some(tile) = self.map.tile(cell) {
            size = [0, 1].map(|i| if size[i] == 0.0 { tile.size()[i] } else { size[i] });
            let anchor = tile.anchor.unwrap_or([if grid.shape == Shape::Isometric { 0.5 } else { 0.0 }, 1.0]);
            middle = [0, 1].map(|i| (0.5 - anchor[i] + tile.offset[i] / tile.size()[i]) * size[i]);
            let corners = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];
            (kind, points) = ("tile", corners.map(|corner| [0, 1].map(|i| middle[i] + corner[i] * size[i])).into());
            class = if class.is_empty() { &tile.class } else { class };
            custom = tile.properties.as_deref().cloned().unwrap_or(custom);
        }
        inherit(&mut custom, own);
        let (id, visible) = (object.number("id", 0.0)?, object.flag("visible", true));
        let mut data = json!({
            "id": id, "name": object.text("name"), "class": class, "shape": kind, "visible": visible, "properties": custom,
        });
        match kind {
            "tile" => data["tile"] = (cell & NUMBER).into(),
            "polygon" | "polyline" => {
                data["points"] = points.iter().flat_map(|point| [point[0] - middle[0], point[1] - middle[1]]).collect();
            }
            "text" => {
                let text = &object["text"];
                data["text"] = text.text("text").into();
                data["style"] = json!({
                    "size": text.number("pixelsize", 16.0)?.clamp(1.0, 512.0), "wrap": text.flag("wrap", false),
                    "color": format!("#{:08x}", text.color("color").unwrap_or(0xff)),
                    "align": text["halign"].as_str().unwrap_or("left"), "valign": text["valign"].as_str().unwrap_or("top"),
                });
            }
            _ => {}
        }
        let placed = |point: Point| [0, 1].map(|i| at[i] + turn(point, rotation)[i]);
        let outline = if kind == "polyline" { Vec::new() } else { points.into_iter().map(placed).collect() };
        let key = if id == 0.0 { format!("#{}", self.objects) } else { id.to_string() };
        let alpha = if visible { object.number("opacity", 1.0)? } else { 0.0 };
        Ok((at[1], Object { key, data, middle: placed(middle), size, rotation, cell, alpha, outline }))
    }
}

//! LDtk's projects. All levels go into one map, each at its place in the world.

use std::collections::HashMap;
use std::sync::Arc;

use serde_json::{Value, json};

use super::Point;
use super::document::{Fields, number};
use super::grid::Grid;
use super::model::{Backdrop, Content, FLIP_X, FLIP_Y, Layer, Level, Meaning, Object, Stamp, Tile, Tiles};
use super::reader::{MAX_SIDE, MAX_TILE_SIDE, MAX_TILES, Reader, beside, region_within};

struct Project<'a> {
    root: &'a Value,
    file: &'a str,
    /// By uid: the number of a tileset's first tile, and its image.
    tilesets: HashMap<i64, (u32, usize)>,
}

impl Project<'_> {
    fn definition(&self, kind: &str, uid: &Value) -> &Value {
        self.root["defs"].list(kind).iter().find(|item| item["uid"] == *uid).unwrap_or(&Value::Null)
    }
}

fn numbers<const N: usize>(list: &Value) -> [f64; N] {
    std::array::from_fn(|i| number(&list[i]).unwrap_or(0.0).clamp(-1e9, 1e9))
}

fn fields(owner: &Value, file: &str) -> Value {
    fn plain(value: &Value, kind: &str, file: &str) -> Value {
        match value {
            Value::Array(items) => items.iter().map(|item| plain(item, kind, file)).collect(),
            Value::String(path) if kind.contains("FilePath") => beside(file, path).into(),
            Value::Object(_) if kind.contains("EntityRef") => value["entityIid"].clone(),
            Value::Object(_) if kind.contains("Point") => json!({ "column": value["cx"], "row": value["cy"] }),
            _ => value.clone(),
        }
    }
    let field = |item: &Value| (item.text("__identifier").into(), plain(&item["__value"], item.text("__type"), file));
    Value::Object(owner.list("fieldInstances").iter().map(field).collect())
}

impl Reader<'_, '_> {
    pub(super) fn ldtk(&mut self, root: &Value, file: &str) -> Result<(), String> {
        let mut project = Project { root, file, tilesets: HashMap::new() };
        // The editor's own icons have no file. They only mark entities there.
        for set in root["defs"].list("tilesets").iter().filter(|set| !set.text("relPath").is_empty()) {
            let found =
                self.atlas(set, file).map_err(|cause| format!("tileset '{}': {cause}", set.text("identifier")))?;
            project.tilesets.insert(set["uid"].as_i64().unwrap_or(-1), found);
        }
        for world in std::iter::once(root).chain(root.list("worlds")) {
            let mut next = [0.0; 2];
            for entry in world.list("levels") {
                let size = entry.point("pxWid", "pxHei", 0.0)?;
                let line = ["LinearHorizontal", "LinearVertical"].iter().position(|&name| world["worldLayout"] == name);
                let at = if line.is_some() { next } else { entry.point("worldX", "worldY", 0.0)? };
                line.into_iter().for_each(|axis| next[axis] += size[axis]);
                let name = entry.text("identifier");
                self.level(entry, at, size, &project).map_err(|cause| format!("level '{name}': {cause}"))?;
            }
        }
        let grids = self.map.layers.iter().filter_map(|layer| match &layer.content {
            Content::Tiles(tiles) => Some(tiles.grid.cell[0]),
            _ => None,
        });
        let (usual, sides): (f64, Vec<f64>) = (root.number("defaultGridSize", 16.0)?.max(1.0), grids.collect());
        let side = if sides.contains(&usual) { usual } else { sides.first().copied().unwrap_or(usual) };
        let levels = &self.map.levels;
        let edge = |of: &dyn Fn(&Level) -> f64, pick: fn(f64, f64) -> f64| {
            (levels.iter().map(of).reduce(pick).unwrap_or(0.0) / side).clamp(-1e9, 1e9)
        };
        let first = [0, 1].map(|i| edge(&|level| level.at[i], f64::min).floor() as i32);
        let count = [0, 1].map(|i| edge(&|level| level.at[i] + level.size[i], f64::max).ceil() as i32 - first[i]);
        self.map.grid = Grid { cell: [side; 2], first, count, ..Grid::default() };
        (self.map.background, self.map.properties) = (root.color("bgColor"), json!({}));
        Ok(())
    }

    fn atlas(&mut self, set: &Value, file: &str) -> Result<(u32, usize), String> {
        let length = |key, least| set.whole(key, least, MAX_TILE_SIDE).map(|side| side as u32);
        let (side, margin, gap) = (length("tileGridSize", 1)?, length("padding", 0)?, length("spacing", 0)?);
        let (image, size) = self.image(&beside(file, set.text("relPath")), None)?;
        let (first, lines) =
            (self.map.tiles.len().max(1) as u32, size.map(|n| n.saturating_sub(2 * margin).div_ceil(side + gap)));
        let model = Tile { image, region: [0, 0, side as u16, side as u16], ..Tile::default() };
        let count = self.cut(first, &model, lines, margin, gap)?;
        self.map.overhang = self.map.overhang.max(f64::from(side) * 2.0);
        let mut note = |id: &Value, key: &str, value: Value| {
            let id = id.as_u64().filter(|&id| id < count.into());
            if let Some(Some(tile)) = id.map(|id| &mut self.map.tiles[first as usize + id as usize]) {
                Arc::make_mut(tile.properties.get_or_insert_with(|| json!({}).into()))[key] = value;
            }
        };
        for tag in set.list("enumTags") {
            tag.list("tileIds").iter().for_each(|id| note(id, tag.text("enumValueId"), true.into()));
        }
        set.list("customData").iter().for_each(|item| note(&item["tileId"], "data", item["data"].clone()));
        Ok((first, image))
    }

    fn level(&mut self, entry: &Value, at: Point, size: Point, project: &Project) -> Result<(), String> {
        let separate = entry["layerInstances"].is_null() && !entry.text("externalRelPath").is_empty();
        let file = separate.then(|| self.document(&beside(project.file, entry.text("externalRelPath")))).transpose()?;
        let level = file.as_deref().unwrap_or(entry);
        let base =
            Layer { name: "background".into(), level: Some(self.map.levels.len()), offset: at, ..Layer::default() };
        let properties = fields(level, project.file);
        self.map.levels.push(Level { name: level.text("identifier").into(), at, size, properties });
        let fill = Backdrop { color: level.color("__bgColor"), size, ..Backdrop::default() };
        self.add_layer(Layer { content: Content::Backdrop(fill), ..base.clone() })?;
        if !level.text("bgRelPath").is_empty() && level["__bgPos"].is_object() {
            let (image, whole) = self.image(&beside(project.file, level.text("bgRelPath")), None)?;
            let place = &level["__bgPos"];
            let (crop, scale, corner) =
                (numbers::<4>(&place["cropRect"]), numbers::<2>(&place["scale"]), numbers::<2>(&place["topLeftPx"]));
            let (picture, size) = (Some((image, region_within(crop, whole))), [crop[2] * scale[0], crop[3] * scale[1]]);
            let content = Content::Backdrop(Backdrop { picture, size, ..Backdrop::default() });
            self.add_layer(Layer { content, offset: [at[0] + corner[0], at[1] + corner[1]], ..base.clone() })?;
        }
        for item in level.list("layerInstances").iter().rev() {
            let name = item.text("__identifier");
            self.level_layer(item, &base, project).map_err(|cause| format!("layer '{name}': {cause}"))?;
        }
        Ok(())
    }

    fn level_layer(&mut self, item: &Value, base: &Layer, project: &Project) -> Result<(), String> {
        let (definition, shift) = (
            project.definition("layers", &item["layerDefUid"]),
            item.point("__pxTotalOffsetX", "__pxTotalOffsetY", 0.0)?,
        );
        let content = if item["__type"] == "Entities" {
            let entities = item.list("entityInstances").iter().map(|entity| self.entity(entity, project));
            Content::Objects(Arc::new(entities.collect::<Result<_, _>>()?))
        } else {
            Content::Tiles(self.grid_layer(item, definition, project)?.into())
        };
        self.add_layer(Layer {
            name: item.text("__identifier").into(),
            visible: item.flag("visible", true),
            offset: [base.offset[0] + shift[0], base.offset[1] + shift[1]],
            parallax: definition.point("parallaxFactorX", "parallaxFactorY", 0.0)?.map(|factor| 1.0 - factor),
            tint: [1.0, 1.0, 1.0, item.number("__opacity", 1.0)?.clamp(0.0, 1.0)],
            content,
            ..base.clone()
        })
    }

    fn grid_layer(&mut self, item: &Value, definition: &Value, project: &Project) -> Result<Tiles, String> {
        let side = f64::from(item.whole("__gridSize", 1, MAX_TILE_SIDE)?);
        let count = [item.whole("__cWid", 1, MAX_SIDE)?, item.whole("__cHei", 1, MAX_SIDE)?];
        let grid = Grid { cell: [side; 2], count, ..Grid::default() };
        let mut tiles = Tiles { grid, cells: self.cells(&grid)?, ..Tiles::default() };
        let set = item["__tilesetDefUid"].as_i64().and_then(|uid| project.tilesets.get(&uid));
        for tile in item.list("gridTiles").iter().chain(item.list("autoLayerTiles")) {
            let &(first, _) = set.ok_or("its tileset has no image file (LDtk's built-in icons are not supported)")?;
            let (at, flips) = (numbers::<2>(&tile["px"]), tile.whole("f", 0, 3)? as usize);
            let cell = (first + tile.whole("t", 0, MAX_TILES)? as u32) | [0, FLIP_X, FLIP_Y, FLIP_X | FLIP_Y][flips];
            let place = [0, 1].map(|i| grid.place_at(at)[i].clamp(0, count[i] - 1));
            // Tiles hang from the top of their cell here, and stand on its bottom in Tiled.
            let drop = self.map.tile(cell).map_or(0.0, |tile| tile.size()[1] - side);
            let shift = [at[0] - grid.corner(place)[0], at[1] - grid.corner(place)[1] + drop];
            let index = grid.index(place).unwrap_or(0);
            tiles.cells[index] = cell;
            tiles.piles.entry(index).or_default().push(Stamp { cell, shift, alpha: tile.number("a", 1.0)? });
        }
        if item["__type"] == "IntGrid" {
            if item.list("intGridCsv").len() != tiles.cells.len() {
                return Err(format!("'intGridCsv' should hold {} values (LDtk 1.0 or newer)", tiles.cells.len()));
            }
            tiles.cells = item
                .list("intGridCsv")
                .iter()
                .map(|value| value.as_u64().unwrap_or(0).min(MAX_TILES as u64) as u32)
                .collect();
            let values = tiles.values.insert(HashMap::new());
            for entry in definition.list("intGridValues") {
                let value = entry.whole("value", 0, MAX_TILES)? as u32;
                let holders = tiles.cells.iter().enumerate().filter(|(_, cell)| **cell == value);
                let pile = holders.filter_map(|(index, _)| tiles.piles.get(&index)).next().cloned().unwrap_or_default();
                let color = entry.color("color").filter(|_| set.is_none());
                values.insert(value, Meaning { name: entry.text("identifier").into(), color, pile });
            }
        }
        Ok(tiles)
    }

    fn entity(&mut self, item: &Value, project: &Project) -> Result<Object, String> {
        self.count_object()?;
        let (at, pivot, size) =
            (numbers::<2>(&item["px"]), numbers::<2>(&item["__pivot"]), item.point("width", "height", 0.0)?);
        let middle = [0, 1].map(|i| at[i] + (0.5 - pivot[i]) * size[i]);
        let (class, id) = (item.text("__identifier"), item.text("iid"));
        let data = json!({
            "id": id, "name": class, "class": class, "shape": "rect", "visible": true, "tags": item["__tags"],
            "properties": fields(item, project.file),
        });
        let (icon, mut cell) = (&item["__tile"], 0);
        if let Some(&(_, image)) = icon["tilesetUid"].as_i64().and_then(|uid| project.tilesets.get(&uid)) {
            let ([x, y], [width, height]) = (icon.point("x", "y", 0.0)?, icon.point("w", "h", 1.0)?);
            let region = region_within([x, y, width, height], self.map.images[image].size);
            let keeps_aspect = project.definition("entities", &item["defUid"])["tileRenderMode"] == "FitInside";
            cell = self.map.tiles.len() as u32;
            *self.tile(cell)? = Some(Tile { image, region, keeps_aspect, ..Tile::default() });
        }
        let corners = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];
        let outline = corners.map(|corner| [0, 1].map(|i| middle[i] + corner[i] * size[i])).into();
        let key = if id.is_empty() { format!("#{}", self.objects) } else { id.into() };
        Ok(Object { key, data, middle, size, cell, alpha: 1.0, outline, rotation: 0.0 })
    }
}

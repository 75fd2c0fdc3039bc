//! Maps. Layers count from 0 here, and -1 stands for the map's own grid. Positions are in the map's space.

use std::sync::Arc;

use include_dir::Dir;
use mlua::{IntoLua, Lua};
use serde_json::Value;

use super::fast::fast;
use super::{Api, Host};
use crate::assets::{Asset, Files, Picture};
use crate::map::{Brush, Choice, Instance, Map, NUMBER, digest};

pub fn open(api: &Api) -> mlua::Result<()> {
    assets(api)?;
    instances(api)?;
    cells(api)
}

fn to_lua(lua: &Lua, value: &Value) -> mlua::Result<mlua::Value> {
    match value {
        Value::Null => Ok(mlua::Nil),
        Value::Bool(flag) => flag.into_lua(lua),
        Value::Number(number) => number.as_f64().into_lua(lua),
        Value::String(text) => text.as_str().into_lua(lua),
        Value::Array(items) => {
            let list = lua.create_table()?;
            items.iter().filter(|item| !item.is_null()).try_for_each(|item| list.raw_push(to_lua(lua, item)?))?;
            list.into_lua(lua)
        }
        Value::Object(members) => {
            let table = lua.create_table()?;
            members.iter().try_for_each(|(key, member)| table.raw_set(key.as_str(), to_lua(lua, member)?))?;
            table.into_lua(lua)
        }
    }
}

fn asset(host: &Host, id: u32) -> Arc<Map> {
    host.library.borrow().get(id).cloned().unwrap_or_else(Map::placeholder)
}

/// Gives the default for an instance that has been closed.
fn with<T: Default>(host: &Host, key: i32, work: impl FnOnce(&mut Instance) -> T) -> T {
    host.maps.borrow_mut().instances.get_mut(&key).map(work).unwrap_or_default()
}

fn assets(api: &Api) -> mlua::Result<()> {
    api.asset_loader::<Map>("load_map")?;
    api.constant("MAX_TILE", NUMBER)?;
    api.function("map_describe", |lua, host, id| to_lua(lua, &asset(host, id).describe()))?;
    api.function("map_objects", |lua, host, id| {
        host.vitals.excuse(|| to_lua(lua, &asset(host, id).describe_objects()))
    })?;
    api.function("map_tile_data", |lua, host, (id, number)| to_lua(lua, &asset(host, id).describe_tile(number)))?;
    // Enters an image with a transparent colour in the library, from a folder that exists only in memory.
    api.function("map_keyed_image", |_, host, (id, index, name): (u32, usize, String)| {
        static EMPTY: Dir = Dir::new("", &[]);
        let (mut files, bytes) =
            (Files::embedded(&EMPTY), asset(host, id).images.get(index).and_then(|image| image.keyed.clone()));
        files.edit(&name, bytes).map_err(mlua::Error::runtime)?;
        Ok(host.vitals.excuse(|| host.library.borrow_mut().load::<Picture>(&mut files, &name)))
    })
}

fn instances(api: &Api) -> mlua::Result<()> {
    // Gives the layers and the objects.
    api.function("map_open", |lua, host, (key, id, level, images): (i32, u32, Option<usize>, Vec<u32>)| {
        host.vitals.excuse(|| {
            let instance = Instance::new(asset(host, id), level, images);
            let (layers, objects) = (instance.describe_layers(), instance.describe_objects());
            host.maps.borrow_mut().instances.insert(key, instance);
            Ok((to_lua(lua, &layers)?, to_lua(lua, &objects)?))
        })
    })?;
    api.function("map_close", |_, host, key: i32| Ok(host.maps.borrow_mut().instances.remove(&key).is_some()))?;
    api.function("map_take", |_, host, (key, taken): (i32, Vec<String>)| {
        with(host, key, |instance| instance.taken = taken.into_iter().collect());
        Ok(())
    })?;
    api.function("map_choose_solids", |_, host, (key, solid, one_way): (i32, Choice, Choice)| {
        host.vitals.excuse(|| with(host, key, |instance| instance.choose_solids([solid, one_way])));
        Ok(())
    })?;
    // A layer, a column, a row and a cell for each tile that was set.
    api.function("map_edits", |_, host, key: i32| {
        let flat =
            |(&(layer, [x, y]), &cell): (&(usize, [i32; 2]), &u32)| [layer as f64, x.into(), y.into(), cell.into()];
        Ok(with(host, key, |instance| instance.edits.iter().flat_map(flat).collect::<Vec<f64>>()))
    })?;
    // Nil if nothing changed, with a reason if there are too many.
    // An outline whose digest is a key of `known` comes without its points.
    api.function("map_outlines", |lua, host, (key, known): (i32, mlua::Table)| {
        let outlines = match host.vitals.excuse(|| with(host, key, Instance::take_outlines)) {
            Some(Ok(outlines)) => outlines,
            other => return Ok((None, other.and_then(Result::err))),
        };
        let list = lua.create_table()?;
        for (points, one_way) in outlines {
            let (entry, points) = (lua.create_table()?, points.as_flattened());
            let digest = digest((bytemuck::cast_slice::<f64, u64>(points), one_way));
            if !known.contains_key(digest.as_str())? {
                entry.set("points", points)?;
            }
            entry.set("digest", digest)?;
            entry.set("one_way", one_way)?;
            list.push(entry)?;
        }
        Ok((Some(list), None))
    })
}

fn cells(api: &Api) -> mlua::Result<()> {
    fast! { api,
        /// -1 outside the layer.
        fn map_cell(host, key: i32, layer: i32, column: i32, row: i32) -> f64 {
            with(host, key, |instance| instance.cell(layer as usize, [column, row])).map_or(-1.0, f64::from)
        }
        /// 0 if the layer cannot hold it.
        fn map_set(host, key: i32, layer: i32, column: i32, row: i32, cell: f64) -> i32 {
            let (layer, cell) = (layer as usize, cell as u32);
            with(host, key, |map| map.knows(layer, cell).then(|| map.set(layer, [column, row], cell))).is_some().into()
        }
        fn map_middle(host, key: i32, layer: i32, column: i32, row: i32, axis: i32) -> f64 {
            with(host, key, |instance| instance.middle(layer as usize, [column, row]))[usize::from(axis != 0)]
        }
        fn map_place(host, key: i32, layer: i32, x: f64, y: f64, axis: i32) -> i32 {
            with(host, key, |instance| instance.place_at(layer as usize, [x, y]))[usize::from(axis != 0)]
        }
        fn map_footing(host, key: i32, x: f64, y: f64) -> i32 { with(host, key, |instance| instance.footing_at([x, y])) }
        fn map_drift(host, key: i32, layer: i32, x: f64, y: f64, axis: i32) -> f64 {
            with(host, key, |instance| instance.drift(layer as usize, [x, y]))[usize::from(axis != 0)]
        }
        /// 0 when the frame is full.
        fn map_draw(host, key: i32, layer: i32, filter: i32, sight: *mut ()) -> i32 {
            // SAFETY: Lua passes an array of six doubles.
            let [left, top, right, bottom, grain, seconds] = unsafe { sight.cast::<[f64; 6]>().read() };
            let (stage, library) = (&mut *host.stage.borrow_mut(), &*host.library.borrow());
            let brush = Brush { stage, library, view: [left, top, right, bottom], grain, seconds, filter: filter as u32 };
            with(host, key, |instance| instance.paint(layer as usize, brush)).into()
        }
    }
    Ok(())
}

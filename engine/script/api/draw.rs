//! Immediate drawing, layers and the camera. Each function that adds to the frame returns 0 when the frame is full.
//!
//! A layer is passed as the word that `scripts/moon/draw/layer.lua` makes of its number or name.

use super::Api;
use super::fast::fast;
use crate::assets::{Grid, Picture, Sheet};
use crate::draw::{
    Art, Blend, Camera, Color, Cutting, Display, FIRST_GRID, Ink, Layer, LayerId, MAX_COMMANDS, MAX_PUSHES, Pose,
};

pub fn open(api: &Api) -> mlua::Result<()> {
    passes(api)?;
    pen(api)?;
    shapes(api)?;
    pictures(api)
}

fn passes(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn begin_frame(host) -> () { host.stage.borrow_mut().begin() }
        /// -1 begins a pass that shows no scene.
        fn begin_pass(host, scene: i32) -> () { host.stage.borrow_mut().begin_pass(scene.try_into().ok()) }
        fn set_camera(host, x: f64, y: f64, zoom: f64, rotation: f64) -> () {
            let mut stage = host.stage.borrow_mut();
            let middle = stage.display.size.map(|side| f64::from(side) / 2.0);
            stage.set_camera(Camera { middle, focus: [x, y], zoom, rotation });
        }
        fn motion_stamp(host) -> f64 { host.world.borrow().motion_stamp() as f64 }
        fn motion_lag(host) -> f64 { host.world.borrow().motion_lag() }
        fn numbered_layer(_host, number: f64) -> i32 { LayerId::numbered(number).0 as i32 }
    }
    api.constant("TOP_LAYER", LayerId::TOP.0)?;
    api.function("named_layer", |_, _, index: u16| Ok(LayerId::named(index).0))?;
    api.function("define_layer", |_, host, (index, order, serial, screen, y_sort, x, y): (_, f32, _, _, _, _, _)| {
        let layer = Layer { order: order + 0.0, serial, screen, y_sort, parallax: [x, y] };
        host.stage.borrow_mut().layers.define(index, layer);
        Ok(())
    })?;
    api.function("set_display", |_, host, (width, height, nearest, integer_scale)| {
        host.stage.borrow_mut().display = Display { size: [width, height], nearest, integer_scale };
        Ok(())
    })
}

fn pen(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn begin_entity(host, slot: i32, layer: i32) -> () {
            host.stage.borrow_mut().begin_entity(&host.world.borrow(), slot as u32, LayerId(layer as u32));
        }
        /// Starts afresh: on the screen, over everything, with nothing pushed and attached to no entity.
        fn reset_pen(host) -> () { host.stage.borrow_mut().reset_pen() }
        fn pen_layer(host, layer: i32) -> () { host.stage.borrow_mut().set_layer(LayerId(layer as u32)) }
        fn pen_push(host, x: f64, y: f64, rotation: f64, scale: f64, alpha: f64) -> i32 {
            host.stage.borrow_mut().push(&Pose::new(x, y, rotation, scale), alpha).into()
        }
        fn pen_pop(host) -> i32 { host.stage.borrow_mut().pop().into() }
        fn pen_fade(host, alpha: f64) -> () { host.stage.borrow_mut().fade(alpha) }
        fn pen_blend(host, blend: i32) -> () { host.stage.borrow_mut().set_blend(Blend::from_bits(blend as u32)) }
        fn pen_clip(host, x: f64, y: f64, w: f64, h: f64) -> () { host.stage.borrow_mut().clip([x, y, w, h]) }
    }
    api.constant("MAX_PUSHES", MAX_PUSHES)?;
    api.constant("MAX_DRAWS", MAX_COMMANDS)
}

fn ink(color: i32, stroke: f64, fill: i32) -> Ink {
    Ink { color: Color(color as u32), stroke, fill: Color(fill as u32) }
}

fn shapes(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn draw_rect(host, x: f64, y: f64, w: f64, h: f64, color: i32) -> i32 {
            host.stage.borrow_mut().rect([x, y, w, h], Color(color as u32)).into()
        }
        fn draw_rounded(host, x: f64, y: f64, w: f64, h: f64, radius: f64, color: i32, stroke: f64, fill: i32) -> i32 {
            host.stage.borrow_mut().rounded([x, y, w, h], radius, ink(color, stroke, fill)).into()
        }
        fn draw_line(host, x1: f64, y1: f64, x2: f64, y2: f64, color: i32, stroke: f64, round: i32) -> i32 {
            host.stage.borrow_mut().line([x1, y1], [x2, y2], stroke, round != 0, Color(color as u32)).into()
        }
        fn draw_path(host, points: *mut (), count: i32, closed: i32, color: i32, stroke: f64, fill: i32) -> i32 {
            // SAFETY: Lua passes an array of at least twice `count` doubles.
            let points = unsafe { std::slice::from_raw_parts(points.cast::<[f64; 2]>(), count as usize) };
            host.stage.borrow_mut().path(points, closed != 0, ink(color, stroke, fill)).into()
        }
    }
    Ok(())
}

/// What `draw_image` reads. So many arguments would keep the call from being compiled.
#[repr(C)]
struct Stamp {
    at: [f64; 2],
    rotation: f64,
    rect: [f64; 4],
    frame: f64,
    region: [u16; 4],
}

fn pictures(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn draw_image(host, image: i32, stamp: *mut (), filter: i32, color: i32) -> i32 {
            // SAFETY: Lua passes a `Stamp`.
            let Stamp { at: [x, y], rotation, rect, frame, region } = unsafe { stamp.cast::<Stamp>().read() };
            let cutting = Cutting { image: image as u32, frame, region, filter: filter as u32 };
            let (pose, tint) = (Pose::new(x, y, rotation, 1.0), Color(color as u32));
            host.stage.borrow_mut().image(&host.library.borrow(), &cutting, &pose, rect, tint).into()
        }
        fn frame_count(host, image: i32) -> i32 {
            Art::find(image as u32, &host.library.borrow(), &host.stage.borrow().grids).map_or(0, |art| art.count() as i32)
        }
        /// A frame's width, for axis 0, or its height.
        fn frame_side(host, image: i32, frame: f64, axis: i32) -> i32 {
            let side = |art: Art| art.frame(frame).size[usize::from(axis != 0)].into();
            Art::find(image as u32, &host.library.borrow(), &host.stage.borrow().grids).map_or(0, side)
        }
        /// How many of some ascending numbers are at most `value`.
        fn count_up_to(_host, numbers: *mut (), count: i32, value: f64) -> i32 {
            // SAFETY: Lua passes an array of `count` doubles.
            let numbers = unsafe { std::slice::from_raw_parts(numbers.cast::<f64>(), count as usize) };
            numbers.partition_point(|&number| number <= value) as i32
        }
    }
    api.asset_loader::<Picture>("load_image")?;
    api.asset_loader::<Sheet>("load_sheet")?;
    // The size of the whole picture, for a sheet too.
    api.function("image_size", |_, host, id: u32| {
        let size = |art: Art| (art.picture.width, art.picture.height);
        Ok(Art::find(id, &host.library.borrow(), &host.stage.borrow().grids).map_or((0, 0), size))
    })?;
    // Each frame's duration, and the tags with their frames counted from 1.
    api.function("sheet_timing", |lua, host, id: u32| {
        let (sheet, tags) = (host.library.borrow().get::<Sheet>(id).cloned(), lua.create_table()?);
        for tag in sheet.iter().flat_map(|sheet| &sheet.tags) {
            let entry = lua.create_table_from([("from", tag.first + 1), ("to", tag.last + 1)])?;
            entry.set("name", tag.name.as_str())?;
            entry.set("reverse", tag.reverse)?;
            entry.set("yoyo", tag.yoyo)?;
            entry.set("passes", tag.passes)?;
            tags.push(entry)?;
        }
        Ok((sheet.map(|sheet| sheet.durations.clone()), tags))
    })?;
    api.constant("FIRST_GRID", FIRST_GRID)?;
    api.function("define_grid", |_, host, (index, image, width, height, margin, spacing): (u16, _, _, _, _, _)| {
        let (grids, index) = (&mut host.stage.borrow_mut().grids, usize::from(index));
        grids.resize(grids.len().max(index + 1), Grid::default());
        grids[index] = Grid { image, size: [width, height], margin, spacing };
        Ok(())
    })
}

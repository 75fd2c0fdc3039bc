//! Immediate drawing. Each function that adds to the frame returns 0 when the frame is full.

use super::Api;
use super::fast::fast;
use crate::assets::Picture;
use crate::draw::{Color, MAX_COMMANDS, Placement};

pub fn open(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn begin_frame(host) -> () { host.stage.borrow_mut().begin() }
        /// -1 begins a pass that shows no scene.
        fn begin_pass(host, scene: i32) -> () { host.stage.borrow_mut().begin_pass(scene.try_into().ok()) }
        fn set_layer(host, layer: f64) -> () { host.stage.borrow_mut().layer = layer }
        fn draw_rect(host, x: f64, y: f64, w: f64, h: f64, color: i32) -> i32 {
            let at = Placement::rect(x as f32, y as f32, w as f32, h as f32);
            host.stage.borrow_mut().quad(0, at, Color(color as u32)).into()
        }
        fn draw_image(host, image: i32, x: f64, y: f64, w: f64, h: f64, rotation: f64, color: i32) -> i32 {
            let at = crate::draw::centred([x + w / 2.0, y + h / 2.0], [w, h], rotation);
            host.stage.borrow_mut().quad(image as u32, at, Color(color as u32)).into()
        }
    }
    api.constant("MAX_DRAWS", MAX_COMMANDS)?;
    api.asset_loader::<Picture>("load_image")?;
    api.function("image_size", |_, host, id: u32| {
        Ok(host.library.borrow().get::<Picture>(id).map_or((0, 0), |picture| (picture.width, picture.height)))
    })
}

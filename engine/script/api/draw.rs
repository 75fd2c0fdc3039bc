//! Immediate drawing. Each function that adds to the frame returns 0 when the frame is full.

use mlua::BString;

use super::Api;
use super::fast::{bytes, fast};
use crate::draw::{Color, MAX_COMMANDS, Placement};
use crate::text::{self, Align, Style};

fn style(size: f64, wrap: f64, flags: i32) -> Style {
    let align = [Align::Left, Align::Center, Align::Right][(flags >> 2) as usize % 3];
    Style {
        size: size as f32,
        bold: flags & 1 != 0,
        mono: flags & 2 != 0,
        align,
        wrap: (wrap > 0.0).then_some(wrap as f32),
    }
}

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
        fn draw_text(host, text: *const u8, length: i32, x: f64, y: f64, color: i32, size: f64, wrap: f64, flags: i32) -> i32 {
            // SAFETY: Lua passes a string and its length.
            let text = String::from_utf8_lossy(unsafe { bytes(text, length) });
            let (at, color) = ([x as f32, y as f32], Color(color as u32));
            host.stage.borrow_mut().text(&text, at, style(size, wrap, flags), color).into()
        }
    }
    api.constant("MAX_DRAWS", MAX_COMMANDS)?;
    api.constant("MAX_TEXT_SIZE", text::MAX_SIZE)?;
    api.constant("MAX_TEXT_BYTES", text::MAX_BYTES)?;
    api.function("measure_text", |_, host, (text, size, wrap, flags): (BString, f64, f64, i32)| {
        let shaped = host.typesetter.borrow_mut().shape(&text.to_string(), &style(size, wrap, flags));
        Ok((shaped.width, shaped.height))
    })
}

//! Drawing and measuring text.

use mlua::BString;

use super::Api;
use super::fast::{bytes, fast};
use crate::draw::{Color, Placement};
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
        /// 0 when the frame is full.
        fn draw_text(host, text: *const u8, length: i32, x: f64, y: f64, color: i32, size: f64, wrap: f64, flags: i32) -> i32 {
            // SAFETY: Lua passes a string and its length.
            let text = String::from_utf8_lossy(unsafe { bytes(text, length) });
            let (mut stage, at) = (host.stage.borrow_mut(), Placement::rect(x as f32, y as f32, 1.0, 1.0));
            let label = stage.labels.push(&text, style(size, wrap, flags));
            label.is_some_and(|label| stage.text(label, at, Color(color as u32))).into()
        }
    }
    api.constant("MAX_TEXT_SIZE", text::MAX_SIZE)?;
    api.constant("MAX_TEXT_BYTES", text::MAX_BYTES)?;
    api.function("measure_text", |_, host, (text, size, wrap, flags): (BString, f64, f64, i32)| {
        let shaped = host.typesetter.borrow_mut().shape(&text.to_string(), &style(size, wrap, flags));
        Ok((shaped.width, shaped.height))
    })
}

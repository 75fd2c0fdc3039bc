//! Drawing and measuring text, and loading fonts.

use std::borrow::Cow;

use super::Api;
use super::fast::{bytes, fast};
use crate::draw::{Color, Look, Placement};
use crate::text::{self, Align, Family, Font, Style};

const MIN_RESOLUTION: f32 = 0.125;
const MAX_RESOLUTION: f32 = 16.0;

/// A text's style as `scripts/moon/text/request.lua` fills it in. A component's numbers arrive unchecked.
/// Where a length is optional, one that is not above zero leaves it out.
#[repr(C)]
pub(super) struct Request {
    size: f64,
    letter_spacing: f64,
    line_height: f64,
    wrap: f64,
    max_width: f64,
    max_lines: f64,
    resolution: f64,
    alpha: f64,
    outline: f64,
    shadow: [f64; 2],
    shadow_blur: f64,
    anchor: [f64; 2],
    /// What `measure_text` found: width, height and lines.
    measured: [f64; 3],
    /// A font's id; negative for any of its family, and 0 for the embedded ones.
    font: i32,
    weight: i32,
    align: i32,
    color: u32,
    outline_color: u32,
    shadow_color: u32,
    mono: bool,
    italic: bool,
    bitmap: bool,
}

/// Checking first is quicker for text that is sound.
fn readable(text: &[u8]) -> Cow<'_, str> {
    str::from_utf8(text).map_or_else(|_| String::from_utf8_lossy(text), Cow::Borrowed)
}

fn positive(number: f64) -> Option<f32> {
    (number > 0.0).then_some(number as f32)
}

impl Request {
    pub(super) fn style(&self) -> Style {
        Style {
            family: match self.font {
                0 => Family::Embedded,
                1.. => Family::File(self.font.unsigned_abs()),
                _ => Family::Of(self.font.unsigned_abs()),
            },
            mono: self.mono,
            size: self.size as f32,
            weight: self.weight.try_into().ok(),
            italic: self.italic,
            letter_spacing: self.letter_spacing as f32,
            line_height: positive(self.line_height),
            align: [Align::Left, Align::Center, Align::Right][self.align as usize % 3],
            wrap: positive(self.wrap),
            max_width: positive(self.max_width),
            max_lines: positive(self.max_lines).map(|lines| lines as u32),
        }
    }

    fn look(&self) -> Look {
        let resolution = positive(self.resolution).map(|resolution| resolution.clamp(MIN_RESOLUTION, MAX_RESOLUTION));
        Look {
            anchor: self.anchor.map(|share| share as f32),
            resolution: resolution.or(self.bitmap.then_some(1.0)),
            bitmap: self.bitmap,
            transparency: 1.0 - f64::from(self.color as u8) / 255.0,
            outline: self.outline as f32,
            outline_color: Color(self.outline_color),
            shadow: self.shadow.map(|offset| offset as f32),
            shadow_blur: self.shadow_blur as f32,
            shadow_color: Color(self.shadow_color),
        }
    }
}

pub fn open(api: &Api) -> mlua::Result<()> {
    fast! { api,
        /// 0 when the frame is full.
        fn draw_text(host, text: *const u8, length: i32, x: f64, y: f64, request: *mut ()) -> i32 {
            // SAFETY: Lua passes a string and its length, and its own request, whose size it has checked.
            let (text, request) = unsafe { (bytes(text, length), &*request.cast::<Request>()) };
            let (mut stage, at) = (host.stage.borrow_mut(), Placement::rect(x as f32, y as f32, 1.0, 1.0));
            let label = stage.labels.push(&readable(text), request.style(), request.look());
            label.is_some_and(|label| stage.text(label, at, Color(request.color | 0xff).faded(request.alpha))).into()
        }
        fn measure_text(host, text: *const u8, length: i32, request: *mut ()) -> () {
            // SAFETY: as above.
            let (text, request) = unsafe { (bytes(text, length), &mut *request.cast::<Request>()) };
            let text = readable(text);
            let shaped = host.vitals.excuse(|| host.typesetter.borrow_mut().measure(&text, &request.style()));
            request.measured = [shaped.width.into(), shaped.height.into(), shaped.lines as f64];
        }
    }
    api.constant("TEXT_REQUEST_BYTES", size_of::<Request>())?;
    api.constant("MAX_TEXT_SIZE", text::MAX_SIZE)?;
    api.constant("MAX_TEXT_EFFECT", text::MAX_EFFECT)?;
    api.constant("MAX_TEXT_BYTES", text::MAX_BYTES)?;
    api.constant("MIN_TEXT_RESOLUTION", MIN_RESOLUTION)?;
    api.constant("MAX_TEXT_RESOLUTION", MAX_RESOLUTION)?;

    api.asset_loader::<Font>("load_font")?;
    // Its family, and its size if it is a BMFont.
    api.function("describe_font", |_, host, id: u32| {
        Ok(host
            .library
            .borrow()
            .get::<Font>(id)
            .map(|font| (font.family().to_owned(), font.size()))
            .unwrap_or_default())
    })?;
    api.function("use_fonts", |_, host, ids: Vec<u32>| {
        let library = host.library.borrow();
        let fonts = ids.into_iter().filter_map(|id| Some((id, library.get::<Font>(id)?.clone())));
        host.typesetter.borrow_mut().set_fonts(fonts.collect());
        Ok(())
    })
}

//! What a frame shows, as plain data: the runtime fills a [`DrawList`] and a renderer consumes it.

mod labels;
mod letterbox;
mod list;
mod sprites;
mod stage;

pub use letterbox::Letterbox;
pub use list::{DrawList, Item, Label, Quad};
pub use sprites::centred;
pub use stage::{MAX_COMMANDS, Stage};

/// `0xRRGGBBAA` in sRGB, with straight (not premultiplied) alpha.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Color(pub u32);

impl Color {
    pub const WHITE: Self = Self(0xffff_ffff);
    pub const BLACK: Self = Self(0x0000_00ff);
}

impl Default for Color {
    fn default() -> Self {
        Self::BLACK
    }
}

/// A parallelogram in game units: its top-left corner and the two edges that leave it.
/// One with a coordinate that is not finite draws nothing.
#[derive(Clone, Copy)]
pub struct Placement {
    pub origin: [f32; 2],
    pub x_axis: [f32; 2],
    pub y_axis: [f32; 2],
}

impl Placement {
    #[inline]
    pub fn rect(x: f32, y: f32, w: f32, h: f32) -> Self {
        Self { origin: [x, y], x_axis: [w, 0.0], y_axis: [0.0, h] }
    }
}

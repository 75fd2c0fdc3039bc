//! What a frame shows, as plain data: the runtime fills a [`DrawList`] and a renderer consumes it.

mod art;
mod canvas;
mod compose;
mod crowd;
mod labels;
mod layers;
mod letterbox;
mod list;
mod material;
mod mesh;
mod order;
mod pen;
mod pose;
mod quad;
mod sprites;
mod stage;
mod survey;

pub use art::{Art, FIRST_GRID, inked, turned_back};
pub use canvas::{Drawing, Identity, Strokes};
pub use crowd::{Crowd, Scenery};
#[cfg(test)]
pub use labels::Labels;
pub use labels::Look;
pub use layers::{Camera, Layer, LayerId};
use layers::{Depth, Layers};
pub use letterbox::Letterbox;
pub use list::{Clip, DrawList, Item, Label};
pub use material::{MAX_COATS, MAX_MATERIALS, Material, MaterialId};
pub use mesh::{Mesher, Path};
pub use pen::{Cutting, Ink, MAX_PUSHES};
pub use pose::{Pose, Rect};
pub use quad::{Blend, Fill, Paint, Quad};
pub use stage::{Display, MAX_COMMANDS, Stage};
pub use survey::Sight;

/// `0xRRGGBBAA` in sRGB, with straight (not premultiplied) alpha.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Color(pub u32);

impl Color {
    pub const WHITE: Self = Self(0xffff_ffff);
    pub const BLACK: Self = Self(0x0000_00ff);

    /// With its alpha multiplied by `alpha`, which counts as 1 at most.
    #[inline]
    pub fn faded(self, alpha: f64) -> Self {
        if alpha >= 1.0 {
            self
        } else {
            Self(self.0 & !0xff | u32::from((f64::from(self.0 as u8) * alpha + 0.5) as u8))
        }
    }

    fn is_opaque(self) -> bool {
        self.0 as u8 == 0xff
    }

    fn is_clear(self) -> bool {
        self.0 as u8 == 0
    }
}

impl Default for Color {
    fn default() -> Self {
        Self::BLACK
    }
}

/// A parallelogram in game units: its top-left corner and the two edges that leave it.
/// One with a coordinate that is not finite draws nothing.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Placement {
    pub origin: [f32; 2],
    pub x_axis: [f32; 2],
    pub y_axis: [f32; 2],
}

impl Placement {
    const NOWHERE: Self = Self { origin: [0.0; 2], x_axis: [0.0; 2], y_axis: [0.0; 2] };

    #[inline]
    pub fn rect(x: f32, y: f32, w: f32, h: f32) -> Self {
        Self { origin: [x, y], x_axis: [w, 0.0], y_axis: [0.0, h] }
    }

    /// Where some steps along each edge lead.
    #[inline]
    pub fn point(&self, [x, y]: [f32; 2]) -> [f32; 2] {
        let along = |axis: usize| self.origin[axis] + self.x_axis[axis] * x + self.y_axis[axis] * y;
        [along(0), along(1)]
    }

    /// With each axis of its space stretched.
    #[inline]
    pub fn scaled(&self, [across, down]: [f32; 2]) -> Self {
        let scaled = |[x, y]: [f32; 2]| [x * across, y * down];
        Self { origin: scaled(self.origin), x_axis: scaled(self.x_axis), y_axis: scaled(self.y_axis) }
    }

    /// The middle of the upright box around it, and half that box's size, along one axis.
    #[inline]
    fn span(&self, axis: usize) -> (f32, f32) {
        let (across, down) = (self.x_axis[axis], self.y_axis[axis]);
        (self.origin[axis] + (across + down) * 0.5, (across.abs() + down.abs()) * 0.5)
    }

    fn bounds(&self) -> Clip {
        let ((x, across), (y, down)) = (self.span(0), self.span(1));
        [x - across, y - down, x + across, y + down]
    }

    /// Whether it may show on a screen of this size, its smoothed edge included.
    #[inline]
    pub fn touches(&self, screen: [f32; 2]) -> bool {
        let within = |axis: usize| {
            let ((middle, reach), half) = (self.span(axis), screen[axis] * 0.5);
            (middle - half).abs() <= reach + (half + 1.0)
        };
        within(0) & within(1)
    }
}

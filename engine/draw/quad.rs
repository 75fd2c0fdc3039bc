//! The one primitive. `shaders/quad.wgsl` reads the same bits.

use super::{Color, Placement};

/// How a colour combines with what is under it.
#[derive(Clone, Copy, PartialEq, Default, Debug)]
pub enum Blend {
    #[default]
    Alpha,
    Add,
    Multiply,
    Screen,
}

impl Blend {
    #[inline]
    pub fn from_bits(bits: u32) -> Self {
        match bits % 4 {
            0 => Self::Alpha,
            1 => Self::Add,
            2 => Self::Multiply,
            _ => Self::Screen,
        }
    }
}

/// What fills a quad, and so what its `detail` means.
#[derive(Clone, Copy)]
pub enum Fill {
    /// Its colour, with hard edges.
    Plain,
    /// A whole picture, smoothly filtered.
    Whole,
    /// The left, top, width and height of part of a picture, smoothly filtered. All zero for the whole.
    Smooth,
    /// The same, with each texel a sharp square.
    Nearest,
    /// An anti-aliased rectangle. The detail is two floats: the radius of its corners, and the width of its outline,
    /// which lies inside the edge. A width of zero fills it.
    Rounded,
    /// The placement's three points are its corners, and the detail is 1 for each opaque one and 0 for each clear one.
    Triangle,
}

/// A blend mode in the low two bits, a fill in the next six, and then an index into a draw list's pictures.
#[derive(Clone, Copy, PartialEq)]
pub struct Paint(pub u32);

impl Paint {
    #[inline]
    pub fn new(fill: Fill, blend: Blend, picture: u32) -> Self {
        Self(picture << 8 | (fill as u32) << 2 | blend as u32)
    }

    #[inline]
    pub fn blend(self) -> Blend {
        Blend::from_bits(self.0)
    }

    #[inline]
    fn fill(self) -> u32 {
        self.0 >> 2 & 63
    }

    #[inline]
    pub fn picture(self) -> Option<usize> {
        (Fill::Whole as u32..=Fill::Nearest as u32).contains(&self.fill()).then_some(self.0 as usize >> 8)
    }

    /// The same paint, with another picture.
    pub fn showing(self, picture: u32) -> Self {
        Self(picture << 8 | self.0 & 255)
    }

    /// Whether the cheaper of the two shaders can draw it.
    #[inline]
    pub fn is_simple(self) -> bool {
        self.fill() <= Fill::Whole as u32
    }
}

/// Laid out as the shader reads it, so that uploading is mostly copying.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Quad {
    pub at: Placement,
    pub color: Color,
    pub detail: [u16; 4],
    pub paint: Paint,
}

impl Quad {
    /// Hard edges while it is upright, so that neighbours meet without a seam, and smooth ones once it is turned.
    #[inline]
    pub fn rect(at: Placement, color: Color, blend: Blend) -> Self {
        let fill = if at.x_axis[1] == 0.0 && at.y_axis[0] == 0.0 { Fill::Plain } else { Fill::Rounded };
        Self { at, color, detail: [0; 4], paint: Paint::new(fill, blend, 0) }
    }

    pub fn rounded(at: Placement, radius: f32, stroke: f32, color: Color, blend: Blend) -> Self {
        let [radius, stroke] = [radius, stroke].map(|length| length.max(0.0).clamp(0.0, 1e9).to_bits());
        let detail = [radius as u16, (radius >> 16) as u16, stroke as u16, (stroke >> 16) as u16];
        Self { at, color, detail, paint: Paint::new(Fill::Rounded, blend, 0) }
    }

    /// `region` is all zero for the whole picture.
    #[inline]
    pub fn picture(at: Placement, tint: Color, picture: u32, region: [u16; 4], nearest: bool, blend: Blend) -> Self {
        let smooth = if region[2] == 0 { Fill::Whole } else { Fill::Smooth };
        let fill = if nearest { Fill::Nearest } else { smooth };
        Self { at, color: tint, detail: region, paint: Paint::new(fill, blend, picture) }
    }
}

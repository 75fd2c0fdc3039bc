//! How a label's glyphs meet the target's pixels.

use super::atlas::{Slot, Source};
use crate::draw::{Clip, Label, Letterbox, Placement};
use crate::text::{Glyph, GlyphKey, Ink};

/// Glyphs with a larger em, in pixels, are rasterised at this one and magnified.
const MAX_EM: f32 = 1024.0;
const COARSE_EM: f32 = 32.0;
/// Below this em, glyphs sit on quarter pixels across, since whole ones would space them unevenly.
const SUBPIXEL_EM: f32 = 48.0;
/// Turned text is rasterised this much finer than the screen, since filtering softens it.
const OVERSAMPLING: f32 = 1.5;

/// A glyph in the atlas, with its clear border.
pub struct Pixels {
    pub slot: Slot,
    /// They keep their own colours.
    pub colored: bool,
    size: [f32; 2],
    /// From the pen to their top-left corner.
    offset: [f32; 2],
    /// Without the border, which is there for filtering and is a third of a small glyph's pixels.
    inner: Source,
}

impl Pixels {
    pub fn new(slot: Slot, ink: &Ink) -> Self {
        let [.., width, height] = slot.source.region.map(|side| side.saturating_sub(2));
        let (inner, size) = (slot.source.part([1, 1, width, height]), ink.size.map(|side| side as f32));
        Self { slot, colored: ink.colored, size, offset: ink.offset, inner }
    }
}

/// A label's place, in pixels.
#[derive(Clone, Copy)]
pub struct Block {
    at: Placement,
    /// Pixels to a unit.
    zoom: f32,
    upright: bool,
    /// A glyph whose pen is outside this has no ink on the target.
    reach: Clip,
    /// From pixels back to the game's units.
    pub to_units: [f32; 2],
}

/// What holds for all of a label's glyphs from one font.
pub struct Strike {
    pub source: u32,
    key: GlyphKey,
    /// Texels to a unit.
    density: f32,
    fit: Fit,
}

enum Fit {
    /// Each texel is one pixel.
    Exact {
        subpixel: bool,
    },
    /// All of a bitmap text's texels lie on one grid.
    Bitmap {
        texel: Placement,
        square: bool,
    },
    Filtered {
        texel: Placement,
    },
}

impl Block {
    /// `None` if it has no size to speak of.
    #[inline]
    pub fn new(label: &Label, view: &Letterbox) -> Option<Self> {
        let (scale, [width, height]) = (view.scale(), view.size);
        let scale = [scale[0] as f32, scale[1] as f32];
        let (Placement { x_axis, y_axis, .. }, mut at) = (label.at, label.at.scaled(scale));
        let upright = x_axis[1].abs() + y_axis[0].abs() + (x_axis[0] - y_axis[1]).abs() < 1e-5 * y_axis[1];
        let length = |[x, y]: [f32; 2]| x.hypot(y);
        let zoom = if upright { at.y_axis[1] } else { length(at.x_axis).max(length(at.y_axis)) };
        if upright {
            // Snapping the block as a whole keeps moving text from shimmering.
            at.origin = [at.origin[0].round(), at.origin[1].round()];
        }
        let margin = (4.0 * label.text.size + label.finish.reach()) * zoom;
        let reach = [-margin, -margin, width as f32 + margin, height as f32 + margin];
        zoom.is_normal().then_some(Self { at, zoom, upright, reach, to_units: [1.0 / scale[0], 1.0 / scale[1]] })
    }

    #[inline]
    pub fn strike(&self, label: &Label, glyph: &Glyph, coarse: bool) -> Strike {
        let (Self { at, zoom, upright, .. }, Label { text, finish, .. }) = (*self, label);
        let wanted = if upright { zoom } else { turned_density(zoom) };
        let (density, bitmap) = text.density(glyph, finish, wanted, if coarse { COARSE_EM } else { MAX_EM });
        let texel = || at.scaled([1.0 / density; 2]);
        let fit = if bitmap {
            // Square pixels need room: a texel that is barely a pixel wide breaks up when it is turned or shrunk.
            Fit::Bitmap { texel: texel(), square: zoom / density >= if upright { 0.999 } else { 2.0 } }
        } else if upright && density == zoom {
            Fit::Exact { subpixel: text.size * zoom < SUBPIXEL_EM }
        } else {
            Fit::Filtered { texel: texel() }
        };
        let key = text.key(glyph, finish, density, !matches!(fit, Fit::Filtered { .. }));
        Strike { source: glyph.source, key, density, fit }
    }
}

impl Strike {
    /// The pixel from which a glyph is drawn, and the key of its texels. `None` if it is off the target.
    #[inline(always)]
    pub fn settle(&self, block: &Block, glyph: &Glyph) -> Option<([f32; 2], GlyphKey)> {
        let ([x, y], [left, top, right, bottom]) = (block.at.point(glyph.pen), block.reach);
        // A position that is not finite fails this too.
        if !((x >= left) & (y >= top) & (x < right) & (y < bottom)) {
            return None;
        }
        let (pen, shift) = match self.fit {
            Fit::Exact { subpixel } => {
                let quarters = if subpixel { nearest(x * 4.0) } else { nearest(x) << 2 };
                ([(quarters >> 2) as f32, nearest(y) as f32], (quarters & 3) as u16)
            }
            Fit::Bitmap { .. } => {
                let on_grid = |length: f32| nearest(length * self.density) as f32 / self.density;
                (block.at.point([on_grid(glyph.pen[0]), on_grid(glyph.pen[1])]), 0)
            }
            Fit::Filtered { .. } => ([x, y], 0),
        };
        Some((pen, self.key.of(glyph, shift)))
    }

    #[inline(always)]
    pub fn place(&self, pixels: &Pixels, pen: [f32; 2]) -> (Placement, Source) {
        let (source, [width, height], offset) = (pixels.slot.source, pixels.size, pixels.offset);
        let stretched = |texel: Placement| Placement {
            origin: Placement { origin: pen, ..texel }.point(offset),
            x_axis: [texel.x_axis[0] * width, texel.x_axis[1] * width],
            y_axis: [texel.y_axis[0] * height, texel.y_axis[1] * height],
        };
        match self.fit {
            Fit::Exact { .. } => {
                let (left, top) = (pen[0] + (offset[0] + 1.0), pen[1] + (offset[1] + 1.0));
                (Placement::rect(left, top, width - 2.0, height - 2.0), pixels.inner)
            }
            Fit::Bitmap { texel, square: true } => (stretched(texel), source.nearest()),
            Fit::Bitmap { texel, .. } | Fit::Filtered { texel } => (stretched(texel), source),
        }
    }
}

/// Turned text comes in four sizes to the octave, so that zooming reuses its glyphs.
#[inline(never)]
fn turned_density(zoom: f32) -> f32 {
    (((zoom * OVERSAMPLING).log2() * 4.0).round() / 4.0).exp2()
}

/// The nearest whole number, and the higher of two. `f32::round` is a call into the C library on processors that the
/// build cannot assume to have SSE 4.1. Adding this constant leaves the number, in 2^-16ths, in the low bits.
#[inline(always)]
fn nearest(number: f32) -> i32 {
    const LOW_BITS: f64 = (3u64 << 35) as f64 + 0.5;
    ((f64::from(number) + LOW_BITS).to_bits() >> 16) as i32
}

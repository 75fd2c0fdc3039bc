//! One placed glyph, and its pixels at any size.

use glyphon::cosmic_text::CacheKeyFlags;
use glyphon::{CacheKey, LayoutGlyph, SwashContent, Weight, fontdb};

use super::fonts::{self, Fonts};
use crate::assets::Picture;

pub struct Glyph {
    /// The pen's position on the baseline, from the block's top-left corner.
    pub pen: [f32; 2],
    /// The em size in game units.
    pub size: f32,
    font: fontdb::ID,
    index: u16,
    weight: Weight,
}

/// Names a glyph's pixels: equal keys rasterise alike.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct GlyphKey(CacheKey);

/// White pixels whose alpha is the glyph's coverage, inside a clear border that keeps edges smooth when magnified.
pub struct Raster {
    pub picture: Picture,
    /// From the pen to the picture's top-left corner, in its pixels.
    pub offset: [f32; 2],
}

impl Glyph {
    /// `line` is where the glyph's line starts, on its baseline.
    pub(super) fn new(glyph: &LayoutGlyph, line: [f32; 2]) -> Self {
        let size = glyph.font_size;
        let pen = [line[0] + glyph.x + glyph.x_offset * size, line[1] + glyph.y - glyph.y_offset * size];
        Self { pen, size, font: glyph.font_id, index: glyph.glyph_id, weight: glyph.font_weight }
    }

    /// This glyph at `em` pixels, shifted right by `shift`: 0, 1/4, 1/2 or 3/4 of a pixel.
    pub fn key(&self, em: f32, shift: f32) -> GlyphKey {
        GlyphKey(CacheKey::new(self.font, self.index, em, (shift, 0.0), self.weight, CacheKeyFlags::empty()).0)
    }
}

impl GlyphKey {
    /// `None` for a glyph with no ink, such as a space.
    pub fn rasterise(self) -> Option<Raster> {
        let Fonts { system, scaler } = &mut *fonts::lock();
        let image = scaler.get_image_uncached(system, self.0)?;
        let ink = image.placement;
        if image.content != SwashContent::Mask || ink.width == 0 || ink.height == 0 {
            return None;
        }
        let (width, height) = (ink.width + 2, ink.height + 2);
        let mut pixels = vec![[255, 255, 255, 0]; (width * height) as usize];
        let rows = pixels.chunks_mut(width as usize).skip(1);
        for (row, coverage) in rows.zip(image.data.chunks(ink.width as usize)) {
            for (pixel, &alpha) in row[1..].iter_mut().zip(coverage) {
                pixel[3] = alpha;
            }
        }
        let offset = [(ink.left - 1) as f32, (-ink.top - 1) as f32];
        Some(Raster { picture: Picture::new(width, height, pixels.into_flattened()), offset })
    }
}

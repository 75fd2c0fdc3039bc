//! Turns text into quads, rasterising each glyph at the size it has on screen.

use super::atlas::{Atlas, Slot};
use super::batches::Batches;
use super::gpu::Gpu;
use crate::draw::{Color, Label, Letterbox, Placement};
use crate::text::{Glyph, GlyphKey, QuickMap, Shaped};

/// Glyphs with a larger em, in pixels, are rasterised at this one and magnified.
const MAX_EM: f32 = 1024.0;
/// Below this em, glyphs sit on quarter pixels across, since whole ones would space them unevenly.
const SUBPIXEL_EM: f32 = 48.0;
/// Glyphs that the last frame did not use are dropped once they add up to this many texels.
const IDLE_TEXELS: usize = 1 << 20;
/// Once a frame has used this many texels, its further glyphs get an em of at most `COARSE_EM` and are magnified.
/// That bounds memory without losing text.
const FRAME_TEXELS: usize = 24 << 20;
const COARSE_EM: f32 = 32.0;
/// What an entry counts for besides its texels, so that blank and tiny glyphs are dropped too.
const ENTRY_TEXELS: usize = 32;
/// Turned text is rasterised this much finer than the screen, since filtering softens it.
const OVERSAMPLING: f32 = 1.5;

struct Pixels {
    slot: Slot,
    size: [f32; 2],
    /// From the pen to their top-left corner.
    offset: [f32; 2],
    /// They keep their own colours.
    colored: bool,
}

struct Entry {
    /// `None` for a glyph with no ink.
    ink: Option<Pixels>,
    texels: usize,
    last_frame: u64,
}

#[derive(Default)]
pub struct Glyphs {
    entries: QuickMap<GlyphKey, Entry>,
    frame: u64,
    held_texels: usize,
    frame_texels: usize,
}

impl Glyphs {
    pub fn begin_frame(&mut self, atlas: &mut Atlas) {
        if self.held_texels - self.frame_texels > IDLE_TEXELS {
            let idle = self.entries.extract_if(|_, entry| entry.last_frame != self.frame);
            for pixels in idle.filter_map(|(_, entry)| entry.ink) {
                atlas.remove(pixels.slot);
            }
            self.held_texels = self.frame_texels;
        }
        self.frame += 1;
        self.frame_texels = 0;
    }

    /// Adds the label's visible glyphs to `batches`. Upright ones have their texels exactly on the target's pixels.
    pub fn draw(&mut self, gpu: &Gpu, atlas: &mut Atlas, batches: &mut Batches, label: &Label, view: &Letterbox) {
        let (text, at, scale) = (&*label.text, label.at, view.scale().map(|scale| scale as f32));
        let [origin, across, down] = [at.origin, at.x_axis, at.y_axis].map(|v| [v[0] * scale[0], v[1] * scale[1]]);
        let skew = at.x_axis[1].abs() + at.y_axis[0].abs() + (at.x_axis[0] - at.y_axis[1]).abs();
        let upright = skew < 1e-5 * at.y_axis[1];
        let zoom = if upright { down[1] } else { across[0].hypot(across[1]).max(down[0].hypot(down[1])) };
        if !zoom.is_normal() {
            return;
        }
        // Snapping the block as a whole keeps moving text from shimmering.
        let corner = if upright { origin.map(f32::round) } else { origin };
        let place = |[x, y]: [f32; 2]| [0, 1].map(|i| corner[i] + across[i] * x + down[i] * y);
        // Turned text comes in four sizes to the octave, so that zooming reuses its glyphs.
        let wanted = if upright { zoom } else { (((zoom * OVERSAMPLING).log2() * 4.0).round() / 4.0).exp2() };
        // No ink lies further than this from its pen.
        let margin = (4.0 * text.size + text.reach()) * zoom;

        for glyph in text.glyphs.iter() {
            let mut pen = place(glyph.pen);
            // A position that is not finite fails this too.
            if !(0..2).all(|i| (-margin..view.size[i] as f32 + margin).contains(&pen[i])) {
                continue;
            }
            let max_em = if self.frame_texels < FRAME_TEXELS { MAX_EM } else { COARSE_EM };
            let (density, bitmap) = text.density(glyph, wanted, max_em);
            let (mut texel, mut shift) = ([across, down].map(|axis| axis.map(|n| n / density)), 0.0);
            if bitmap {
                // All of a bitmap text's pixels lie on one grid.
                pen = place(glyph.pen.map(|n| (n * density).round() / density));
            } else if upright && density == zoom {
                let steps = if text.size * zoom < SUBPIXEL_EM { 4.0 } else { 1.0 };
                let x = floor(pen[0] * steps + 0.5) / steps;
                (pen, shift, texel) = ([floor(x), floor(pen[1] + 0.5)], x - floor(x), [[1.0, 0.0], [0.0, 1.0]]);
            }
            let key = text.key(glyph, density, shift, bitmap || upright && density == zoom);

            let Some(Pixels { slot, size, offset, colored }) = &self.entry(gpu, atlas, text, glyph, key).ink else {
                continue;
            };
            let [width, height] = *size;
            let at = Placement {
                origin: [0, 1].map(|i| (pen[i] + texel[0][i] * offset[0] + texel[1][i] * offset[1]) / scale[i]),
                x_axis: [0, 1].map(|i| texel[0][i] * width / scale[i]),
                y_axis: [0, 1].map(|i| texel[1][i] * height / scale[i]),
            };
            let color = if *colored { Color(label.color.0 | 0xffff_ff00) } else { label.color };
            // Square pixels need room: a texel that is barely a pixel wide breaks up when it is turned or shrunk.
            let square = bitmap && zoom / density >= if upright { 0.999 } else { 2.0 };
            batches.push(gpu, at, color, if square { slot.source.nearest() } else { slot.source });
        }
    }

    fn entry(&mut self, gpu: &Gpu, atlas: &mut Atlas, text: &Shaped, glyph: &Glyph, key: GlyphKey) -> &Entry {
        let entry = self.entries.entry(key).or_insert_with(|| {
            let ink = text.rasterise(glyph, key);
            let texels = ENTRY_TEXELS + ink.as_ref().map_or(0, |ink| ink.pixels.len());
            self.held_texels += texels;
            let ink = ink.map(|ink| Pixels {
                slot: atlas.insert(gpu, &ink.picture()),
                size: ink.size.map(|side| side as f32),
                offset: ink.offset,
                colored: ink.colored,
            });
            Entry { ink, texels, last_frame: 0 }
        });
        if entry.last_frame != self.frame {
            entry.last_frame = self.frame;
            self.frame_texels += entry.texels;
        }
        entry
    }
}

/// `f32::floor` is a call into the C library on processors that the build cannot assume to have SSE 4.1.
#[inline]
fn floor(number: f32) -> f32 {
    let whole = number as i64 as f32;
    if whole > number { whole - 1.0 } else { whole }
}

#[cfg(test)]
#[path = "glyph_tests.rs"]
mod tests;

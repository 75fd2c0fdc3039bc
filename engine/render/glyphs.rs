//! Turns text into quads, rasterising each glyph at the size it has on screen.

use std::collections::HashMap;

use super::atlas::{Atlas, Slot};
use super::batches::Batches;
use super::gpu::Gpu;
use crate::draw::{Label, Letterbox, Placement};
use crate::text::GlyphKey;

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

struct Entry {
    /// The pixels and their offset from the pen; `None` for a glyph with no ink.
    ink: Option<(Slot, [f32; 2])>,
    texels: usize,
    last_frame: u64,
}

#[derive(Default)]
pub struct Glyphs {
    entries: HashMap<GlyphKey, Entry>,
    frame: u64,
    held_texels: usize,
    frame_texels: usize,
}

impl Glyphs {
    pub fn begin_frame(&mut self, atlas: &mut Atlas) {
        if self.held_texels - self.frame_texels > IDLE_TEXELS {
            let idle = self.entries.extract_if(|_, entry| entry.last_frame != self.frame);
            for (slot, _) in idle.filter_map(|(_, entry)| entry.ink) {
                atlas.remove(slot);
            }
            self.held_texels = self.frame_texels;
        }
        self.frame += 1;
        self.frame_texels = 0;
    }

    /// Adds the label's visible glyphs to `batches`, each with its texels exactly on the target's pixels.
    pub fn draw(&mut self, gpu: &Gpu, atlas: &mut Atlas, batches: &mut Batches, label: &Label, view: &Letterbox) {
        let scale = view.scale().map(|scale| scale as f32);
        // Snapping the block as a whole keeps moving text from shimmering.
        let corner = [0, 1].map(|i| (label.at.origin[i] * scale[i]).round());
        for glyph in &label.text.glyphs {
            let em = glyph.size * scale[1];
            let pen = [0, 1].map(|i| corner[i] + glyph.pen[i] * scale[i]);
            // No ink lies more than two ems from its pen. A position that is not finite fails this too.
            if !(0..2).all(|i| (-2.0 * em..view.size[i] as f32 + 2.0 * em).contains(&pen[i])) {
                continue;
            }
            let limit = if self.frame_texels < FRAME_TEXELS { MAX_EM } else { COARSE_EM };
            let zoom = (em / limit).max(1.0);
            let steps = if em < SUBPIXEL_EM.min(limit) { 4.0 } else { 1.0 };
            let x = (pen[0] * steps).round() / steps;
            // Sizes are rounded so that an animated one reuses its glyphs.
            let key = glyph.key(((em.min(limit) * 4.0).round() / 4.0).max(0.25), x - x.floor());

            let Some((slot, offset)) = &self.entry(gpu, atlas, key).ink else { continue };
            let [_, _, width, height] = slot.source.region.map(f32::from);
            let at = Placement::rect(
                (x.floor() + offset[0] * zoom) / scale[0],
                (pen[1].round() + offset[1] * zoom) / scale[1],
                width * zoom / scale[0],
                height * zoom / scale[1],
            );
            batches.push(gpu, at, label.color, slot.source);
        }
    }

    fn entry(&mut self, gpu: &Gpu, atlas: &mut Atlas, key: GlyphKey) -> &Entry {
        let entry = self.entries.entry(key).or_insert_with(|| {
            let raster = key.rasterise();
            let texels = ENTRY_TEXELS + raster.as_ref().map_or(0, |raster| raster.picture.rgba.len() / 4);
            self.held_texels += texels;
            let ink = raster.map(|raster| (atlas.insert(gpu, &raster.picture), raster.offset));
            Entry { ink, texels, last_frame: 0 }
        });
        if entry.last_frame != self.frame {
            entry.last_frame = self.frame;
            self.frame_texels += entry.texels;
        }
        entry
    }
}

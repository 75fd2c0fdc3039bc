//! Turns text into quads, rasterising each glyph at the size it has on screen.

use super::atlas::Atlas;
use super::batches::Batches;
use super::gpu::Gpu;
use super::strike::{Block, Pixels, Strike};
use crate::draw::{Color, Label, Letterbox};
use crate::text::{Glyph, GlyphKey, QuickMap, Shaped};

/// Glyphs that the last frame did not use are dropped once they add up to this many texels.
const IDLE_TEXELS: usize = 1 << 20;
/// Once a frame has used this many texels, its further glyphs are made coarse and magnified.
/// That bounds memory without losing text.
const FRAME_TEXELS: usize = 24 << 20;
/// What an entry counts for besides its texels, so that blank and tiny glyphs are dropped too.
const ENTRY_TEXELS: usize = 32;

struct Entry {
    /// `None` for a glyph with no ink.
    pixels: Option<Pixels>,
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
            idle.filter_map(|(_, entry)| entry.pixels).for_each(|pixels| atlas.remove(pixels.slot));
            self.held_texels = self.frame_texels;
        }
        self.frame += 1;
        self.frame_texels = 0;
    }

    /// Adds the label's visible glyphs to `batches`. Upright ones have their texels exactly on the target's pixels.
    pub fn draw(
        &mut self,
        gpu: &Gpu,
        atlas: &mut Atlas,
        batches: &mut Batches,
        (label, mut glyphs): (&Label, &[Glyph]),
        view: &Letterbox,
    ) {
        let Some(block) = Block::new(label, view) else { return };
        while let Some(first) = glyphs.first() {
            let strike = block.strike(label, first, self.frame_texels >= FRAME_TEXELS);
            let (done, wanted) = self.draw_known(gpu, batches, (&block, &strike), label.color, glyphs);
            glyphs = &glyphs[done..];
            if let Some(key) = wanted {
                self.first_use(gpu, atlas, &label.text, &glyphs[0], key);
            }
        }
    }

    /// Counts the glyphs that it has dealt with. It stops at one from another font, or one that this frame has not used
    /// yet, whose key it gives.
    #[inline(never)]
    fn draw_known(
        &self,
        gpu: &Gpu,
        batches: &mut Batches,
        (block, strike): (&Block, &Strike),
        color: Color,
        glyphs: &[Glyph],
    ) -> (usize, Option<GlyphKey>) {
        for (done, glyph) in glyphs.iter().enumerate() {
            if glyph.source != strike.source {
                return (done, None);
            }
            let Some((pen, key)) = strike.settle(block, glyph) else { continue };
            let Some(entry) = self.entries.get(&key).filter(|entry| entry.last_frame == self.frame) else {
                return (done, Some(key));
            };
            if let Some(pixels) = &entry.pixels {
                let (at, source) = strike.place(pixels, pen);
                let color = if pixels.colored { Color(color.0 | 0xffff_ff00) } else { color };
                batches.push(gpu, at.scaled(block.to_units), color, source);
            }
        }
        (glyphs.len(), None)
    }

    #[cold]
    fn first_use(&mut self, gpu: &Gpu, atlas: &mut Atlas, text: &Shaped, glyph: &Glyph, key: GlyphKey) {
        let entry = self.entries.entry(key).or_insert_with(|| {
            let ink = text.rasterise(glyph, key);
            let texels = ENTRY_TEXELS + ink.as_ref().map_or(0, |ink| ink.pixels.len());
            self.held_texels += texels;
            let pixels = ink.map(|ink| Pixels::new(atlas.insert(gpu, &ink.picture()), &ink));
            Entry { pixels, texels, last_frame: 0 }
        });
        entry.last_frame = self.frame;
        self.frame_texels += entry.texels;
    }
}

#[cfg(test)]
#[path = "glyph_tests.rs"]
mod tests;

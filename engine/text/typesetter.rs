//! One game's fonts and shaped text. It remembers text, since games draw the same strings frame after frame.

use std::sync::Arc;

use super::cache::Cache;
use super::layout::lay_out;
use super::shaper::Shaper;
use super::style::StyleKey;
use super::{Font, Shaped, Style, guarded};

/// Text is kept for between one and two times this many frames after its last use.
pub(super) const GENERATION_FRAMES: u32 = 120;

#[derive(Default)]
pub struct Typesetter {
    pub(super) shaper: Shaper,
    blocks: Cache<StyleKey, Arc<Shaped>>,
    young_frames: u32,
}

impl Typesetter {
    /// Replaces the game's fonts. Each comes with its id, in the order in which they are tried for a missing glyph.
    pub fn set_fonts(&mut self, fonts: Vec<(u32, Arc<Font>)>) {
        *self = Self { shaper: Shaper::new(fonts), ..Self::default() };
    }

    pub fn shape(&mut self, text: &str, style: &Style) -> Arc<Shaped> {
        let make = || {
            let style = style.tamed();
            let shaped = guarded(|| lay_out(&mut self.shaper, text, &style)).or_else(|| {
                // A damaged font stopped the shaper half-way.
                self.shaper.reset();
                guarded(|| lay_out(&mut Shaper::default(), text, &style))
            });
            Arc::new(shaped.unwrap_or_default())
        };
        self.blocks.get(style.key(), text, make, |shaped| size_of_val(&*shaped.glyphs))
    }

    /// Drops text that has not been asked for in a while.
    pub fn end_frame(&mut self) {
        self.young_frames = (self.young_frames + 1) % GENERATION_FRAMES;
        if self.young_frames == 0 {
            self.blocks.age();
        }
    }
}

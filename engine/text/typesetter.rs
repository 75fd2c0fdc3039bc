//! One game's fonts and shaped text. It remembers text, since games draw the same strings frame after frame.

use std::sync::Arc;

use super::cache::Cache;
use super::caret::{Caret, carets};
use super::layout::lay_out;
use super::shaper::{Shaper, zeroed};
use super::style::StyleKey;
use super::{Font, Glyph, Shaped, Style, guarded};

/// Text is kept for between one and two times this many frames after its last use.
pub(super) const GENERATION_FRAMES: u32 = 120;
/// Far below the length at which layout would break a word.
const MAX_RENUMBERED: usize = 200;

#[derive(Default)]
pub struct Typesetter {
    pub(super) shaper: Shaper,
    blocks: Cache<StyleKey, Arc<Shaped>>,
    young_frames: u32,
    /// How often the fonts have been replaced: what was measured before may be wrong.
    pub font_changes: u32,
    /// What [`Self::find_carets`] last found.
    pub carets: Vec<Caret>,
}

impl Typesetter {
    /// Replaces the game's fonts. Each comes with its id, in the order in which they are tried for a missing glyph.
    pub fn set_fonts(&mut self, fonts: Vec<(u32, Arc<Font>)>) {
        *self = Self { shaper: Shaper::new(fonts), font_changes: self.font_changes.wrapping_add(1), ..Self::default() };
    }

    pub fn shape(&mut self, text: &str, style: &Style) -> Arc<Shaped> {
        let (key, bytes) = (style.key(), |shaped: &Arc<Shaped>| size_of_val(&*shaped.glyphs));
        self.blocks.find(&key, text, bytes).unwrap_or_else(|| {
            // A style that is tweened would never use the zeros' layout again.
            let renumbered = if self.blocks.knows(&key) { self.renumber(text, style) } else { None };
            let shaped = Arc::new(renumbered.unwrap_or_else(|| self.lay_out(text, &style.tamed())));
            self.blocks.insert(key, text.into(), Arc::clone(&shaped), bytes(&shaped));
            shaped
        })
    }

    fn lay_out(&mut self, text: &str, style: &Style) -> Shaped {
        let shaped = guarded(|| lay_out(&mut self.shaper, text, style)).or_else(|| {
            // A damaged font stopped the shaper half-way.
            self.shaper.reset();
            guarded(|| lay_out(&mut Shaper::default(), text, style))
        });
        shaped.unwrap_or_default()
    }

    /// A short line of ASCII whose digits take the room of zeros has the layout of the same line with zeros.
    fn renumber(&mut self, text: &str, style: &Style) -> Option<Shaped> {
        let is_one_line = style.wrap.is_none() && style.max_width.is_none() && text.len() <= MAX_RENUMBERED;
        if !is_one_line || !text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            return None;
        }
        let zeroed = zeroed(text)?;
        let indexes = guarded(|| self.shaper.in_place_of(style.tamed().choice(), text, &zeroed)).or_else(|| {
            self.shaper.reset();
            None
        })??;
        let zeros = self.shape(&zeroed, style);
        let glyphs = zeros.glyphs.iter().zip(&indexes).map(|(glyph, &index)| Glyph { index, ..*glyph });
        let sources = Arc::clone(&zeros.sources);
        (indexes.len() == zeros.glyphs.len()).then(|| Shaped { glyphs: glyphs.collect(), sources, ..*zeros })
    }

    /// Fills `carets` for one line of text, and counts them. There is at least one.
    pub fn find_carets(&mut self, text: &str, style: &Style) -> usize {
        self.carets = guarded(|| carets(&mut self.shaper, text, &style.tamed())).unwrap_or_else(|| {
            self.shaper.reset();
            vec![Caret::default()]
        });
        self.carets.len()
    }

    /// Drops text that has not been asked for in a while.
    pub fn end_frame(&mut self) {
        self.young_frames = (self.young_frames + 1) % GENERATION_FRAMES;
        if self.young_frames == 0 {
            self.blocks.age();
        }
    }
}

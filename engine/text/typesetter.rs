//! One game's fonts and shaped text. It remembers text, since games draw the same strings frame after frame.

use std::sync::Arc;

use super::cache::Cache;
use super::caret::{Caret, carets};
use super::layout::lay_out;
use super::shaper::Shaper;
use super::stencil::{MAX_LINE, Stencil, zeroed_line};
use super::style::StyleKey;
use super::{Font, Glyph, Shaped, Style, guarded};

/// Text is kept for between one and two times this many frames after its last use.
pub(super) const GENERATION_FRAMES: u32 = 120;

#[derive(Default)]
pub struct Typesetter {
    pub(super) shaper: Shaper,
    blocks: Cache<StyleKey, Arc<Shaped>>,
    /// By a line with zeros; `None` where other digits cannot take their places.
    stencils: Cache<StyleKey, Option<Stencil>>,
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
        let make = || Arc::new(lay_out_safely(&mut self.shaper, text, style));
        self.blocks.get(style.key(), text.as_bytes(), make, |shaped| size_of_val(&*shaped.glyphs))
    }

    /// Like [`Self::shape`], but a line with numbers in it is neither laid out nor remembered. Its glyphs are added to
    /// `glyphs`, and the block is that of the same line with zeros. Other text adds none.
    pub fn stamp(&mut self, text: &str, style: &Style, glyphs: &mut Vec<Glyph>) -> Arc<Shaped> {
        let start = glyphs.len();
        self.try_stamp(text, style, glyphs).unwrap_or_else(|| {
            glyphs.truncate(start);
            self.shape(text, style)
        })
    }

    /// A block that has the text's size, but maybe other glyphs.
    pub fn measure(&mut self, text: &str, style: &Style) -> Arc<Shaped> {
        self.stamp(text, style, &mut Vec::new())
    }

    fn try_stamp(&mut self, text: &str, style: &Style, glyphs: &mut Vec<Glyph>) -> Option<Arc<Shaped>> {
        if style.wrap.is_some() || style.max_width.is_some() {
            return None;
        }
        let (mut buffer, key) = ([0; MAX_LINE], style.key());
        let zeroed = zeroed_line(text, &mut buffer)?;
        let older;
        let stencil = match self.stencils.recent(&key, zeroed) {
            Some(stencil) => stencil.as_ref()?,
            None => {
                older = self.stencil(zeroed, style)?;
                &older
            }
        };
        let stamp = |shaper: &mut Shaper| stencil.stamp(shaper, style.choice(), text.as_bytes(), glyphs);
        safely(&mut self.shaper, stamp)?.map(|()| Arc::clone(&stencil.zeros))
    }

    #[cold]
    fn stencil(&mut self, zeroed: &[u8], style: &Style) -> Option<Stencil> {
        let make = || {
            let zeroed = str::from_utf8(zeroed).ok()?;
            let (spots, count) = safely(&mut self.shaper, |shaper| shaper.spots(style.choice(), zeroed))??;
            let zeros = Arc::new(lay_out_safely(&mut self.shaper, zeroed, style));
            (zeros.glyphs.len() == count).then(|| Stencil { zeros, spots: spots.into() })
        };
        self.stencils.get(style.key(), zeroed, make, |_| zeroed.len() * size_of::<Glyph>())
    }

    /// Fills `carets` for one line of text, and counts them. There is at least one.
    pub fn find_carets(&mut self, text: &str, style: &Style) -> usize {
        let found = safely(&mut self.shaper, |shaper| carets(shaper, text, &style.tamed()));
        self.carets = found.unwrap_or_else(|| vec![Caret::default()]);
        self.carets.len()
    }

    /// Drops text that has not been asked for in a while.
    pub fn end_frame(&mut self) {
        self.young_frames = (self.young_frames + 1) % GENERATION_FRAMES;
        if self.young_frames == 0 {
            self.blocks.age();
            self.stencils.age();
        }
    }
}

/// `None` if a damaged font stops the shaper half-way.
#[inline]
fn safely<T>(shaper: &mut Shaper, work: impl FnOnce(&mut Shaper) -> T) -> Option<T> {
    guarded(|| work(shaper)).or_else(|| {
        shaper.reset();
        None
    })
}

/// In the embedded fonts, if the game's fail.
fn lay_out_safely(shaper: &mut Shaper, text: &str, style: &Style) -> Shaped {
    let lay_out = |shaper: &mut Shaper| lay_out(shaper, text, &style.tamed());
    safely(shaper, lay_out).or_else(|| safely(&mut Shaper::default(), lay_out)).unwrap_or_default()
}

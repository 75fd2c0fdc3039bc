//! Scores and clocks change in their digits alone. A line is laid out once with zeros, and each number stamped into that.

use std::sync::Arc;

use super::shaper::Shaper;
use super::style::Choice;
use super::{Glyph, Shaped};

/// Far below the length at which layout would break a word, and within a [`Spot`]'s range.
pub const MAX_LINE: usize = 200;

/// A glyph that stands for, or next to, a digit.
#[derive(Clone, Copy)]
pub struct Spot {
    pub glyph: u8,
    pub byte: u8,
}

#[derive(Clone)]
pub struct Stencil {
    pub zeros: Arc<Shaped>,
    pub spots: Arc<[Spot]>,
}

impl Stencil {
    /// Adds the glyphs of `text`. `None`, with some added, if one of them would not be where it is among zeros.
    #[inline]
    pub fn stamp(&self, shaper: &mut Shaper, choice: Choice, text: &[u8], glyphs: &mut Vec<Glyph>) -> Option<()> {
        let (start, fonts) = (glyphs.len(), shaper.fonts(choice));
        glyphs.extend_from_slice(&self.zeros.glyphs);
        for &Spot { glyph, byte } in self.spots.iter() {
            let near = |at: usize| text.get(at).copied().unwrap_or(0);
            let at = usize::from(byte);
            glyphs[start + usize::from(glyph)].index =
                fonts.stand_in([near(at.wrapping_sub(1)), text[at], near(at + 1)])?;
        }
        Some(())
    }
}

/// The text with all its digits zero, if it is one short line of ASCII and they are not zero already.
#[inline]
pub fn zeroed_line<'a>(text: &str, buffer: &'a mut [u8; MAX_LINE]) -> Option<&'a [u8]> {
    let (zeroed, mut is_line, mut differs) = (buffer.get_mut(..text.len())?, true, false);
    for (to, byte) in zeroed.iter_mut().zip(text.bytes()) {
        *to = zero(byte);
        (is_line, differs) = (is_line & matches!(byte, b' '..=b'~'), differs | (*to != byte));
    }
    (is_line && differs).then_some(zeroed)
}

#[inline]
pub fn zero(byte: u8) -> u8 {
    if byte.is_ascii_digit() { b'0' } else { byte }
}

//! The text that scripts drew in one frame. It is shaped only if the frame is composed.

use std::ops::Range;
use std::sync::Arc;

use super::{Color, DrawList, Label, Placement};
use crate::text::{Finish, MAX_EFFECT, Shaped, Style, Typesetter};

const MAX_BYTES: usize = 4 << 20;

/// How a text is painted, apart from its colour. None of it moves a glyph within its block.
#[derive(Clone, Copy, Default)]
pub struct Look {
    /// The point of the block that goes at the text's position, as shares of its width and height.
    pub anchor: [f32; 2],
    /// See [`Finish`].
    pub resolution: Option<f32>,
    pub bitmap: bool,
    /// From 0 to 1: how much the letters alone are faded.
    pub transparency: f64,
    pub outline: f32,
    pub outline_color: Color,
    /// There is a shadow if it has an offset or a blur.
    pub shadow: [f32; 2],
    pub shadow_blur: f32,
    pub shadow_color: Color,
}

#[derive(Default)]
pub struct Labels {
    entries: Vec<(Range<usize>, Style, Look)>,
    text: String,
}

impl Labels {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.text.clear();
    }

    /// The label's index; `None` when the frame holds too much text.
    pub fn push(&mut self, text: &str, style: Style, look: Look) -> Option<usize> {
        let range = self.text.len()..self.text.len() + text.len();
        (range.end <= MAX_BYTES).then(|| {
            self.text.push_str(text);
            self.entries.push((range, style, look));
            self.entries.len() - 1
        })
    }

    /// `at` is where the text's anchor goes on the screen, and where one unit across and one down lead from there.
    /// The alpha of `color` fades the outline and the shadow too.
    pub fn draw(&self, index: usize, at: Placement, color: Color, typesetter: &mut Typesetter, list: &mut DrawList) {
        let (range, style, look) = &self.entries[index];
        let (said, start) = (&self.text[range.clone()], list.glyphs.len());
        let text = typesetter.stamp(said, style, &mut list.glyphs);
        let stamped = start as u32..list.glyphs.len() as u32;
        let (left, top) = (-text.width * look.anchor[0], -text.height * look.anchor[1]);
        let mut paint = |text: Arc<Shaped>, finish: Finish, offset: [f32; 2], color: Color| {
            if !color.is_clear() {
                let at = Placement { origin: at.point([left + offset[0], top + offset[1]]), ..at };
                let words = (list.keeps_words && !finish.silhouette).then(|| said.into());
                list.label(Label { text, stamped: stamped.clone(), finish, at, color, words });
            }
        };

        let (alpha, fill) = (f64::from(color.0 as u8) / 255.0, color.faded(1.0 - look.transparency));
        let tamed = |length: f32| if length > 0.0 { length.min(MAX_EFFECT) } else { 0.0 };
        let plain = Finish { resolution: look.resolution, bitmap: look.bitmap, ..Finish::default() };
        let outline = Finish { silhouette: true, spread: tamed(look.outline), ..plain };
        if look.shadow != [0.0; 2] || look.shadow_blur > 0.0 {
            let shadow = Finish { blur: tamed(look.shadow_blur), ..outline };
            paint(Arc::clone(&text), shadow, look.shadow, look.shadow_color.faded(alpha));
        }
        if outline.spread > 0.0 {
            // A solid outline leaves no seam, but would show through letters that are not opaque.
            let outline = Finish { hollow: !fill.is_opaque(), ..outline };
            paint(Arc::clone(&text), outline, [0.0; 2], look.outline_color.faded(alpha));
        }
        paint(text, plain, [0.0; 2], fill);
    }
}

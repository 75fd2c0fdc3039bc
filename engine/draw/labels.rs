//! The text that scripts drew in one frame. It is shaped only if the frame is composed.

use std::ops::Range;

use super::{Color, DrawList, Label, Placement};
use crate::assets::Library;
use crate::text::{Align, Style, Typesetter};

const MAX_BYTES: usize = 4 << 20;

#[derive(Default)]
pub struct Labels {
    entries: Vec<(Range<usize>, Style)>,
    text: String,
}

impl Labels {
    pub fn clear(&mut self) {
        self.entries.clear();
        self.text.clear();
    }

    /// The label's index; `None` when the frame holds too much text.
    pub fn push(&mut self, text: &str, style: Style) -> Option<usize> {
        let range = self.text.len()..self.text.len() + text.len();
        (range.end <= MAX_BYTES).then(|| {
            self.text.push_str(text);
            self.entries.push((range, style));
            self.entries.len() - 1
        })
    }

    /// `at` is where the text's anchor goes on the screen, and where one unit across and one down lead from there.
    pub fn draw(
        &self,
        index: usize,
        mut at: Placement,
        color: Color,
        fonts: (&Library, &mut Typesetter),
        list: &mut DrawList,
    ) {
        let (range, style) = &self.entries[index];
        let text = fonts.1.shape(&self.text[range.clone()], style);
        let share = match style.align {
            Align::Left => 0.0,
            Align::Center => 0.5,
            Align::Right => 1.0,
        };
        at.origin = [0, 1].map(|axis| at.origin[axis] - at.x_axis[axis] * text.width * share);
        list.label(Label { text, at, color });
    }
}

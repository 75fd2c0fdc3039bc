//! Shapes, measures and rasterises text, with no GPU.

mod fonts;
mod glyph;
mod layout;
mod typesetter;

pub use glyph::{Glyph, GlyphKey};
pub use typesetter::Typesetter;

/// The largest font size, in game units.
pub const MAX_SIZE: f32 = 1024.0;
/// The longest text that callers may ask to have shaped, which bounds the time that one call takes.
pub const MAX_BYTES: usize = 64 * 1024;

/// Where each line sits within its block.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Default)]
pub enum Align {
    #[default]
    Left,
    Center,
    Right,
}

#[derive(Clone, PartialEq, Debug)]
pub struct Style {
    /// The em size in game units.
    pub size: f32,
    pub bold: bool,
    pub mono: bool,
    pub align: Align,
    /// The width at which lines break: between words, or inside one that is too long for a line.
    pub wrap: Option<f32>,
}

impl Default for Style {
    fn default() -> Self {
        Self { size: 16.0, bold: false, mono: false, align: Align::Left, wrap: None }
    }
}

/// A laid-out block of text, in game units. It does not depend on the scale at which it is shown.
pub struct Shaped {
    /// The wrap width if there is one, else that of the widest line.
    pub width: f32,
    /// Whole lines: empty text has one.
    pub height: f32,
    pub glyphs: Vec<Glyph>,
}

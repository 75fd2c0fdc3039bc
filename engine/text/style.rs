//! All that decides where a text's glyphs go.

use std::hash::{Hash, Hasher};

use super::MAX_SIZE;

/// The shaper refuses a size of zero.
const MIN_SIZE: f32 = 0.01;

/// Where each line sits within its block.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Align {
    #[default]
    Left,
    Center,
    Right,
}

impl Align {
    /// How much of a line's spare width goes before it.
    pub fn share(self) -> f32 {
        match self {
            Self::Left => 0.0,
            Self::Center => 0.5,
            Self::Right => 1.0,
        }
    }
}

/// A game's font goes by the id under which the typesetter was given it. An unknown id means the embedded fonts.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Family {
    #[default]
    Embedded,
    /// This very font, unless a weight or italics are asked for that another of its family has.
    File(u32),
    /// Whichever font of this one's family is nearest to the style.
    Of(u32),
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Style {
    pub family: Family,
    /// Which embedded family comes first.
    pub mono: bool,
    /// The em size in game units.
    pub size: f32,
    /// From 1 to 1000, where 400 is normal and 700 bold.
    pub weight: Option<u16>,
    pub italic: bool,
    /// Added between letters, in game units.
    pub letter_spacing: f32,
    /// From one baseline to the next, in ems; `None` for the font's own.
    pub line_height: Option<f32>,
    pub align: Align,
    /// The width at which lines break: between words, or inside one that is too long for a line.
    pub wrap: Option<f32>,
    /// A wider line is cut, and ends in an ellipsis.
    pub max_width: Option<f32>,
    /// Further lines are left out, and the last ends in an ellipsis.
    pub max_lines: Option<u32>,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            family: Family::Embedded,
            mono: false,
            size: 16.0,
            weight: None,
            italic: false,
            letter_spacing: 0.0,
            line_height: None,
            align: Align::Left,
            wrap: None,
            max_width: None,
            max_lines: None,
        }
    }
}

/// The part of a style that picks fonts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Choice {
    pub family: Family,
    pub mono: bool,
    pub weight: u16,
    pub italic: bool,
    /// Spaced-out letters must not join.
    pub ligatures: bool,
}

impl Choice {
    /// Leaves the lowest byte clear.
    #[inline]
    fn bits(self) -> u64 {
        let (kind, id) = match self.family {
            Family::Embedded => (0, 0),
            Family::File(id) => (1, id),
            Family::Of(id) => (2, id),
        };
        let flags = kind << 3 | u64::from(self.mono) << 2 | u64::from(self.italic) << 1 | u64::from(self.ligatures);
        u64::from(id) << 32 | u64::from(self.weight) << 16 | flags << 8
    }
}

impl Hash for Choice {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.bits());
    }
}

/// A [`Style`] as bits, which are quick to hash and compare.
pub(super) type StyleKey = (u64, u64, u64, u64);

impl Style {
    #[inline]
    pub(super) fn choice(&self) -> Choice {
        let weight = self.weight.unwrap_or(400).clamp(1, 1000);
        let Self { family, mono, italic, .. } = *self;
        Choice { family, mono, weight, italic, ligatures: self.letter_spacing == 0.0 }
    }

    #[inline]
    pub(super) fn key(&self) -> StyleKey {
        let bits = |number: Option<f32>| number.map_or(u32::MAX, f32::to_bits);
        let pair = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
        (
            self.choice().bits() | self.align as u64,
            pair(self.size.to_bits(), self.letter_spacing.to_bits()),
            pair(bits(self.line_height), bits(self.wrap)),
            pair(bits(self.max_width), self.max_lines.unwrap_or(u32::MAX)),
        )
    }

    /// With every number finite and in range.
    pub(super) fn tamed(&self) -> Self {
        let within = |number: Option<f32>, most: f32| number.filter(|n| n.is_finite()).map(|n| n.clamp(0.0, most));
        let spacing = self.letter_spacing;
        Self {
            size: if self.size >= MIN_SIZE { self.size.min(MAX_SIZE) } else { MIN_SIZE },
            letter_spacing: if spacing.is_finite() { spacing.clamp(-MAX_SIZE, MAX_SIZE) } else { 0.0 },
            line_height: within(self.line_height, 100.0),
            wrap: within(self.wrap, f32::MAX),
            max_width: within(self.max_width, f32::MAX),
            max_lines: self.max_lines.map(|lines| lines.max(1)),
            ..*self
        }
    }
}

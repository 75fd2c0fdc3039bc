//! A box's layout properties, as `scripts/moon/ui/box.lua` fills them in after checking them.

use taffy::{
    AlignContent, AlignItems, Dimension, Display, FlexDirection, FlexWrap, LengthPercentage, LengthPercentageAuto,
    Overflow, Point, Position, Rect, Size, Style,
};

/// Game units, or with `share` a fraction of the parent. NaN leaves it to the layout.
#[repr(C)]
#[derive(Clone, Copy)]
struct Length {
    value: f32,
    share: bool,
}

impl Length {
    fn or_auto(self) -> LengthPercentageAuto {
        if self.value.is_nan() { LengthPercentageAuto::auto() } else { self.or_zero().into() }
    }

    fn or_zero(self) -> LengthPercentage {
        let value = if self.value.is_nan() { 0.0 } else { self.value };
        if self.share { LengthPercentage::percent(value) } else { LengthPercentage::length(value) }
    }
}

/// Pairs are width and height; fours go clockwise from the top.
#[repr(C)]
pub struct Spec {
    size: [Length; 2],
    min: [Length; 2],
    max: [Length; 2],
    padding: [Length; 4],
    margin: [Length; 4],
    inset: [Length; 4],
    gap: Length,
    basis: Length,
    grow: f32,
    shrink: f32,
    /// Width over height; 0 for none.
    aspect: f32,
    direction: u8,
    align: u8,
    align_self: u8,
    justify: u8,
    wrap: bool,
    absolute: bool,
    hidden: bool,
    clips: bool,
}

fn sides<T>([top, right, bottom, left]: [T; 4]) -> Rect<T> {
    Rect { left, right, top, bottom }
}

fn pair<T>([width, height]: [T; 2]) -> Size<T> {
    Size { width, height }
}

fn alignment(word: u8) -> Option<AlignItems> {
    let choices = [AlignItems::FLEX_START, AlignItems::CENTER, AlignItems::FLEX_END, AlignItems::STRETCH];
    choices.get(usize::from(word).checked_sub(1)?).copied()
}

impl Spec {
    pub fn style(&self) -> Style {
        let overflow = if self.clips { Overflow::Hidden } else { Overflow::Visible };
        Style {
            display: if self.hidden { Display::None } else { Display::Flex },
            position: if self.absolute { Position::Absolute } else { Position::Relative },
            overflow: Point { x: overflow, y: overflow },
            size: pair(self.size.map(|length| Dimension::from(length.or_auto()))),
            min_size: pair(self.min.map(Length::or_auto)),
            max_size: pair(self.max.map(Length::or_auto)),
            padding: sides(self.padding.map(Length::or_zero)),
            margin: sides(self.margin.map(|length| length.or_zero().into())),
            inset: sides(self.inset.map(Length::or_auto)),
            gap: pair([self.gap.or_zero(); 2]),
            flex_basis: self.basis.or_auto().into(),
            flex_grow: self.grow,
            flex_shrink: self.shrink,
            aspect_ratio: (self.aspect > 0.0).then_some(self.aspect),
            flex_direction: match self.direction {
                1 => FlexDirection::Row,
                2 => FlexDirection::ColumnReverse,
                3 => FlexDirection::RowReverse,
                _ => FlexDirection::Column,
            },
            flex_wrap: if self.wrap { FlexWrap::Wrap } else { FlexWrap::NoWrap },
            align_items: alignment(self.align).unwrap_or(AlignItems::STRETCH),
            align_self: alignment(self.align_self),
            align_content: if self.wrap { AlignContent::FLEX_START } else { AlignContent::STRETCH },
            justify_content: match self.justify {
                2 => AlignContent::CENTER,
                3 => AlignContent::FLEX_END,
                4 => AlignContent::SPACE_BETWEEN,
                5 => AlignContent::SPACE_AROUND,
                6 => AlignContent::SPACE_EVENLY,
                _ => AlignContent::FLEX_START,
            },
            ..Style::default()
        }
    }
}

//! One frame's drawing, in painting order.

use std::sync::Arc;

use super::{Color, Placement};
use crate::assets::Picture;
use crate::text::Shaped;

/// A filled or textured parallelogram.
pub struct Quad {
    pub at: Placement,
    pub color: Color,
    /// An index into [`DrawList::pictures`]. Any index beyond its end means a plain fill.
    pub picture: u32,
    /// Left, top, width and height in the picture. All zero for the whole of it.
    pub region: [u16; 4],
    pub nearest: bool,
}

/// A block of text. `at` is where its top-left corner goes, and where one unit across and one down lead from there.
pub struct Label {
    pub text: Arc<Shaped>,
    pub at: Placement,
    pub color: Color,
}

/// A stretch of a [`DrawList`].
pub enum Item<'a> {
    Quads(&'a [Quad]),
    Label(&'a Label),
}

/// Quads, which come by the hundred thousand, are a flat array. Anything rarer records how many quads precede it.
#[derive(Default)]
pub struct DrawList {
    /// The game's size in its own units.
    pub size: [u32; 2],
    /// Its alpha is ignored: a frame is opaque.
    pub background: Color,
    quads: Vec<Quad>,
    labels: Vec<(usize, Label)>,
    pictures: Vec<Arc<Picture>>,
    hints: Hints,
}

/// Where in `pictures` to look first, by the low bits of a serial. A hint is checked before use, so it may be stale.
struct Hints(Box<[u32; Self::COUNT]>);

impl Hints {
    const COUNT: usize = 1024;
}

impl Default for Hints {
    fn default() -> Self {
        Self(Box::new([0; Self::COUNT]))
    }
}

impl DrawList {
    /// Starts a frame, keeping the last one's capacity.
    pub fn begin(&mut self, size: [u32; 2], background: Color) {
        self.size = size;
        self.background = background;
        self.quads.clear();
        self.labels.clear();
        self.pictures.clear();
    }

    #[inline]
    pub fn rect(&mut self, at: Placement, color: Color) {
        self.quads.push(Quad { at, color, picture: u32::MAX, region: [0; 4], nearest: false });
    }

    /// Stretches the whole picture over `at`, multiplied by `tint`.
    #[inline]
    pub fn image(&mut self, picture: &Arc<Picture>, at: Placement, tint: Color) {
        self.region(picture, [0; 4], false, at, tint);
    }

    /// Stretches part of a picture over `at`: its left, top, width and height in pixels.
    #[inline]
    pub fn region(&mut self, picture: &Arc<Picture>, region: [u16; 4], nearest: bool, at: Placement, tint: Color) {
        let hint = &mut self.hints.0[picture.serial as usize % Hints::COUNT];
        if !self.pictures.get(*hint as usize).is_some_and(|known| Arc::ptr_eq(known, picture)) {
            *hint = self.pictures.len() as u32;
            self.pictures.push(Arc::clone(picture));
        }
        self.quads.push(Quad { at, color: tint, picture: *hint, region, nearest });
    }

    /// Upright text with its top-left corner at `x` and `y`.
    pub fn text(&mut self, text: &Arc<Shaped>, x: f32, y: f32, color: Color) {
        self.label(Label { text: Arc::clone(text), at: Placement::rect(x, y, 1.0, 1.0), color });
    }

    pub fn label(&mut self, label: Label) {
        self.labels.push((self.quads.len(), label));
    }

    /// The pictures that this frame's quads refer to. One may appear more than once.
    pub fn pictures(&self) -> &[Arc<Picture>] {
        &self.pictures
    }

    /// Everything to paint, back to front.
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        let mut done = 0;
        let labelled = self.labels.iter().flat_map(move |(end, label)| {
            let start = std::mem::replace(&mut done, *end);
            [Item::Quads(&self.quads[start..*end]), Item::Label(label)]
        });
        let rest = self.labels.last().map_or(0, |(end, _)| *end);
        labelled.chain([Item::Quads(&self.quads[rest..])])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn alternating_pictures_are_held_once_and_released_by_the_next_frame() {
        let pictures = [0, 1].map(|serial| Arc::new(Picture { serial, ..Picture::new(1, 1, vec![0; 4]) }));
        let mut list = DrawList::default();
        for picture in pictures.iter().cycle().take(100) {
            list.image(picture, Placement::rect(0.0, 0.0, 1.0, 1.0), Color::WHITE);
        }
        assert_eq!(list.pictures().len(), 2);
        list.begin([1, 1], Color::BLACK);
        assert_eq!(Arc::strong_count(&pictures[0]), 1);
    }

    #[test]
    fn pictures_that_share_a_hint_stay_distinct() {
        let serials = [0, Hints::COUNT as u64, 0];
        let mut list = DrawList::default();
        for serial in serials {
            let picture = Arc::new(Picture { serial, ..Picture::new(1, 1, vec![0; 4]) });
            list.image(&picture, Placement::rect(0.0, 0.0, 1.0, 1.0), Color::WHITE);
        }
        assert!(list.quads.iter().map(|quad| list.pictures[quad.picture as usize].serial).eq(serials));
    }
}

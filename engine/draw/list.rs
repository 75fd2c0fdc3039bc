//! One frame's drawing, in painting order.

use std::ops::Range;
use std::sync::Arc;

use super::{Blend, Color, Drawing, Material, Path, Placement, Quad, Strokes};
use crate::assets::Picture;
use crate::text::{Finish, Glyph, Shaped};

/// Left, top, right and bottom, in game units.
pub type Clip = [f32; 4];

/// A block of text. `at` is where its top-left corner goes, and where one unit across and one down lead from there.
pub struct Label {
    pub text: Arc<Shaped>,
    /// Which of the list's own glyphs take the place of the block's, if any do.
    pub(super) stamped: Range<u32>,
    pub finish: Finish,
    pub at: Placement,
    pub color: Color,
    /// What it says, in a list that keeps words. A shadow or an outline has none.
    pub words: Option<Box<str>>,
}

/// A stretch of a [`DrawList`].
pub enum Item<'a> {
    Quads(&'a [Quad]),
    Label(&'a Label, &'a [Glyph], Blend),
    Path(&'a Path, &'a [[f32; 2]]),
    /// What follows shows only here.
    Clip(Option<Clip>),
    /// What follows is drawn through this shader.
    Material(Option<&'a Material>),
}

/// A place in a [`DrawList`]: how many quads and marks come before it.
#[derive(Clone, Copy)]
pub(super) struct Bookmark(usize, usize);

enum Mark {
    Label(Label, Blend),
    Path(Path, Range<usize>),
    Clip(Option<Clip>),
    Material(Option<Material>),
}

/// Quads, which come by the hundred thousand, are a flat array. Anything rarer records how many quads precede it.
#[derive(Default)]
pub struct DrawList {
    /// The game's size in its own units.
    pub size: [u32; 2],
    /// A frame ignores its alpha, and is opaque.
    pub background: Color,
    /// Whether a window shows the game only at whole multiples of its size.
    pub integer_scale: bool,
    /// Seconds, as shaders see them.
    pub time: f32,
    /// Whether labels keep their text, for [`Self::survey`].
    pub keeps_words: bool,
    /// For the rectangles, pictures and text that are added next.
    pub(super) blend: Blend,
    clip: Option<Clip>,
    quads: Vec<Quad>,
    marks: Vec<(usize, Mark)>,
    points: Vec<[f32; 2]>,
    pub(super) glyphs: Vec<Glyph>,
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
        self.marks.clear();
        self.points.clear();
        self.glyphs.clear();
        self.clip = None;
        self.pictures.clear();
    }

    #[inline]
    pub(super) fn push(&mut self, quad: Quad) {
        self.quads.push(quad);
    }

    /// Takes the quads out, to be added to. Only [`Self::hold`] may be called until they are returned.
    pub(super) fn lend_quads(&mut self) -> Vec<Quad> {
        std::mem::take(&mut self.quads)
    }

    pub(super) fn return_quads(&mut self, quads: Vec<Quad>) {
        self.quads = quads;
    }

    pub fn rect(&mut self, at: Placement, color: Color) {
        self.push(Quad::rect(at, color, self.blend));
    }

    /// Stretches the whole picture over `at`, multiplied by `tint`.
    pub fn image(&mut self, picture: &Arc<Picture>, at: Placement, tint: Color) {
        self.region(picture, [0; 4], false, at, tint);
    }

    /// Stretches part of a picture over `at`: its left, top, width and height in pixels.
    pub fn region(&mut self, picture: &Arc<Picture>, region: [u16; 4], nearest: bool, at: Placement, tint: Color) {
        let index = self.hold(picture);
        self.push(Quad::picture(at, tint, index, region, nearest, self.blend));
    }

    /// Keeps a picture for this frame, and gives its index in [`Self::pictures`].
    pub(super) fn hold(&mut self, picture: &Arc<Picture>) -> u32 {
        let hint = &mut self.hints.0[picture.serial as usize % Hints::COUNT];
        if !self.pictures.get(*hint as usize).is_some_and(|known| Arc::ptr_eq(known, picture)) {
            *hint = self.pictures.len() as u32;
            self.pictures.push(Arc::clone(picture));
        }
        *hint
    }

    /// Upright text with its top-left corner at `x` and `y`.
    pub fn text(&mut self, text: &Arc<Shaped>, x: f32, y: f32, color: Color) {
        let (text, at) = (Arc::clone(text), Placement::rect(x, y, 1.0, 1.0));
        self.label(Label { text, stamped: 0..0, finish: Finish::default(), at, color, words: None });
    }

    #[inline]
    pub(super) fn label(&mut self, label: Label) {
        self.mark(Mark::Label(label, self.blend));
    }

    pub(super) fn path(&mut self, path: Path, points: &[[f32; 2]]) {
        self.mark(Mark::Path(path, self.points.len()..self.points.len() + points.len()));
        self.points.extend(points);
    }

    pub(super) fn set_clip(&mut self, clip: Option<Clip>) {
        if std::mem::replace(&mut self.clip, clip) != clip {
            self.mark(Mark::Clip(clip));
        }
    }

    pub(super) fn set_material(&mut self, material: Option<Material>) {
        for image in material.iter().flat_map(|material| &material.images) {
            self.hold(&image.picture);
        }
        self.mark(Mark::Material(material));
    }

    pub(super) fn bookmark(&self) -> Bookmark {
        Bookmark(self.quads.len(), self.marks.len())
    }

    /// Takes out all that came after `start`, where there was no clip or material, and gives a picture of it.
    pub(super) fn gather(
        &mut self,
        Bookmark(quads, marks): Bookmark,
        background: Color,
        fills_window: bool,
    ) -> Arc<Picture> {
        let list = Self {
            size: self.size,
            background,
            time: self.time,
            quads: self.quads.split_off(quads),
            marks: self.marks.drain(marks..).map(|(end, mark)| (end - quads, mark)).collect(),
            points: self.points.clone(),
            glyphs: self.glyphs.clone(),
            pictures: self.pictures.clone(),
            ..Self::default()
        };
        self.clip = None;
        Drawing::picture(Strokes { list, under: None }, None, fills_window)
    }

    /// Roughly the memory that it holds.
    pub(super) fn bytes(&self) -> usize {
        let own = |(_, mark): &(usize, Mark)| match mark {
            Mark::Material(Some(material)) => size_of_val(&material.words[..]),
            _ => 0,
        };
        let gathered = self.pictures.iter().filter_map(|picture| Drawing::of(picture)).filter(|of| of.canvas.is_none());
        size_of_val(&self.quads[..])
            + size_of_val(&self.marks[..])
            + size_of_val(&self.points[..])
            + size_of_val(&self.glyphs[..])
            + self.marks.iter().map(own).sum::<usize>()
            + gathered.filter_map(Drawing::strokes).map(|strokes| size_of_val(&strokes.list.quads[..])).sum::<usize>()
    }

    #[inline]
    fn mark(&mut self, mark: Mark) {
        self.marks.push((self.quads.len(), mark));
    }

    /// The pictures that this frame's quads refer to. One may appear more than once.
    pub fn pictures(&self) -> &[Arc<Picture>] {
        &self.pictures
    }

    /// Everything to paint, back to front.
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        let mut done = 0;
        let marked = self.marks.iter().flat_map(move |(end, mark)| {
            let item = match mark {
                Mark::Label(label, blend) => {
                    let stamped = &self.glyphs[label.stamped.start as usize..label.stamped.end as usize];
                    Item::Label(label, if stamped.is_empty() { &label.text.glyphs } else { stamped }, *blend)
                }
                Mark::Path(path, points) => Item::Path(path, &self.points[points.clone()]),
                Mark::Clip(clip) => Item::Clip(*clip),
                Mark::Material(material) => Item::Material(material.as_ref()),
            };
            [Item::Quads(&self.quads[std::mem::replace(&mut done, *end)..*end]), item]
        });
        let rest = self.marks.last().map_or(0, |(end, _)| *end);
        marked.chain([Item::Quads(&self.quads[rest..])])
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
        assert!(list.quads.iter().map(|quad| list.pictures[quad.paint.picture().unwrap()].serial).eq(serials));
    }
}

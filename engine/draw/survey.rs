//! What a draw list shows, told in words and numbers, for tests that have no renderer.

use std::collections::HashMap;

use super::{Art, Clip, Color, DrawList, Drawing, Fill, Item, Label, Paint, Path, Placement, Quad};
use crate::assets::{FIRST_MADE, Library, Picture};

/// One thing on the screen, in the screen's units.
#[derive(Default)]
pub struct Sight {
    pub kind: &'static str,
    /// The upright box around it.
    pub bounds: Clip,
    pub rotation: f32,
    pub color: Color,
    /// The width of an outline.
    pub stroke: Option<f32>,
    pub text: Option<String>,
    /// The path of the image or sheet.
    pub image: Option<String>,
    /// The part of the picture, if it is not all of it.
    pub region: Option<[u16; 4]>,
}

impl Sight {
    fn new(kind: &'static str, at: &Placement, color: Color) -> Self {
        Self { kind, bounds: at.bounds(), rotation: at.x_axis[1].atan2(at.x_axis[0]), color, ..Self::default() }
    }

    fn of_shape(quad: &Quad) -> Self {
        let mut sight = Self::new("rect", &quad.at, quad.color);
        if quad.paint == Paint::new(Fill::Rounded, quad.paint.blend(), 0) {
            let float = |at: usize| f32::from_bits(u32::from(quad.detail[at]) | u32::from(quad.detail[at + 1]) << 16);
            let [width, height] = [quad.at.x_axis, quad.at.y_axis].map(|[x, y]| x.hypot(y));
            if (width - height).abs() <= width * 1e-4 && float(0) >= width * 0.4999 {
                sight.kind = "circle";
            }
            sight.stroke = Some(float(2)).filter(|&stroke| stroke > 0.0);
        }
        sight
    }

    /// `None` for a text's shadow or outline.
    fn of_label(Label { text, at, color, words, .. }: &Label) -> Option<Self> {
        let (x_axis, y_axis) = (at.x_axis.map(|n| n * text.width), at.y_axis.map(|n| n * text.height));
        let block = Placement { origin: at.origin, x_axis, y_axis };
        Some(Self { text: Some(words.as_deref()?.into()), ..Self::new("text", &block, *color) })
    }

    fn of_path(path: &Path, points: &[[f32; 2]]) -> Self {
        let around = |[left, top, right, bottom]: Clip, &[x, y]: &[f32; 2]| {
            [left.min(x), top.min(y), right.max(x), bottom.max(y)]
        };
        let bounds = points.iter().fold([f32::MAX, f32::MAX, f32::MIN, f32::MIN], around);
        let (kind, stroke) =
            (if path.closed { "polygon" } else { "path" }, Some(path.stroke).filter(|&width| width > 0.0));
        Self { kind, bounds, color: path.color, stroke, ..Self::default() }
    }

    fn shows_in(&self, [left, top, right, bottom]: Clip) -> bool {
        let (at, rim) = (self.bounds, if self.kind == "path" { self.stroke.unwrap_or(0.0) / 2.0 } else { 0.0 });
        let overlaps = at[0] - rim < right && at[1] - rim < bottom && at[2] + rim > left && at[3] + rim > top;
        overlaps && left < right && top < bottom && !self.color.is_clear()
    }
}

/// The path of each loaded picture, by its serial.
fn picture_names(library: &Library) -> HashMap<u64, &str> {
    let files = (1..FIRST_MADE).map_while(|id| Some((id, library.path(id)?)));
    files.filter_map(|(id, path)| Some((Art::find(id, library, &[])?.picture.serial, path))).collect()
}

fn survey(list: &DrawList, names: &HashMap<u64, &str>, sights: &mut Vec<Sight>) {
    let screen = [0.0, 0.0, list.size[0] as f32, list.size[1] as f32];
    let mut clip = screen;
    let shown = |sight: &Sight, clip| sight.shows_in(clip) && sight.shows_in(screen);
    let of_image = |quad: &Quad, picture: &Picture| Sight {
        image: names.get(&picture.serial).map(|&path| path.into()),
        region: Some(quad.detail).filter(|region| region[2] > 0),
        ..Sight::new("image", &quad.at, quad.color)
    };
    for item in list.items() {
        match item {
            Item::Quads(quads) => {
                for quad in quads {
                    let picture = quad.paint.picture().and_then(|index| list.pictures().get(index));
                    // What is on its way to a shader counts as itself.
                    let gathered = picture.and_then(|picture| Drawing::of(picture)).filter(|of| of.canvas.is_none());
                    if let Some(strokes) = gathered.and_then(Drawing::strokes) {
                        survey(&strokes.list, names, sights);
                        continue;
                    }
                    let sight = picture.map_or_else(|| Sight::of_shape(quad), |picture| of_image(quad, picture));
                    sights.extend(Some(sight).filter(|sight| shown(sight, clip)));
                }
            }
            Item::Label(label, ..) => sights.extend(Sight::of_label(label).filter(|sight| shown(sight, clip))),
            Item::Path(path, points) => {
                sights.extend(Some(Sight::of_path(path, points)).filter(|sight| shown(sight, clip)))
            }
            Item::Clip(new) => clip = new.unwrap_or(screen),
            Item::Material(_) => {}
        }
    }
}

impl DrawList {
    /// All that shows, back to front. Text is among it only if the list was filled with `keeps_words` on.
    pub fn survey(&self, library: &Library) -> Vec<Sight> {
        let mut sights = Vec::new();
        survey(self, &picture_names(library), &mut sights);
        sights
    }
}

//! Draws the entities that have a `Transform` and a `Sprite`.

use super::art::{Art, place_frame};
use super::{Blend, Camera, Color, Display, DrawList, LayerId, Layers, Pose, Quad, Rect};
use crate::assets::{Grid, Library};
use crate::world::{SPRITE, Sprite, TRANSFORM, Transform, World};

/// The side of a sprite that has neither a size nor an image.
const DEFAULT_SIDE: f64 = 32.0;
const REMEMBERED: usize = 1024;

/// Finds images for one frame, and enters their pictures in its draw list.
pub struct Gallery<'a> {
    library: &'a Library,
    grids: &'a [Grid],
    /// By the low bits of an id: that id, its art, and the index of its picture in the list.
    known: Vec<(u32, Option<(Art<'a>, u32)>)>,
}

impl<'a> Gallery<'a> {
    pub fn new(library: &'a Library, grids: &'a [Grid]) -> Self {
        Self { library, grids, known: vec![(0, None); REMEMBERED] }
    }

    #[inline]
    pub fn get(&mut self, id: u32, list: &mut DrawList) -> Option<&(Art<'a>, u32)> {
        let known = &mut self.known[(id ^ id >> 21) as usize % REMEMBERED];
        if known.0 != id {
            *known = (id, Art::find(id, self.library, self.grids).map(|art| (art, list.hold(art.picture))));
        }
        known.1.as_ref()
    }
}

/// One scene's sprites, as its camera sees them.
pub struct Sprites<'a> {
    pub world: &'a World,
    pub layers: &'a Layers,
    pub camera: Camera,
    pub display: Display,
}

impl Sprites<'_> {
    pub fn draw(&self, slots: &[(u32, LayerId)], gallery: &mut Gallery, list: &mut DrawList) {
        let (sprites, transforms) = (self.world.rows::<Sprite>(SPRITE), self.world.rows::<Transform>(TRANSFORM));
        let screen = list.size.map(|side| side as f32);
        let (mut seen, mut view) = (LayerId::TOP, Pose::IDENTITY);
        for &(slot, layer) in slots {
            let sprite = &sprites[slot as usize];
            if sprite.visible == 0 {
                continue;
            }
            if layer != seen {
                (seen, view) = (layer, self.camera.view(&self.layers.get(layer)));
            }
            let at =
                if self.world.has_family(slot) { self.world.world_transform(slot) } else { transforms[slot as usize] };
            let pose = view.around(&Pose::of(&at));
            let (color, blend) = (Color(sprite.color).faded(sprite.alpha), Blend::from_bits(sprite.blend));
            let quad = match gallery.get(sprite.image, list) {
                Some((art, picture)) => {
                    let frame = art.frame(sprite.frame);
                    let natural = [f64::from(frame.size[0]), f64::from(frame.size[1])];
                    let size = match (sprite.width, sprite.height) {
                        (0.0, 0.0) => natural,
                        (0.0, height) => [height * natural[0] / natural[1], height],
                        (width, 0.0) => [width, width * natural[1] / natural[0]],
                        (width, height) => [width, height],
                    };
                    let at = place_frame(&pose, bounds(sprite, size), &frame);
                    Quad::picture(at, color, *picture, frame.region, self.display.is_nearest(sprite.filter), blend)
                }
                None => {
                    let size = [sprite.width, sprite.height];
                    let size = if size == [0.0; 2] { [DEFAULT_SIDE; 2] } else { size };
                    Quad::rect(pose.place(bounds(sprite, size)), color, blend)
                }
            };
            if quad.at.touches(screen) {
                list.push(quad);
            }
        }
    }
}

/// Flipping mirrors about the anchor.
#[inline]
fn bounds(sprite: &Sprite, [width, height]: [f64; 2]) -> Rect {
    let width = if sprite.flip_x == 0 { width } else { -width };
    let height = if sprite.flip_y == 0 { height } else { -height };
    [-sprite.anchor_x * width, -sprite.anchor_y * height, width, height]
}

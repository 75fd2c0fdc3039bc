//! Draws the entities that have a `Transform` and a `Sprite`.

use super::art::{Art, inked, turned_back};
use super::{Blend, Camera, Color, Display, DrawList, LayerId, Layers, Placement, Pose, Quad, Rect};
use crate::assets::{Grid, Library};
use crate::world::{SPRITE, Sprite, TRANSFORM, Transform, World, prefetch};

/// The side of a sprite that has neither a size nor an image.
const DEFAULT_SIDE: f64 = 32.0;
const REMEMBERED_BITS: u32 = 10;
/// How many sprites ahead rows are prefetched.
const LOOKAHEAD: usize = 24;

/// What sprites have in common that differ only in place, colour and layer. Crowds share a few of these.
#[derive(Clone, Copy)]
struct Look {
    key: [u64; 7],
    /// From the Transform.
    rect: Rect,
    /// Its placement and colour mean nothing.
    quad: Quad,
    plain: bool,
    rotated: bool,
}

/// Finds images for one frame, and enters their pictures in its draw list.
pub struct Gallery<'a> {
    library: &'a Library,
    grids: &'a [Grid],
    display: Display,
    /// By the low bits of an id: that id, its art, and the index of its picture in the list.
    arts: Vec<(u32, Option<(Art<'a>, u32)>)>,
    /// By a hash of the key.
    looks: Vec<Look>,
}

impl<'a> Gallery<'a> {
    pub fn new(library: &'a Library, grids: &'a [Grid], display: Display) -> Self {
        let quad = Quad::rect(Placement::NOWHERE, Color::WHITE, Blend::Alpha);
        let unused = Look { key: [u64::MAX; 7], rect: [0.0; 4], quad, plain: true, rotated: false };
        let (arts, looks) = (vec![(0, None); 1 << REMEMBERED_BITS], vec![unused; 1 << REMEMBERED_BITS]);
        Self { library, grids, display, arts, looks }
    }

    #[inline]
    pub fn art(&mut self, id: u32, list: &mut DrawList) -> Option<&(Art<'a>, u32)> {
        let known = &mut self.arts[(id ^ id >> 15) as usize % (1 << REMEMBERED_BITS)];
        if known.0 != id {
            *known = (id, Art::find(id, self.library, self.grids).map(|art| (art, list.hold(art.picture))));
        }
        known.1.as_ref()
    }

    #[inline(always)]
    fn look(&mut self, sprite: &Sprite, list: &mut DrawList) -> &Look {
        let key = key_of(sprite);
        let mixed = (key[0] >> 32 ^ key[4] >> 24 ^ key[5] ^ key[6] >> 12).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let index = (mixed >> (64 - REMEMBERED_BITS)) as usize;
        if self.looks[index].key.iter().zip(key).fold(0, |differ, (a, b)| differ | a ^ b) != 0 {
            self.learn(index, sprite, list);
        }
        &self.looks[index]
    }

    #[inline(never)]
    fn learn(&mut self, index: usize, sprite: &Sprite, list: &mut DrawList) {
        let (key, blend) = (key_of(sprite), Blend::from_bits(sprite.blend));
        let (nearest, given) = (self.display.is_nearest(sprite.filter), [sprite.width, sprite.height]);
        self.looks[index] = match self.art(sprite.image, list) {
            Some((art, picture)) => {
                let frame = art.frame(sprite.frame);
                let natural = [f64::from(frame.size[0]), f64::from(frame.size[1])];
                let size = match given {
                    [0.0, 0.0] => natural,
                    [0.0, height] => [height * natural[0] / natural[1], height],
                    [width, 0.0] => [width, width * natural[1] / natural[0]],
                    size => size,
                };
                let quad = Quad::picture(Placement::NOWHERE, Color::WHITE, *picture, frame.region, nearest, blend);
                Look { key, rect: inked(bounds(sprite, size), &frame), quad, plain: false, rotated: frame.rotated }
            }
            None => {
                let rect = bounds(sprite, if given == [0.0; 2] { [DEFAULT_SIDE; 2] } else { given });
                Look {
                    key,
                    rect,
                    quad: Quad::rect(Placement::NOWHERE, Color::WHITE, blend),
                    plain: true,
                    rotated: false,
                }
            }
        };
    }
}

#[inline(always)]
fn key_of(sprite: &Sprite) -> [u64; 7] {
    [
        sprite.width.to_bits(),
        sprite.height.to_bits(),
        sprite.anchor_x.to_bits(),
        sprite.anchor_y.to_bits(),
        sprite.frame.to_bits(),
        u64::from(sprite.image) | u64::from(sprite.blend) << 32,
        u64::from(sprite.filter) | u64::from(sprite.flip_x) << 32 | u64::from(sprite.flip_y) << 40,
    ]
}

/// Flipping mirrors about the anchor.
fn bounds(sprite: &Sprite, [width, height]: [f64; 2]) -> Rect {
    let width = if sprite.flip_x == 0 { width } else { -width };
    let height = if sprite.flip_y == 0 { height } else { -height };
    [-sprite.anchor_x * width, -sprite.anchor_y * height, width, height]
}

/// One scene's sprites, as its camera sees them.
pub struct Sprites<'a> {
    pub world: &'a World,
    pub layers: &'a Layers,
    pub camera: Camera,
}

impl Sprites<'_> {
    /// False, with the work left undone, if a sprite is no longer on the layer that `slots` has for it.
    pub fn draw(&self, mut slots: &[(u32, LayerId)], gallery: &mut Gallery, list: &mut DrawList) -> bool {
        // Quads go to a vector that nothing else can alias, which keeps its length in a register.
        let mut quads = list.lend_quads();
        let (sprites, transforms) = (self.world.rows::<Sprite>(SPRITE), self.world.rows::<Transform>(TRANSFORM));
        let screen = list.size.map(|side| side as f32);
        'layers: while let Some(&(_, current)) = slots.first() {
            let view = self.camera.view(&self.layers.get(current));
            while let Some((&(slot, layer), rest)) = slots.split_first() {
                let (sprite, at) = (&sprites[slot as usize], &transforms[slot as usize]);
                if layer != current {
                    continue 'layers;
                } else if sprite.layer != layer.0 {
                    break 'layers;
                }
                slots = rest;
                if let Some(&(later, _)) = rest.get(LOOKAHEAD) {
                    prefetch(sprites, later as usize);
                    prefetch(transforms, later as usize);
                    prefetch(&quads, quads.len() + LOOKAHEAD);
                }
                if sprite.visible == 0 {
                    continue;
                }
                let (look, color) = (gallery.look(sprite, list), Color(sprite.color).faded(sprite.alpha));
                if at.rotation == 0.0 && view.is_upright() && !look.rotated && !self.world.has_family(slot) {
                    let [x, y, width, height] = look.rect;
                    let rect = [at.x + x * at.scale, at.y + y * at.scale, width * at.scale, height * at.scale];
                    if let Some(at) = view.place_within(rect, screen) {
                        quads.push(Quad { at, color, ..look.quad });
                    }
                } else {
                    self.draw_turned(slot, &view, look, color, screen, &mut quads);
                }
            }
        }
        list.return_quads(quads);
        slots.is_empty()
    }

    #[inline]
    fn draw_turned(&self, slot: u32, view: &Pose, look: &Look, color: Color, screen: [f32; 2], quads: &mut Vec<Quad>) {
        let at = view.around(&Pose::of(&self.world.world_transform(slot))).place(look.rect);
        if !at.touches(screen) {
            return;
        }
        let at = if look.rotated { turned_back(at) } else { at };
        quads.push(if look.plain {
            Quad::rect(at, color, look.quad.paint.blend())
        } else {
            Quad { at, color, ..look.quad }
        });
    }
}

//! Draws the entities that have a `Transform` and a `Sprite`.

use super::art::{Art, inked, turned_back};
use super::{Blend, Camera, Color, Display, DrawList, LayerId, Layers, Placement, Pose, Quad, Rect};
use crate::assets::{Grid, Library};
use crate::world::{SPRITE, Sprite, TRANSFORM, Transform, World, prefetch};

/// The side of a sprite that has neither a size nor an image.
const DEFAULT_SIDE: f64 = 32.0;
const REMEMBERED_BITS: u32 = 10;
const REMEMBERED: usize = 1 << REMEMBERED_BITS;
/// How many sprites ahead rows are prefetched.
const LOOKAHEAD: usize = 24;

/// A sprite's row.
type Words = [u64; size_of::<Sprite>() / 8];

/// What sprites have in common that differ only in place and colour. Crowds share a few of these.
#[derive(Clone, Copy)]
struct Look {
    key: Words,
    /// From the Transform.
    rect: Rect,
    /// Its placement and colour mean nothing.
    quad: Quad,
    plain: bool,
    rotated: bool,
}

type Looks = [Look; REMEMBERED];

impl Look {
    #[inline(always)]
    fn suits(&self, sprite: &Sprite) -> bool {
        let mut shared: Sprite = bytemuck::cast([u64::MAX; size_of::<Sprite>() / 8]);
        (shared.color, shared.alpha) = (0, 0.0);
        let (shared, words): (Words, &Words) = (bytemuck::cast(shared), bytemuck::cast_ref(sprite));
        (0..words.len()).fold(0, |differ, index| differ | (self.key[index] ^ words[index]) & shared[index]) == 0
    }

    /// Where it is in its layer, if it is not turned.
    #[inline(always)]
    fn upright(&self, at: &Transform) -> Rect {
        let [x, y, width, height] = self.rect;
        [at.x + x * at.scale, at.y + y * at.scale, width * at.scale, height * at.scale]
    }
}

/// Finds images for one frame, and enters their pictures in its draw list.
pub struct Gallery<'a> {
    library: &'a Library,
    grids: &'a [Grid],
    display: Display,
    /// By the low bits of an id: that id, its art, and the index of its picture in the list. Empty until it is needed.
    arts: Vec<(u32, Option<(Art<'a>, u32)>)>,
    /// By [`hash`]. Empty until it is needed.
    looks: Vec<Look>,
}

impl<'a> Gallery<'a> {
    pub fn new(library: &'a Library, grids: &'a [Grid], display: Display) -> Self {
        Self { library, grids, display, arts: Vec::new(), looks: Vec::new() }
    }

    #[inline]
    pub fn art(&mut self, id: u32, list: &mut DrawList) -> Option<&(Art<'a>, u32)> {
        if id == 0 {
            return None;
        } else if self.arts.is_empty() {
            self.arts.resize(REMEMBERED, (0, None));
        }
        let known = &mut self.arts[(id ^ id >> 15) as usize % REMEMBERED];
        if known.0 != id {
            *known = (id, Art::find(id, self.library, self.grids).map(|art| (art, list.hold(art.picture))));
        }
        known.1.as_ref()
    }

    #[inline(always)]
    fn look(&mut self, sprite: &Sprite, list: &mut DrawList) -> &Look {
        let index = hash(sprite);
        if !self.looks.get(index).is_some_and(|look| look.suits(sprite)) {
            self.learn(index, sprite, list);
        }
        &self.looks[index]
    }

    #[inline(never)]
    fn learn(&mut self, index: usize, sprite: &Sprite, list: &mut DrawList) {
        let (key, blend) = (bytemuck::cast(*sprite), Blend::from_bits(sprite.blend));
        let (nearest, given) = (self.display.is_nearest(sprite.filter), [sprite.width, sprite.height]);
        let look = match self.art(sprite.image, list) {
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
        // A copy of this one is as good as any to start with.
        self.looks.resize(REMEMBERED, look);
        self.looks[index] = look;
    }
}

#[inline(always)]
fn hash(sprite: &Sprite) -> usize {
    let [.., last]: &Words = bytemuck::cast_ref(sprite);
    let mixed = sprite.width.to_bits() >> 32 ^ sprite.frame.to_bits() >> 24 ^ u64::from(sprite.image) ^ last >> 12;
    (mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - REMEMBERED_BITS)) as usize
}

#[inline(always)]
fn look_ahead(slots: &[(u32, LayerId)], sprites: &[Sprite], transforms: &[Transform]) {
    if let Some(&(later, _)) = slots.get(LOOKAHEAD) {
        prefetch(sprites, later as usize);
        prefetch(transforms, later as usize);
    }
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
        let mut quads = list.lend_quads();
        quads.reserve(slots.len());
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
                } else if sprite.visible == 0 {
                    slots = rest;
                    continue;
                }
                let look = gallery.look(sprite, list);
                if view.is_upright() && self.is_upright(slot, at, look) {
                    let looks = gallery.looks.first_chunk().expect("one has just been found");
                    slots = self.draw_upright(slots, &view, looks, screen, &mut quads);
                } else {
                    look_ahead(rest, sprites, transforms);
                    self.draw_turned(slot, &view, look, Color(sprite.color).faded(sprite.alpha), screen, &mut quads);
                    slots = rest;
                }
            }
        }
        list.return_quads(quads);
        slots.is_empty()
    }

    #[inline(always)]
    fn is_upright(&self, slot: u32, at: &Transform, look: &Look) -> bool {
        at.rotation == 0.0 && !look.rotated && !self.world.has_family(slot)
    }

    /// Draws sprites for as long as they are upright, on the first one's layer and of a known look, and gives the rest.
    /// `quads` must have room for them. The loop calls nothing, so that what it needs stays in registers.
    #[inline(never)]
    fn draw_upright<'s>(
        &self,
        mut slots: &'s [(u32, LayerId)],
        view: &Pose,
        looks: &Looks,
        screen: [f32; 2],
        lent: &mut Vec<Quad>,
    ) -> &'s [(u32, LayerId)] {
        let (sprites, transforms) = (self.world.rows::<Sprite>(SPRITE), self.world.rows::<Transform>(TRANSFORM));
        let (mut quads, current) = (std::mem::take(lent), slots[0].1);
        while let Some((&(slot, layer), rest)) = slots.split_first() {
            let (Some(sprite), Some(at)) = (sprites.get(slot as usize), transforms.get(slot as usize)) else { break };
            let look = &looks[hash(sprite)];
            if layer != current || sprite.layer != current.0 || !look.suits(sprite) || !self.is_upright(slot, at, look)
            {
                break;
            }
            look_ahead(rest, sprites, transforms);
            if let Some(at) = view.place_within(look.upright(at), screen)
                && quads.len() < quads.capacity()
            {
                quads.push(Quad { at, color: Color(sprite.color).faded(sprite.alpha), ..look.quad });
            }
            slots = rest;
        }
        *lent = quads;
        slots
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

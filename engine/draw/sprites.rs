//! Draws the entities that have a `Transform` and a `Sprite`.

use super::{Color, DrawList, Placement};
use crate::assets::{Library, Picture};
use crate::world::{Id, SPRITE, Sprite, World};

/// The side of a sprite that has neither a size nor an image.
const DEFAULT_SIDE: f64 = 32.0;

pub struct Entry {
    pub layer: f64,
    id: Id,
    pub slot: u32,
}

/// A scene's sprites by layer, then by age. It is kept between frames, so sorting finds it nearly in order.
#[derive(Default)]
pub struct Order {
    entries: Vec<Entry>,
    stamp: Option<(u8, u64)>,
    /// By slot: whether it has an entry.
    listed: Vec<bool>,
}

impl Order {
    pub fn update(&mut self, world: &World, scene: u8) -> &[Entry] {
        let sprites = world.rows::<Sprite>(SPRITE);
        let stamp = Some((scene, world.placed_stamp(SPRITE)));
        let mut moved = std::mem::replace(&mut self.stamp, stamp) != stamp;
        if moved {
            self.relist(world, scene, sprites.len());
        }
        for entry in &mut self.entries {
            // Adding zero makes -0 and 0 one layer.
            let layer = sprites[entry.slot as usize].layer + 0.0;
            moved |= std::mem::replace(&mut entry.layer, layer).to_bits() != layer.to_bits();
        }
        if moved {
            self.entries.sort_by(|a, b| a.layer.total_cmp(&b.layer).then(a.id.total_cmp(&b.id)));
        }
        &self.entries
    }

    fn relist(&mut self, world: &World, scene: u8, slots: usize) {
        let Self { entries, listed, .. } = self;
        listed.resize(listed.len().max(slots), false);
        entries.retain(|&Entry { id, slot, .. }| {
            listed[slot as usize] = world.id(slot) == id && world.is_placed(slot, scene, SPRITE);
            listed[slot as usize]
        });
        world.placed(scene, SPRITE, |slot| {
            if !std::mem::replace(&mut listed[slot as usize], true) {
                entries.push(Entry { layer: 0.0, id: world.id(slot), slot });
            }
        });
    }
}

/// A rectangle turned about its middle.
#[inline]
pub fn centred([x, y]: [f64; 2], [width, height]: [f64; 2], rotation: f64) -> Placement {
    let (sin, cos) = if rotation == 0.0 { (0.0, 1.0) } else { rotation.sin_cos() };
    let (across, down) = ([width * cos, width * sin], [-height * sin, height * cos]);
    let origin = [x - (across[0] + down[0]) / 2.0, y - (across[1] + down[1]) / 2.0];
    let narrow = |point: [f64; 2]| point.map(|value| value as f32);
    Placement { origin: narrow(origin), x_axis: narrow(across), y_axis: narrow(down) }
}

#[inline]
pub fn draw_sprite(world: &World, library: &Library, slot: u32, list: &mut DrawList) {
    let sprite = &world.rows::<Sprite>(SPRITE)[slot as usize];
    if sprite.visible == 0 {
        return;
    }
    let picture = library.get::<Picture>(sprite.image);
    let natural = picture.map_or([DEFAULT_SIDE; 2], |picture| [picture.width.into(), picture.height.into()]);
    let [width, height] = match (sprite.width, sprite.height) {
        (0.0, 0.0) => natural,
        (0.0, height) if picture.is_some() => [height * natural[0] / natural[1], height],
        (width, 0.0) if picture.is_some() => [width, width * natural[1] / natural[0]],
        (width, height) => [width, height],
    };
    let at = world.world_transform(slot);
    let placement = centred([at.x, at.y], [width * at.scale, height * at.scale], at.rotation);
    let alpha = (f64::from(sprite.color as u8) * sprite.alpha.min(1.0) + 0.5) as u8;
    let color = Color(sprite.color & !0xff | u32::from(alpha));
    match picture {
        Some(picture) => list.image(picture, placement, color),
        None => list.rect(placement, color),
    }
}

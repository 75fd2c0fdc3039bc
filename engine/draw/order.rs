//! The painting order of a scene's sprites.

use super::{Depth, LayerId, Layers};
use crate::world::{Id, SPRITE, Sprite, World};

struct Entry {
    depth: Depth,
    id: Id,
    slot: u32,
}

/// It is kept between frames, so that a frame in which no sprite changed places sorts nothing, and any other finds
/// them nearly in order.
#[derive(Default)]
pub struct Order {
    entries: Vec<Entry>,
    /// Each entry's slot and layer: all that a frame without changes reads.
    pub slots: Vec<(u32, LayerId)>,
    members: Option<(u8, u64)>,
    layers_version: u64,
    y_sorted: bool,
    /// Whether to look for sprites that changed layer. Otherwise none is assumed to have, and drawing finds out.
    pub wary: bool,
    /// By slot: whether it has an entry.
    listed: Vec<bool>,
}

impl Order {
    pub fn update(&mut self, world: &World, scene: u8, layers: &Layers) {
        let sprites = world.rows::<Sprite>(SPRITE);
        let members = Some((scene, world.placed_stamp(SPRITE)));
        if std::mem::replace(&mut self.members, members) != members {
            self.relist(world, scene, sprites.len());
        } else if !self.y_sorted
            && self.layers_version == layers.version
            && (!self.wary || self.slots.iter().all(|&(slot, layer)| sprites[slot as usize].layer == layer.0))
        {
            self.wary = false;
            return;
        }
        (self.y_sorted, self.layers_version) = (false, layers.version);
        let layer_of = |entry: &Entry| LayerId(sprites[entry.slot as usize].layer);
        for entry in &mut self.entries {
            let layer = layers.get(layer_of(entry));
            self.y_sorted |= layer.y_sort;
            entry.depth = layer.depth(if layer.y_sort { world.world_transform(entry.slot).y } else { 0.0 }, entry.id);
        }
        self.entries.sort_by_key(|entry| entry.depth);
        self.slots.clear();
        self.slots.extend(self.entries.iter().map(|entry| (entry.slot, layer_of(entry))));
    }

    /// How many sprites are painted before anything else at `depth`.
    pub fn count_under(&self, depth: Depth) -> usize {
        self.entries.partition_point(|entry| entry.depth <= depth)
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
                entries.push(Entry { depth: Depth::default(), id: world.id(slot), slot });
            }
        });
    }
}

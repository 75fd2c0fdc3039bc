//! The components that the host reads itself.
//! `scripts/moon/world/component.lua` and `scripts/moon/draw/sprite.lua` declare the same layouts.

use bytemuck::{Pod, Zeroable};

use super::World;

pub const TRANSFORM: usize = 0;
pub const SPRITE: usize = 1;
pub(super) const STRIDES: [usize; 2] = [size_of::<Transform>(), size_of::<Sprite>()];

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Transform {
    pub x: f64,
    pub y: f64,
    pub rotation: f64,
    pub scale: f64,
}

impl Transform {
    pub const IDENTITY: Self = Self { x: 0.0, y: 0.0, rotation: 0.0, scale: 1.0 };

    /// Where a child with this transform is, given where its parent is.
    pub fn within(&self, parent: &Self) -> Self {
        let (sin, cos) = parent.rotation.sin_cos();
        Self {
            x: parent.x + (self.x * cos - self.y * sin) * parent.scale,
            y: parent.y + (self.x * sin + self.y * cos) * parent.scale,
            rotation: parent.rotation + self.rotation,
            scale: parent.scale * self.scale,
        }
    }
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Sprite {
    pub width: f64,
    pub height: f64,
    pub alpha: f64,
    pub anchor_x: f64,
    pub anchor_y: f64,
    pub frame: f64,
    pub color: u32,
    /// The id of an image or a sheet; 0 for none.
    pub image: u32,
    /// These three are words that `draw` defines.
    pub layer: u32,
    pub blend: u32,
    pub filter: u32,
    pub visible: u8,
    pub flip_x: u8,
    pub flip_y: u8,
    padding: u8,
}

impl World {
    /// A built-in column's rows, by slot.
    pub fn rows<T: Pod>(&self, column: usize) -> &[T] {
        debug_assert_eq!(self.columns[column].stride(), size_of::<T>());
        self.columns[column].rows.items()
    }

    pub fn row_mut<T: Pod>(&mut self, column: usize, slot: u32) -> &mut T {
        &mut self.columns[column].rows.items_mut()[slot as usize]
    }

    /// The slots in a scene that have `column`, ascending.
    pub fn holders(&self, scene: u8, column: usize) -> Vec<u32> {
        let (mut slots, with) = (Vec::new(), std::iter::once(&self.columns[column].members));
        self.scenes[scene as usize].select(with, std::iter::empty(), |first, bits| {
            slots.extend(super::ones(bits).map(|bit| first + bit));
        });
        slots
    }

    /// Gives the entity the `Transform` that puts it at a place in the world. Its scale stays.
    #[inline]
    pub fn place(&mut self, slot: u32, mut x: f64, mut y: f64, mut rotation: f64) {
        if let Some(parent) = self.parent(slot).map(|parent| self.world_transform(parent)) {
            if parent.scale == 0.0 {
                return;
            }
            let (sin, cos) = parent.rotation.sin_cos();
            let (dx, dy) = ((x - parent.x) / parent.scale, (y - parent.y) / parent.scale);
            (x, y, rotation) = (dx * cos + dy * sin, dy * cos - dx * sin, rotation - parent.rotation);
        }
        let at = self.row_mut::<Transform>(TRANSFORM, slot);
        (at.x, at.y, at.rotation) = (x, y, rotation);
    }

    /// The slots in a scene that have a `Transform` and `column`, ascending.
    pub fn placed(&self, scene: u8, column: usize, mut visit: impl FnMut(u32)) {
        let with = [TRANSFORM, column].map(|column| &self.columns[column].members);
        self.scenes[scene as usize].select(with.into_iter(), std::iter::empty(), |first, bits| {
            super::ones(bits).for_each(|bit| visit(first + bit));
        });
    }

    /// False only if the entity's own `Transform` is where it is in the world.
    #[inline]
    pub fn has_family(&self, slot: u32) -> bool {
        self.family.involves(slot)
    }

    pub fn is_placed(&self, slot: u32, scene: u8, column: usize) -> bool {
        self.has(slot, TRANSFORM) && self.has(slot, column) && self.scene_of(slot) == scene
    }

    /// A number that differs whenever the result of [`Self::placed`] may have.
    pub fn placed_stamp(&self, column: usize) -> u64 {
        self.columns[TRANSFORM].members.version() + self.columns[column].members.version()
    }
}

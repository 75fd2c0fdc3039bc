//! Rigid bodies, characters and joints, on rapier.
//!
//! The components are the truth. Each scene has a [`Space`] that mirrors them: it finds what scripts changed by
//! comparing rows with those that it last saw, and writes each step's results back. Nothing unchecked reaches rapier.

mod bodies;
mod character;
mod colliders;
mod convex;
mod hooks;
mod joints;
mod query;
mod rows;
mod shape;
mod space;
mod touches;
mod walk;

use std::collections::{BTreeMap, VecDeque};

pub use bodies::Push;
pub use query::{Filter, Hit};
pub use rows::{Columns, MAX_DISTANCE, STRIDES};
pub use shape::MAX_POINTS;
pub use space::Space;
pub use touches::Event;

use crate::world::{Id, World};

#[derive(Clone, Copy, PartialEq)]
pub struct Settings {
    pub gravity: [f32; 2],
    /// How many game units make a metre. Tolerances and masses follow it.
    pub meter: f32,
}

impl Default for Settings {
    fn default() -> Self {
        Self { gravity: [0.0; 2], meter: 50.0 }
    }
}

/// What a space reads besides the world, and what it has to tell scripts.
#[derive(Default)]
pub struct Shared {
    pub columns: Columns,
    pub settings: Settings,
    /// Each `Collider.points` by slot, with the serial number that the row had when it was copied.
    outlines: BTreeMap<u32, (u32, Vec<f64>)>,
    /// Entities that are left out of the simulation, and why. Id 0 stands for the whole scene.
    pub faults: Vec<(Id, String)>,
    pub events: VecDeque<Event>,
    /// Entities whose joint has lost one of its ends.
    pub ended: Vec<Id>,
}

#[derive(Default)]
pub struct Physics {
    spaces: BTreeMap<u8, Space>,
    pub shared: Shared,
    /// The result of the latest overlap query.
    pub found: Vec<Id>,
}

impl Physics {
    pub fn reset(&mut self) {
        let Shared { columns, settings, .. } = self.shared;
        *self = Self { shared: Shared { columns, settings, ..Shared::default() }, ..Self::default() };
    }

    pub fn forget(&mut self, scene: u8) {
        self.spaces.remove(&scene);
    }

    pub fn retry(&mut self) {
        self.spaces.values_mut().for_each(Space::retry);
    }

    pub fn space(&self, scene: u8) -> Option<&Space> {
        self.spaces.get(&scene)
    }

    /// Whether a step would have anything to do.
    pub fn is_used(&self, world: &World, scene: u8) -> bool {
        self.spaces.contains_key(&scene)
            || self.shared.columns.all().iter().any(|&column| world.columns()[column].members.len() > 0)
    }

    /// Copies the points that have been assigned since the last call. `read` gives those of a slot.
    pub fn load_outlines(&mut self, world: &World, read: impl Fn(u32) -> Vec<f64>) {
        let Shared { columns, outlines, .. } = &mut self.shared;
        let rows = world.rows::<rows::Collider>(columns.collider);
        outlines
            .retain(|&slot, (serial, _)| world.has(slot, columns.collider) && rows[slot as usize].points == *serial);
        for slot in world.columns()[columns.collider].members.iter() {
            let serial = rows[slot as usize].points;
            if serial != 0 {
                outlines.entry(slot).or_insert_with(|| (serial, read(slot)));
            }
        }
    }

    /// Works on a scene's space. Should the library panic, the space is dropped, and is next built from the components.
    pub fn with<T>(&mut self, scene: u8, work: impl FnOnce(&mut Space, &mut Shared) -> T) -> Option<T> {
        let space = self.spaces.entry(scene).or_insert_with(|| Space::new(scene));
        let result = crate::panics::contain(|| work(space, &mut self.shared)).ok();
        if result.is_none() {
            self.forget(scene);
            self.shared.faults.push((0.0, "the simulation broke down, and starts again from the components".into()));
        }
        result
    }
}

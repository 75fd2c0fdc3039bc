//! One scene's simulation.

use std::collections::HashMap;

use rapier2d::prelude::{PhysicsWorld, RigidBodyBuilder, RigidBodyHandle, Vector};

use super::Shared;
use super::bodies::BodyMirror;
use super::colliders::ColliderMirror;
use super::hooks::Hooks;
use super::joints::JointMirror;
use super::touches::{Changes, Touches};
use crate::world::{Id, TRANSFORM, World};

/// A longer tick is taken in parts, up to `MAX_PARTS` of them; time beyond those is dropped.
const LONGEST_STEP: f64 = 1.0 / 30.0;
const MAX_PARTS: f64 = 30.0;

/// What mirrors one component, for each entity that has it. Enrolling puts them in order of slot.
pub(super) struct Mirrors<T> {
    pub slots: Vec<u32>,
    pub ids: Vec<Id>,
    pub items: Vec<T>,
    /// Places in those lists, by slot. An entry may be out of date.
    places: Vec<u32>,
}

impl<T> Default for Mirrors<T> {
    fn default() -> Self {
        Self { slots: Vec::new(), ids: Vec::new(), items: Vec::new(), places: Vec::new() }
    }
}

impl<T: Default> Mirrors<T> {
    #[inline]
    pub fn index(&self, slot: u32) -> Option<usize> {
        let index = *self.places.get(slot as usize)? as usize;
        (self.slots.get(index) == Some(&slot)).then_some(index)
    }

    #[inline]
    pub fn get(&self, slot: u32) -> Option<&T> {
        self.index(slot).map(|index| &self.items[index])
    }

    /// Has an entity be a member or not, if that takes no more than adding it at the end.
    pub fn append(&mut self, slot: u32, id: Id, member: bool) -> bool {
        if let Some(index) = self.index(slot) {
            return member && self.ids[index] == id;
        } else if member {
            self.places.resize(self.places.len().max(slot as usize + 1), 0);
            self.places[slot as usize] = self.slots.len() as u32;
            self.slots.push(slot);
            self.ids.push(id);
            self.items.push(T::default());
        }
        true
    }

    /// Makes the entities in `slots` the members. Returns those that have left.
    fn enrol(&mut self, world: &World, slots: Vec<u32>) -> Vec<(Id, T)> {
        let ids: Vec<Id> = slots.iter().map(|&slot| world.id(slot)).collect();
        if ids == self.ids {
            return Vec::new();
        }
        let mut items = Vec::with_capacity(slots.len());
        for (&slot, &id) in slots.iter().zip(&ids) {
            let kept = self.index(slot).filter(|&index| self.ids[index] == id);
            items.push(kept.map_or_else(T::default, |index| {
                self.ids[index] = 0.0;
                std::mem::take(&mut self.items[index])
            }));
        }
        self.places.resize(slots.last().map_or(0, |&last| last as usize + 1), 0);
        for (index, &slot) in slots.iter().enumerate() {
            self.places[slot as usize] = index as u32;
        }
        self.slots = slots;
        let old = std::mem::replace(&mut self.ids, ids).into_iter().zip(std::mem::replace(&mut self.items, items));
        old.filter(|&(id, _)| id != 0.0).collect()
    }
}

pub struct Space {
    pub(super) scene: u8,
    pub(super) rapier: PhysicsWorld,
    /// What joints to the world hold on to.
    pub(super) ground: RigidBodyHandle,
    pub(super) bodies: Mirrors<BodyMirror>,
    pub(super) colliders: Mirrors<ColliderMirror>,
    pub(super) joints: Mirrors<JointMirror>,
    pub(super) characters: Vec<u32>,
    pub(super) touches: Touches,
    /// The slots of bodies whose mass is to be worked out again.
    pub(super) unweighed: Vec<u32>,
    pub(super) forced: Vec<RigidBodyHandle>,
    /// How many colliders have been put in each spot since the last step.
    pub(super) arrivals: HashMap<[i32; 2], u32>,
    stamp: Option<u64>,
}

impl Space {
    pub(super) fn new(scene: u8) -> Self {
        let mut rapier = PhysicsWorld::new();
        // The hooks need to know which link of a chain a contact is with.
        rapier.integration_parameters.contact_clustering = false;
        Self {
            scene,
            ground: rapier.insert_body(RigidBodyBuilder::fixed()),
            rapier,
            bodies: Mirrors::default(),
            colliders: Mirrors::default(),
            joints: Mirrors::default(),
            characters: Vec::new(),
            touches: Touches::default(),
            unweighed: Vec::new(),
            forced: Vec::new(),
            arrivals: HashMap::new(),
            stamp: None,
        }
    }

    /// Follows components that have come and gone. False if none can have.
    pub(super) fn enrol(&mut self, world: &World, shared: &Shared) -> bool {
        let columns = shared.columns;
        let versions = columns.all().into_iter().chain([TRANSFORM]).map(|it| world.columns()[it].members.version());
        let stamp = Some(versions.sum());
        if std::mem::replace(&mut self.stamp, stamp) == stamp {
            return false;
        }
        let holders = |column| world.holders(self.scene, column);
        self.characters = holders(columns.character);
        let (mut movers, colliders, joints) =
            (holders(columns.body), holders(columns.collider), holders(columns.joint));
        movers.extend(&self.characters);
        movers.sort();
        movers.dedup();
        for handle in self.joints.enrol(world, joints).into_iter().filter_map(|(_, joint)| joint.handle) {
            self.rapier.remove_impulse_joint(handle);
        }
        for (id, mut collider) in self.colliders.enrol(world, colliders) {
            self.withdraw(id, &mut collider);
        }
        for handle in self.bodies.enrol(world, movers).into_iter().filter_map(|(_, body)| body.handle) {
            self.rapier.remove_body(handle);
        }
        true
    }

    /// Enrols a body with no parts but its own, leaving the others as they are. False if it is not that simple.
    pub(super) fn enrol_alone(&mut self, world: &World, shared: &Shared, slot: u32) -> bool {
        let (id, own) = (world.id(slot), self.colliders.get(slot).and_then(|collider| collider.handle));
        let body = self.bodies.get(slot).and_then(|body| self.rapier.bodies.get(body.handle?));
        self.rapier.integration_parameters.length_unit == shared.settings.meter
            && !world.has_family(slot)
            && body.is_none_or(|body| body.colliders().iter().all(|&part| Some(part) == own))
            && self.bodies.append(slot, id, true)
            && self.colliders.append(slot, id, world.has(slot, shared.columns.collider))
    }

    /// Takes in whatever scripts have changed about bodies and colliders.
    pub(super) fn sync(&mut self, world: &World, shared: &mut Shared) {
        let (gravity, meter) = (Vector::from(shared.settings.gravity), shared.settings.meter);
        if (gravity, meter) != (self.rapier.gravity, self.rapier.integration_parameters.length_unit) {
            (self.rapier.gravity, self.rapier.integration_parameters.length_unit) = (gravity, meter);
            self.rapier.wake_up_all(true);
            self.unweighed.extend(&self.bodies.slots);
        }
        self.enrol(world, shared);
        for index in 0..self.bodies.slots.len() {
            self.sync_body(index, world, shared);
        }
        for index in 0..self.colliders.slots.len() {
            self.sync_collider(index, world, shared);
        }
        self.weigh();
    }

    /// Has the next step look again at what was left out, and report what is still wrong.
    pub(super) fn retry(&mut self) {
        self.bodies.items.iter_mut().for_each(|body| body.seen &= !std::mem::take(&mut body.faulted));
        self.colliders.items.iter_mut().for_each(|collider| collider.seen &= !std::mem::take(&mut collider.faulted));
        self.joints.items.iter_mut().for_each(|joint| joint.faulted = false);
    }

    pub fn step(&mut self, world: &mut World, shared: &mut Shared, seconds: f64) {
        if seconds < 1e-6 {
            return;
        }
        let parts = (seconds / LONGEST_STEP - 1e-6).ceil().clamp(1.0, MAX_PARTS);
        let dt = (seconds / parts).min(LONGEST_STEP);
        self.rapier.integration_parameters.dt = dt as f32;
        for _ in 0..parts as u32 {
            self.sync(world, shared);
            self.sync_joints(world, shared);
            self.advance_kinematic(world, dt);
            self.move_characters(world, shared, dt);
            self.aim_kinematic(world);
            let changes = Changes::default();
            self.rapier.step_with_events(&Hooks, &changes);
            self.write_back(world, shared);
            self.review_touches(world, shared, changes);
        }
        self.arrivals.clear();
        for handle in self.forced.drain(..) {
            if let Some(body) = self.rapier.bodies.get_mut(handle) {
                body.reset_forces(false);
                body.reset_torques(false);
            }
        }
    }
}

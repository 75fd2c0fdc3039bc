//! Which colliders touch, and the events that follow. Pairs are of entities, so they outlast rapier's colliders.

use std::collections::BTreeMap;
use std::sync::Mutex;

use rapier2d::prelude::{
    ColliderHandle, ColliderSet, CollisionEvent, ContactPair, EventHandler, RigidBodySet, SoftBodySet,
    SoftBodyTearEvent, Vector,
};

use super::{Shared, Space, hooks};
use crate::world::{Id, World};

type Pair = (u64, u64);

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Event {
    pub a: Id,
    pub b: Id,
    /// The direction in which `b` pushes `a`.
    pub normal: [f64; 2],
    pub trigger: bool,
    pub enter: bool,
}

#[derive(Default)]
pub(super) struct Touches {
    /// Each pair in both orders, and whether it is a trigger.
    pairs: BTreeMap<Pair, bool>,
    /// Those to look at after the step, with the lower id first.
    doubted: Vec<Pair>,
    /// What characters are against in this step, with the normal for the first of the pair.
    walked: BTreeMap<Pair, Vector>,
}

fn ordered(a: u64, b: u64) -> Pair {
    (a.min(b), a.max(b))
}

impl Touches {
    pub fn doubt(&mut self, id: Id) {
        let pairs = self.pairs.range((id as u64, 0)..=(id as u64, u64::MAX));
        self.doubted.extend(pairs.map(|(&(a, b), _)| ordered(a, b)));
    }

    pub fn walk_into(&mut self, character: Id, other: Id, normal: Vector) {
        let pair = ordered(character as u64, other as u64);
        self.walked.entry(pair).or_insert(if character < other { normal } else { -normal });
        self.doubted.push(pair);
    }

    fn set(&mut self, (a, b): Pair, trigger: Option<bool>) {
        for pair in [(a, b), (b, a)] {
            match trigger {
                Some(trigger) => self.pairs.insert(pair, trigger),
                None => self.pairs.remove(&pair),
            };
        }
    }
}

#[derive(Default)]
pub(super) struct Changes(Mutex<Vec<CollisionEvent>>);

impl EventHandler for Changes {
    fn handle_collision_event(
        &self,
        _: &RigidBodySet,
        _: &ColliderSet,
        event: CollisionEvent,
        _: Option<&ContactPair>,
    ) {
        if let Ok(mut events) = self.0.lock() {
            events.push(event);
        }
    }

    fn handle_contact_force_event(&self, _: f32, _: &RigidBodySet, _: &ColliderSet, _: &ContactPair, _: f32) {}

    fn handle_soft_body_tear_event(&self, _: &SoftBodySet, _: &SoftBodyTearEvent) {}
}

impl Space {
    pub fn touching(&self, id: Id) -> impl Iterator<Item = Id> + '_ {
        self.touches.pairs.range((id as u64, 0)..=(id as u64, u64::MAX)).map(|(&(_, other), _)| other as Id)
    }

    /// For a save slot: the two ids of each pair, and 1 if it is a trigger.
    pub fn saved_touches(&self) -> Vec<f64> {
        let once = self.touches.pairs.iter().filter(|((a, b), _)| a < b);
        once.flat_map(|(&(a, b), &trigger)| [a as f64, b as f64, f64::from(u8::from(trigger))]).collect()
    }

    pub fn restore_touches(&mut self, saved: &[f64]) {
        for entry in saved.chunks_exact(3).filter(|entry| World::is_id(entry[0]) && World::is_id(entry[1])) {
            let pair = ordered(entry[0] as u64, entry[1] as u64);
            self.touches.set(pair, Some(entry[2] != 0.0));
            self.touches.doubted.push(pair);
        }
    }

    /// Whether the pair is a trigger and its normal, if it touches. `crossed` pairs met at some time in the step.
    fn touch(&self, world: &World, pair: Pair, crossed: bool) -> Option<(bool, Vector)> {
        let handle = |id: u64| self.colliders.get(world.slot(id as Id)?)?.handle;
        let (a, b, narrow) = (handle(pair.0)?, handle(pair.1)?, &self.rapier.narrow_phase);
        if self.rapier.colliders.get(a)?.is_sensor() || self.rapier.colliders.get(b)?.is_sensor() {
            return (crossed || narrow.intersection_pair(a, b)?).then_some((true, Vector::ZERO));
        }
        if let Some(&normal) = self.touches.walked.get(&pair) {
            return Some((false, normal));
        }
        let contact = narrow.contact_pair(a, b)?;
        let normal = contact.solver_manifolds().iter().find(|it| !it.data.solver_contacts.is_empty())?.data.normal;
        Some((false, if contact.collider1 == a { -normal } else { normal }))
    }

    /// Queues the step's events: exits and then enters, each in order of ids.
    pub(super) fn review_touches(&mut self, world: &World, shared: &mut Shared, changes: Changes) {
        let (mut doubted, mut crossed) = (std::mem::take(&mut self.touches.doubted), Vec::new());
        let id = |handle: ColliderHandle| Some(world.id(hooks::slot(self.rapier.colliders.get(handle)?)) as u64);
        for change in changes.0.into_inner().unwrap_or_default() {
            if let (Some(a), Some(b)) = (id(change.collider1()), id(change.collider2())) {
                doubted.push(ordered(a, b));
                crossed.extend((change.started() && change.sensor()).then_some(ordered(a, b)));
            }
        }
        crossed.sort_unstable();
        doubted.sort_unstable();
        doubted.dedup();
        let mut enters = Vec::new();
        for pair in doubted {
            let now = self.touch(world, pair, crossed.binary_search(&pair).is_ok());
            let (before, after) = (self.touches.pairs.get(&pair).copied(), now.map(|(trigger, _)| trigger));
            if before != after {
                let event = |trigger, normal: Vector, enter| {
                    let normal = [normal.x.into(), normal.y.into()];
                    Event { a: pair.0 as Id, b: pair.1 as Id, normal, trigger, enter }
                };
                shared.events.extend(before.map(|trigger| event(trigger, Vector::ZERO, false)));
                enters.extend(now.map(|(trigger, normal)| event(trigger, normal, true)));
                self.touches.set(pair, after);
            }
        }
        shared.events.extend(enters);
        // Rapier will not tell when these end.
        crossed.extend(std::mem::take(&mut self.touches.walked).into_keys());
        self.touches.doubted = crossed;
    }
}

//! Bodies: from the components into rapier, and back.

use std::f64::consts::{PI, TAU};

use bytemuck::Zeroable;
use rapier2d::prelude::{RigidBody, RigidBodyBuilder, RigidBodyHandle, RigidBodyType, Vector};

use super::rows::{Body, Character, Collider, MAX_DISTANCE, MAX_SPEED, check_place, pose, same, vector};
use super::shape::CHAIN;
use super::{Shared, Space};
use crate::world::{TRANSFORM, Transform, World};

/// Metres. A kinematic body that is moved further in a tick has been teleported, and takes nothing with it.
pub(super) const LEAP: f32 = 4.0;

pub(super) struct BodyMirror {
    /// `None` while the fields are wrong.
    pub handle: Option<RigidBodyHandle>,
    pub row: Body,
    /// Where the entity was in the world when it was last looked at.
    at: Transform,
    pub seen: bool,
    placed: bool,
    pub faulted: bool,
}

impl Default for BodyMirror {
    fn default() -> Self {
        Self { handle: None, row: Body::zeroed(), at: Transform::IDENTITY, seen: false, placed: false, faulted: false }
    }
}

/// A force for the next step, or an impulse.
pub struct Push {
    pub linear: [f64; 2],
    pub angular: f64,
    /// In the world. The centre of mass if `None`.
    pub point: Option<[f64; 2]>,
    pub instant: bool,
}

fn configure(body: &mut RigidBody, row: &Body) {
    let kind = match row.kind {
        Body::DYNAMIC => RigidBodyType::Dynamic,
        Body::KINEMATIC => RigidBodyType::KinematicPositionBased,
        _ => RigidBodyType::Fixed,
    };
    body.set_body_type(kind, true);
    body.lock_rotations(row.fixed_rotation != 0, true);
    body.set_linvel(vector(row.velocity_x, row.velocity_y), true);
    body.set_angvel(if row.fixed_rotation == 0 { row.angular_velocity as f32 } else { 0.0 }, true);
    body.set_gravity_scale(row.gravity_scale as f32, true);
    body.set_linear_damping(row.damping as f32);
    body.set_angular_damping(row.angular_damping as f32);
    body.enable_ccd(row.continuous != 0);
    // Lower than rapier's own, under which a slow drift or spin that is plain to see would stop.
    let threshold = if row.can_sleep != 0 { 0.01 } else { -1.0 };
    let activation = body.activation_mut();
    (activation.normalized_linear_threshold, activation.angular_threshold) = (threshold, 5.0 * threshold);
    if !body.is_fixed() {
        body.wake_up(true);
    }
}

impl Space {
    #[inline]
    pub(super) fn sync_body(&mut self, index: usize, world: &World, shared: &mut Shared) {
        let (slot, mirror) = (self.bodies.slots[index], &mut self.bodies.items[index]);
        let walks = world.has(slot, shared.columns.character);
        let row = if walks { Body::kinematic() } else { world.rows(shared.columns.body)[slot as usize] };
        let (at, placed) = (world.world_transform(slot), world.has(slot, TRANSFORM));
        let (moved, edited) = (!same(&at, &mirror.at), !same(&row, &mirror.row));
        if !moved && !edited && mirror.seen && mirror.placed == placed && !walks {
            return;
        }
        let reweigh = row.mass != mirror.row.mass || row.kind != mirror.row.kind || mirror.handle.is_none();
        (mirror.at, mirror.row, mirror.seen, mirror.placed) = (at, row, true, placed);
        let checked = match (placed, walks) {
            (false, _) => Err(format!("a {} needs a Transform", if walks { "Character" } else { "Body" })),
            (_, true) if !world.has(slot, shared.columns.collider) => Err("a Character needs a Collider".into()),
            (_, true) if world.rows::<Collider>(shared.columns.collider)[slot as usize].shape == CHAIN => {
                Err("a Character's Collider.shape cannot be a chain".into())
            }
            (_, true) => world.rows::<Character>(shared.columns.character)[slot as usize].check(),
            _ => row.check(),
        };
        let checked = checked.and_then(|()| check_place(&at));
        let known = std::mem::replace(&mut mirror.faulted, checked.is_err());
        if let Err(fault) = checked {
            if let Some(handle) = mirror.handle.take() {
                self.rapier.remove_body(handle);
            }
            shared.faults.extend((!known).then(|| (world.id(slot), fault)));
            return;
        }
        let fresh = mirror.handle.is_none();
        let handle =
            *mirror.handle.get_or_insert_with(|| self.rapier.insert_body(RigidBodyBuilder::dynamic().pose(pose(&at))));
        let body = &mut self.rapier.bodies[handle];
        if edited || fresh {
            configure(body, &row);
        }
        if moved && row.kind != Body::KINEMATIC {
            body.set_position(pose(&at), true);
        }
        self.unweighed.extend(reweigh.then_some(slot));
    }

    /// Shares each changed body's mass among its colliders.
    pub(super) fn weigh(&mut self) {
        let meter = self.rapier.integration_parameters.length_unit;
        self.unweighed.sort_unstable();
        self.unweighed.dedup();
        for slot in self.unweighed.drain(..) {
            let Some(&BodyMirror { handle: Some(handle), row, .. }) = self.bodies.get(slot) else { continue };
            let (body, colliders) = (&mut self.rapier.bodies[handle], &mut self.rapier.colliders);
            // A sensor weighs nothing, unless it is all there is.
            let solid = body.colliders().iter().any(|&part| !colliders[part].is_sensor());
            let density = |part: &rapier2d::prelude::Collider| {
                let mirror = self.colliders.get(super::hooks::slot(part)).filter(|_| !(solid && part.is_sensor()));
                mirror.map_or(0.0, |mirror| mirror.row.density as f32 / (meter * meter))
            };
            let parts = body.colliders().iter().map(|&part| &colliders[part]);
            let natural: f32 = parts.map(|part| density(part) * part.volume()).sum();
            let (given, weightless) = (row.mass as f32, natural <= 0.0);
            let factor = if given > 0.0 && !weightless { given / natural } else { 1.0 };
            for &part in body.colliders() {
                let density = density(&colliders[part]) * factor;
                colliders[part].set_density(density);
            }
            let bare = if given > 0.0 { given } else { 1.0 };
            body.set_additional_mass(if weightless { bare } else { 0.0 }, true);
            body.recompute_mass_properties_from_colliders(colliders);
        }
    }

    /// Brings one body up to date, without looking at the others if it can.
    fn ready(&mut self, world: &World, shared: &mut Shared, slot: u32) -> Option<RigidBodyHandle> {
        if !self.enrol_alone(world, shared, slot) && self.enrol(world, shared) {
            self.sync(world, shared);
        }
        self.sync_body(self.bodies.index(slot)?, world, shared);
        if let Some(index) = self.colliders.index(slot) {
            self.sync_collider(index, world, shared);
        }
        self.weigh();
        self.bodies.get(slot)?.handle
    }

    /// While `drawing` it is the mass at the latest step, for the simulation must be left as it is.
    pub fn mass(&mut self, world: &World, shared: &mut Shared, slot: u32, drawing: bool) -> f64 {
        let handle =
            if drawing { self.bodies.get(slot).and_then(|it| it.handle) } else { self.ready(world, shared, slot) };
        handle.map_or(0.0, |handle| self.rapier.bodies[handle].mass().into())
    }

    pub fn push(&mut self, world: &mut World, shared: &mut Shared, slot: u32, push: &Push) {
        let Some(handle) = self.ready(world, shared, slot) else { return };
        let body = &mut self.rapier.bodies[handle];
        if !body.is_dynamic() {
            return;
        }
        let linear = vector(push.linear[0], push.linear[1]);
        let arm = push.point.map_or(Vector::ZERO, |[x, y]| vector(x, y) - body.center_of_mass());
        let angular = push.angular as f32 + arm.perp_dot(linear);
        if push.instant {
            let (mass, row) = (body.mass_properties(), world.row_mut::<Body>(shared.columns.body, slot));
            let add = |speed: &mut f64, more: f32| *speed = (*speed + f64::from(more)).clamp(-MAX_SPEED, MAX_SPEED);
            add(&mut row.velocity_x, linear.x * mass.effective_inv_mass.x);
            add(&mut row.velocity_y, linear.y * mass.effective_inv_mass.y);
            add(&mut row.angular_velocity, angular * mass.effective_world_inv_inertia);
        } else {
            if body.user_force() == Vector::ZERO && body.user_torque() == 0.0 {
                self.forced.push(handle);
            }
            body.add_force(linear, true);
            body.add_torque(angular, true);
        }
    }

    /// Moves the Transforms of kinematic bodies by their velocities.
    pub(super) fn advance_kinematic(&self, world: &mut World, dt: f64) {
        for (&slot, BodyMirror { handle, row, .. }) in self.bodies.slots.iter().zip(&self.bodies.items) {
            let speeds = [row.velocity_x, row.velocity_y, row.angular_velocity];
            if row.kind == Body::KINEMATIC && handle.is_some() && speeds != [0.0; 3] {
                let (at, [x, y, turn]) = (world.world_transform(slot), speeds.map(|speed| speed * dt));
                world.place(slot, bounded(at.x + x), bounded(at.y + y), at.rotation + turn);
            }
        }
    }

    /// Has the step take kinematic bodies to their Transforms, so that they carry and push others on the way.
    pub(super) fn aim_kinematic(&mut self, world: &World) {
        let leap = LEAP * self.rapier.integration_parameters.length_unit;
        for (&slot, mirror) in self.bodies.slots.iter().zip(&self.bodies.items) {
            let Some(handle) = mirror.handle.filter(|_| mirror.row.kind == Body::KINEMATIC) else { continue };
            let (target, from) = (pose(&world.world_transform(slot)), *self.rapier.bodies[handle].position());
            if target.translation.distance(from.translation) > leap {
                self.rapier.bodies[handle].set_position(target, true);
            } else if target != from {
                self.rapier.bodies[handle].set_next_kinematic_position(target);
            }
        }
    }

    pub(super) fn write_back(&mut self, world: &mut World, shared: &mut Shared) {
        let mut children = Vec::new();
        for index in 0..self.bodies.slots.len() {
            let slot = self.bodies.slots[index];
            match std::iter::successors(world.parent(slot), |&slot| world.parent(slot)).count() {
                0 => self.write_body(index, world, shared),
                depth => children.push((depth, index)),
            }
        }
        // A child's Transform is relative to where its parent has got to.
        children.sort_unstable();
        for (_, index) in children {
            self.write_body(index, world, shared);
        }
        for handle in self.rapier.quarantine().bodies().to_vec() {
            if let Some(index) = self.bodies.items.iter().position(|mirror| mirror.handle == Some(handle)) {
                self.rapier.remove_body(handle);
                self.bodies.items[index].handle = None;
                let fault = "the forces on its Body, or its joints, are too extreme to simulate";
                shared.faults.push((self.bodies.ids[index], fault.into()));
            }
        }
    }

    #[inline]
    fn write_body(&mut self, index: usize, world: &mut World, shared: &Shared) {
        let (slot, mirror) = (self.bodies.slots[index], &mut self.bodies.items[index]);
        let Some(handle) = mirror.handle.filter(|_| mirror.row.kind == Body::DYNAMIC) else { return };
        let (body, row) = (&self.rapier.bodies[handle], &mut mirror.row);
        let resting = body.is_sleeping() && [row.velocity_x, row.velocity_y, row.angular_velocity] == [0.0; 3];
        if resting && !world.has_family(slot) || !body.is_enabled() {
            return;
        }
        let (place, velocity) = (body.translation(), body.linvel());
        (row.velocity_x, row.velocity_y, row.angular_velocity) =
            (velocity.x.into(), velocity.y.into(), body.angvel().into());
        // Whole turns are kept, so that a script can count them.
        let turn = if row.fixed_rotation == 0 { f64::from(body.rotation().angle()) - mirror.at.rotation } else { 0.0 };
        let turn = if turn.abs() > PI { (turn + PI).rem_euclid(TAU) - PI } else { turn };
        let (x, y) = (f64::from(place.x), f64::from(place.y));
        world.place(slot, bounded(x), bounded(y), mirror.at.rotation + turn);
        let written = world.row_mut::<Body>(shared.columns.body, slot);
        *written = *row;
        if x.abs().max(y.abs()) > MAX_DISTANCE {
            // It has fallen to the edge of the world. The next step takes this in as it would a script's change.
            (written.velocity_x, written.velocity_y, mirror.at.x) = (0.0, 0.0, f64::NAN);
        } else {
            mirror.at = world.world_transform(slot);
        }
    }
}

pub(super) fn bounded(coordinate: f64) -> f64 {
    coordinate.clamp(-MAX_DISTANCE, MAX_DISTANCE)
}

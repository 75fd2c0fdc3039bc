//! The character controller: moves a collider by its velocity, sliding along what it meets. Up is towards negative y.

use rapier2d::prelude::{BoundingVolume, Pose, Rotation, Vector};

use super::bodies::{LEAP, bounded};
use super::convex::pieces;
use super::rows::{Body, Character, MAX_SPEED, vector};
use super::walk::{Obstacle, Walk};
use super::{Shared, Space};
use crate::world::World;

/// Metres that a character keeps from everything.
const SKIN: f32 = 0.001;

impl Space {
    pub(super) fn move_characters(&mut self, world: &mut World, shared: &Shared, dt: f64) {
        if self.characters.is_empty() {
            return;
        }
        self.survey(world);
        for slot in self.characters.clone() {
            if self.bodies.get(slot).is_some_and(|body| body.handle.is_some())
                && let Some(index) = self.colliders.index(slot)
            {
                self.move_character(slot, index, world, shared, dt);
                self.survey_one(index, world);
            }
        }
    }

    /// How far the ground takes a point that stands on it in this step.
    fn carriage(&self, ground: usize, point: Vector, dt: f64) -> Vector {
        let mirror = &self.colliders.items[ground];
        let Some(collider) = mirror.handle.map(|handle| &self.rapier.colliders[handle]) else { return Vector::ZERO };
        let carried = match collider.parent().map(|body| &self.rapier.bodies[body]) {
            Some(body) if body.is_dynamic() => body.velocity_at_point(point) * dt as f32,
            // Rapier still has it where the last step left it.
            Some(body) if body.is_kinematic() => {
                let before = *body.position() * collider.position_wrt_parent().copied().unwrap_or(Pose::IDENTITY);
                if before == mirror.pose { Vector::ZERO } else { mirror.pose * (before.inverse() * point) - point }
            }
            _ => Vector::ZERO,
        };
        if carried.length() < LEAP * self.rapier.integration_parameters.length_unit { carried } else { Vector::ZERO }
    }

    /// Gathers what a character could meet within `reach`. One with its collider off meets nothing.
    fn prepare(&self, slot: u32, index: usize, row: &Character, reach: f32, shared: &Shared) -> Walk {
        let (me, skin) = (&self.colliders.items[index], SKIN * shared.settings.meter);
        let level = (1.0 - 1e-3) * Rotation::new(row.max_slope as f32).cos();
        let mut walk = Walk { own: Vec::new(), obstacles: Vec::new(), at: Vector::ZERO, skin, level, hits: Vec::new() };
        let Some(handle) = me.handle.filter(|_| me.row.sensor == 0) else { return walk };
        let relative = |pose: &Pose| Pose::from_parts(pose.translation - me.pose.translation, pose.rotation);
        let region = me.bounds.loosened(reach * (1.0 + 1.0 / level) + 8.0 * skin);
        let near = region.translated(-me.pose.translation);
        pieces(self.rapier.colliders[handle].shape(), &relative(&me.pose), &near, &mut |piece| walk.own.push(piece));
        for (index, other) in self.colliders.items.iter().enumerate().filter(|(_, it)| it.bounds.intersects(&region)) {
            let one_way = other.row.one_way != 0;
            let passes = other.row.sensor != 0 || !me.row.meets(&other.row) || one_way && row.drop != 0;
            let own = other.owner.is_some_and(|(holder, _)| holder == slot);
            if let Some(handle) = other.handle.filter(|_| !passes && !own) {
                let mut add = |piece| walk.obstacles.push(Obstacle { piece, index, one_way });
                pieces(self.rapier.colliders[handle].shape(), &relative(&other.pose), &near, &mut add);
            }
        }
        walk
    }

    fn move_character(&mut self, slot: u32, index: usize, world: &mut World, shared: &Shared, dt: f64) {
        let mut row: Character = world.rows(shared.columns.character)[slot as usize];
        let gravity = shared.settings.gravity.map(|pull| f64::from(pull) * row.gravity_scale * dt);
        let before = row.velocity_y;
        row.velocity_x = (row.velocity_x + gravity[0]).clamp(-MAX_SPEED, MAX_SPEED);
        row.velocity_y = (before + gravity[1]).clamp(-MAX_SPEED, row.max_fall_speed);
        // The mean speed makes a jump as high at any tick rate.
        let mut motion = vector(row.velocity_x * dt, (before.min(row.max_fall_speed) + row.velocity_y) / 2.0 * dt);
        let stood_on = world.slot(row.ground).and_then(|ground| self.colliders.index(ground));
        let me = &self.colliders.items[index];
        let feet = Vector::new(me.pose.translation.x, me.bounds.maxs.y);
        let carried = stood_on.map_or(Vector::ZERO, |ground| self.carriage(ground, feet, dt));
        if row.drop != 0 && stood_on.is_some_and(|ground| self.colliders.items[ground].row.one_way != 0) {
            // Far enough in that the platform no longer bears it.
            motion.y = motion.y.max(4.0 * SKIN * shared.settings.meter);
        }
        let reach = motion.length() + carried.length() + (row.step_height + row.snap_distance) as f32;
        let mut walk = self.prepare(slot, index, &row, reach, shared);
        let ground = walk.run(&mut row, stood_on.map(|ground| (ground, carried)), motion);

        let (id, at) = (world.id(slot), world.world_transform(slot));
        let moved = if walk.at.is_finite() { walk.at } else { Vector::ZERO };
        world.place(slot, bounded(at.x + f64::from(moved.x)), bounded(at.y + f64::from(moved.y)), at.rotation);
        let mut yielding = false;
        walk.hits.sort_by_key(|hit| hit.index);
        for hit in &walk.hits {
            self.touches.walk_into(id, self.colliders.ids[hit.index], hit.normal);
        }
        walk.hits.retain(|hit| -hit.normal.y < walk.level && hit.normal.x * motion.x < 0.0 && hit.normal.y < 0.7);
        walk.hits.dedup_by_key(|hit| hit.index);
        for hit in &walk.hits {
            yielding |= self.shove(hit.index, &row, dt);
        }
        if row.wall * row.velocity_x > 0.0 && !yielding {
            row.velocity_x = 0.0;
        }
        let normal = ground.map_or(Vector::ZERO, |hit| hit.normal);
        (row.normal_x, row.normal_y) = (f64::from(normal.x) + 0.0, f64::from(normal.y) + 0.0);
        row.ground = ground.map_or(0.0, |hit| self.colliders.ids[hit.index]);
        row.air_time = if ground.is_some() { 0.0 } else { row.air_time + dt };
        (row.grounded, row.drop) = (ground.is_some().into(), 0);
        *world.row_mut(shared.columns.character, slot) = row;
    }

    /// Pushes what a character walks into towards the character's own speed. False if it cannot be pushed.
    fn shove(&mut self, index: usize, row: &Character, dt: f64) -> bool {
        let owner = self.colliders.items[index].owner.and_then(|(holder, _)| self.bodies.get(holder));
        let loose = owner.filter(|body| body.row.kind == Body::DYNAMIC && row.push_force > 0.0);
        let Some(handle) = loose.and_then(|body| body.handle) else { return false };
        let (body, most) = (&mut self.rapier.bodies[handle], (row.push_force * dt) as f32);
        let (side, lag) = (row.velocity_x.signum() as f32, row.velocity_x as f32 - body.linvel().x);
        body.apply_impulse(Vector::X * side * (lag * side * body.mass()).clamp(0.0, most), true);
        true
    }
}

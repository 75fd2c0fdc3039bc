//! Colliders: from the components into rapier. Each belongs to its entity's body, or else to its nearest ancestor's.

use bytemuck::Zeroable;
use rapier2d::prelude::{
    Aabb, ActiveCollisionTypes, ActiveEvents, ActiveHooks, CoefficientCombineRule, ColliderBuilder, ColliderHandle,
    Group, InteractionGroups, InteractionTestMode, Pose, RigidBodyHandle, SharedShape,
};

use super::rows::{Checked, Collider, check_place, pose, same};
use super::{Shared, Space, hooks, shape};
use crate::world::{Id, TRANSFORM, Transform, World};

const MAX_COLLIDERS: usize = 200_000;
/// Contacts grow with the square of the number of colliders in one spot.
const MAX_CROWD: u32 = 1000;

pub(super) struct ColliderMirror {
    /// `None` while it is off, or its fields are wrong.
    pub handle: Option<ColliderHandle>,
    pub row: Collider,
    /// The slot that has its body, and that body unless its fields are wrong.
    pub owner: Option<(u32, Option<RigidBodyHandle>)>,
    /// Relative to its body, or to the world if it has none. The scale is the world's.
    at: Transform,
    seen: bool,
    faulted: bool,
    /// For queries: where the entity was in the world at the latest survey, and what follows from that.
    surveyed: Option<Transform>,
    pub pose: Pose,
    pub bounds: Aabb,
}

impl Default for ColliderMirror {
    fn default() -> Self {
        Self {
            handle: None,
            row: Collider::zeroed(),
            owner: None,
            at: Transform::IDENTITY,
            seen: false,
            faulted: false,
            surveyed: None,
            pose: Pose::IDENTITY,
            bounds: Aabb::new_invalid(),
        }
    }
}

fn shape_pose(row: &Collider, at: &Transform) -> Pose {
    pose(&Transform { x: row.offset_x, y: row.offset_y, ..Transform::IDENTITY }.within(at))
}

fn describe(shape: SharedShape, row: &Collider, slot: u32) -> ColliderBuilder {
    let hooked = row.one_way != 0 || shape.as_polyline().is_some();
    let (layer, mask) = (Group::from_bits_retain(row.layer), Group::from_bits_retain(row.mask()));
    let types = if row.sensor != 0 { ActiveCollisionTypes::all() } else { ActiveCollisionTypes::default() };
    ColliderBuilder::new(shape)
        .user_data(hooks::tag(slot, row))
        .sensor(row.sensor != 0)
        // The product of the roots is the geometric mean, so that anything slides on ice.
        .friction_combine_rule(CoefficientCombineRule::Multiply)
        .friction((row.friction as f32).sqrt())
        .restitution(row.restitution as f32)
        .restitution_combine_rule(CoefficientCombineRule::Max)
        .collision_groups(InteractionGroups::new(layer, mask, InteractionTestMode::And))
        .active_collision_types(types)
        .active_events(ActiveEvents::COLLISION_EVENTS)
        .active_hooks(if hooked { ActiveHooks::MODIFY_SOLVER_CONTACTS } else { ActiveHooks::empty() })
}

impl Space {
    /// Whose body a collider is part of, and where it is on that.
    #[inline]
    fn mounting(&self, slot: u32, world: &World) -> (Option<(u32, Option<RigidBodyHandle>)>, Transform) {
        let (mut holder, mut at) = (slot, Transform::IDENTITY);
        loop {
            if let Some(body) = self.bodies.get(holder) {
                let scale = world.world_transform(holder).scale;
                let at = Transform { x: at.x * scale, y: at.y * scale, scale: at.scale * scale, ..at };
                return (Some((holder, body.handle)), at);
            }
            let Some(parent) = world.parent(holder) else { return (None, world.world_transform(slot)) };
            if world.has(holder, TRANSFORM) {
                at = at.within(&world.rows(TRANSFORM)[holder as usize]);
            }
            holder = parent;
        }
    }

    #[inline]
    pub(super) fn sync_collider(&mut self, index: usize, world: &World, shared: &mut Shared) {
        let slot = self.colliders.slots[index];
        let (row, (owner, at)) = (&world.rows(shared.columns.collider)[slot as usize], self.mounting(slot, world));
        let mirror = &mut self.colliders.items[index];
        let alike = mirror.seen && same(row, &mirror.row) && owner == mirror.owner;
        if alike && same(&at, &mirror.at) {
            return;
        }
        let only_moved = alike && at.scale == mirror.at.scale && check_place(&at).is_ok();
        if let Some(handle) = mirror.handle.filter(|_| only_moved) {
            mirror.at = at;
            let (collider, pose) = (&mut self.rapier.colliders[handle], shape_pose(row, &at));
            if let Some((holder, _)) = owner {
                collider.set_position_wrt_parent(pose);
                self.unweighed.push(holder);
            } else {
                collider.set_position(pose);
            }
            return;
        }
        let mut old = std::mem::take(mirror);
        self.withdraw(world.id(slot), &mut old);
        let mut new = ColliderMirror { row: *row, owner, at, seen: true, ..ColliderMirror::default() };
        if let Err(fault) = self.admit(slot, &mut new, shared, !old.seen) {
            shared.faults.extend((!old.faulted).then(|| (world.id(slot), fault)));
            new.faulted = true;
        }
        self.colliders.items[index] = new;
    }

    fn admit(&mut self, slot: u32, mirror: &mut ColliderMirror, shared: &Shared, arriving: bool) -> Checked {
        let ColliderMirror { row, owner, at, .. } = mirror;
        if row.enabled == 0 || matches!(owner, Some((_, None))) {
            return Ok(());
        }
        row.check()?;
        check_place(at)?;
        let outline = shared.outlines.get(&slot).filter(|(serial, _)| *serial == row.points);
        let Some(shape) = shape::build(row, outline.map_or(&[], |(_, points)| points), at.scale)? else {
            return Ok(());
        };
        if self.rapier.colliders.len() >= MAX_COLLIDERS {
            return Err(format!("a scene can have at most {MAX_COLLIDERS} colliders"));
        }
        let (body, pose) = (owner.and_then(|(_, body)| body), shape_pose(row, at));
        if arriving {
            let bounds = shape.compute_aabb(&body.map_or(pose, |body| *self.rapier.bodies[body].position() * pose));
            let spot = bounds.center() / bounds.extents().min_element().max(1.0);
            let crowd = self.arrivals.entry([spot.x as i32, spot.y as i32]).or_default();
            *crowd += 1;
            if *crowd > MAX_CROWD {
                return Err(format!("at most {MAX_CROWD} colliders can be added in one spot at once"));
            }
        }
        mirror.handle = Some(self.rapier.insert_collider(describe(shape, row, slot).position(pose), body));
        self.unweighed.extend(owner.map(|(holder, _)| holder));
        Ok(())
    }

    pub(super) fn withdraw(&mut self, id: Id, mirror: &mut ColliderMirror) {
        if let Some(handle) = mirror.handle.take() {
            self.rapier.remove_collider(handle);
            self.touches.doubt(id);
            self.unweighed.extend(mirror.owner.map(|(holder, _)| holder));
        }
    }

    /// Works out where colliders are by their Transforms, which may be ahead of rapier.
    pub(super) fn survey(&mut self, world: &World) {
        (0..self.colliders.slots.len()).for_each(|index| self.survey_one(index, world));
    }

    #[inline]
    pub(super) fn survey_one(&mut self, index: usize, world: &World) {
        let (at, mirror) = (world.world_transform(self.colliders.slots[index]), &mut self.colliders.items[index]);
        if let Some(handle) = mirror.handle.filter(|_| mirror.surveyed != Some(at)) {
            (mirror.surveyed, mirror.pose) = (Some(at), shape_pose(&mirror.row, &at));
            mirror.bounds = self.rapier.colliders[handle].shape().compute_aabb(&mirror.pose);
        }
    }
}

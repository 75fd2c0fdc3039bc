//! Joints: from the components into rapier.

use rapier2d::prelude::{
    GenericJoint, ImpulseJointHandle, JointAxesMask, JointAxis, Pose, RigidBodyHandle, RopeJoint, Rotation,
    SpringJoint, Vector,
};

use super::rows::{Checked, Joint, MAX_SIZE, MIN_SIZE, check_place, pose, same, vector};
use super::{Shared, Space};
use crate::world::{Id, World};

/// A body, and where on it the entity at one end of a joint is.
type End = (RigidBodyHandle, Pose);

#[derive(Default)]
pub(super) struct JointMirror {
    pub handle: Option<ImpulseJointHandle>,
    seen: Option<(Joint, [End; 2])>,
    faulted: bool,
}

/// Fills in the fields that hold two entities as they are.
fn fit(row: &mut Joint, a: Pose, b: Pose) {
    let anchor = a * vector(row.a_x, row.a_y);
    if row.kind < Joint::ROPE {
        let on_b = b.inverse() * anchor;
        (row.b_x, row.b_y, row.angle) = (on_b.x.into(), on_b.y.into(), (b.inverse() * a).rotation.angle().into());
    } else if row.length == 0.0 {
        row.length = anchor.distance(b * vector(row.b_x, row.b_y)).into();
    }
    row.fit = 0;
}

/// Rapier's first body is `b`, so that limits and motors say how `a` moves.
fn describe(row: &Joint, [(_, a), (_, b)]: [End; 2]) -> GenericJoint {
    let mut joint = match row.kind {
        Joint::FIXED => GenericJoint::new(JointAxesMask::LOCKED_FIXED_AXES),
        Joint::REVOLUTE => GenericJoint::new(JointAxesMask::LOCKED_REVOLUTE_AXES),
        Joint::PRISMATIC => GenericJoint::new(JointAxesMask::LOCKED_PRISMATIC_AXES),
        Joint::ROPE => RopeJoint::new(row.length.max(MIN_SIZE) as f32).into(),
        _ => SpringJoint::new(row.length as f32, row.stiffness as f32, row.damping as f32).into(),
    };
    let along = vector(row.axis_x, row.axis_y).normalize();
    let slide = Pose::from_parts(Vector::ZERO, Rotation::from_cos_sin_unchecked(along.x, along.y));
    joint.set_local_frame1(b * Pose::new(vector(row.b_x, row.b_y), row.angle as f32) * slide);
    joint.set_local_frame2(a * Pose::new(vector(row.a_x, row.a_y), 0.0) * slide);
    joint.set_contacts_enabled(row.collide != 0);
    let (axis, most) = match row.kind {
        Joint::REVOLUTE => (JointAxis::AngX, std::f64::consts::PI),
        Joint::PRISMATIC => (JointAxis::LinX, MAX_SIZE),
        _ => return joint,
    };
    if row.min.is_finite() || row.max.is_finite() {
        joint.set_limits(axis, [row.min, row.max].map(|limit| limit.clamp(-most, most) as f32));
    }
    if row.motor_force > 0.0 {
        // So stiff that only the force limits it.
        joint.set_motor_velocity(axis, row.motor_speed as f32, 1e5).set_motor_max_force(axis, row.motor_force as f32);
    }
    joint
}

impl Space {
    /// `None` while the entity's body is left out.
    fn end(&self, world: &World, field: &str, id: Id) -> Checked<Option<End>> {
        let Some(slot) = world.slot(id) else { return Ok(Some((self.ground, Pose::IDENTITY))) };
        if world.scene_of(slot) != self.scene {
            return Err(format!("Joint.{field} is an entity of another scene"));
        }
        if let Some(body) = self.bodies.get(slot) {
            return Ok(body.handle.map(|handle| (handle, Pose::IDENTITY)));
        }
        let at = world.world_transform(slot);
        check_place(&at).map_err(|fault| format!("at Joint.{field}, {fault}"))?;
        Ok(Some((self.ground, pose(&at))))
    }

    fn ends(&self, world: &World, row: &Joint, a: Id) -> Checked<Option<[End; 2]>> {
        row.check()?;
        for (field, id) in [("a", row.a), ("b", row.b)] {
            if id != 0.0 && !World::is_id(id) {
                return Err(format!(
                    "Joint.{field} should be an entity's id, got {}",
                    format!("{id:?}").to_lowercase()
                ));
            }
        }
        match self.end(world, "a", a)?.zip(self.end(world, "b", row.b)?) {
            Some((a, b)) if a.0 == b.0 => Err("Joint.a and Joint.b should differ, and one must have a Body".into()),
            ends => Ok(ends.map(Into::into)),
        }
    }

    pub(super) fn sync_joints(&mut self, world: &mut World, shared: &mut Shared) {
        for index in 0..self.joints.slots.len() {
            let (slot, id) = (self.joints.slots[index], self.joints.ids[index]);
            let mut row: Joint = world.rows(shared.columns.joint)[slot as usize];
            let a = if row.a == 0.0 { id } else { row.a };
            let ended = [a, row.b].into_iter().any(|end| World::is_id(end) && world.slot(end).is_none());
            shared.ended.extend(ended.then_some(id));
            let ends = if ended { Ok(None) } else { self.ends(world, &row, a) };
            let mirror = &mut self.joints.items[index];
            let known = std::mem::replace(&mut mirror.faulted, ends.is_err());
            let ends = ends.unwrap_or_else(|fault| {
                shared.faults.extend((!known).then_some((id, fault)));
                None
            });
            if ends.is_some() && mirror.seen.is_some_and(|(seen, were)| same(&seen, &row) && Some(were) == ends) {
                continue;
            }
            mirror.seen = None;
            if let Some(handle) = mirror.handle.take() {
                self.rapier.remove_impulse_joint(handle);
            }
            let Some(ends) = ends else { continue };
            if row.fit != 0 {
                let place = |id| world.slot(id).map_or(Pose::IDENTITY, |slot| pose(&world.world_transform(slot)));
                let (a, b) = (place(a), place(row.b));
                fit(&mut row, a, b);
                *world.row_mut(shared.columns.joint, slot) = row;
            }
            mirror.handle = Some(self.rapier.insert_impulse_joint(ends[1].0, ends[0].0, describe(&row, ends)));
            mirror.seen = Some((row, ends));
        }
    }
}

//! Contacts that the solver must not act on: with the wrong side of a one-way platform, and with a chain's joints.

use rapier2d::prelude::{Collider, ContactModificationContext, PhysicsHooks, Vector};

use super::rows;

const ONE_WAY: u128 = 1 << 32;
const LOOPED: u128 = 1 << 33;
/// Radians from straight up, within which a one-way platform bears weight.
const ONE_WAY_ANGLE: f32 = 1.1;

/// What a collider carries as its user data.
pub fn tag(slot: u32, row: &rows::Collider) -> u128 {
    u128::from(slot) | if row.one_way != 0 { ONE_WAY } else { 0 } | if row.looped != 0 { LOOPED } else { 0 }
}

pub fn slot(collider: &Collider) -> u32 {
    collider.user_data as u32
}

/// Whether a contact with the end of a link pushes in a direction that the next link covers. `normal` leaves the chain.
fn is_ghost(collider: &Collider, link: u32, normal: Vector) -> bool {
    let Some(chain) = collider.shape().as_polyline() else { return false };
    let Some(&[from, to]) = chain.indices().get(link as usize) else { return false };
    let (points, normal) = (chain.vertices(), collider.rotation().inverse() * normal);
    let along = (points[to as usize] - points[from as usize]).normalize_or_zero().dot(normal);
    let (end, beyond) = if along > 0.0 { (to, i64::from(to) + 1) } else { (from, i64::from(from) - 1) };
    let count = points.len() as i64;
    if along.abs() < 0.01 || collider.user_data & LOOPED == 0 && !(0..count).contains(&beyond) {
        return false;
    }
    (points[beyond.rem_euclid(count) as usize] - points[end as usize]).normalize_or_zero().dot(normal) > 0.01
}

pub struct Hooks;

impl PhysicsHooks for Hooks {
    fn modify_solver_contacts(&self, context: &mut ContactModificationContext) {
        let colliders = context.colliders;
        let (first, second) = (&colliders[context.collider1], &colliders[context.collider2]);
        if first.user_data & ONE_WAY != 0 {
            context.update_as_oneway_platform(Vector::NEG_Y, ONE_WAY_ANGLE);
        } else if second.user_data & ONE_WAY != 0 {
            let down = first.rotation().inverse() * (second.rotation() * Vector::Y);
            context.update_as_oneway_platform(down, ONE_WAY_ANGLE);
        }
        if let Some(contact) = context.rigid_mut()
            && (is_ghost(first, contact.manifold.subshape1, *contact.normal)
                || is_ghost(second, contact.manifold.subshape2, -*contact.normal))
        {
            contact.solver_contacts.clear();
        }
    }
}

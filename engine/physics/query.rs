//! Ray casts and overlap queries, against colliders where their Transforms say that they are just now.

use rapier2d::parry::query::intersection_test;
use rapier2d::prelude::{Ball, BoundingVolume, Cuboid, Pose, Ray, RayCast, Shape, Vector};

use super::colliders::ColliderMirror;
use super::rows::vector;
use super::{Shared, Space};
use crate::world::{Id, World};

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Filter {
    /// An entity to leave out, with the colliders that are part of its body; or 0.
    pub ignore: Id,
    pub layers: u32,
    pub sensors: bool,
}

#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Hit {
    pub id: Id,
    pub point: [f64; 2],
    pub normal: [f64; 2],
}

impl Space {
    fn candidates(
        &mut self,
        world: &World,
        shared: &mut Shared,
        filter: Filter,
    ) -> impl Iterator<Item = (Id, &ColliderMirror, &dyn Shape)> {
        self.sync(world, shared);
        self.survey(world);
        let (ignored, set) = (world.slot(filter.ignore), &self.rapier.colliders);
        self.colliders.ids.iter().zip(&self.colliders.items).filter_map(move |(&id, mirror)| {
            let skipped = id == filter.ignore || mirror.owner.is_some_and(|(holder, _)| Some(holder) == ignored);
            let wanted = mirror.row.layer & filter.layers != 0 && (filter.sensors || mirror.row.sensor == 0);
            mirror.handle.filter(|_| wanted && !skipped).map(|handle| (id, mirror, set[handle].shape()))
        })
    }

    /// The first thing on the way from one point to another. What the ray starts inside does not count.
    pub fn raycast(&mut self, world: &World, shared: &mut Shared, line: [f64; 4], filter: Filter) -> Option<Hit> {
        let (dx, dy) = (line[2] - line[0], line[3] - line[1]);
        let length = Some(dx.hypot(dy)).filter(|&length| length > 1e-9)?;
        let ray = Ray::new(vector(line[0], line[1]), vector(dx / length, dy / length));
        let (mut reach, mut first) = (length as f32, None);
        for (id, mirror, shape) in self.candidates(world, shared, filter) {
            let from_below = mirror.row.one_way != 0 && (mirror.pose.rotation * Vector::Y).dot(ray.dir) <= 0.0;
            if !from_below
                && mirror.bounds.loosened(0.01).intersects_local_ray(&ray, reach)
                && let Some(hit) = shape.cast_ray_and_get_normal(&mirror.pose, &ray, reach, true)
                && hit.time_of_impact > 0.0
                && (first.is_none() || hit.time_of_impact < reach)
            {
                reach = hit.time_of_impact;
                let (part, normal) = (f64::from(reach) / length, hit.normal.normalize_or_zero());
                let normal = [f64::from(normal.x) + 0.0, f64::from(normal.y) + 0.0];
                first = Some(Hit { id, point: [line[0] + dx * part, line[1] + dy * part], normal });
            }
        }
        first
    }

    /// What overlaps a box with this centre and these half sizes; or, with no height, a circle.
    pub fn overlap(&mut self, world: &World, shared: &mut Shared, area: [f64; 4], filter: Filter) -> Vec<Id> {
        let pose = Pose::new(vector(area[0], area[1]), 0.0);
        let (ball, cuboid) = (Ball::new(area[2].max(1e-4) as f32), Cuboid::new(vector(area[2], area[3])));
        let probe: &dyn Shape = if area[3] > 0.0 { &cuboid } else { &ball };
        let bounds = probe.compute_aabb(&pose);
        let overlapping = self.candidates(world, shared, filter).filter(|(_, mirror, shape)| {
            mirror.bounds.intersects(&bounds)
                && intersection_test(&pose, probe, &mirror.pose, *shape).is_ok_and(|test| test.intersecting)
        });
        let mut ids: Vec<Id> = overlapping.map(|(id, ..)| id).collect();
        ids.sort_by(f64::total_cmp);
        ids
    }
}

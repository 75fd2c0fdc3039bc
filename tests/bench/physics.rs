//! A tick with 2,000 bodies that never sleep, against rapier stepping the same pile by itself.

use std::time::Instant;

use rapier2d::prelude::{ColliderBuilder, PhysicsWorld, RigidBodyBuilder, Vector};

use super::{Figures, row};

/// Milliseconds a step.
fn rapier_alone() -> f64 {
    let mut world = PhysicsWorld::new();
    (world.gravity, world.integration_parameters.length_unit) = (Vector::new(0.0, 1000.0), 50.0);
    world.insert_collider(ColliderBuilder::cuboid(700.0, 10.0).translation(Vector::new(600.0, 10.0)), None);
    for x in [-20.0, 1220.0] {
        world.insert_collider(ColliderBuilder::cuboid(10.0, 500.0).translation(Vector::new(x, -500.0)), None);
    }
    for index in 0..2000 {
        let at = Vector::new((index % 100 * 12 + index / 100 % 2 * 3) as f32, (-10 - index / 100 * 12) as f32);
        let shape = if index % 2 == 0 { ColliderBuilder::ball(5.0) } else { ColliderBuilder::cuboid(5.0, 5.0) };
        world.insert(RigidBodyBuilder::dynamic().translation(at).can_sleep(false), shape.density(1.0 / 2500.0));
    }
    (0..60).for_each(|_| world.step());
    let began = Instant::now();
    (0..240).for_each(|_| world.step());
    began.elapsed().as_secs_f64() * 1e3 / 240.0
}

pub fn run() {
    let alone = (0..5).map(|_| rapier_alone()).fold(f64::MAX, f64::min);
    let step = Figures::measure("physics.lua").get("step");
    row("stepping 2,000 bodies, over rapier alone", format!("{step:.2} ms, {alone:.2} ms"), step / alone, 1.2);
}

//! Random operations are tested from Lua, through the references that scripts hold: `tests/lua/storage_property_test.lua`.

use std::f64::consts::PI;

use super::*;

fn place(world: &mut World, slot: u32, x: f64, rotation: f64) {
    assert!(world.add(slot, TRANSFORM));
    world.columns[TRANSFORM].rows.items_mut()[slot as usize] = Transform { x, rotation, ..Transform::IDENTITY };
}

#[test]
fn transforms_are_blended_for_a_frame_and_then_put_back() {
    let mut world = World::new().unwrap();
    let [walks, wraps, snaps] = [(); 3].map(|()| world.spawn().unwrap());
    place(&mut world, walks, 0.0, PI - 0.1);
    place(&mut world, wraps, 795.0, 0.0);
    place(&mut world, snaps, 0.0, 0.0);
    world.remember_transforms();
    let newborn = world.spawn().unwrap();
    place(&mut world, walks, 8.0, 0.3 - PI);
    for slot in [wraps, snaps, newborn] {
        place(&mut world, slot, 8.0, 0.0);
    }
    world.snap(snaps);

    world.begin_blend(0.25, 300.0);
    assert_eq!([walks, wraps, snaps, newborn].map(|slot| world.world_transform(slot).x), [2.0, 8.0, 8.0, 8.0]);
    assert!((world.world_transform(walks).rotation + PI).abs() < 1e-9, "it turns the short way round");
    world.end_blend();
    assert_eq!(world.world_transform(walks), Transform { x: 8.0, rotation: 0.3 - PI, ..Transform::IDENTITY });
}

#[test]
fn a_frame_glides_from_before_its_last_tick_however_many_it_had() {
    let mut world = World::new().unwrap();
    let (walks, mut x) = (world.spawn().unwrap(), 0.0);
    place(&mut world, walks, x, 0.0);
    for ticks in [1, 1, 3, 0, 1, 2, 0, 0, 1, 1] {
        for left in (0..ticks).rev() {
            if left == 0 {
                world.remember_transforms();
            }
            world.may_have_moved();
            x += 8.0;
            place(&mut world, walks, x, 0.0);
        }
        world.begin_blend(0.25, 300.0);
        assert_eq!(world.world_transform(walks).x, x - 6.0);
        world.end_blend();
    }
}

#[test]
fn an_entity_in_a_used_slot_does_not_glide_from_the_last_ones_place() {
    for born_between_ticks in [false, true] {
        let mut world = World::new().unwrap();
        let slot = world.spawn().unwrap();
        place(&mut world, slot, 0.0, 0.0);
        world.begin_blend(0.5, 300.0);
        world.end_blend();
        if !born_between_ticks {
            world.remember_transforms();
        }
        world.destroy(slot);
        world.recycle();
        assert_eq!(world.spawn(), Some(slot));
        place(&mut world, slot, 8.0, 0.0);
        if born_between_ticks {
            world.remember_transforms();
        }
        world.begin_blend(0.5, 300.0);
        assert_eq!(world.world_transform(slot).x, 8.0);
    }
}

#[test]
fn a_full_world_refuses_to_spawn_until_slots_are_recycled() {
    let mut world = World::new().unwrap();
    assert_eq!(std::iter::from_fn(|| world.spawn()).count(), MAX_SLOTS as usize - 1);
    let first = world.id(1);
    world.destroy(1);
    assert_eq!(world.spawn(), None);
    world.recycle();
    assert_eq!((world.spawn(), world.slot(first)), (Some(1), None));
}

//! Stepping, pushing and asking about bodies. A scene is its index, and an entity its slot unless it is called an id.

use mlua::{Table, Value};

use super::Api;
use super::fast::fast;
use crate::physics::{Columns, Event, Filter, Hit, MAX_DISTANCE, MAX_POINTS, Push, STRIDES, Settings};

/// Anything that is not a number becomes NaN, which is refused wherever the list is used.
fn numbers(list: &Table, most: usize) -> Vec<f64> {
    let number = |index| match list.raw_get(index) {
        Ok(Value::Number(number)) => number,
        Ok(Value::Integer(number)) => number as f64,
        _ => f64::NAN,
    };
    (1..=list.raw_len().min(most)).map(number).collect()
}

pub fn open(api: &Api) -> mlua::Result<()> {
    play(api)?;
    queries(api)?;
    api.constant("MAX_DISTANCE", MAX_DISTANCE)?;
    api.constant("MAX_CHAIN_POINTS", MAX_POINTS)?;
    api.function("bind_physics", |_, host, (body, collider, character, joint)| {
        let (columns, world) = (Columns { body, collider, character, joint }, host.world.borrow());
        host.physics.borrow_mut().shared.columns = columns;
        Ok(columns.all().map(|column| world.columns()[column].stride()) == STRIDES)
    })?;
    api.function("configure_physics", |_, host, (x, y, meter)| {
        host.physics.borrow_mut().shared.settings = Settings { gravity: [x, y], meter };
        Ok(())
    })?;
    api.function("load_outlines", |_, host, by_slot: Table| {
        let read = |slot| by_slot.raw_get::<Table>(slot).map(|list| numbers(&list, 2 * MAX_POINTS)).unwrap_or_default();
        host.physics.borrow_mut().load_outlines(&host.world.borrow(), read);
        Ok(())
    })?;
    api.function("physics_notes", |_, host, ()| {
        let shared = &mut host.physics.borrow_mut().shared;
        let (ids, faults): (Vec<_>, Vec<_>) = std::mem::take(&mut shared.faults).into_iter().unzip();
        Ok((ids, faults, std::mem::take(&mut shared.ended)))
    })?;
    api.function("saved_touches", |_, host, scene: u8| {
        let saved = host.physics.borrow().space(scene).map(|space| space.saved_touches());
        Ok(saved.filter(|saved| !saved.is_empty()))
    })?;
    api.function("restore_touches", |_, host, (scene, saved): (u8, Table)| {
        let saved = numbers(&saved, usize::MAX);
        Ok(host.physics.borrow_mut().with(scene, |space, _| space.restore_touches(&saved)).is_some())
    })
}

fn play(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn reset_physics(host) -> () { host.physics.borrow_mut().reset() }
        fn forget_physics(host, scene: i32) -> () { host.physics.borrow_mut().forget(scene as u8) }
        fn uses_physics(host, scene: i32) -> bool { host.physics.borrow().is_used(&host.world.borrow(), scene as u8) }
        /// Whether `physics_notes` has anything. Events wait for `next_touch` only if they are `heard`.
        fn step_physics(host, scene: i32, seconds: f64, heard: bool) -> bool {
            let (mut physics, mut world) = (host.physics.borrow_mut(), host.world.borrow_mut());
            host.vitals.excuse(|| physics.with(scene as u8, |space, shared| space.step(&mut world, shared, seconds)));
            if !heard {
                physics.shared.events.clear();
            }
            !(physics.shared.faults.is_empty() && physics.shared.ended.is_empty())
        }
        fn next_touch(host, out: *mut ()) -> bool {
            let event = host.physics.borrow_mut().shared.events.pop_front();
            // SAFETY: Lua passes an `Event`.
            event.map(|event| unsafe { out.cast::<Event>().write(event) }).is_some()
        }
        /// A point of NaN is the centre of mass.
        fn push_body(host, slot: i32, x: f64, y: f64, angular: f64, at_x: f64, at_y: f64, instant: bool) -> () {
            let (mut world, slot) = (host.world.borrow_mut(), slot as u32);
            let push = Push { linear: [x, y], angular, point: (!at_x.is_nan()).then_some([at_x, at_y]), instant };
            let scene = world.scene_of(slot);
            host.physics.borrow_mut().with(scene, |space, shared| space.push(&mut world, shared, slot, &push));
        }
        fn body_mass(host, slot: i32) -> f64 {
            let (world, slot) = (host.world.borrow(), slot as u32);
            let mut physics = host.physics.borrow_mut();
            physics.with(world.scene_of(slot), |space, shared| space.mass(&world, shared, slot)).unwrap_or(0.0)
        }
    }
    Ok(())
}

fn queries(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn raycast(host, scene: i32, x1: f64, y1: f64, x2: f64, y2: f64, filter: *mut (), out: *mut ()) -> bool {
            // SAFETY: Lua passes a `Filter`.
            let (filter, world) = (unsafe { filter.cast::<Filter>().read() }, host.world.borrow());
            let mut physics = host.physics.borrow_mut();
            let hit = physics.with(scene as u8, |space, shared| space.raycast(&world, shared, [x1, y1, x2, y2], filter));
            // SAFETY: Lua passes a `Hit`.
            hit.flatten().map(|hit| unsafe { out.cast::<Hit>().write(hit) }).is_some()
        }
        /// How many entities `found_entity` has to give.
        fn overlap(host, scene: i32, x: f64, y: f64, half_x: f64, half_y: f64, filter: *mut ()) -> i32 {
            // SAFETY: Lua passes a `Filter`.
            let (filter, world) = (unsafe { filter.cast::<Filter>().read() }, host.world.borrow());
            let (mut physics, area) = (host.physics.borrow_mut(), [x, y, half_x, half_y]);
            let found = physics.with(scene as u8, |space, shared| space.overlap(&world, shared, area, filter));
            physics.found = found.unwrap_or_default();
            physics.found.len() as i32
        }
        /// Likewise.
        fn touching(host, slot: i32) -> i32 {
            let (mut physics, world) = (host.physics.borrow_mut(), host.world.borrow());
            let space = physics.space(world.scene_of(slot as u32));
            let others = space.into_iter().flat_map(|space| space.touching(world.id(slot as u32)));
            let found = others.filter(|&id| world.slot(id).is_some()).collect();
            physics.found = found;
            physics.found.len() as i32
        }
        fn found_entity(host, index: i32) -> f64 {
            host.physics.borrow().found.get(index as usize).copied().unwrap_or(0.0)
        }
    }
    Ok(())
}

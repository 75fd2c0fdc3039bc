//! Entities, columns and queries. Slots, columns and queries are indexes that this file handed out.

use std::sync::atomic::Ordering::Relaxed;

use mlua::{Lua, Table};

use super::fast::fast;
use super::{Api, pointer};
use crate::script::{Host, heap};
use crate::world::{Column, Id, Kept, MAX_COLUMNS, MAX_SLOTS, Match, Transform, World};

/// What `begin_walk` fills in.
#[repr(C)]
struct Walk {
    slots: *const i32,
    count: i32,
}

pub fn open(api: &Api) -> mlua::Result<()> {
    entities(api)?;
    queries(api)?;
    storage(api)
}

fn entities(api: &Api) -> mlua::Result<()> {
    fast! { api,
        /// The new entity's slot; 0 when the world is full.
        fn spawn(host) -> i32 { host.world.borrow_mut().spawn().unwrap_or(0) as i32 }
        /// 0 for a dead entity.
        fn slot(host, id: f64) -> i32 { host.world.borrow().slot(id).unwrap_or(0) as i32 }
        /// The slot if the entity has the component; 0 if not; -1 if it is dead. No entity has column -1.
        fn locate(host, id: f64, column: i32) -> i32 {
            let world = host.world.borrow();
            let has = |slot| column >= 0 && world.has(slot, column as usize);
            world.slot(id).map_or(-1, |slot| if has(slot) { slot as i32 } else { 0 })
        }
        /// 0 when there is no memory.
        fn add(host, slot: i32, column: i32) -> i32 {
            let mut world = host.world.borrow_mut();
            let added = world.add(slot as u32, column as usize);
            host.vitals.world_bytes.store(world.memory(), Relaxed);
            added.into()
        }
        fn remove(host, slot: i32, column: i32) -> () { host.world.borrow_mut().remove(slot as u32, column as usize) }
        /// The id of a watched entity that died, or 0. `take_fallen` gives the others.
        fn destroy(host, id: f64) -> f64 {
            let mut world = host.world.borrow_mut();
            if let Some(slot) = world.slot(id) {
                world.destroy(slot);
            }
            world.take_fallen().unwrap_or(0.0)
        }
        fn take_fallen(host) -> f64 { host.world.borrow_mut().take_fallen().unwrap_or(0.0) }
        fn watch(host, slot: i32) -> () { host.world.borrow_mut().watch(slot as u32) }
        fn enter(host, scene: i32) -> () { host.world.borrow_mut().enter(scene as u8) }
        fn scene_of(host, slot: i32) -> i32 { host.world.borrow().scene_of(slot as u32).into() }
        fn snap(host, slot: i32) -> () { host.world.borrow_mut().snap(slot as u32) }
        /// The parent's id, or 0.
        fn parent(host, slot: i32) -> f64 {
            let world = host.world.borrow();
            world.parent(slot as u32).map_or(0.0, |parent| world.id(parent))
        }
        fn world_transform(host, slot: i32, out: *mut ()) -> () {
            // SAFETY: Lua passes an array of four doubles.
            unsafe { out.cast::<Transform>().write(host.world.borrow().world_transform(slot as u32)) }
        }
    }
    api.function("set_parent", |_, host, (child, parent): (u32, Option<u32>)| {
        Ok(host.world.borrow_mut().set_parent(child, parent).err())
    })?;
    api.function("children", |_, host, slot: u32| Ok(host.world.borrow().children(slot)))?;
    api.function("entities", |_, host, scene: u8| Ok(host.world.borrow().entities(scene)))?;
    api.function("is_id", |_, _, id: Id| Ok(World::is_id(id)))?;
    api.function("generation", |_, host, ()| Ok(host.world.borrow().generation()))?;
    api.function("revive", |_, host, (ids, scene, generation): (Vec<Id>, u8, f64)| {
        Ok(host.world.borrow_mut().revive(&ids, scene, generation as u64))
    })
}

fn queries(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn stamp(host, query: i32) -> f64 { host.world.borrow().stamp(query as usize) }
        fn count(host, query: i32) -> i32 { host.world.borrow_mut().count(query as usize) as i32 }
        fn matches(host, query: i32, id: f64) -> bool {
            let world = host.world.borrow();
            world.slot(id).is_some_and(|slot| world.matches(query as usize, slot))
        }
        fn list(host, query: i32, out: *mut (), room: i32) -> () {
            // SAFETY: Lua passes an array of `room` matches.
            let out = unsafe { std::slice::from_raw_parts_mut(out.cast::<Match>(), room as usize) };
            host.world.borrow().list(query as usize, out);
        }
        fn begin_walk(host, query: i32, out: *mut ()) -> () {
            let mut world = host.world.borrow_mut();
            let slots = world.begin_walk(query as usize);
            // SAFETY: Lua passes a `Walk`.
            unsafe { out.cast::<Walk>().write(Walk { slots: slots.as_ptr(), count: slots.len() as i32 }) }
        }
        fn end_walk(host) -> () { host.world.borrow_mut().end_walk() }
    }
    api.function("add_query", |_, host, (with, without): (Vec<usize>, Vec<usize>)| {
        Ok(host.world.borrow_mut().add_query(with, without))
    })
}

fn storage(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn wants_recycling(host) -> bool { host.world.borrow().wants_recycling() }
    }
    let (ids, edits) = api.host.world.borrow().tables();
    api.constant("ids", pointer(ids))?;
    api.constant("edits", pointer(edits))?;
    api.constant("MAX_ENTITIES", MAX_SLOTS - 1)?;
    api.constant("MAX_COMPONENTS", MAX_COLUMNS)?;
    api.function("add_column", |_, host, stride: usize| Ok(host.world.borrow_mut().add_column(stride)))?;
    // As a number, because LuaJIT can tell only so many distant light userdata apart.
    api.function("column", |_, host, column: usize| {
        let world = host.world.borrow();
        Ok((world.columns()[column].base() as usize, world.columns()[column].stride()))
    })?;
    api.function("members", |_, host, column: usize| {
        Ok(host.world.borrow().columns()[column].members.iter().collect::<Vec<_>>())
    })?;
    api.function("reshape", reshape)?;
    api.function("recycle", recycle)?;
    api.function("renumber", |_, host, ()| {
        host.world.borrow_mut().renumber();
        host.vitals.world_bytes.store(host.world.borrow().memory(), Relaxed);
        Ok(())
    })
}

/// Points references to retired rows at the scratch row, then frees the slots and returns them, packed as `u32`s.
fn recycle(lua: &Lua, host: &Host, (): ()) -> mlua::Result<mlua::BString> {
    let mut world = host.world.borrow_mut();
    let mut columns: Vec<&Column> = world.columns().iter().collect();
    columns.sort_by_key(|column| column.base());
    heap::references(lua, |_, address| {
        let below = columns.partition_point(|column| column.base() as usize <= *address);
        if let Some(column) = columns[..below].last()
            && column.slot_at(*address).is_some_and(|slot| world.is_retired(slot))
        {
            *address = column.base() as usize;
        }
    });
    Ok(bytemuck::cast_slice::<_, u8>(&world.recycle()).into())
}

/// Gives a column a new layout, and makes every reference into it one of `ctype` to the entity's new row.
fn reshape(
    lua: &Lua,
    host: &Host,
    (index, stride, runs, ctype): (usize, usize, Vec<Table>, u16),
) -> mlua::Result<bool> {
    let read = |run: &Table| Ok(Kept { from: run.get("from")?, to: run.get("to")?, size: run.get("size")? });
    let kept = runs.iter().map(read).collect::<mlua::Result<Vec<_>>>()?;
    let mut world = host.world.borrow_mut();
    let Some(old) = world.reshape(index, stride, &kept) else { return Ok(false) };
    let new = &world.columns()[index];
    heap::references(lua, |kind, address| {
        if let Some(slot) = old.slot_at(*address) {
            let row = if new.members.contains(slot) { slot as usize } else { 0 };
            (*kind, *address) = (ctype, new.base() as usize + row * stride);
        }
    });
    Ok(true)
}

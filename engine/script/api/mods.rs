//! Mods: what is installed, the order, and their files.

use std::collections::BTreeMap;

use mlua::{BString, Lua, Table};

use super::Api;
use super::assets::path;
use crate::assets::is_inside;
use crate::mods::{Candidate, Control, Found, Setting};

fn describe_setting(lua: &Lua, setting: &Setting) -> mlua::Result<Table> {
    let table = lua.create_table_from([("name", &*setting.name), ("label", &*setting.label)])?;
    match &setting.control {
        Control::Switch(on) => table.set("default", *on)?,
        Control::Number { default, min, max, step } => {
            for (key, number) in [("default", default), ("min", min), ("max", max), ("step", step)] {
                table.set(key, *number)?;
            }
        }
        Control::Text { default, choices } => {
            table.set("default", &**default)?;
            table.set("choices", Some(choices.clone()).filter(|choices| !choices.is_empty()))?;
        }
    }
    Ok(table)
}

/// A `moonlet.Installed`: see mods/catalogue.lua.
fn describe(lua: &Lua, found: &Found) -> mlua::Result<Table> {
    let manifest = found.manifest.as_ref();
    let table = lua.create_table_from([
        ("id", Some(found.id.clone())),
        ("place", Some(found.place.clone())),
        ("flaw", found.problem.clone()),
        ("name", Some(manifest.map_or(&found.id, |it| &it.name).clone())),
        ("version", manifest.map(|it| it.version.to_string())),
        ("description", Some(manifest.map(|it| it.description.clone()).unwrap_or_default())),
    ])?;
    let ids = |relations: Option<&Vec<(String, _)>>| {
        Vec::from_iter(relations.into_iter().flatten().map(|(id, _)| id.clone()))
    };
    table.set("spare", found.spare)?;
    table.set("depends", ids(manifest.map(|it| &it.depends)))?;
    table.set("optional", ids(manifest.map(|it| &it.optional)))?;
    table.set("warnings", manifest.map(|it| it.warnings.clone()).unwrap_or_default())?;
    let settings = manifest.into_iter().flat_map(|it| &it.settings).map(|setting| describe_setting(lua, setting));
    table.set("settings", settings.collect::<mlua::Result<Vec<_>>>()?)?;
    Ok(table)
}

pub fn open(api: &Api) -> mlua::Result<()> {
    let subject = api.host.mods.borrow().subject.as_deref().and_then(Candidate::at);
    if subject.is_some() {
        // Its files are read before any game loads.
        api.host.mods.borrow_mut().discover(&mut api.host.files.borrow_mut(), false);
    }
    api.constant("SUBJECT_MOD", subject.map(|found| found.id()))?;
    // The mods, and warnings.
    api.function("find_mods", |lua, host, running: bool| {
        let mut mods = host.mods.borrow_mut();
        let warnings = host.vitals.excuse(|| mods.discover(&mut host.files.borrow_mut(), running));
        Ok((mods.found().iter().map(|found| describe(lua, found)).collect::<mlua::Result<Vec<_>>>()?, warnings))
    })?;
    // The ids in order, and why each of the others is skipped.
    api.function("plan_mods", |_, host, absent: BTreeMap<String, String>| {
        let plan = host.vitals.excuse(|| host.mods.borrow().plan(absent));
        Ok((plan.order, plan.skipped))
    })?;
    // The paths of the assets that have become other files.
    api.function("use_mods", |_, host, used: Vec<Table>| {
        let used = used.iter().map(|it| Ok((it.get("id")?, it.get("version")?))).collect::<mlua::Result<_>>()?;
        Ok(host.vitals.excuse(|| host.mods.borrow_mut().activate(&mut host.files.borrow_mut(), used)))
    })?;
    // By the path of each of the game's assets that the active mods replace: their ids, in load order.
    api.function("mod_overrides", |lua, host, ()| {
        let active = host.mods.borrow().active();
        let ids = Vec::from_iter(active.iter().map(|(id, _)| id.as_str()));
        let overrides = host.vitals.excuse(|| host.files.borrow().overrides(&ids));
        lua.create_table_from(overrides)
    })?;
    api.function("own_asset", |_, host, (id, name): (String, BString)| {
        Ok(host.files.borrow().own_asset(&id, &path(&name)))
    })?;
    api.function("is_inside", |_, _, name: BString| Ok(is_inside(&path(&name))))
}

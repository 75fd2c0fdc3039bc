//! What only tests can do.

use std::time::Instant;

use mlua::{BString, IntoLua, Lua, Table, Value};
use serde::{Deserialize, Serialize};

use super::Api;
use super::assets::path;
use crate::assets::Picture;
use crate::draw::{DrawList, Sight};
use crate::input::Input;
use crate::save::Saves;
use crate::script::Host;
use crate::ui::Tolerance;

/// News of a test: its full name, and then the reason.
#[derive(Serialize, Deserialize)]
pub enum Outcome {
    Begun(String),
    Passed(String),
    Failed(String, String),
    Pending(String, String),
}

/// Which of a file's tests run. See `scripts/moon/test/selection.lua`.
#[derive(Serialize, Deserialize)]
pub struct Selection {
    pub filters: Vec<String>,
    pub tags: Vec<String>,
    pub excluded: Vec<String>,
    pub skip: usize,
}

impl IntoLua for Selection {
    fn into_lua(self, lua: &Lua) -> mlua::Result<Value> {
        let table =
            lua.create_table_from([("filters", self.filters), ("tags", self.tags), ("excluded", self.excluded)])?;
        table.set("skip", self.skip)?;
        table.into_lua(lua)
    }
}

fn describe(lua: &Lua, sight: Sight) -> mlua::Result<Table> {
    // Places are snapped to a fine grid, on which 0.1 is not what a script means by it.
    let tidy = |number: f32| (f64::from(number) * 100.0).round() / 100.0 + 0.0;
    let [left, top, right, bottom] = sight.bounds;
    let numbers = [("x", left), ("y", top), ("width", right - left), ("height", bottom - top)];
    let table = lua.create_table_from(numbers.map(|(key, number)| (key, tidy(number))))?;
    table.set("rotation", (f64::from(sight.rotation) * 1e4).round() / 1e4 + 0.0)?;
    table.set("kind", sight.kind)?;
    table.set("color", format!("#{:06x}", sight.color.0 >> 8))?;
    table.set("alpha", (f64::from(sight.color.0 as u8) / 2.55).round() / 100.0)?;
    table.set("stroke", sight.stroke.map(tidy))?;
    table.set("text", sight.text)?;
    table.set("image", sight.image)?;
    let region =
        sight.region.map(|region| lua.create_table_from(["x", "y", "width", "height"].into_iter().zip(region)));
    table.set("region", region.transpose()?)?;
    Ok(table)
}

/// What the last draw phase showed.
fn frame(host: &Host) -> Result<Picture, String> {
    let mut list = DrawList::default();
    host.compose(&mut list);
    host.camera.borrow_mut().as_mut().ok_or("there is no renderer")?(&list)
}

/// The colour of one pixel of the last draw phase, as `#rrggbb`.
fn pixel(host: &Host, x: usize, y: usize) -> Result<String, String> {
    let picture = frame(host)?;
    let rgba = picture.rgba.chunks(4).nth(y * picture.width as usize + x).ok_or("the pixel is outside the frame")?;
    Ok(format!("#{:02x}{:02x}{:02x}", rgba[0], rgba[1], rgba[2]))
}

pub fn open(api: &Api) -> mlua::Result<()> {
    api.function("outcome", |_, host, (kind, name, reason): (String, BString, Option<BString>)| {
        host.log_warnings();
        if let Some(sink) = host.outcomes.borrow_mut().as_mut() {
            let (name, reason) = (name.to_string(), reason.unwrap_or_default().to_string());
            let outcome = match &*kind {
                "begun" => Outcome::Begun(name),
                "passed" => Outcome::Passed(name),
                "pending" => Outcome::Pending(name, reason),
                _ => Outcome::Failed(name, reason),
            };
            host.vitals.excuse(|| sink(outcome));
        }
        Ok(())
    })?;
    api.function("pixel", |_, host, (x, y): (usize, usize)| {
        let color = host.vitals.excuse(|| pixel(host, x, y));
        Ok((color.clone().ok(), color.err()))
    })?;
    api.function("drawn", |lua, host, ()| {
        let sights = host.vitals.excuse(|| {
            let mut list = DrawList::default();
            list.keeps_words = true;
            host.compose(&mut list);
            list.survey(&host.library.borrow())
        });
        // One at a time, since mlua can hold only so many tables.
        let items = lua.create_table()?;
        sights.into_iter().try_for_each(|sight| items.raw_push(describe(lua, sight)?))?;
        Ok(items)
    })?;
    // What is wrong, if anything is.
    api.function("snapshot", |_, host, (name, area, channel, pixels): (BString, [u32; 4], f64, usize)| {
        let check = || {
            let (snapshots, tolerance) = (host.snapshots.borrow(), Tolerance { channel, pixels });
            snapshots.as_ref().ok_or("no test file is running")?.check(&name, &frame(host)?, area, &tolerance)
        };
        Ok(host.vitals.excuse(check).err())
    })?;
    api.function("edit_file", |_, host, (name, content): (BString, Option<BString>)| {
        Ok(host.files.borrow_mut().edit(&path(&name), content.map(Vec::from)).err().map(|error| error.to_string()))
    })?;
    api.function("changed_files", |_, host, ()| Ok(host.files.borrow_mut().changed()))?;
    api.function("forget_edits", |_, host, ()| {
        host.files.borrow_mut().forget_edits();
        Ok(())
    })?;
    api.function("forget_saves", |_, host, ()| {
        host.saves.replace(Saves::in_memory());
        Ok(())
    })?;
    api.function("forget_input", |_, host, ()| {
        host.input.replace(Input::default());
        Ok(())
    })?;
    api.function("take_quit", |_, host, ()| Ok(host.quit.take()))?;
    let began = Instant::now();
    api.function("stopwatch", move |_, _, ()| Ok(began.elapsed().as_secs_f64()))
}

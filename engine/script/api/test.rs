//! What only tests can do.

use std::time::Instant;

use mlua::BString;

use super::Api;
use super::assets::path;
use crate::assets::Picture;
use crate::draw::DrawList;
use crate::input::Input;
use crate::save::Saves;
use crate::script::Host;
use crate::ui::Tolerance;

pub struct Outcome {
    pub name: String,
    pub failure: Option<String>,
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
    api.function("outcome", |_, host, (name, failure): (BString, Option<BString>)| {
        host.log_warnings();
        if let Some(sink) = host.outcomes.borrow_mut().as_mut() {
            let failure = failure.map(|text| text.to_string());
            host.vitals.excuse(|| sink(Outcome { name: name.to_string(), failure }));
        }
        Ok(())
    })?;
    api.function("pixel", |_, host, (x, y): (usize, usize)| {
        let color = host.vitals.excuse(|| pixel(host, x, y));
        Ok((color.clone().ok(), color.err()))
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

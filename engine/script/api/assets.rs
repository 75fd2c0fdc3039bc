//! The game's files: scripts and assets.

use mlua::BString;

use super::Api;
use crate::assets::{Asset, decode_text, nearest};

/// A path as a script wrote it.
pub fn path(bytes: &BString) -> String {
    String::from_utf8(bytes.to_vec())
        .unwrap_or_else(|_| decode_text(bytes).map_or_else(|_| bytes.to_string(), |decoded| decoded.text))
}

impl Api<'_> {
    /// Adds the function that loads one kind of asset. It gives the id, and the error if there is one.
    pub(super) fn asset_loader<T: Asset>(&self, name: &str) -> mlua::Result<()> {
        self.function(name, |_, host, name: BString| {
            Ok(host.vitals.excuse(|| host.library.borrow_mut().load::<T>(&mut host.files.borrow_mut(), &path(&name))))
        })
    }
}

pub fn open(api: &Api) -> mlua::Result<()> {
    api.function("nearest", |_, _, (wrong, names): (BString, Vec<BString>)| {
        let names: Vec<String> = names.iter().map(ToString::to_string).collect();
        // Comparing is quadratic in length, and nobody misspells a name this long.
        let wrong = (wrong.len() <= 200).then(|| wrong.to_string());
        Ok(wrong.and_then(|wrong| nearest(&wrong, names.iter().map(String::as_str)).map(String::from)))
    })?;
    // The true path; or nil, and the reason unless the file is just missing.
    api.function("locate", |_, host, name: BString| {
        Ok(match host.files.borrow_mut().locate(&path(&name)) {
            Ok(path) => (Some(path), None),
            Err(error) => (None, (!error.is_missing()).then(|| error.to_string())),
        })
    })?;
    api.function("suggest", |_, host, name: BString| Ok(host.files.borrow().suggest(&path(&name))))?;
    // The text and the true path; or nil and the reason.
    api.function("read_text", |_, host, name: BString| {
        Ok(match host.vitals.excuse(|| host.files.borrow_mut().read_text(&path(&name))) {
            Ok(file) => {
                host.timeline.borrow_mut().tape.saw(&file.path, &file.content);
                (Some(file.content), file.path)
            }
            Err(error) => (None, error.to_string()),
        })
    })?;

    api.function("asset_path", |_, host, id: u32| Ok(host.library.borrow().path(id).map(String::from)))?;
    api.function("refresh_assets", |lua, host, changed: Vec<String>| {
        let fresh = host.vitals.excuse(|| host.library.borrow_mut().refresh(&mut host.files.borrow_mut(), &changed));
        let list = lua.create_table()?;
        for asset in fresh {
            let entry = lua.create_table_from([("path", Some(asset.path)), ("error", asset.error)])?;
            entry.set("id", asset.id)?;
            list.push(entry)?;
        }
        Ok(list)
    })
}

//! The log and the development tools.

use super::Api;

pub fn open(_api: &Api) -> mlua::Result<()> {
    Ok(())
}

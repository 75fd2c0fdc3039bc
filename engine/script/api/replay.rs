//! The timeline of play.

use super::Api;

pub fn open(api: &Api) -> mlua::Result<()> {
    api.function("timeline", |_, host, ()| {
        let timeline = host.timeline.borrow();
        Ok((timeline.tick, timeline.length, timeline.replay_on_save, timeline.seeking))
    })?;
    api.function("seek", |_, host, tick: u64| {
        host.timeline.borrow_mut().wanted = Some(tick);
        Ok(())
    })?;
    api.function("replay_on_save", |_, host, on: bool| {
        host.timeline.borrow_mut().replay_on_save = on;
        Ok(())
    })
}

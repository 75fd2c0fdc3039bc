//! The timeline of play, the digest of a tick, and recordings in tests.

use mlua::BString;

use super::Api;
use super::assets::path;
use super::fast::{bytes, fast};
use crate::replay::{Event, Playback, hash_bytes, hash_number};
use crate::save::Saves;
use crate::script::Host;

impl Host {
    /// Has input, the clock or the state of the sound device take effect. Any other event is given back.
    pub fn feed(&self, event: Event) -> Option<Event> {
        match event {
            Event::Input(event) => self.input.borrow_mut().push(event),
            Event::Pad(event) => self.pads.borrow_mut().push(event),
            Event::Device(ready) => self.sound.borrow_mut().device_ready = ready,
            Event::Clock(seconds) => self.clock.set(seconds),
            Event::Mod(..) => {}
            other => return Some(other),
        }
        None
    }
}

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
    })?;
    api.function("set_rewind_seconds", |_, host, seconds: f64| {
        host.timeline.borrow_mut().rewind_seconds = seconds;
        Ok(())
    })?;
    digest(api)?;
    tests(api)
}

/// A salt says what a value belongs to. It is a hash cut to what a Lua number holds.
fn digest(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn salt(host, salt: f64, text: *const u8, length: i32) -> f64 {
            let _ = host;
            // SAFETY: the engine's Lua passes a string and its length.
            (hash_bytes(salt as u64, unsafe { bytes(text, length) }) >> 12) as f64
        }
        fn digest_number(host, salt: f64, number: f64) -> () {
            host.timeline.borrow_mut().digest.add(hash_number(salt as u64, number));
        }
        /// Which entities have a component.
        fn digest_members(host, salt: f64, column: i32) -> bool {
            let world = host.world.borrow();
            let members = &world.columns()[column as usize].members;
            let hashes = members.iter().map(|slot| hash_number(salt as u64, world.id(slot)));
            host.timeline.borrow_mut().digest.add(hashes.fold(0, u64::wrapping_add));
            members.len() > 0
        }
        /// A field of `size` bytes, a number or a boolean, wherever it is not at its default. So a field that is
        /// added to a component changes no digest until it is used.
        fn digest_field(host, salt: f64, column: i32, offset: i32, size: i32, default: f64) -> () {
            let world = host.world.borrow();
            let column = &world.columns()[column as usize];
            let hashes = column.members.iter().filter_map(|slot| {
                let field = column.row(slot).get(offset as usize..)?.get(..size as usize)?;
                let value = field.try_into().map_or(f64::from(field[0]), f64::from_ne_bytes);
                (value != default).then(|| hash_number((salt as u64).wrapping_add(u64::from(slot) << 32), value))
            });
            host.timeline.borrow_mut().digest.add(hashes.fold(0, u64::wrapping_add));
        }
        fn digest_random(host) -> () {
            host.timeline.borrow_mut().digest.add(hash_bytes(0, &host.random[0].get().0.to_le_bytes()));
        }
    }
    Ok(())
}

fn tests(api: &Api) -> mlua::Result<()> {
    // Gives the game the recording's saves. The head of the recording; or nil and what is wrong.
    api.function("open_recording", |lua, host, name: BString| {
        let open = || {
            let file = host.files.borrow_mut().read(&path(&name)).map_err(|error| error.to_string())?;
            let playback = Playback::from_bytes(&file.path, &file.content)?;
            let saves =
                Saves::from_snapshot(&playback.start.saves).map_err(|cause| format!("{}: {cause}", file.path))?;
            Ok::<_, String>((playback, saves))
        };
        let (playback, saves) = match host.vitals.excuse(open) {
            Ok(opened) => opened,
            Err(problem) => return Ok((None, Some(problem))),
        };
        let start = &playback.start;
        let head =
            lua.create_table_from([("seed", start.seed), ("clock", start.clock), ("ticks", playback.ticks as f64)])?;
        head.set("device", start.device)?;
        head.set("mods", playback.mods.iter().map(|(id, _)| id.as_str()).collect::<Vec<_>>())?;
        host.saves.replace(saves);
        let mut timeline = host.timeline.borrow_mut();
        (timeline.under_test, timeline.digest) = (Some(playback), Default::default());
        Ok((Some(head), None))
    })?;
    // Feeds in what comes before the next thing to be run, and gives that: its kind, and its mark, paths or line.
    api.function("next_recorded", |_, host, ()| {
        loop {
            let event = host.timeline.borrow_mut().under_test.as_mut().and_then(Iterator::next);
            let Some(event) = event else { return Ok((None, Vec::new())) };
            let (kind, details) = match host.feed(event) {
                Some(Event::Tick(mark)) => {
                    host.timeline.borrow_mut().digest.begin();
                    ("tick", mark.iter().map(|mark| mark.to_string()).collect())
                }
                Some(Event::Reload(paths)) => ("reload", paths),
                Some(Event::RestartScene) => ("restart_scene", Vec::new()),
                Some(Event::RestartGame) => ("restart_game", Vec::new()),
                Some(Event::Console(line)) => ("console", vec![line]),
                _ => continue,
            };
            return Ok((Some(kind), details));
        }
    })?;
    api.function("finish_recorded_tick", |_, host, ()| {
        host.pads.borrow_mut().discard_unread(host.input.borrow().focused);
        Ok(host.timeline.borrow_mut().digest.finish().to_string())
    })
}

//! Sound files, voices and channels. A voice is its id, and a channel its index.

use super::Api;
use super::fast::fast;
use crate::assets::Asset;
use crate::sound::{Channel, Controls, MAX_CHANNELS, MAX_SPEED, MIN_SPEED, Request, Settings, Sound, Voice};

pub fn open(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn play_sound(host, asset: i32, channel: i32, looping: bool, position: f64, fade: f64) -> f64 {
            let (asset, channel) = (asset as u32, channel as usize);
            let sound = host.library.borrow().get(asset).cloned().unwrap_or_else(Sound::placeholder);
            host.sound.borrow_mut().play(Request { asset, sound, channel, looping, position, fade }) as f64
        }
        fn set_voice(host, id: f64, volume: f64, speed: f64, pan: f64, muted: bool, paused: bool) -> () {
            host.sound.borrow_mut().set(id as u64, Settings { volume, speed, pan, muted, paused });
        }
        fn stop_voice(host, id: f64, fade: f64) -> () { host.sound.borrow_mut().stop(id as u64, fade) }
        /// Negative once the voice is over.
        fn voice_position(host, id: f64) -> f64 {
            host.sound.borrow().voice(id as u64).map_or(-1.0, |voice| voice.position())
        }
        /// Whether the voice is playing, and has not been told to stop.
        fn voice_goes_on(host, id: f64) -> bool {
            host.sound.borrow().voice(id as u64).is_some_and(|voice| !voice.is_stopping())
        }

        fn set_channel(host, index: i32, volume: f64, muted: bool, paused: bool) -> () {
            host.sound.borrow_mut().set_channel(index as usize, Channel { volume, muted, paused });
        }
        fn stop_channel(host, index: i32, fade: f64) -> () { host.sound.borrow_mut().stop_channel(index as usize, fade) }
        fn set_mute_on_blur(host, mute: bool) -> () { host.sound.borrow_mut().mute_on_blur = mute }

        fn advance_sound(host, seconds: f64) -> () {
            let library = host.library.borrow();
            host.sound.borrow_mut().advance(seconds, |asset| library.get(asset));
        }
        fn sound_device_ready(host) -> bool { host.sound.borrow().device_ready }
        fn inject_sound_device(host, ready: bool) -> () { host.sound.borrow_mut().device_ready = ready }
    }
    api.constant("MAX_CHANNELS", MAX_CHANNELS - 1)?;
    api.constant("MIN_SPEED", MIN_SPEED)?;
    api.constant("MAX_SPEED", MAX_SPEED)?;
    api.asset_loader::<Sound>("load_sound")?;
    api.function("sound_duration", |_, host, id: u32| {
        Ok(host.library.borrow().get::<Sound>(id).map(|it| it.duration()))
    })?;
    api.function("playing_voices", |lua, host, ()| {
        let (list, focused) = (lua.create_table()?, host.input.borrow().focused);
        let copy = |(voice, controls): (&Voice, _)| (voice.request.clone(), voice.position(), voice.level, controls);
        let voices: Vec<(Request, f64, f64, Controls)> = host.sound.borrow().playing(focused).map(copy).collect();
        for (request, position, level, controls) in voices {
            // Rounded, so that a test can compare them with the numbers that it wrote.
            let numbers = [
                ("volume", f64::from(controls.gain) * level),
                ("speed", controls.speed.into()),
                ("pan", controls.pan.into()),
            ];
            let entry = lua.create_table_from(numbers.map(|(name, value)| (name, (value * 1e5).round() / 1e5)))?;
            let path = host.library.borrow().path(request.asset).map(String::from);
            entry.set("path", path)?;
            entry.set("channel", request.channel)?;
            entry.set("loop", request.looping)?;
            entry.set("position", position)?;
            entry.set("paused", controls.paused)?;
            list.push(entry)?;
        }
        Ok(list)
    })
}

//! The random streams: the game's, the draw phase's and that of a loading file.

use mlua::BString;

use super::Api;
use super::fast::fast;
use crate::world::Random;

pub fn open(api: &Api) -> mlua::Result<()> {
    fast! { api,
        fn random(host, stream: i32) -> f64 {
            let cell = &host.random[stream as usize];
            let mut random = cell.get();
            let fraction = random.fraction();
            cell.set(random);
            fraction
        }
    }
    api.function("seed_random", |_, host, (stream, seed, name): (usize, f64, BString)| {
        host.random[stream].set(Random::new(seed, &name));
        Ok(())
    })?;
    // In hexadecimal, because a Lua number cannot hold 64 bits.
    api.function("random_state", |_, host, stream: usize| Ok(format!("{:016x}", host.random[stream].get().0)))?;
    api.function("set_random_state", |_, host, (stream, state): (usize, String)| {
        host.random[stream].set(Random(u64::from_str_radix(&state, 16).map_err(mlua::Error::external)?));
        Ok(())
    })
}

//! Particles. `column` is that of `moon.Particles`, and an id of 0 stands for a whole scene.

use super::Api;
use super::fast::fast;
use crate::particles::{MAX_STOPS, Particles, Recipe, Row};
use crate::world::Random;

pub fn open(api: &Api) -> mlua::Result<()> {
    fast! { api,
        /// 0 when there are too many emitters.
        fn tune_particles(host, slot: i32, recipe: *mut ()) -> i32 {
            // SAFETY: Lua passes a `Recipe`.
            let recipe = unsafe { &*recipe.cast::<Recipe>() };
            host.particles.borrow_mut().tune(&host.world.borrow(), slot as u32, recipe).into()
        }
        fn burst_particles(host, slot: i32, column: i32, recipe: *mut ()) -> () {
            // SAFETY: Lua passes a `Recipe`.
            let recipe = unsafe { &*recipe.cast::<Recipe>() };
            host.particles.borrow_mut().burst(&host.world.borrow(), slot as u32, column as usize, recipe);
        }
        fn step_particles(host, scene: i32, column: i32, dt: f64) -> () {
            host.particles.borrow_mut().step(&host.world.borrow(), scene as u8, column as usize, dt);
        }
        fn draw_particles(host, scene: i32) -> () {
            host.particles.borrow().draw(&host.world.borrow(), scene as u8, &mut host.stage.borrow_mut());
        }
        fn count_particles(host, scene: i32, id: f64) -> i32 {
            host.particles.borrow().count(scene as u8, (id != 0.0).then_some(id)) as i32
        }
        fn clear_particles(host, scene: i32, id: f64) -> () {
            host.particles.borrow_mut().clear(scene as u8, (id != 0.0).then_some(id));
        }
        fn leave_particles(host, scene: i32) -> () { host.particles.borrow_mut().leave(scene as u8) }
        /// The new stream follows from the game's, which has just been seeded, without drawing on it.
        fn reset_particles(host) -> () {
            host.particles.replace(Particles::new(Random::new(0.0, &host.random[0].get().0.to_le_bytes())));
        }
    }
    api.constant("PARTICLES_STRIDE", size_of::<Row>())?;
    api.constant("MAX_STOPS", MAX_STOPS)
}

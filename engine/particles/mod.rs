//! Particles: simulated once a tick, and turned into quads only when a frame is composed.
//!
//! They are only for show. Nothing here changes the game, and they draw on a random stream of their own.

mod emitter;
mod picture;
mod settings;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use emitter::Emitter;
pub use settings::{MAX_STOPS, Recipe, Row};

use crate::draw::{LayerId, Stage};
use crate::world::{Random, World};

/// The most that are alive at once, in all scenes. Further ones are not born.
const MAX_PARTICLES: usize = 1_000_000;
/// The most emitters, counting those whose entity has gone and whose particles live on.
const MAX_EMITTERS: usize = 16_384;

#[derive(Default)]
pub struct Particles {
    /// Oldest first, which is the order in which they use the random stream.
    emitters: Vec<Rc<RefCell<Emitter>>>,
    /// Those that still have an entity, by the bits of its id.
    attached: HashMap<u64, Rc<RefCell<Emitter>>>,
    random: Random,
    alive: usize,
}

impl Particles {
    pub fn new(random: Random) -> Self {
        Self { random, ..Self::default() }
    }

    /// Gives an entity an emitter, or its emitter a new recipe. False when there are too many.
    pub fn tune(&mut self, world: &World, slot: u32, recipe: &Recipe) -> bool {
        let id = world.id(slot);
        if !self.attached.contains_key(&id.to_bits()) {
            if self.emitters.len() == MAX_EMITTERS {
                return false;
            }
            let emitter = Rc::new(RefCell::new(Emitter::new(id)));
            self.emitters.push(Rc::clone(&emitter));
            self.attached.insert(id.to_bits(), emitter);
        }
        self.attached[&id.to_bits()].borrow_mut().tune(world.scene_of(slot), recipe);
        true
    }

    /// Emits from an entity's row at once, and leaves the particles to live without it.
    pub fn burst(&mut self, world: &World, slot: u32, column: usize, recipe: &Recipe) {
        if self.tune(world, slot, recipe)
            && let Some(emitter) = self.attached.remove(&world.id(slot).to_bits())
        {
            let mut emitter = emitter.borrow_mut();
            emitter.follow(world.rows::<Row>(column)[slot as usize], world.world_transform(slot));
            self.alive += emitter.emit(0.0, MAX_PARTICLES - self.alive, &mut self.random);
            emitter.attached = false;
        }
    }

    /// Moves one scene's particles on by `dt`. `column` holds the rows.
    pub fn step(&mut self, world: &World, scene: u8, column: usize, dt: f64) {
        let Self { emitters, attached, random, alive } = self;
        emitters.retain(|emitter| {
            let mut emitter = emitter.borrow_mut();
            if emitter.scene != scene {
                return true;
            }
            let slot = world.slot(emitter.id).filter(|&slot| emitter.attached && world.has(slot, column));
            if slot.is_none() && std::mem::take(&mut emitter.attached) {
                attached.remove(&emitter.id.to_bits());
            }
            let slot = slot.filter(|&slot| world.is_placed(slot, scene, column));
            if let Some(slot) = slot {
                emitter.follow(world.rows::<Row>(column)[slot as usize], world.world_transform(slot));
            }
            *alive -= emitter.advance(dt as f32, world.motion_stamp());
            if slot.is_some() {
                *alive += emitter.emit(dt, MAX_PARTICLES - *alive, random);
            }
            emitter.attached || !emitter.particles.is_empty()
        });
    }

    /// Adds one scene's emitters to the frame.
    pub fn draw(&self, world: &World, scene: u8, stage: &mut Stage) {
        for shared in &self.emitters {
            let mut emitter = shared.borrow_mut();
            if emitter.scene != scene || emitter.particles.is_empty() || emitter.row.visible == 0 {
                continue;
            }
            let slot = world.slot(emitter.id).filter(|_| emitter.attached);
            let at = slot.map_or(emitter.at, |slot| world.world_transform(slot));
            // A scene that the latest tick did not move has nothing to hold back.
            emitter.lag = if emitter.stamp == world.motion_stamp() { world.motion_lag() as f32 } else { 0.0 };
            stage.begin_at(LayerId(emitter.row.layer), at.y, emitter.id, emitter.space(&at), slot);
            stage.crowd(Rc::clone(shared) as _, emitter.row.image, emitter.row.filter);
        }
        stage.reset_pen();
    }

    /// How many are alive: one entity's, or a whole scene's.
    pub fn count(&self, scene: u8, id: Option<f64>) -> usize {
        self.chosen(scene, id).map(|emitter| emitter.borrow().particles.len()).sum()
    }

    /// Ends the same ones.
    pub fn clear(&mut self, scene: u8, id: Option<f64>) {
        self.alive -= self.count(scene, id);
        self.chosen(scene, id).for_each(|emitter| emitter.borrow_mut().particles = Vec::new());
    }

    /// Forgets a scene's emitters.
    pub fn leave(&mut self, scene: u8) {
        self.clear(scene, None);
        self.emitters.retain(|emitter| emitter.borrow().scene != scene);
        self.attached.retain(|_, emitter| emitter.borrow().scene != scene);
    }

    fn chosen(&self, scene: u8, id: Option<f64>) -> impl Iterator<Item = &Rc<RefCell<Emitter>>> {
        let all = if id.is_some() { &[][..] } else { &self.emitters[..] };
        let one = id.and_then(|id| self.attached.get(&id.to_bits()));
        all.iter().filter(move |emitter| emitter.borrow().scene == scene).chain(one)
    }
}

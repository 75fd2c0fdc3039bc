//! One emitter's particles: their birth, motion and death.

use std::f32::consts::TAU;

use bytemuck::Zeroable;

use super::settings::{Recipe, Row, along, tame};
use crate::draw::{Color, Pose};
use crate::world::{Id, Random, Transform};

/// How finely colour and size follow a life.
pub const STEPS: usize = 256;
/// An emitter that moves further in one tick has jumped, and leaves no trail on the way.
const LEAP: f32 = 256.0;

#[derive(Clone, Copy)]
pub struct Particle {
    pub at: [f32; 2],
    pub velocity: [f32; 2],
    /// From 0 to 1, and how much of that passes in a second.
    pub age: f32,
    pub pace: f32,
    pub size: f32,
    /// At birth, and how much it turns in its whole life.
    pub rotation: f32,
    pub turn: f32,
    pub frame: f32,
}

pub struct Emitter {
    pub id: Id,
    pub scene: u8,
    /// Whether the entity still has its component.
    pub attached: bool,
    /// The row and the place as the latest tick saw them.
    pub row: Row,
    pub at: Transform,
    pub recipe: Recipe,
    /// Oldest first.
    pub particles: Vec<Particle>,
    /// Colour and size at each step of a life.
    pub life: Box<[(Color, f32); STEPS]>,
    /// The latest step's length and the world's stamp for it, and how much of it the frame holds back.
    pub dt: f32,
    pub stamp: u64,
    pub lag: f32,
    /// The tint that `life` was made with.
    tint: Option<Color>,
    /// Particles in the world are placed from here, so that they are as exact far from the origin as near it.
    anchor: [f64; 2],
    before: Option<Transform>,
    /// The fraction of a particle that `rate` has yet to emit.
    owed: f64,
}

impl Emitter {
    pub fn new(id: Id) -> Self {
        Self {
            id,
            scene: 0,
            attached: true,
            row: Row::zeroed(),
            at: Transform::IDENTITY,
            recipe: Recipe::default(),
            particles: Vec::new(),
            life: Box::new([(Color::WHITE, 1.0); STEPS]),
            dt: 0.0,
            stamp: 0,
            lag: 0.0,
            tint: None,
            anchor: [0.0; 2],
            before: None,
            owed: 0.0,
        }
    }

    pub fn tune(&mut self, scene: u8, recipe: &Recipe) {
        (self.scene, self.recipe, self.tint) = (scene, *recipe, None);
    }

    /// From the particles' space to their layer's, for an entity that shows at `at`.
    pub fn space(&self, at: &Transform) -> Pose {
        if self.row.local != 0 { Pose::of(at) } else { Pose::new(self.anchor[0], self.anchor[1], 0.0, 1.0) }
    }

    /// Takes in what scripts have written.
    pub fn follow(&mut self, row: Row, at: Transform) {
        (self.row, self.at) = (row, at);
        let offset = [self.anchor[0] - at.x, self.anchor[1] - at.y];
        if (self.particles.is_empty() || offset[0].abs() + offset[1].abs() > 4096.0) && (at.x + at.y).is_finite() {
            for particle in self.particles.iter_mut().filter(|_| row.local == 0) {
                particle.at = [0, 1].map(|i| particle.at[i] + offset[i] as f32);
            }
            self.anchor = [at.x, at.y];
        }
        let tint = Color(row.color).faded(row.alpha);
        if self.tint.replace(tint) != Some(tint) {
            let Recipe { sizes, colors, size_count, color_count, .. } = &self.recipe;
            for (step, entry) in self.life.iter_mut().enumerate() {
                let progress = step as f32 / (STEPS - 1) as f32;
                let channel = |i: usize| {
                    let own = along(*color_count, progress, |stop| colors[stop].to_be_bytes()[i].into());
                    (own * f32::from(tint.0.to_be_bytes()[i]) / 255.0 + 0.5) as u8
                };
                let color = Color(u32::from_be_bytes([0, 1, 2, 3].map(channel)));
                *entry = (color, along(*size_count, progress, |stop| sizes[stop]));
            }
        }
    }

    /// Returns how many died.
    pub fn advance(&mut self, dt: f32, stamp: u64) -> usize {
        (self.dt, self.stamp) = (dt, stamp);
        let kept = (-tame(self.row.drag).max(0.0) * dt).exp();
        let pull = [self.row.gravity_x, self.row.gravity_y].map(|gravity| tame(gravity) * dt);
        // Adding and taking this away ends a slowing particle's speed before it is denormal, and so slow to work with.
        const FLUSH: f32 = 1e-12;
        let count = self.particles.len();
        // `retain_mut` would copy each particle just after writing parts of it, which stalls the processor.
        let mut living = 0;
        for index in 0..count {
            let old = self.particles[index];
            let velocity = [0, 1].map(|i| (old.velocity[i] * kept + FLUSH) + (pull[i] - FLUSH));
            let (at, age) = ([0, 1].map(|i| old.at[i] + velocity[i] * dt), old.age + old.pace * dt);
            self.particles[living] = Particle { at, velocity, age, ..old };
            living += usize::from(age < 1.0);
        }
        self.particles.truncate(living);
        if self.particles.capacity() > 4 * self.particles.len() + 256 {
            self.particles.shrink_to(2 * self.particles.len());
        }
        count - self.particles.len()
    }

    /// Emits the row's burst, and what its rate gives in `dt`, up to `room`. Returns how many that added.
    pub fn emit(&mut self, dt: f64, room: usize, random: &mut Random) -> usize {
        let rate = if self.row.emitting == 0 { 0.0 } else { f64::from(tame(self.row.rate).max(0.0)) };
        // The margin lets 60 sixtieths make a whole.
        let due = self.owed + rate * dt;
        let whole = (due + 1e-9).floor();
        self.owed = due - whole;
        let burst = (self.row.burst as usize).min(room);
        let steady = (whole as usize).min(room - burst);
        let before = self.before.replace(self.at).unwrap_or(self.at);
        let way = [before.x - self.at.x, before.y - self.at.y].map(|length| length as f32);
        let way = if self.row.local == 0 && way[0].hypot(way[1]) <= LEAP { way } else { [0.0; 2] };
        let count = self.particles.len();
        // A steady stream is born all through the tick, along the emitter's way, so that it has no clumps.
        for left in (0..steady).rev() {
            let ago = ((left as f64 + self.owed.max(0.0)) / (rate * dt)) as f32;
            let (mut particle, lived) = (self.bear(random), ago * dt as f32);
            particle.at = [0, 1].map(|i| particle.at[i] + way[i] * ago + particle.velocity[i] * lived);
            particle.age = particle.pace * lived;
            self.particles.extend((particle.age < 1.0).then_some(particle));
        }
        for _ in 0..burst {
            self.particles.push(self.bear(random));
        }
        self.particles.len() - count
    }

    #[inline]
    fn bear(&self, random: &mut Random) -> Particle {
        let Self { row, recipe, .. } = self;
        let mut within = |[low, high]: [f32; 2]| {
            if low == high { low } else { low + (high - low) * random.fraction() as f32 }
        };
        let mut either_way = |length: f64| within([-0.5 * tame(length), 0.5 * tame(length)]);
        let (mut at, heading) = ([either_way(row.width), either_way(row.height)], either_way(row.spread));
        if row.radius > 0.0 {
            let (reach, (sin, cos)) = (tame(row.radius) * within([0.0, 1.0]).sqrt(), within([0.0, TAU]).sin_cos());
            at = [at[0] + cos * reach, at[1] + sin * reach];
        }
        let (mut heading, mut scale) = (heading + tame(row.direction), 1.0);
        if row.local == 0 {
            let Transform { x, y, rotation, scale: own } = self.at;
            let pose = Pose::new(x - self.anchor[0], y - self.anchor[1], rotation, own);
            at = pose.point(at.map(f64::from)).map(|length| length as f32);
            (heading, scale) = (heading + rotation as f32, own as f32);
        }
        let ((sin, cos), speed, lifetime) = (heading.sin_cos(), within(recipe.speed) * scale, within(recipe.lifetime));
        let [first, last] = recipe.frame;
        Particle {
            at,
            velocity: [cos * speed, sin * speed],
            age: 0.0,
            pace: 1.0 / lifetime,
            size: within(recipe.size) * scale,
            rotation: within(recipe.rotation),
            turn: within(recipe.spin) * lifetime,
            frame: if first == last { first } else { within([first, last + 1.0]).min(last) },
        }
    }
}

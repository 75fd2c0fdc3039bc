//! How an emitter's particles look.

use std::cell::RefCell;

use super::emitter::{Emitter, Particle, STEPS};
use crate::assets::Frame;
use crate::draw::{Blend, Color, Crowd, Placement, Pose, Quad, Scenery, inked, turned_back};

/// The side of a particle that has neither a size nor an image.
const DEFAULT_SIDE: f32 = 8.0;

/// What particles that show the same frame have in common.
struct Look {
    /// Its placement and colour mean nothing.
    quad: Quad,
    /// Left, top, width and height, for a size of 1.
    rect: [f32; 4],
    rotated: bool,
}

impl Emitter {
    fn look(&self, scenery: &Scenery, number: f32) -> Look {
        let (blend, nowhere) = (Blend::from_bits(self.row.blend), Placement::rect(0.0, 0.0, 0.0, 0.0));
        let Some((art, picture)) = scenery.art else {
            let radius = if self.row.square == 0 { f32::MAX } else { 0.0 };
            let quad = Quad::rounded(nowhere, radius, 0.0, Color::WHITE, blend);
            return Look { quad, rect: [-0.5, -0.5, 1.0, 1.0], rotated: false };
        };
        let frame: Frame = art.frame(number.into());
        let height = f64::from(frame.size[1]) / f64::from(frame.size[0]);
        Look {
            quad: Quad::picture(nowhere, Color::WHITE, picture, frame.region, scenery.nearest, blend),
            rect: inked([-0.5, -height / 2.0, 1.0, height], &frame).map(|length| length as f32),
            rotated: frame.rotated,
        }
    }

    /// The frames that a life runs through: the recipe's, or all of them if that names only one.
    fn reel(&self, scenery: &Scenery) -> [f32; 2] {
        match (self.recipe.frame, scenery.art) {
            ([first, last], Some((art, _))) if first == last => [1.0, art.count() as f32],
            ([first, last], _) => [first, last - first + 1.0],
        }
    }
}

impl Crowd for RefCell<Emitter> {
    fn paint(&self, pose: &Pose, scenery: &Scenery, quads: &mut Vec<Quad>) {
        let emitter = &*self.borrow();
        let Placement { origin, x_axis: [cos, sin], .. } = pose.carry([0.0; 2], [1.0, 0.0], [0.0, 1.0]);
        let (back, [first, frames]) = (emitter.dt * emitter.lag, emitter.reel(scenery));
        let (animate, align, screen) = (emitter.row.animate != 0, emitter.row.align != 0, scenery.screen);
        let natural = scenery.art.map_or(DEFAULT_SIDE, |(art, _)| art.frame(first.into()).size[0].into());
        let (mut shown, mut look) = (1, emitter.look(scenery, 1.0));
        quads.reserve(emitter.particles.len());
        for &Particle { at, velocity, age, pace, size, rotation, turn, frame } in &emitter.particles {
            let age = age - pace * back;
            if age < 0.0 {
                continue;
            }
            let number = if animate { first + age * frames } else { frame } as i32;
            if number != shown {
                (shown, look) = (number, emitter.look(scenery, number as f32));
            }
            let (color, growth) = emitter.life[(age * STEPS as f32) as i32 as usize % STEPS];
            let size = if size == 0.0 { natural } else { size } * growth;
            let [x, y] = [at[0] - velocity[0] * back, at[1] - velocity[1] * back];
            let middle = [origin[0] + x * cos - y * sin, origin[1] + x * sin + y * cos];
            let angle = rotation + turn * age + if align { velocity[1].atan2(velocity[0]) } else { 0.0 };
            let [across, down] = if angle == 0.0 {
                [cos * size, sin * size]
            } else {
                let (own_sin, own_cos) = angle.sin_cos();
                [(own_cos * cos - own_sin * sin) * size, (own_cos * sin + own_sin * cos) * size]
            };
            let [left, top, width, height] = look.rect;
            let at = Placement {
                origin: [middle[0] + left * across - top * down, middle[1] + left * down + top * across],
                x_axis: [width * across, width * down],
                y_axis: [-height * down, height * across],
            };
            if at.touches(screen) {
                quads.push(Quad { at: if look.rotated { turned_back(at) } else { at }, color, ..look.quad });
            }
        }
    }
}

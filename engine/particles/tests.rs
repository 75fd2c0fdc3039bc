//! What scripts cannot see: frames between ticks.

use std::cell::RefCell;

use bytemuck::Zeroable;

use super::{Emitter, Recipe, Row};
use crate::draw::{Crowd, Pose, Scenery};
use crate::world::{Random, Transform};

#[test]
fn a_frame_between_ticks_shows_part_of_the_move() {
    let (mut emitter, mut row) = (Emitter::new(1.0), Row::zeroed());
    row.burst = 1.0;
    emitter.tune(0, &Recipe { lifetime: [8.0; 2], speed: [40.0; 2], ..Recipe::default() });
    emitter.follow(row, Transform::IDENTITY);
    emitter.emit(0.0, 1, &mut Random(0));
    emitter.advance(1.0, 0);
    let (emitter, mut quads) = (RefCell::new(emitter), Vec::new());
    for lag in [1.0, 0.25, 0.0] {
        emitter.borrow_mut().lag = lag;
        emitter.paint(&Pose::IDENTITY, &Scenery { art: None, nearest: false, screen: [100.0; 2] }, &mut quads);
    }
    assert!(quads.iter().map(|quad| quad.at.origin[0]).eq([0.0, 30.0, 40.0]));
}

//! Many quads that are recorded as one command, and worked out only if the frame is composed.

use std::rc::Rc;

use super::stage::Command;
use super::{Art, Pose, Quad, Stage};

/// What a crowd is painted with.
pub struct Scenery<'a> {
    /// Its image, and the index of that picture in the draw list.
    pub art: Option<(Art<'a>, u32)>,
    pub nearest: bool,
    pub screen: [f32; 2],
}

pub trait Crowd {
    /// `pose` leads from the crowd's space to the screen.
    fn paint(&self, pose: &Pose, scenery: &Scenery, quads: &mut Vec<Quad>);
}

impl Stage {
    /// Draws a crowd in the pen's space. It bounds its own size, and does not count towards the frame's limit.
    pub fn crowd(&mut self, crowd: Rc<dyn Crowd>, image: u32, filter: u32) {
        self.crowds.push((crowd, self.pen.pose));
        self.record(Command::Crowd { index: self.crowds.len() - 1, image, nearest: self.display.is_nearest(filter) });
    }
}

//! Immediate drawing: the state that scripts push and pop, and the commands that go through it to the screen.
//!
//! Each method that adds to the frame returns false when the frame is full.

use super::art::{Art, inked, turned_back};
use super::stage::Command;
use super::{Blend, Clip, Color, Depth, LayerId, Layers, MaterialId, Path, Placement, Pose, Quad, Rect, Stage};
use crate::assets::{Frame, Library};
use crate::world::World;

/// How many pushes can be open.
pub const MAX_PUSHES: usize = 1024;

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub depth: Depth,
    pub clip: Option<Clip>,
    pub material: MaterialId,
    /// To the layer's space, and all the way to the screen.
    local: Pose,
    pub pose: Pose,
    alpha: f64,
    blend: Blend,
}

impl Default for Pen {
    fn default() -> Self {
        let (depth, pose) = (Layers::default().get(LayerId::TOP).surface(), Pose::IDENTITY);
        Self { depth, clip: None, material: 0, local: pose, pose, alpha: 1.0, blend: Blend::Alpha }
    }
}

/// A shape's colours.
#[derive(Clone, Copy)]
pub struct Ink {
    pub color: Color,
    /// The width of an outline in `color`; 0 fills the shape with it.
    pub stroke: f64,
    /// What is inside an outline.
    pub fill: Color,
}

/// Which texels to draw, and how.
pub struct Cutting {
    pub image: u32,
    pub frame: f64,
    /// Part of the picture, in place of the frame; all zero for none.
    pub region: [u16; 4],
    pub filter: u32,
}

impl Stage {
    pub fn reset_pen(&mut self) {
        self.pen = Pen::default();
        self.saved_pens.clear();
    }

    pub fn set_layer(&mut self, layer: LayerId) {
        let layer = self.layers.get(layer);
        self.pen.depth = layer.surface();
        self.pen.pose = self.camera().view(&layer).around(&self.pen.local);
    }

    /// Starts afresh in an entity's own space. What follows is sorted with sprites, just over that entity's own.
    pub fn begin_entity(&mut self, world: &World, slot: u32, layer: LayerId) {
        let at = world.world_transform(slot);
        self.begin_at(layer, at.y, world.id(slot), Pose::of(&at), Some(slot));
    }

    /// The same in any space, sorted as an entity with this `y` and `id` is. `slot` is that entity's, if it lives.
    pub fn begin_at(&mut self, layer: LayerId, y: f64, id: f64, local: Pose, slot: Option<u32>) {
        let layer = self.layers.get(layer);
        let (depth, pose) = (layer.depth(y, id), self.camera().view(&layer).around(&local));
        let material = slot.map_or(0, |slot| self.materials.of_entity(slot));
        self.pen = Pen { depth, clip: None, material, local, pose, alpha: 1.0, blend: Blend::Alpha };
        self.saved_pens.clear();
    }

    /// False when too many are open.
    pub fn push(&mut self, pose: &Pose, alpha: f64) -> bool {
        let room = self.saved_pens.len() < MAX_PUSHES;
        if room {
            self.saved_pens.push(self.pen);
            (self.pen.local, self.pen.pose) = (self.pen.local.around(pose), self.pen.pose.around(pose));
            self.fade(alpha);
        }
        room
    }

    /// False when none is open.
    pub fn pop(&mut self) -> bool {
        self.saved_pens.pop().map(|pen| self.pen = pen).is_some()
    }

    pub fn fade(&mut self, alpha: f64) {
        self.pen.alpha *= alpha.clamp(0.0, 1.0);
    }

    pub fn set_blend(&mut self, blend: Blend) {
        self.pen.blend = blend;
    }

    /// Narrows the clip to the upright box around `rect`. One that has no area, or is not finite, hides everything.
    pub fn clip(&mut self, rect: Rect) {
        let new = self.pen.pose.place(rect).bounds();
        let sound = rect[2] > 0.0 && rect[3] > 0.0 && new.iter().all(|edge| edge.is_finite());
        let (new, old) = (if sound { new } else { [0.0; 4] }, self.pen.clip.unwrap_or(new));
        self.pen.clip = Some([new[0].max(old[0]), new[1].max(old[1]), new[2].min(old[2]), new[3].min(old[3])]);
    }

    #[inline]
    fn screen(&self) -> [f32; 2] {
        self.display.size.map(|side| side as f32)
    }

    #[inline]
    fn quad(&mut self, mut quad: Quad, image: u32) -> bool {
        let room = self.spend(1);
        quad.color = quad.color.faded(self.pen.alpha);
        if room && quad.at.touches(self.screen()) {
            self.record(Command::Quad { quad, image });
        }
        room
    }

    #[inline]
    pub fn rect(&mut self, rect: Rect, color: Color) -> bool {
        self.quad(Quad::rect(self.pen.pose.place(rect), color, self.pen.blend), 0)
    }

    /// A rectangle with round corners, which a large radius makes a circle. An outline lies inside the edge.
    pub fn rounded(&mut self, rect: Rect, radius: f64, ink: Ink) -> bool {
        let (Pen { pose, blend, .. }, scale) = (self.pen, self.pen.pose.scale());
        if ink.stroke > 0.0 && !ink.fill.is_clear() {
            // The fill stops short of the edge, where it would tint the outline's smoothed pixels.
            let [x, y, width, height] = rect;
            let inset = (ink.stroke / 2.0).min(1.0 / scale).min(width.abs().min(height.abs()) / 2.0);
            let (across, down) = (inset.copysign(width), inset.copysign(height));
            let at = pose.place([x + across, y + down, width - 2.0 * across, height - 2.0 * down]);
            self.quad(Quad::rounded(at, ((radius - inset) * scale) as f32, 0.0, ink.fill, blend), 0);
        }
        let (radius, stroke) = ((radius * scale) as f32, (ink.stroke * scale) as f32);
        self.quad(Quad::rounded(pose.place(rect), radius, stroke, ink.color, blend), 0)
    }

    /// With `round`, the ends are half circles around the points; without, they are cut square at the points.
    pub fn line(&mut self, from: [f64; 2], to: [f64; 2], width: f64, round: bool, color: Color) -> bool {
        let step = [to[0] - from[0], to[1] - from[1]];
        let length = step[0].hypot(step[1]);
        let along = if length == 0.0 { [width, 0.0] } else { step.map(|n| n / length * width) };
        let (down, beyond) = ([-along[1], along[0]], if round { along } else { [0.0; 2] });
        let corner = [0, 1].map(|i| from[i] - (beyond[i] + down[i]) / 2.0);
        let at = self.pen.pose.carry(corner, [0, 1].map(|i| step[i] + beyond[i]), down);
        self.quad(Quad::rounded(at, if round { f32::MAX } else { 0.0 }, 0.0, color, self.pen.blend), 0)
    }

    /// An outline is centred on the edges. A path with a point that is not finite draws nothing.
    pub fn path(&mut self, points: &[[f64; 2]], closed: bool, ink: Ink) -> bool {
        if !self.spend(points.len().max(1)) {
            return false;
        }
        let (Pen { pose, alpha, blend, .. }, start, screen) = (self.pen, self.points.len(), self.screen());
        self.points.extend(points.iter().map(|&point| pose.point(point).map(|n| n as f32)));
        let (placed, stroke) = (&self.points[start..], (ink.stroke.max(0.0) * pose.scale()) as f32);
        let reaches = |i: usize| {
            placed.iter().any(|point| point[i] + stroke > -1.0)
                && placed.iter().any(|point| point[i] - stroke < screen[i] + 1.0)
        };
        if placed.as_flattened().iter().all(|n| n.is_finite()) && reaches(0) && reaches(1) {
            let inside = (stroke > 0.0 && !ink.fill.is_clear()).then_some((0.0, ink.fill));
            for (stroke, color) in inside.into_iter().chain([(stroke, ink.color)]) {
                let path = Path { stroke, closed, color: color.faded(alpha), blend };
                self.record(Command::Path { path, points: start..self.points.len() });
            }
        }
        true
    }

    /// Stretches an image over `rect`, which is in the space of `pose`.
    pub fn image(&mut self, library: &Library, cutting: &Cutting, pose: &Pose, rect: Rect, tint: Color) -> bool {
        let Some(art) = Art::find(cutting.image, library, &self.grids) else { return true };
        let frame = if cutting.region[2] == 0 { art.frame(cutting.frame) } else { Frame::part(cutting.region) };
        let at = self.pen.pose.around(pose).place(inked(rect, &frame));
        let at = if frame.rotated { turned_back(at) } else { at };
        let nearest = self.display.is_nearest(cutting.filter);
        self.quad(Quad::picture(at, tint, 0, frame.region, nearest, self.pen.blend), cutting.image)
    }

    /// Draws one of `labels`.
    pub fn text(&mut self, label: usize, at: Placement, color: Color) -> bool {
        let [corner, x_axis, y_axis] = [at.origin, at.x_axis, at.y_axis].map(|point| point.map(f64::from));
        let (at, room) = (self.pen.pose.carry(corner, x_axis, y_axis), self.spend(1));
        if room {
            self.record(Command::Text { label, at, color: color.faded(self.pen.alpha), blend: self.pen.blend });
        }
        room
    }
}

//! One frame in the making: what scripts drew, as it is recorded.

use std::ops::Range;
use std::rc::Rc;

use super::canvas::Canvases;
use super::labels::Labels;
use super::material::Materials;
use super::order::Order;
use super::pen::Pen;
use super::{Blend, Camera, Clip, Color, Crowd, Depth, Layers, MaterialId, Path, Placement, Pose, Quad};
use crate::assets::Grid;

/// The most that scripts can draw in one frame. Each point of a path counts as one.
pub const MAX_COMMANDS: usize = 2_000_000;

/// What `moon.game` says about how pictures are shown.
#[derive(Clone, Copy, Default)]
pub struct Display {
    pub size: [u32; 2],
    pub nearest: bool,
    pub integer_scale: bool,
}

impl Display {
    /// `filter` is 0 for the game's own, 1 for smooth and 2 for nearest.
    #[inline]
    pub fn is_nearest(&self, filter: u32) -> bool {
        if filter == 0 { self.nearest } else { filter == 2 }
    }
}

/// All are in the screen's space.
pub(super) enum Command {
    /// `image` is 0 for a quad that shows none.
    Quad {
        quad: Quad,
        image: u32,
    },
    /// An index into `labels`.
    Text {
        label: usize,
        at: Placement,
        color: Color,
        blend: Blend,
    },
    /// A range of `points`.
    Path {
        path: Path,
        points: Range<usize>,
    },
    /// An index into `crowds`.
    Crowd {
        index: usize,
        image: u32,
        nearest: bool,
    },
    /// What comes between this and its `Coat` goes through that one's shader.
    Gather,
    Coat(MaterialId),
}

/// Consecutive commands that are sorted as one.
pub(super) struct Run {
    pub depth: Depth,
    pub clip: Option<Clip>,
    pub material: MaterialId,
    pub commands: Range<usize>,
}

/// A scene, and the runs from `start` up to the next pass. Each pass covers the ones before it.
pub(super) struct Pass {
    pub scene: Option<u8>,
    pub camera: Camera,
    start: usize,
}

/// Recording is cheap, and nothing is shaped or sorted unless a frame is composed: a headless game composes none.
#[derive(Default)]
pub struct Stage {
    pub display: Display,
    pub layers: Layers,
    pub grids: Vec<Grid>,
    pub labels: Labels,
    pub materials: Materials,
    pub canvases: Canvases,
    /// Seconds, as shaders see them.
    pub time: f32,
    pub(super) pen: Pen,
    pub(super) saved_pens: Vec<Pen>,
    pub(super) points: Vec<[f32; 2]>,
    pub(super) crowds: Vec<(Rc<dyn Crowd>, Pose)>,
    /// Counts what was off the screen too, so that the limit does not depend on the camera.
    spent: usize,
    pub(super) passes: Vec<Pass>,
    pub(super) runs: Vec<Run>,
    pub(super) commands: Vec<Command>,
    pub(super) orders: Vec<Order>,
    /// The frame that is set aside while a canvas is drawn into.
    pub(super) outer: Option<Box<Stage>>,
}

impl Stage {
    pub fn begin(&mut self) {
        while self.outer.is_some() {
            self.end_aside();
        }
        self.materials.clear();
        self.passes.clear();
        self.runs.clear();
        self.commands.clear();
        self.points.clear();
        self.crowds.clear();
        self.labels.clear();
        self.spent = 0;
    }

    pub fn begin_pass(&mut self, scene: Option<u8>) {
        self.passes.push(Pass { scene, camera: Camera::STILL, start: self.runs.len() });
        self.reset_pen();
    }

    /// Call before the pass draws anything.
    pub fn set_camera(&mut self, camera: Camera) {
        if let Some(pass) = self.passes.last_mut() {
            pass.camera = camera;
        }
    }

    pub(super) fn camera(&self) -> Camera {
        self.passes.last().map_or(Camera::STILL, |pass| pass.camera)
    }

    /// False when the frame is full.
    #[inline]
    pub(super) fn spend(&mut self, commands: usize) -> bool {
        self.spent = self.spent.saturating_add(commands);
        self.spent <= MAX_COMMANDS
    }

    #[inline]
    pub(super) fn record(&mut self, command: Command) {
        let (Pen { depth, clip, material, .. }, index) = (self.pen, self.commands.len());
        let start = self.passes.last().map_or(0, |pass| pass.start);
        match self.runs[start..].last_mut() {
            Some(run)
                if run.depth == depth && run.clip == clip && run.material == material && run.commands.end == index =>
            {
                run.commands.end += 1
            }
            _ => self.runs.push(Run { depth, clip, material, commands: index..index + 1 }),
        }
        self.commands.push(command);
    }

    /// Records a command that takes nothing from the pen.
    pub(super) fn record_alone(&mut self, depth: Depth, command: Command) {
        self.runs.push(Run { depth, clip: None, material: 0, commands: self.commands.len()..self.commands.len() + 1 });
        self.commands.push(command);
    }

    pub(super) fn runs_of(&self, pass: usize) -> Range<usize> {
        self.passes[pass].start..self.passes.get(pass + 1).map_or(self.runs.len(), |next| next.start)
    }

    /// Sets the frame aside, and starts one of another size that shows no scene, until [`Self::end_aside`].
    pub fn begin_aside(&mut self, size: [u32; 2]) {
        let fresh = Self { display: Display { size, ..self.display }, time: self.time, ..Self::default() };
        let mut outer = std::mem::replace(self, fresh);
        self.take_lasting(&mut outer);
        self.outer = Some(Box::new(outer));
        self.begin_pass(None);
    }

    pub fn end_aside(&mut self) {
        if let Some(mut outer) = self.outer.take() {
            outer.take_lasting(self);
            *self = *outer;
        }
    }

    /// Takes what outlasts a frame.
    fn take_lasting(&mut self, from: &mut Self) {
        std::mem::swap(&mut self.layers, &mut from.layers);
        std::mem::swap(&mut self.grids, &mut from.grids);
        std::mem::swap(&mut self.canvases, &mut from.canvases);
    }
}

//! One frame in the making: what scripts drew, merged by layer with the sprites of each visible scene.

use std::ops::Range;
use std::rc::Rc;

use super::labels::Labels;
use super::order::Order;
use super::pen::Pen;
use super::sprites::{Gallery, Sprites};
use super::{Blend, Camera, Clip, Color, Crowd, Depth, DrawList, Layers, Path, Placement, Pose, Quad, Scenery};
use crate::assets::{Grid, Library};
use crate::text::Typesetter;
use crate::world::World;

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
    Quad { quad: Quad, image: u32 },
    /// An index into `labels`.
    Text { label: usize, at: Placement, color: Color, blend: Blend },
    /// A range of `points`.
    Path { path: Path, points: Range<usize> },
    /// An index into `crowds`.
    Crowd { index: usize, image: u32, nearest: bool },
}

/// Consecutive commands that are sorted as one.
struct Run {
    depth: Depth,
    clip: Option<Clip>,
    commands: Range<usize>,
}

/// A scene, and the runs from `start` up to the next pass. Each pass covers the ones before it.
struct Pass {
    scene: Option<u8>,
    camera: Camera,
    start: usize,
}

/// Recording is cheap, and nothing is shaped or sorted unless a frame is composed: a headless game composes none.
#[derive(Default)]
pub struct Stage {
    pub display: Display,
    pub layers: Layers,
    pub grids: Vec<Grid>,
    pub labels: Labels,
    pub(super) pen: Pen,
    pub(super) saved_pens: Vec<Pen>,
    pub(super) points: Vec<[f32; 2]>,
    pub(super) crowds: Vec<(Rc<dyn Crowd>, Pose)>,
    /// Counts what was off the screen too, so that the limit does not depend on the camera.
    spent: usize,
    passes: Vec<Pass>,
    runs: Vec<Run>,
    commands: Vec<Command>,
    orders: Vec<Order>,
}

impl Stage {
    pub fn begin(&mut self) {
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
        let (Pen { depth, clip, .. }, index) = (self.pen, self.commands.len());
        let start = self.passes.last().map_or(0, |pass| pass.start);
        match self.runs[start..].last_mut() {
            Some(run) if run.depth == depth && run.clip == clip && run.commands.end == index => run.commands.end += 1,
            _ => self.runs.push(Run { depth, clip, commands: index..index + 1 }),
        }
        self.commands.push(command);
    }

    /// Within a layer, entities come first, by y if it is sorted so and then by age; then other commands, as given.
    pub fn compose(&mut self, world: &World, library: &Library, typesetter: &mut Typesetter, list: &mut DrawList) {
        list.integer_scale = self.display.integer_scale;
        if !self.try_compose(world, library, typesetter, list) {
            self.orders.iter_mut().for_each(|order| order.wary = true);
            list.begin(list.size, list.background);
            self.try_compose(world, library, typesetter, list);
        }
    }

    /// False if an order turned out to be stale.
    fn try_compose(
        &mut self,
        world: &World,
        library: &Library,
        typesetter: &mut Typesetter,
        list: &mut DrawList,
    ) -> bool {
        let (mut gallery, mut sound) = (Gallery::new(library, &self.grids, self.display), true);
        self.orders.resize_with(self.passes.len(), Order::default);
        for (index, (pass, order)) in self.passes.iter().zip(&mut self.orders).enumerate() {
            match pass.scene {
                Some(scene) => order.update(world, scene, &self.layers),
                None => *order = Order::default(),
            }
            let sprites = Sprites { world, layers: &self.layers, camera: pass.camera };
            let end = self.passes.get(index + 1).map_or(self.runs.len(), |next| next.start);
            let runs = &mut self.runs[pass.start..end];
            runs.sort_by_key(|run| run.depth);
            let mut drawn = 0;
            for run in runs {
                let under = order.count_under(run.depth);
                if under > drawn {
                    list.set_clip(None);
                    sound &= sprites.draw(&order.slots[drawn..under], &mut gallery, list);
                    drawn = under;
                }
                list.set_clip(run.clip);
                for command in &self.commands[run.commands.clone()] {
                    match *command {
                        Command::Quad { mut quad, image } => {
                            if let Some(&(_, picture)) = gallery.art(image, list) {
                                quad.paint = quad.paint.showing(picture);
                            }
                            list.push(quad);
                        }
                        Command::Text { label, at, color, blend } => {
                            list.blend = blend;
                            self.labels.draw(label, at, color, (library, typesetter), list);
                            list.blend = Blend::Alpha;
                        }
                        Command::Path { path, ref points } => list.path(path, &self.points[points.clone()]),
                        Command::Crowd { index, image, nearest } => {
                            let (art, screen) = (gallery.art(image, list).copied(), list.size.map(|side| side as f32));
                            let ((crowd, pose), mut quads) = (&self.crowds[index], list.lend_quads());
                            crowd.paint(pose, &Scenery { art, nearest, screen }, &mut quads);
                            list.return_quads(quads);
                        }
                    }
                }
            }
            list.set_clip(None);
            sound &= sprites.draw(&order.slots[drawn..], &mut gallery, list);
        }
        sound
    }
}

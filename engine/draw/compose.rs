//! Merges what scripts drew with the sprites of each visible scene, into a draw list.

use super::list::Bookmark;
use super::order::Order;
use super::sprites::{Gallery, Sprites};
use super::stage::Command;
use super::{Blend, Color, DrawList, LayerId, MaterialId, Placement, Scenery, Stage};
use crate::assets::Library;
use crate::text::Typesetter;
use crate::world::World;

impl Stage {
    /// Within a layer, entities come first, by y if it is sorted so and then by age; then other commands, as given.
    pub fn compose(&mut self, world: &World, library: &Library, typesetter: &mut Typesetter, list: &mut DrawList) {
        (list.integer_scale, list.time) = (self.display.integer_scale, self.time);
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
        self.orders.resize_with(self.passes.len(), Order::default);
        for index in 0..self.passes.len() {
            match self.passes[index].scene {
                Some(scene) => self.orders[index].update(world, scene, &self.layers),
                None => self.orders[index] = Order::default(),
            }
            let runs = self.runs_of(index);
            self.runs[runs].sort_by_key(|run| run.depth);
        }
        let (gallery, start) = (Gallery::new(library, &self.grids, self.display), list.bookmark());
        let mut composer =
            Composer { stage: self, library, typesetter, gallery, list, gathering: Vec::new(), material: 0 };
        let sound = (0..self.passes.len()).fold(true, |sound, index| composer.pass(world, index) & sound);
        for &material in &self.materials.of_screen {
            // The background goes through the shader too. A canvas's may be see-through, and must then not show twice.
            let background = match self.outer {
                Some(_) => std::mem::replace(&mut composer.list.background, Color(0)),
                None => Color(composer.list.background.0 | 0xff),
            };
            composer.coat(start, material, background);
        }
        composer.use_material(0);
        sound
    }
}

struct Composer<'a> {
    stage: &'a Stage,
    library: &'a Library,
    typesetter: &'a mut Typesetter,
    gallery: Gallery<'a>,
    list: &'a mut DrawList,
    /// Where each layer that is on its way to a shader began.
    gathering: Vec<Bookmark>,
    material: MaterialId,
}

impl Composer<'_> {
    fn pass(&mut self, world: &World, index: usize) -> bool {
        let (stage, order) = (self.stage, &self.stage.orders[index]);
        let sprites = Sprites { world, layers: &stage.layers, camera: stage.passes[index].camera };
        let (mut drawn, mut sound) = (0, true);
        for run in &stage.runs[stage.runs_of(index)] {
            let under = order.count_under(run.depth);
            if under > drawn {
                sound &= self.sprites(&sprites, &order.slots[drawn..under]);
                drawn = under;
            }
            self.list.set_clip(run.clip);
            self.use_material(run.material);
            stage.commands[run.commands.clone()].iter().for_each(|command| self.command(command));
        }
        self.sprites(&sprites, &order.slots[drawn..]) & sound
    }

    fn sprites(&mut self, sprites: &Sprites, slots: &[(u32, LayerId)]) -> bool {
        self.list.set_clip(None);
        let materials = &self.stage.materials;
        if materials.of_entities.is_empty() {
            self.use_material(0);
            return sprites.draw(slots, &mut self.gallery, self.list);
        }
        slots.chunk_by(|a, b| materials.of_entity(a.0) == materials.of_entity(b.0)).all(|alike| {
            self.use_material(materials.of_entity(alike[0].0));
            sprites.draw(alike, &mut self.gallery, self.list)
        })
    }

    fn use_material(&mut self, id: MaterialId) {
        if std::mem::replace(&mut self.material, id) != id {
            self.list.set_material(self.stage.material(id, self.library));
        }
    }

    /// Replaces all that came after `start` with a picture of it, drawn through a shader.
    fn coat(&mut self, start: Bookmark, material: MaterialId, background: Color) {
        self.use_material(0);
        let picture = self.list.gather(start, background, self.stage.outer.is_none());
        let [width, height] = self.list.size.map(|side| side as f32);
        self.use_material(material);
        self.list.image(&picture, Placement::rect(0.0, 0.0, width, height), Color::WHITE);
        self.use_material(0);
    }

    #[inline]
    fn command(&mut self, command: &Command) {
        let (stage, list) = (self.stage, &mut *self.list);
        match *command {
            Command::Quad { mut quad, image } => {
                if let Some(&(_, picture)) = self.gallery.art(image, list) {
                    quad.paint = quad.paint.showing(picture);
                }
                list.push(quad);
            }
            Command::Text { label, at, color, blend } => {
                list.blend = blend;
                stage.labels.draw(label, at, color, self.typesetter, list);
                list.blend = Blend::Alpha;
            }
            Command::Path { path, ref points } => list.path(path, &stage.points[points.clone()]),
            Command::Crowd { index, image, nearest } => {
                let (art, screen) = (self.gallery.art(image, list).copied(), list.size.map(|side| side as f32));
                let ((crowd, pose), mut quads) = (&stage.crowds[index], list.lend_quads());
                crowd.paint(pose, &Scenery { art, nearest, screen }, &mut quads);
                list.return_quads(quads);
            }
            Command::Gather => self.gathering.push(list.bookmark()),
            Command::Coat(material) => {
                if let Some(start) = self.gathering.pop() {
                    self.coat(start, material, Color(0));
                }
            }
        }
    }
}

//! One frame in the making: what scripts drew, merged by layer with the sprites of each visible scene.

use super::labels::Labels;
use super::sprites::{Order, draw_sprite};
use super::{Color, DrawList, Placement};
use crate::assets::{Library, Picture};
use crate::text::Typesetter;
use crate::world::World;

/// The most that scripts can draw in one frame.
pub const MAX_COMMANDS: usize = 2_000_000;

enum Item {
    /// `image` is 0 for a plain rectangle.
    Quad { image: u32, at: Placement },
    /// An index into `labels`.
    Text { label: usize, at: Placement },
}

struct Command {
    layer: f64,
    color: Color,
    item: Item,
}

/// A scene, and the commands from `start` up to the next pass. Each pass covers the ones before it.
struct Pass {
    scene: Option<u8>,
    start: usize,
}

/// Recording is cheap, and nothing is shaped or sorted unless a frame is composed: a headless game composes none.
#[derive(Default)]
pub struct Stage {
    /// The layer of what is drawn next.
    pub layer: f64,
    passes: Vec<Pass>,
    commands: Vec<Command>,
    pub labels: Labels,
    orders: Vec<Order>,
}

impl Stage {
    pub fn begin(&mut self) {
        self.passes.clear();
        self.commands.clear();
        self.labels.clear();
    }

    pub fn begin_pass(&mut self, scene: Option<u8>) {
        self.passes.push(Pass { scene, start: self.commands.len() });
    }

    /// False when the frame is full.
    #[inline]
    pub fn quad(&mut self, image: u32, at: Placement, color: Color) -> bool {
        self.push(Item::Quad { image, at }, color)
    }

    /// Draws one of `labels`. False when the frame is full.
    pub fn text(&mut self, label: usize, at: Placement, color: Color) -> bool {
        self.push(Item::Text { label, at }, color)
    }

    #[inline]
    fn push(&mut self, item: Item, color: Color) -> bool {
        let room = self.commands.len() < MAX_COMMANDS;
        if room {
            self.commands.push(Command { layer: self.layer, color, item });
        }
        room
    }

    /// Within a layer, sprites come first, oldest lowest, and then commands in the order given.
    pub fn compose(&mut self, world: &World, library: &Library, typesetter: &mut Typesetter, list: &mut DrawList) {
        self.orders.resize_with(self.passes.len(), Order::default);
        for (index, (pass, order)) in self.passes.iter().zip(&mut self.orders).enumerate() {
            let end = self.passes.get(index + 1).map_or(self.commands.len(), |next| next.start);
            let commands = &mut self.commands[pass.start..end];
            commands.sort_by(|a, b| a.layer.total_cmp(&b.layer));
            let mut sprites = pass.scene.map_or(&[][..], |scene| order.update(world, scene)).iter().peekable();
            for command in commands {
                while let Some(sprite) = sprites.next_if(|sprite| sprite.layer <= command.layer) {
                    draw_sprite(world, library, sprite.slot, list);
                }
                match command.item {
                    Item::Quad { image, at } => match library.get::<Picture>(image) {
                        Some(picture) => list.image(picture, at, command.color),
                        None => list.rect(at, command.color),
                    },
                    Item::Text { label, at } => self.labels.draw(label, at, command.color, (library, typesetter), list),
                }
            }
            sprites.for_each(|sprite| draw_sprite(world, library, sprite.slot, list));
        }
    }
}

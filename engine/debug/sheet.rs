//! What the overlay draws. It is kept apart from the game's frame, so that the game's shaders and limits leave it alone.

use std::mem::swap;

use crate::assets::Library;
use crate::draw::{DrawList, Stage};
use crate::text::Typesetter;
use crate::world::World;

#[derive(Default)]
pub struct Sheet {
    /// The overlay's; or the game's, while the overlay is drawn.
    aside: Box<Stage>,
    drawing: bool,
    shown: bool,
}

impl Sheet {
    /// Until [`Self::end`], `stage` is an empty one with the game's layers and pictures.
    pub fn begin(&mut self, stage: &mut Stage) {
        self.end(stage);
        self.exchange(stage);
        stage.begin();
        (self.drawing, self.shown) = (true, true);
    }

    pub fn end(&mut self, stage: &mut Stage) {
        if std::mem::take(&mut self.drawing) {
            self.exchange(stage);
        }
    }

    pub fn hide(&mut self) {
        self.shown = false;
    }

    /// Adds the overlay to a list that holds the frame of `stage`.
    pub fn compose(
        &mut self,
        stage: &mut Stage,
        world: &World,
        (library, typesetter): (&Library, &mut Typesetter),
        list: &mut DrawList,
    ) {
        if self.shown && !self.drawing {
            self.exchange(stage);
            stage.compose(world, library, typesetter, list);
            self.exchange(stage);
        }
    }

    fn exchange(&mut self, stage: &mut Stage) {
        let aside = &mut *self.aside;
        swap(stage, aside);
        (stage.display, stage.time) = (aside.display, aside.time);
        swap(&mut stage.layers, &mut aside.layers);
        swap(&mut stage.grids, &mut aside.grids);
        swap(&mut stage.canvases, &mut aside.canvases);
    }
}

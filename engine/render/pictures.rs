//! Keeps a copy of each picture in the atlas for as long as the game holds the original.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use super::atlas::{Atlas, Slot, Source};
use super::drawings::Drawings;
use super::gpu::Gpu;
use crate::assets::Picture;

#[derive(Default)]
pub struct Pictures {
    by_serial: HashMap<u64, (Weak<Picture>, Slot)>,
    pub drawings: Drawings,
}

impl Pictures {
    /// Frees the copies of dropped pictures.
    pub fn begin_frame(&mut self, atlas: &mut Atlas) {
        for (_, (_, slot)) in self.by_serial.extract_if(|_, (original, _)| original.strong_count() == 0) {
            atlas.remove(slot);
        }
    }

    /// Says where a picture is, uploading it if it is new. One that is drawn must have been painted.
    pub fn source(&mut self, gpu: &Gpu, atlas: &mut Atlas, picture: &Arc<Picture>) -> Source {
        if picture.drawing.is_some() {
            return self.drawings.source(picture).unwrap_or(Source::PLAIN);
        }
        let upload = || (Arc::downgrade(picture), atlas.insert(gpu, picture));
        self.by_serial.entry(picture.serial).or_insert_with(upload).1.source
    }
}

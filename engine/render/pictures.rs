//! Keeps a copy of each picture in the atlas for as long as the game holds the original.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use super::atlas::{Atlas, Slot, Source};
use super::gpu::Gpu;
use crate::assets::Picture;

#[derive(Default)]
pub struct Pictures {
    by_serial: HashMap<u64, (Weak<Picture>, Slot)>,
    sources: Vec<Source>,
}

impl Pictures {
    /// Frees the copies of dropped pictures, uploads the new ones among `wanted`, and says where each of those is.
    pub fn begin_frame(&mut self, gpu: &Gpu, atlas: &mut Atlas, wanted: &[Arc<Picture>]) -> &[Source] {
        for (_, (_, slot)) in self.by_serial.extract_if(|_, (original, _)| original.strong_count() == 0) {
            atlas.remove(slot);
        }
        self.sources.clear();
        for picture in wanted {
            let upload = || (Arc::downgrade(picture), atlas.insert(gpu, picture));
            let (_, slot) = self.by_serial.entry(picture.serial).or_insert_with(upload);
            self.sources.push(slot.source);
        }
        &self.sources
    }
}

//! The textures of pictures that are drawn: canvases, and layers on their way to a shader.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Weak};

use super::atlas::{Atlas, Slot, Source};
use super::gpu::Gpu;
use crate::assets::Picture;
use crate::draw::{DrawList, Drawing, Identity, Strokes};

struct Held {
    slot: Slot,
    picture: Weak<Picture>,
    /// Set while this is the latest picture of its canvas to have been painted, which later ones build on.
    canvas: Option<Weak<Identity>>,
}

/// One picture to paint. Its strokes may have been forgotten, and it is then clear.
pub type Job = (Arc<Picture>, Option<Arc<Strokes>>);

#[derive(Default)]
pub struct Drawings {
    by_serial: BTreeMap<u64, Held>,
    /// How many more times this frame reads each picture.
    uses: HashMap<u64, usize>,
    /// Textures to use again, and whether each was in use in the last frame.
    spare: Vec<(Slot, bool)>,
}

impl Drawings {
    pub fn source(&self, picture: &Picture) -> Option<Source> {
        self.by_serial.get(&picture.serial).map(|held| held.slot.source)
    }

    /// Frees what is no longer wanted, and gives what must be painted before `list`, in order.
    pub fn begin_frame(&mut self, atlas: &mut Atlas, list: &DrawList) -> Vec<Job> {
        self.spare.extract_if(.., |(_, recent)| !std::mem::take(recent)).for_each(|(slot, _)| atlas.remove(slot));
        self.uses.clear();
        let (mut jobs, mut wanted) = (Vec::new(), Vec::new());
        wanted.extend(list.pictures().iter().filter(|picture| picture.drawing.is_some()).cloned());
        while let Some(picture) = wanted.pop() {
            let Some(drawing) = Drawing::of(&picture) else { continue };
            let uses = self.uses.entry(picture.serial).or_default();
            *uses += 1;
            if *uses == 1 && !self.by_serial.contains_key(&picture.serial) {
                let strokes = drawing.strokes();
                wanted.extend(strokes.iter().flat_map(|strokes| strokes.inputs()).cloned());
                jobs.push((picture, strokes));
            }
        }
        let is_stale = |serial: &u64, held: &mut Held| {
            let lives = held.picture.strong_count() > 0 && held.canvas.as_ref().is_some_and(|of| of.strong_count() > 0);
            !lives && !self.uses.contains_key(serial)
        };
        self.spare.extend(self.by_serial.extract_if(.., is_stale).map(|(_, held)| (held.slot, true)));
        // A picture is made after all that it needs.
        jobs.sort_by_key(|(picture, _)| picture.serial);
        jobs
    }

    /// A texture for a job, holding anything.
    pub fn texture(&mut self, gpu: &Gpu, atlas: &mut Atlas, size: [u32; 2], format: wgpu::TextureFormat) -> Slot {
        let fits = |(slot, _): &(Slot, bool)| slot.source.region[2..] == size.map(|side| side as u16);
        match self.spare.iter().position(fits) {
            Some(index) => self.spare.swap_remove(index).0,
            None => atlas.add_target(gpu, size, format),
        }
    }

    /// Takes a job's result, and lets go of the pictures that only it still needed.
    pub fn finish(&mut self, (picture, strokes): &Job, slot: Slot) {
        let mut canvas = Drawing::of(picture).and_then(|drawing| drawing.canvas.clone());
        let same = |held: &Held| held.canvas.as_ref().zip(canvas.as_ref()).is_some_and(|(a, b)| a.ptr_eq(b));
        match self.by_serial.iter_mut().find(|(_, held)| same(held)) {
            Some((&serial, _)) if serial > picture.serial => canvas = None,
            Some((_, older)) => older.canvas = None,
            None => {}
        }
        self.by_serial.insert(picture.serial, Held { slot, picture: Arc::downgrade(picture), canvas });
        for input in strokes.iter().flat_map(|strokes| strokes.inputs()) {
            self.uses.entry(input.serial).and_modify(|uses| *uses -= 1);
        }
        let is_done =
            |serial: &u64, held: &mut Held| held.canvas.is_none() && self.uses.get(serial).is_none_or(|&n| n == 0);
        self.spare.extend(self.by_serial.extract_if(.., is_done).map(|(_, held)| (held.slot, true)));
    }
}

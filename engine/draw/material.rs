//! Shaders with values for their uniforms, and what they are applied to.

use std::ops::Range;
use std::sync::Arc;

use super::stage::Command;
use super::{Art, Depth, LayerId, Stage};
use crate::assets::{Library, Picture};
use crate::shader::{Kind, MAX_IMAGES, Shader};

/// The most that one frame has. Equal ones in a row count once.
pub const MAX_MATERIALS: usize = 16_384;
/// The most layer and screen shaders in one frame. Each needs a texture as large as the window.
pub const MAX_COATS: usize = 32;

/// An index into a frame's materials, from 1. 0 is no shader.
pub type MaterialId = u32;

/// An image that is the value of a uniform.
#[derive(Clone)]
pub struct Swatch {
    /// Of the uniform, in words.
    pub offset: usize,
    pub picture: Arc<Picture>,
    /// All zero for the whole picture.
    pub region: [u16; 4],
}

/// A material as a draw list holds it.
pub struct Material {
    pub shader: Arc<Shader>,
    pub words: Vec<u32>,
    pub images: Vec<Swatch>,
}

/// A frame's materials, as they are recorded. An image is its id, in the first word of its uniform.
#[derive(Default)]
pub struct Materials {
    entries: Vec<(Arc<Shader>, Range<usize>)>,
    words: Vec<u32>,
    /// The one being filled in, whose words are the last.
    open: Option<Arc<Shader>>,
    /// By slot; empty if no entity has one.
    pub(super) of_entities: Vec<MaterialId>,
    pub(super) of_screen: Vec<MaterialId>,
    coats: usize,
}

impl Materials {
    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.words.clear();
        self.of_entities.clear();
        self.of_screen.clear();
        (self.open, self.coats) = (None, 0);
    }

    fn closed_words(&self) -> usize {
        self.entries.last().map_or(0, |(_, words)| words.end)
    }

    /// Starts one, with every uniform at its default.
    pub fn begin(&mut self, shader: &Arc<Shader>) {
        self.words.truncate(self.closed_words());
        self.words.extend(&shader.defaults);
        self.open = Some(Arc::clone(shader));
    }

    pub fn set(&mut self, uniform: usize, element: usize, numbers: [f64; 4]) {
        let start = self.closed_words();
        match self.open.as_ref().and_then(|shader| shader.uniforms.get(uniform)) {
            Some(image) if image.kind == Kind::Image => self.words[start + image.offset] = numbers[0] as u32,
            Some(uniform) => uniform.write(&mut self.words[start..], element, &numbers),
            None => {}
        }
    }

    /// `None` when the frame has too many.
    pub fn end(&mut self) -> Option<MaterialId> {
        let (shader, new) = (self.open.take()?, self.closed_words()..self.words.len());
        let same = |(last, words): &(Arc<Shader>, Range<usize>)| {
            Arc::ptr_eq(last, &shader) && self.words[words.clone()] == self.words[new.clone()]
        };
        if !self.entries.last().is_some_and(same) {
            if self.entries.len() == MAX_MATERIALS {
                return None;
            }
            self.entries.push((shader, new));
        }
        Some(self.entries.len() as MaterialId)
    }

    pub fn give(&mut self, slot: u32, material: MaterialId) {
        self.of_entities.resize(self.of_entities.len().max(slot as usize + 1), 0);
        self.of_entities[slot as usize] = material;
    }

    #[inline]
    pub(super) fn of_entity(&self, slot: u32) -> MaterialId {
        self.of_entities.get(slot as usize).copied().unwrap_or(0)
    }
}

impl Stage {
    pub fn set_material(&mut self, material: MaterialId) {
        self.pen.material = material;
    }

    /// Sends a layer of this pass, or with `None` the whole frame, through a shader. False when there are too many.
    pub fn coat(&mut self, layer: Option<LayerId>, material: MaterialId) -> bool {
        self.materials.coats += 1;
        let room = self.materials.coats <= MAX_COATS;
        match layer.map(|layer| self.layers.get(layer).surface()) {
            _ if !room => {}
            None => self.materials.of_screen.push(material),
            Some(surface) => {
                self.record_alone(Depth::under(surface), Command::Gather);
                self.record_alone(Depth::over(surface), Command::Coat(material));
            }
        }
        room
    }

    /// The material, with its images found.
    pub(super) fn material(&self, id: MaterialId, library: &Library) -> Option<Material> {
        let (shader, words) = self.materials.entries.get(id.checked_sub(1)? as usize)?;
        let (mut words, mut images) = (self.materials.words[words.clone()].to_vec(), Vec::new());
        for uniform in shader.uniforms.iter().filter(|uniform| uniform.kind == Kind::Image).take(MAX_IMAGES) {
            let (offset, image) = (uniform.offset, std::mem::take(&mut words[uniform.offset]));
            words[offset + 5] = self.display.nearest.into();
            if let Some(art) = Art::find(image, library, &self.grids) {
                images.push(Swatch { offset, picture: Arc::clone(art.picture), region: art.frame(1.0).region });
            }
        }
        Some(Material { shader: Arc::clone(shader), words, images })
    }
}

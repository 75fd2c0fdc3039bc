//! Streams a frame's quads to the GPU and groups them into as few draw calls as their order allows.

use std::ops::Range;

use super::atlas::{Atlas, Source};
use super::gpu::Gpu;
use super::materials::Materials;
use super::pipeline::{Instance, Pipeline, Variant};
use crate::draw::{Blend, Color, Paint, Placement, Quad};

/// Quads per vertex buffer: few enough to stay in the CPU's cache until uploaded, and far below any size limit.
const CHUNK: usize = 8192;

/// Left, top, width and height in the target, in pixels.
pub type Scissor = [u32; 4];

/// One draw call.
#[derive(Clone)]
struct Batch {
    buffer: usize,
    instances: Range<u32>,
    /// That of [`Source::PLAIN`] until a textured quad joins.
    page: u32,
    variant: Variant,
    scissor: Scissor,
    material: Option<u32>,
}

pub struct Batches {
    /// How what [`Self::push`] adds is blended.
    pub blend: Blend,
    buffers: Vec<wgpu::Buffer>,
    /// The quads for the next buffer.
    pending: Vec<Instance>,
    closed: Vec<Batch>,
    open: Batch,
    /// The most buffers that one of this frame's lists has filled.
    peak: usize,
}

impl Batches {
    pub fn new() -> Self {
        let open = Batch {
            buffer: 0,
            instances: 0..0,
            page: Source::PLAIN.page,
            variant: Variant::SIMPLE,
            scissor: [0; 4],
            material: None,
        };
        Self {
            blend: Blend::Alpha,
            buffers: Vec::new(),
            pending: Vec::with_capacity(CHUNK),
            closed: Vec::new(),
            open,
            peak: 0,
        }
    }

    pub fn begin_frame(&mut self) {
        self.buffers.truncate(2 * std::mem::take(&mut self.peak));
    }

    pub fn begin_list(&mut self, scissor: Scissor) {
        self.open.material = None;
        (self.open.buffer, self.open.scissor, self.blend) = (0, scissor, Blend::Alpha);
        self.closed.clear();
    }

    pub fn set_scissor(&mut self, scissor: Scissor) {
        if scissor != self.open.scissor {
            self.close(self.pending.len());
            self.open.scissor = scissor;
        }
    }

    pub fn set_material(&mut self, material: Option<u32>) {
        self.close(self.pending.len());
        self.open.material = material;
    }

    #[inline(always)]
    pub fn push(&mut self, gpu: &Gpu, at: Placement, color: Color, source: Source) {
        let quad = if source.page == Source::PLAIN.page {
            Quad::rect(at, color, self.blend)
        } else {
            Quad::picture(at, color, 0, [0; 4], source.is_nearest(), self.blend)
        };
        self.admit(quad.paint, source.page, self.pending.len());
        let detail = quad.paint.picture().map_or(quad.detail, |_| source.part(quad.detail).region);
        self.pending.push(Instance::new(&quad, detail));
        if self.pending.len() == CHUNK {
            self.upload(gpu);
        }
    }

    /// `sources` says where each of the quads' pictures is.
    #[inline]
    pub fn extend(&mut self, gpu: &Gpu, mut quads: &[Quad], sources: &[Source]) {
        while let Some(first) = quads.first() {
            let source = first.paint.picture().and_then(|picture| sources.get(picture)).copied();
            self.admit(first.paint, source.unwrap_or(Source::PLAIN).page, self.pending.len());
            let fitting = &quads[..quads.len().min(CHUNK - self.pending.len())];
            quads = &quads[add_alike(&mut self.pending, fitting, source)..];
            if self.pending.len() == CHUNK {
                self.upload(gpu);
            }
        }
    }

    /// Ends the list, drawing all that was pushed.
    pub fn draw(
        &mut self,
        gpu: &Gpu,
        pass: &mut wgpu::RenderPass,
        atlas: &Atlas,
        pipeline: &mut Pipeline,
        materials: &mut Materials,
    ) {
        if !self.pending.is_empty() {
            self.upload(gpu);
        }
        let mut last: Option<&Batch> = None;
        for batch in &self.closed {
            if last.is_none_or(|last| last.buffer != batch.buffer) {
                pass.set_vertex_buffer(0, self.buffers[batch.buffer].slice(..));
            }
            if last.is_none_or(|last| last.scissor != batch.scissor) {
                let [x, y, width, height] = batch.scissor;
                pass.set_scissor_rect(x, y, width, height);
            }
            let shaded = |material| materials.bind(gpu, pass, atlas, pipeline.format, (material, batch.variant.blend));
            if !batch.material.is_some_and(shaded) {
                pass.set_pipeline(pipeline.variant(gpu, batch.variant));
            }
            pass.set_bind_group(1, atlas.bind_group(batch.page), &[]);
            pass.draw(0..4, batch.instances.clone());
            last = Some(batch);
        }
    }

    /// Readies the open batch for the quad at `index`, closing it first if the two cannot be drawn together.
    #[inline]
    fn admit(&mut self, paint: Paint, page: u32, index: usize) {
        let (variant, plain) = (Variant::of(paint), Source::PLAIN.page);
        if variant.blend != self.open.variant.blend || page != self.open.page && page.max(self.open.page) != plain {
            self.close(index);
            self.open.variant = variant;
        }
        self.open.variant.simple &= variant.simple;
        self.open.page = self.open.page.min(page);
    }

    #[cold]
    fn close(&mut self, end: usize) {
        let (open, end) = (&mut self.open, end as u32);
        open.instances.end = end;
        if !open.instances.is_empty() && !open.scissor[2..].contains(&0) {
            self.closed.push(open.clone());
        }
        (open.instances, open.page, open.variant) = (end..end, Source::PLAIN.page, Variant::SIMPLE);
    }

    #[cold]
    fn upload(&mut self, gpu: &Gpu) {
        self.close(self.pending.len());
        if self.open.buffer == self.buffers.len() {
            self.buffers.push(gpu.buffer(CHUNK * size_of::<Instance>(), wgpu::BufferUsages::VERTEX));
        }
        gpu.queue.write_buffer(&self.buffers[self.open.buffer], 0, bytemuck::cast_slice(&self.pending));
        self.open.buffer += 1;
        self.peak = self.peak.max(self.open.buffer);
        self.open.instances = 0..0;
        self.pending.clear();
    }

    #[cfg(test)]
    pub fn draw_calls(&self) -> usize {
        self.closed.len()
    }
}

/// Adds as many quads as have the first one's paint, and counts them.
#[inline]
fn add_alike(pending: &mut Vec<Instance>, quads: &[Quad], source: Option<Source>) -> usize {
    // Nothing can alias a local vector, which keeps its length in a register.
    let (mut instances, paint) = (std::mem::take(pending), quads[0].paint);
    let start = instances.len();
    for quad in quads {
        if quad.paint != paint || instances.len() == instances.capacity() {
            break;
        }
        instances.push(Instance::new(quad, source.map_or(quad.detail, |source| source.part(quad.detail).region)));
    }
    *pending = instances;
    pending.len() - start
}

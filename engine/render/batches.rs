//! Streams a frame's quads to the GPU and groups them into as few draw calls as their order allows.

use std::ops::Range;

use super::atlas::{Atlas, Source};
use super::gpu::Gpu;
use super::pipeline::Instance;
use crate::draw::{Color, Placement, Quad};

/// Quads per vertex buffer: few enough to stay in the CPU's cache until uploaded, and far below any size limit.
const CHUNK: usize = 8192;

/// One draw call.
struct Batch {
    buffer: usize,
    instances: Range<u32>,
    page: u32,
}

pub struct Batches {
    buffers: Vec<wgpu::Buffer>,
    /// How many of `buffers` this frame has filled.
    filled: usize,
    /// The quads for the next buffer.
    pending: Vec<Instance>,
    closed: Vec<Batch>,
    /// Where in `pending` the open batch starts.
    start: u32,
    /// The open batch's page: that of [`Source::PLAIN`] until a textured quad joins it.
    page: u32,
}

impl Batches {
    pub fn new() -> Self {
        let pending = Vec::with_capacity(CHUNK);
        Self { buffers: Vec::new(), filled: 0, pending, closed: Vec::new(), start: 0, page: Source::PLAIN.page }
    }

    pub fn begin_frame(&mut self) {
        self.buffers.truncate(2 * self.filled);
        self.filled = 0;
        self.closed.clear();
    }

    pub fn push(&mut self, gpu: &Gpu, at: Placement, color: Color, source: Source) {
        self.extend(gpu, &[Quad { at, color, picture: 0, region: [0; 4], nearest: false }], &[source]);
    }

    /// `sources` says where each of the quads' pictures is.
    #[inline]
    pub fn extend(&mut self, gpu: &Gpu, mut quads: &[Quad], sources: &[Source]) {
        while !quads.is_empty() {
            // Extending a vector that `self` cannot alias keeps its length and capacity out of the inner loop.
            let mut pending = std::mem::take(&mut self.pending);
            let (fitting, rest) = quads.split_at(quads.len().min(CHUNK - pending.len()));
            pending.extend(fitting.iter().zip(pending.len()..CHUNK).map(|(quad, index)| {
                let source = sources.get(quad.picture as usize).unwrap_or(&Source::PLAIN);
                if source.page != self.page && source.page != Source::PLAIN.page {
                    self.turn_to(source.page, index);
                }
                let source = source.part(quad.region);
                let source = if quad.nearest { source.nearest() } else { source };
                Instance::new(quad.at, quad.color, source.region)
            }));
            (self.pending, quads) = (pending, rest);
            if self.pending.len() == CHUNK {
                self.upload(gpu);
            }
        }
    }

    /// Ends the frame, drawing all that was pushed.
    pub fn draw(&mut self, gpu: &Gpu, pass: &mut wgpu::RenderPass, atlas: &Atlas) {
        if !self.pending.is_empty() {
            self.upload(gpu);
        }
        for batches in self.closed.chunk_by(|a, b| a.buffer == b.buffer) {
            pass.set_vertex_buffer(0, self.buffers[batches[0].buffer].slice(..));
            for batch in batches {
                pass.set_bind_group(1, atlas.bind_group(batch.page), &[]);
                pass.draw(0..4, batch.instances.clone());
            }
        }
    }

    #[cold]
    fn turn_to(&mut self, page: u32, index: usize) {
        if self.page != Source::PLAIN.page {
            self.close(index);
        }
        self.page = page;
    }

    fn close(&mut self, end: usize) {
        let end = end as u32;
        self.closed.push(Batch { buffer: self.filled, instances: self.start..end, page: self.page });
        (self.start, self.page) = (end, Source::PLAIN.page);
    }

    #[cold]
    fn upload(&mut self, gpu: &Gpu) {
        self.close(self.pending.len());
        if self.filled == self.buffers.len() {
            self.buffers.push(gpu.buffer(CHUNK * size_of::<Instance>(), wgpu::BufferUsages::VERTEX));
        }
        gpu.queue.write_buffer(&self.buffers[self.filled], 0, bytemuck::cast_slice(&self.pending));
        self.filled += 1;
        self.pending.clear();
        self.start = 0;
    }

    #[cfg(test)]
    pub fn draw_calls(&self) -> usize {
        self.closed.len()
    }
}

//! Paints into memory, for screenshots and tests. It needs an adapter but no display.

use super::gpu::{self, Gpu};
use super::painter::Painter;
use crate::assets::Picture;
use crate::draw::DrawList;

pub struct Offscreen {
    pub(super) painter: Painter,
}

impl Offscreen {
    pub fn new() -> Result<Self, String> {
        gpu::with_any_backend(|descriptor| {
            let gpu = Gpu::open(&wgpu::Instance::new(descriptor), None)?;
            Ok(Self { painter: Painter::new(gpu, wgpu::TextureFormat::Rgba8Unorm)? })
        })
    }

    /// The frame as an opaque picture, one pixel to a game unit.
    pub fn capture(&mut self, list: &DrawList) -> Result<Picture, String> {
        self.capture_at(list, list.size)
    }

    /// The frame as a window of this size would show it.
    pub(super) fn capture_at(&mut self, list: &DrawList, size: [u32; 2]) -> Result<Picture, String> {
        if self.painter.gpu.check().is_err() {
            *self = Self::new()?;
        }
        let ([width, height], limit) = (size, self.painter.gpu.max_side);
        if !size.iter().all(|side| (1..=limit).contains(side)) {
            return Err(format!("cannot capture {width} by {height} pixels: each side must be from 1 to {limit}"));
        }
        let target =
            self.painter.gpu.texture(size, wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC);
        let commands = self.painter.paint(list, &target);
        read_back(&self.painter.gpu, commands, &target)
    }
}

/// Runs `commands` and waits for what they leave in `texture`.
fn read_back(gpu: &Gpu, mut commands: wgpu::CommandEncoder, texture: &wgpu::Texture) -> Result<Picture, String> {
    let row = texture.width() as usize * 4;
    let stride = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize);
    let buffer = gpu.buffer(stride * texture.height() as usize, wgpu::BufferUsages::MAP_READ);
    let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride as u32), rows_per_image: None };
    let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
    commands.copy_texture_to_buffer(texture.as_image_copy(), destination, texture.size());
    gpu.queue.submit([commands.finish()]);
    // A failure to map shows below, when the range is asked for.
    buffer.map_async(wgpu::MapMode::Read, .., |_| ());
    let unreadable = |why: &dyn std::fmt::Display| format!("cannot read the frame back: {why}");
    gpu.device.poll(wgpu::PollType::wait_indefinitely()).map_err(|why| unreadable(&why))?;
    gpu.check()?;
    let padded = buffer.get_mapped_range(..).map_err(|why| unreadable(&why))?;
    let rows: Vec<_> = padded.chunks(stride).map(|padded| &padded[..row]).collect();
    Ok(Picture::new(texture.width(), texture.height(), rows.concat()))
}

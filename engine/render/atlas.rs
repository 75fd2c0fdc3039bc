//! Texture memory. Small pictures and glyphs share pages, so that they batch; a large one gets a page to itself.

use etagere::{AllocId, AtlasAllocator, size2};
use image::{RgbaImage, imageops};

use super::gpu::Gpu;
use super::pipeline::Region;
use crate::assets::Picture;

/// The side of a shared page, which every adapter supports.
const PAGE_SIDE: u32 = 2048;
/// The longest side of a picture on a shared page.
const MAX_SHARED_SIDE: u32 = 512;

/// Which texels a quad shows.
#[derive(Clone, Copy)]
pub struct Source {
    pub page: u32,
    pub region: Region,
}

impl Source {
    /// No texels at all: this batches with any page.
    pub const PLAIN: Self = Self { page: u32::MAX, region: [0; 4] };

    /// The same texels, each shown as a sharp square. The shader finds the flag in the region's left edge.
    pub fn nearest(mut self) -> Self {
        self.region[0] |= 0x8000;
        self
    }

    /// Part of these texels. All zero is the whole.
    #[inline]
    pub fn part(self, [x, y, width, height]: Region) -> Self {
        let [left, top, ..] = self.region;
        if width == 0 {
            self
        } else {
            Self { region: [left.wrapping_add(x), top.wrapping_add(y), width, height], ..self }
        }
    }
}

/// A picture's place in the atlas, held until it is given to [`Atlas::remove`].
pub struct Slot {
    pub source: Source,
    allocation: Option<AllocId>,
}

struct Page {
    texture: wgpu::Texture,
    group: wgpu::BindGroup,
    /// `None` on a page that holds one picture.
    space: Option<AtlasAllocator>,
}

pub struct Atlas {
    /// A freed page leaves a gap, so that the others keep their numbers.
    pages: Vec<Option<Page>>,
    /// Bound when a batch has only plain fills.
    blank: Page,
    layout: wgpu::BindGroupLayout,
    sampler: wgpu::Sampler,
}

impl Atlas {
    pub fn new(gpu: &Gpu, layout: &wgpu::BindGroupLayout) -> Self {
        let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        });
        Self { pages: Vec::new(), blank: Page::new(gpu, layout, &sampler, [1, 1]), layout: layout.clone(), sampler }
    }

    /// Uploads a picture, adding a page if need be. One too large for the adapter is scaled down.
    pub fn insert(&mut self, gpu: &Gpu, picture: &Picture) -> Slot {
        let pixels = premultiplied(picture);
        if pixels.width().max(pixels.height()) <= MAX_SHARED_SIDE {
            return self.insert_shared(gpu, &pixels);
        }
        let size = [pixels.width(), pixels.height()].map(|side| side.min(gpu.max_side));
        let fits = pixels.dimensions() == size.into();
        let pixels = if fits { pixels } else { imageops::thumbnail(&pixels, size[0], size[1]) };
        let page = Page::new(gpu, &self.layout, &self.sampler, size);
        page.write(gpu, [0, 0], &pixels);
        let region = [0, 0, size[0] as u16, size[1] as u16];
        Slot { source: Source { page: self.add(page), region }, allocation: None }
    }

    fn insert_shared(&mut self, gpu: &Gpu, pixels: &RgbaImage) -> Slot {
        let padded = extruded(pixels);
        let size = size2(padded.width() as i32, padded.height() as i32);
        loop {
            for (number, page) in (0..).zip(&mut self.pages) {
                let Some(page) = page else { continue };
                let Some(allocation) = page.space.as_mut().and_then(|space| space.allocate(size)) else { continue };
                let [x, y] = allocation.rectangle.min.to_u32().to_array();
                page.write(gpu, [x, y], &padded);
                let region = [x + 1, y + 1, pixels.width(), pixels.height()].map(|n| n as u16);
                return Slot { source: Source { page: number, region }, allocation: Some(allocation.id) };
            }
            let space = Some(AtlasAllocator::new(size2(PAGE_SIDE as i32, PAGE_SIDE as i32)));
            self.add(Page { space, ..Page::new(gpu, &self.layout, &self.sampler, [PAGE_SIDE; 2]) });
        }
    }

    fn add(&mut self, page: Page) -> u32 {
        let number = self.pages.iter().position(Option::is_none).unwrap_or(self.pages.len());
        self.pages.resize_with(self.pages.len().max(number + 1), || None);
        self.pages[number] = Some(page);
        number as u32
    }

    /// Frees a slot, and its page once that is empty. Call only between frames: uploads overtake queued quads.
    pub fn remove(&mut self, slot: Slot) {
        let page = &mut self.pages[slot.source.page as usize];
        if let (Some(Page { space: Some(space), .. }), Some(allocation)) = (page.as_mut(), slot.allocation) {
            space.deallocate(allocation);
            if !space.is_empty() {
                return;
            }
        }
        *page = None;
    }

    pub fn bind_group(&self, page: u32) -> &wgpu::BindGroup {
        &self.pages.get(page as usize).and_then(Option::as_ref).unwrap_or(&self.blank).group
    }

    #[cfg(test)]
    pub fn page_count(&self) -> usize {
        self.pages.iter().flatten().count()
    }
}

impl Page {
    fn new(gpu: &Gpu, layout: &wgpu::BindGroupLayout, sampler: &wgpu::Sampler, size: [u32; 2]) -> Self {
        let texture = gpu.texture(size, wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST);
        let view = texture.create_view(&Default::default());
        let entries = [
            wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(&view) },
            wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(sampler) },
        ];
        let group = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries });
        Self { texture, group, space: None }
    }

    fn write(&self, gpu: &Gpu, [x, y]: [u32; 2], pixels: &RgbaImage) {
        gpu.queue.write_texture(
            wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x, y, z: 0 }, ..self.texture.as_image_copy() },
            pixels,
            wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(pixels.width() * 4), rows_per_image: None },
            wgpu::Extent3d { width: pixels.width(), height: pixels.height(), depth_or_array_layers: 1 },
        );
    }
}

/// Filtering premultiplied texels keeps the colour of clear ones out of edges. An empty picture gives one clear texel.
fn premultiplied(picture: &Picture) -> RgbaImage {
    let mut pixels = RgbaImage::new(picture.width.max(1), picture.height.max(1));
    for (pixel, &[r, g, b, a]) in pixels.pixels_mut().zip(picture.rgba.as_chunks().0) {
        let scale = |channel: u8| ((u16::from(channel) * u16::from(a) + 127) / 255) as u8;
        pixel.0 = [scale(r), scale(g), scale(b), a];
    }
    pixels
}

/// Repeats the outermost texels once, so that filtering at an edge never reads a neighbour on the page.
fn extruded(pixels: &RgbaImage) -> RgbaImage {
    let (width, height) = pixels.dimensions();
    RgbaImage::from_fn(width + 2, height + 2, |x, y| pixels[(x.clamp(1, width) - 1, y.clamp(1, height) - 1)])
}

//! Texture memory. Small pictures and glyphs share pages, so that they batch; a large one gets a page to itself.

use etagere::{AllocId, AtlasAllocator, size2};
use image::{RgbaImage, imageops};
use wgpu::TextureUsages as Usages;

use super::gpu::Gpu;
use super::pipeline::Region;
use crate::assets::Picture;

/// The side of a new shared page, which every adapter supports. A full page grows by tiles of this size.
const TILE_SIDE: u32 = 2048;
/// Where each tile of a shared page lies, in the order in which they are added.
const TILES: [[u32; 2]; 4] = [[0, 0], [TILE_SIDE, 0], [0, TILE_SIDE], [TILE_SIDE, TILE_SIDE]];
/// The most texels that a picture on a shared page has.
const MAX_SHARED_AREA: u64 = 1 << 19;
/// Marks a source as nearest, in its region's left edge. No texture is this wide.
const NEAREST: u16 = 0x8000;
const USAGES: Usages = Usages::TEXTURE_BINDING.union(Usages::COPY_DST).union(Usages::COPY_SRC);

/// Which texels a quad shows.
#[derive(Clone, Copy)]
pub struct Source {
    pub page: u32,
    pub region: Region,
}

impl Source {
    /// No texels at all: this batches with any page.
    pub const PLAIN: Self = Self { page: u32::MAX, region: [0; 4] };

    /// The same texels, each shown as a sharp square.
    pub fn nearest(mut self) -> Self {
        self.region[0] |= NEAREST;
        self
    }

    pub fn is_nearest(self) -> bool {
        self.region[0] & NEAREST != 0
    }

    /// Part of these texels, without the mark of [`Self::nearest`]. All zero is the whole.
    #[inline]
    pub fn part(self, part: Region) -> Self {
        // As one word each, since this is done for every quad. A part lies within the whole, so no sum carries.
        let word = bytemuck::cast::<Region, u64>;
        let whole = word(self.region) & word([!NEAREST, !0, !0, !0]);
        let base = if part[2] == 0 { whole } else { whole & word([!0, !0, 0, 0]) };
        Self { region: bytemuck::cast(base.wrapping_add(word(part))), ..self }
    }
}

/// A picture's place in the atlas, held until it is given to [`Atlas::remove`].
pub struct Slot {
    pub source: Source,
    /// On a shared page: the tile, and the place in it.
    allocation: Option<(usize, AllocId)>,
}

struct Page {
    texture: wgpu::Texture,
    view: wgpu::TextureView,
    group: wgpu::BindGroup,
    /// Empty on a page that holds one picture.
    tiles: Vec<AtlasAllocator>,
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
        let area = u64::from(pixels.width()) * u64::from(pixels.height());
        if area <= MAX_SHARED_AREA && pixels.width().max(pixels.height()) <= TILE_SIDE - 2 {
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

    /// A page of its own, to be painted into.
    pub fn add_target(&mut self, gpu: &Gpu, size: [u32; 2], format: wgpu::TextureFormat) -> Slot {
        let texture = gpu.texture_as(size, USAGES | Usages::RENDER_ATTACHMENT, format);
        let page = self.add(Page::around(gpu, &self.layout, &self.sampler, texture));
        Slot { source: Source { page, region: [0, 0, size[0] as u16, size[1] as u16] }, allocation: None }
    }

    fn insert_shared(&mut self, gpu: &Gpu, pixels: &RgbaImage) -> Slot {
        let padded = extruded(pixels);
        let size = size2(padded.width() as i32, padded.height() as i32);
        loop {
            for (number, page) in (0..).zip(&mut self.pages) {
                let Some(page) = page else { continue };
                let fit = |(tile, space): (usize, &mut AtlasAllocator)| Some((tile, space.allocate(size)?));
                let Some((tile, allocation)) = page.tiles.iter_mut().enumerate().find_map(fit) else { continue };
                let corner = allocation.rectangle.min.to_u32().to_array();
                let [x, y] = [0, 1].map(|i| TILES[tile][i] + corner[i]);
                page.write(gpu, [x, y], &padded);
                let region = [x + 1, y + 1, pixels.width(), pixels.height()].map(|n| n as u16);
                return Slot { source: Source { page: number, region }, allocation: Some((tile, allocation.id)) };
            }
            self.add_tile(gpu);
        }
    }

    /// Grows a shared page if one can grow, since all on one page batches. Its texels keep their places.
    fn add_tile(&mut self, gpu: &Gpu) {
        let tile = AtlasAllocator::new(size2(TILE_SIDE as i32, TILE_SIDE as i32));
        let most = if gpu.max_side >= 2 * TILE_SIDE { TILES.len() } else { 1 };
        let Some(page) = self.pages.iter_mut().flatten().find(|page| (1..most).contains(&page.tiles.len())) else {
            self.add(Page { tiles: vec![tile], ..Page::new(gpu, &self.layout, &self.sampler, [TILE_SIDE; 2]) });
            return;
        };
        let size = [2 * TILE_SIDE, TILES[page.tiles.len()][1] + TILE_SIDE];
        page.tiles.push(tile);
        if size != [page.texture.width(), page.texture.height()] {
            let larger = Page::new(gpu, &self.layout, &self.sampler, size);
            let mut commands = gpu.device.create_command_encoder(&Default::default());
            commands.copy_texture_to_texture(
                page.texture.as_image_copy(),
                larger.texture.as_image_copy(),
                page.texture.size(),
            );
            gpu.queue.submit([commands.finish()]);
            (page.texture, page.view, page.group) = (larger.texture, larger.view, larger.group);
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
        if let (Some(Page { tiles, .. }), Some((tile, allocation))) = (page.as_mut(), slot.allocation) {
            tiles[tile].deallocate(allocation);
            if !tiles.iter().all(AtlasAllocator::is_empty) {
                return;
            }
        }
        *page = None;
    }

    fn page(&self, page: u32) -> &Page {
        self.pages.get(page as usize).and_then(Option::as_ref).unwrap_or(&self.blank)
    }

    pub fn bind_group(&self, page: u32) -> &wgpu::BindGroup {
        &self.page(page).group
    }

    pub fn texture(&self, page: u32) -> &wgpu::Texture {
        &self.page(page).texture
    }

    pub fn view(&self, page: u32) -> &wgpu::TextureView {
        &self.page(page).view
    }

    #[cfg(test)]
    pub fn page_count(&self) -> usize {
        self.pages.iter().flatten().count()
    }
}

impl Page {
    fn new(gpu: &Gpu, layout: &wgpu::BindGroupLayout, sampler: &wgpu::Sampler, size: [u32; 2]) -> Self {
        Self::around(gpu, layout, sampler, gpu.texture(size, USAGES))
    }

    fn around(gpu: &Gpu, layout: &wgpu::BindGroupLayout, sampler: &wgpu::Sampler, texture: wgpu::Texture) -> Self {
        let view = texture.create_view(&Default::default());
        let entries = [
            wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(&view) },
            wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(sampler) },
        ];
        let group = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries });
        Self { texture, view, group, tiles: Vec::new() }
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

//! Records the commands that paint one draw list into one target.

use super::atlas::{Atlas, Source};
use super::batches::{Batches, Scissor};
use super::glyphs::Glyphs;
use super::gpu::Gpu;
use super::pictures::Pictures;
use super::pipeline::Pipeline;
use crate::draw::{Clip, Color, DrawList, Item, Letterbox, Mesher, Placement};

/// Everything here is a cache of what draw lists hold, so a new painter can take over at any frame.
pub struct Painter {
    pub gpu: Gpu,
    pub atlas: Atlas,
    pub batches: Batches,
    pipeline: Pipeline,
    pictures: Pictures,
    glyphs: Glyphs,
    mesher: Mesher,
    format: wgpu::TextureFormat,
}

impl Painter {
    /// Targets will be viewed as `format`, which must not be an sRGB one.
    pub fn new(gpu: Gpu, format: wgpu::TextureFormat) -> Result<Self, String> {
        let pipeline = Pipeline::new(&gpu, format);
        let atlas = Atlas::new(&gpu, &pipeline.page_layout);
        gpu.check()?;
        let (batches, pictures, glyphs) = (Batches::new(), Pictures::default(), Glyphs::default());
        Ok(Self { gpu, atlas, batches, pipeline, pictures, glyphs, mesher: Mesher::default(), format })
    }

    /// Letterboxes the list into `target`. Submit the commands before painting again.
    pub fn paint(&mut self, list: &DrawList, target: &wgpu::Texture) -> wgpu::CommandEncoder {
        let size = [target.width(), target.height()];
        let view = Letterbox::new(list.size, size, list.integer_scale);
        let background = Color(list.background.0 | 0xff);
        let has_bars = view.size != size;

        self.batches.begin_frame(scissor(None, &view));
        if has_bars {
            let whole = Placement::rect(0.0, 0.0, view.game[0] as f32, view.game[1] as f32);
            self.batches.push(&self.gpu, whole, background, Source::PLAIN);
        }
        self.queue(list, &view);

        let [r, g, b, a] =
            if has_bars { Color::BLACK } else { background }.0.to_be_bytes().map(|n| f64::from(n) / 255.0);
        let target =
            target.create_view(&wgpu::TextureViewDescriptor { format: Some(self.format), ..Default::default() });
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &target,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
                    store: wgpu::StoreOp::Store,
                },
            })],
            ..Default::default()
        });
        self.pipeline.bind(&self.gpu, &mut pass, &view);
        self.batches.draw(&self.gpu, &mut pass, &self.atlas, &mut self.pipeline);
        drop(pass);
        encoder
    }

    fn queue(&mut self, list: &DrawList, view: &Letterbox) {
        let Self { gpu, atlas, batches, pictures, glyphs, mesher, .. } = self;
        mesher.begin_frame();
        glyphs.begin_frame(atlas);
        let sources = pictures.begin_frame(gpu, atlas, list.pictures());
        for item in list.items() {
            match item {
                Item::Quads(quads) => batches.extend(gpu, quads, sources),
                Item::Label(label, blend) => {
                    batches.blend = blend;
                    glyphs.draw(gpu, atlas, batches, label, view);
                }
                Item::Path(path, points) => {
                    batches.extend(gpu, mesher.quads(path, points, view.scale()[1] as f32), &[])
                }
                Item::Clip(clip) => batches.set_scissor(scissor(clip, view)),
            }
        }
    }
}

/// The pixels that a rectangle filling `clip` would cover.
fn scissor(clip: Option<Clip>, view: &Letterbox) -> Scissor {
    let (clip, scale) = (clip.unwrap_or([0.0, 0.0, f32::MAX, f32::MAX]), view.scale());
    let [left, top, right, bottom] =
        [0, 1, 2, 3].map(|i| ((f64::from(clip[i]) * scale[i % 2] - 0.5).ceil() as u32).min(view.size[i % 2]));
    [view.offset[0] + left, view.offset[1] + top, right.saturating_sub(left), bottom.saturating_sub(top)]
}

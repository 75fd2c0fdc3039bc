//! Records the commands that paint one draw list into one target.

use super::atlas::{Atlas, Source};
use super::batches::{Batches, Scissor};
use super::drawings::Job;
use super::glyphs::Glyphs;
use super::gpu::Gpu;
use super::materials::Materials;
use super::pictures::Pictures;
use super::pipeline::Pipeline;
use crate::draw::{Clip, Color, DrawList, Drawing, Item, Letterbox, Mesher, Placement};

/// How many drawings the device may be behind by, when a canvas's history is painted again.
const MAX_QUEUED: usize = 64;

/// Everything here is a cache of what draw lists hold, so a new painter can take over at any frame.
pub struct Painter {
    pub gpu: Gpu,
    pub atlas: Atlas,
    pub batches: Batches,
    pipeline: Pipeline,
    materials: Materials,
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
        let materials = Materials::new(&gpu, &pipeline);
        gpu.check()?;
        let (batches, pictures, glyphs) = (Batches::new(), Pictures::default(), Glyphs::default());
        Ok(Self { gpu, atlas, batches, pipeline, materials, pictures, glyphs, mesher: Mesher::default(), format })
    }

    /// Letterboxes the list into `target`. Submit the commands before painting again.
    pub fn paint(&mut self, list: &DrawList, target: &wgpu::Texture) -> wgpu::CommandEncoder {
        let size = [target.width(), target.height()];
        let view = Letterbox::new(list.size, size, list.integer_scale);
        self.batches.begin_frame();
        self.mesher.begin_frame();
        self.glyphs.begin_frame(&mut self.atlas);
        self.pictures.begin_frame(&mut self.atlas);
        for (index, job) in self.pictures.drawings.begin_frame(&mut self.atlas, list).iter().enumerate() {
            self.paint_drawing(job, view.size);
            if index % MAX_QUEUED == MAX_QUEUED - 1 {
                // A failure shows when the device is next checked.
                self.gpu.device.poll(wgpu::PollType::wait_indefinitely()).ok();
            }
        }

        let (background, has_bars) = (Color(list.background.0 | 0xff), view.size != size);
        self.batches.begin_list(scissor(None, &view));
        if has_bars {
            let whole = Placement::rect(0.0, 0.0, view.game[0] as f32, view.game[1] as f32);
            self.batches.push(&self.gpu, whole, background, Source::PLAIN);
        }
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        self.record(list, &view, target, Some(if has_bars { Color::BLACK } else { background }), &mut encoder);
        encoder
    }

    /// `shown` is how many pixels the game has in the window.
    fn paint_drawing(&mut self, job: &Job, shown: [u32; 2]) {
        let (picture, strokes) = job;
        let game = [picture.width, picture.height];
        let fills_window = Drawing::of(picture).is_some_and(|drawing| drawing.fills_window);
        let size = if fills_window { shown } else { game.map(|side| side.min(self.gpu.max_side)) };
        let slot = self.pictures.drawings.texture(&self.gpu, &mut self.atlas, size, self.format);
        let (target, view) = (self.atlas.texture(slot.source.page).clone(), Letterbox { game, offset: [0; 2], size });
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        let under = strokes.as_ref().and_then(|strokes| self.pictures.drawings.source(strokes.under.as_ref()?));
        if let Some(under) = under {
            let from = self.atlas.texture(under.page).as_image_copy();
            encoder.copy_texture_to_texture(from, target.as_image_copy(), target.size());
        }
        self.batches.begin_list(scissor(None, &view));
        match strokes {
            Some(strokes) => {
                let clear = under.is_none().then_some(strokes.list.background);
                self.record(&strokes.list, &view, &target, clear, &mut encoder);
            }
            None => self.record(&DrawList::default(), &view, &target, Some(Color(0)), &mut encoder),
        }
        self.gpu.queue.submit([encoder.finish()]);
        self.pictures.drawings.finish(job, slot);
    }

    /// Adds the pass that draws a list, over `clear` or else over what `target` holds.
    fn record(
        &mut self,
        list: &DrawList,
        view: &Letterbox,
        target: &wgpu::Texture,
        clear: Option<Color>,
        encoder: &mut wgpu::CommandEncoder,
    ) {
        self.materials.begin_list();
        self.queue(list, view);
        self.materials.upload(&self.gpu, list.time);
        let load = clear.map_or(wgpu::LoadOp::Load, |color| {
            let [r, g, b, a] = color.0.to_be_bytes().map(|n| f64::from(n) / 255.0);
            wgpu::LoadOp::Clear(wgpu::Color { r: r * a, g: g * a, b: b * a, a })
        });
        let target =
            target.create_view(&wgpu::TextureViewDescriptor { format: Some(self.format), ..Default::default() });
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &target,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
            })],
            ..Default::default()
        });
        self.pipeline.bind(&self.gpu, &mut pass, view);
        self.batches.draw(&self.gpu, &mut pass, &self.atlas, &mut self.pipeline, &mut self.materials);
    }

    fn queue(&mut self, list: &DrawList, view: &Letterbox) {
        let Self { gpu, atlas, batches, pictures, glyphs, mesher, materials, .. } = self;
        let sources: Vec<_> = list.pictures().iter().map(|picture| pictures.source(gpu, atlas, picture)).collect();
        for item in list.items() {
            match item {
                Item::Quads([]) => {}
                Item::Quads(quads) => batches.extend(gpu, quads, &sources),
                Item::Label(label, placed, blend) => {
                    batches.blend = blend;
                    glyphs.draw(gpu, atlas, batches, (label, placed), view);
                }
                Item::Path(path, points) => {
                    batches.extend(gpu, mesher.quads(path, points, view.scale()[1] as f32), &[])
                }
                Item::Clip(clip) => batches.set_scissor(scissor(clip, view)),
                Item::Material(material) => batches.set_material(material.map(|material| {
                    materials
                        .add(material, material.images.iter().map(|image| pictures.source(gpu, atlas, &image.picture)))
                })),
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

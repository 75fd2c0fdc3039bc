//! Games' shaders on the device: their pipelines, and the uniforms of one draw list.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use super::atlas::{Atlas, Source};
use super::gpu::Gpu;
use super::pipeline::{self, Pipeline};
use crate::draw::{Blend, Material};
use crate::shader::{MAX_IMAGES, MAX_UNIFORM_BYTES, Shader};
use crate::terminal;

type Pages = [u32; MAX_IMAGES];

struct Program {
    shader: Weak<Shader>,
    module: wgpu::ShaderModule,
    /// By blend mode, each compiled when it is first used. The inner `None` is one that the driver refused.
    pipelines: [Option<Option<wgpu::RenderPipeline>>; 4],
}

pub struct Materials {
    group_layout: wgpu::BindGroupLayout,
    layout: wgpu::PipelineLayout,
    programs: HashMap<u64, Program>,
    /// The list's materials: each one's shader, where its uniforms are in bytes, and the pages of its images.
    entries: Vec<(Arc<Shader>, u32, Pages)>,
    words: Vec<u32>,
    /// The words that the offset of a binding must be a multiple of.
    alignment: usize,
    buffer: wgpu::Buffer,
    clock: wgpu::Buffer,
    groups: HashMap<Pages, wgpu::BindGroup>,
}

impl Materials {
    pub fn new(gpu: &Gpu, pipeline: &Pipeline) -> Self {
        let mut bindings = vec![pipeline::uniform(true), pipeline::uniform(false)];
        bindings.extend([pipeline::TEXTURE; MAX_IMAGES]);
        let group_layout = pipeline::group_layout(gpu, &bindings);
        let layout = gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&pipeline.view_layout), Some(&pipeline.page_layout), Some(&group_layout)],
            ..Default::default()
        });
        let [buffer, clock] = [MAX_UNIFORM_BYTES, 16].map(|bytes| gpu.buffer(bytes, wgpu::BufferUsages::UNIFORM));
        let alignment = (gpu.device.limits().min_uniform_buffer_offset_alignment as usize / 4).max(4);
        let (programs, entries, words, groups) = Default::default();
        Self { group_layout, layout, programs, entries, words, alignment, buffer, clock, groups }
    }

    pub fn begin_list(&mut self) {
        self.entries.clear();
        self.words.clear();
        self.groups.clear();
        self.programs.retain(|_, program| program.shader.strong_count() > 0);
    }

    /// `sources` says where each of the material's images is. Gives the number to bind it by.
    pub fn add(&mut self, material: &Material, sources: impl Iterator<Item = Source>) -> u32 {
        let (start, mut pages) = (self.words.len(), [Source::PLAIN.page; MAX_IMAGES]);
        self.words.extend(&material.words);
        for (image, source) in material.images.iter().zip(sources) {
            let uniform = &mut self.words[start + image.offset..];
            uniform[..4].copy_from_slice(&source.part(image.region).region.map(|n| f32::from(n).to_bits()));
            pages[uniform[4] as usize] = source.page;
        }
        self.words.resize(self.words.len().next_multiple_of(self.alignment), 0);
        self.entries.push((Arc::clone(&material.shader), 4 * start as u32, pages));
        self.entries.len() as u32 - 1
    }

    /// Call once all are added.
    pub fn upload(&mut self, gpu: &Gpu, time: f32) {
        if self.entries.is_empty() {
            return;
        }
        // Each binding is as long as the longest struct can be.
        let bytes = 4 * self.words.len() + MAX_UNIFORM_BYTES;
        if self.buffer.size() < bytes as u64 {
            self.buffer = gpu.buffer(bytes.next_power_of_two(), wgpu::BufferUsages::UNIFORM);
        }
        gpu.queue.write_buffer(&self.buffer, 0, bytemuck::cast_slice(&self.words));
        gpu.queue.write_buffer(&self.clock, 0, bytemuck::bytes_of(&time));
    }

    /// Readies `pass` to draw with a material. False if the driver cannot run its shader.
    pub fn bind(
        &mut self,
        gpu: &Gpu,
        pass: &mut wgpu::RenderPass,
        atlas: &Atlas,
        format: wgpu::TextureFormat,
        (material, blend): (u32, Blend),
    ) -> bool {
        let (shader, offset, pages) = &self.entries[material as usize];
        let is_new = self.programs.get(&shader.serial).is_none_or(|known| known.pipelines[blend as usize].is_none());
        if is_new {
            let filters = [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::Internal];
            let scopes = filters.map(|filter| gpu.device.push_error_scope(filter));
            let program = self.programs.entry(shader.serial).or_insert_with(|| {
                let source = wgpu::ShaderSource::Wgsl(shader.module.as_str().into());
                let module = gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
                Program { shader: Arc::downgrade(shader), module, pipelines: Default::default() }
            });
            let entries = ("moon_shaded_vertex", "moon_shaded_fragment");
            let mut compiled = Some(pipeline::compile(gpu, &self.layout, &program.module, format, entries, blend));
            for error in scopes.into_iter().rev().filter_map(|scope| pollster::block_on(scope.pop())) {
                terminal::warn(&format!("the graphics driver cannot run a shader, so it is left out: {error}"));
                compiled = None;
            }
            program.pipelines[blend as usize] = Some(compiled);
        }
        let Some(Some(compiled)) = &self.programs[&shader.serial].pipelines[blend as usize] else { return false };
        let group = self.groups.entry(*pages).or_insert_with(|| {
            let size = wgpu::BufferSize::new(MAX_UNIFORM_BYTES as u64);
            let uniforms = wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &self.buffer, offset: 0, size });
            let images = pages.map(|page| wgpu::BindingResource::TextureView(atlas.view(page)));
            let resources = [uniforms, self.clock.as_entire_binding()].into_iter().chain(images);
            let entries: Vec<_> =
                (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
            let descriptor = wgpu::BindGroupDescriptor { label: None, layout: &self.group_layout, entries: &entries };
            gpu.device.create_bind_group(&descriptor)
        });
        pass.set_pipeline(compiled);
        pass.set_bind_group(2, &*group, &[*offset]);
        true
    }
}

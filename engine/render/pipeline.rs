//! The Rust half of `shaders/quad.wgsl`: its instance format, bindings and pipeline.

use super::gpu::Gpu;
use crate::draw::{Blend, Letterbox, Paint, Quad};

/// Left, top, width and height in a texture, in texels. All zero for a plain fill.
pub type Region = [u16; 4];

#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
pub struct Instance {
    origin: [f32; 2],
    axes: [[f32; 2]; 2],
    color: u32,
    detail: [u16; 4],
    paint: u32,
}

impl Instance {
    const ATTRIBUTES: [wgpu::VertexAttribute; 5] =
        wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x4, 2 => Unorm8x4, 3 => Uint16x4, 4 => Uint32];

    #[inline]
    pub fn new(quad: &Quad, detail: [u16; 4]) -> Self {
        let Quad { at, color, paint, .. } = *quad;
        Self { origin: at.origin, axes: [at.x_axis, at.y_axis], color: color.0.to_le(), detail, paint: paint.0 }
    }
}

/// Which pipeline draws a batch.
#[derive(Clone, Copy)]
pub struct Variant {
    /// Never `Add`, which the shader does within `Alpha`.
    pub blend: Blend,
    pub simple: bool,
}

impl Variant {
    pub const SIMPLE: Self = Self { blend: Blend::Alpha, simple: true };

    #[inline]
    pub fn of(paint: Paint) -> Self {
        let blend = if paint.blend() == Blend::Add { Blend::Alpha } else { paint.blend() };
        Self { blend, simple: paint.is_simple() }
    }
}

pub struct Pipeline {
    /// The layout of the bind group through which a texture is drawn: the texture, then its sampler.
    pub page_layout: wgpu::BindGroupLayout,
    pub view_layout: wgpu::BindGroupLayout,
    layout: wgpu::PipelineLayout,
    module: wgpu::ShaderModule,
    pub format: wgpu::TextureFormat,
    /// By blend mode and then simplicity, each compiled when it is first used.
    variants: [[Option<wgpu::RenderPipeline>; 2]; 4],
    view: wgpu::Buffer,
    view_group: wgpu::BindGroup,
}

impl Pipeline {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let view_layout = group_layout(gpu, &[uniform(false)]);
        let page_layout =
            group_layout(gpu, &[TEXTURE, wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering)]);
        let layout = gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&view_layout), Some(&page_layout)],
            ..Default::default()
        });
        let view = gpu.buffer(size_of::<[f32; 4]>(), wgpu::BufferUsages::UNIFORM);
        let view_group = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &view_layout,
            entries: &[wgpu::BindGroupEntry { binding: 0, resource: view.as_entire_binding() }],
        });
        let module = gpu.device.create_shader_module(wgpu::include_wgsl!("../../shaders/quad.wgsl"));
        Self { page_layout, view_layout, layout, module, format, variants: Default::default(), view, view_group }
    }

    /// Readies `pass` to draw the game in its place.
    pub fn bind(&self, gpu: &Gpu, pass: &mut wgpu::RenderPass, view: &Letterbox) {
        let ([x, y], [width, height]) = (view.offset.map(|n| n as f32), view.size.map(|n| n as f32));
        let [across, down] = view.scale().map(|scale| scale as f32);
        gpu.queue.write_buffer(&self.view, 0, bytemuck::bytes_of(&[across, down, 2.0 / width, -2.0 / height]));
        pass.set_viewport(x, y, width, height, 0.0, 1.0);
        pass.set_bind_group(0, &self.view_group, &[]);
    }

    pub fn variant(&mut self, gpu: &Gpu, variant: Variant) -> &wgpu::RenderPipeline {
        let entries =
            if variant.simple { ("simple_vertex", "simple_fragment") } else { ("full_vertex", "full_fragment") };
        self.variants[variant.blend as usize][usize::from(variant.simple)]
            .get_or_insert_with(|| compile(gpu, &self.layout, &self.module, self.format, entries, variant.blend))
    }
}

pub const TEXTURE: wgpu::BindingType = wgpu::BindingType::Texture {
    sample_type: wgpu::TextureSampleType::Float { filterable: true },
    view_dimension: wgpu::TextureViewDimension::D2,
    multisampled: false,
};

pub fn uniform(has_dynamic_offset: bool) -> wgpu::BindingType {
    wgpu::BindingType::Buffer { ty: wgpu::BufferBindingType::Uniform, has_dynamic_offset, min_binding_size: None }
}

pub fn group_layout(gpu: &Gpu, bindings: &[wgpu::BindingType]) -> wgpu::BindGroupLayout {
    let visibility = wgpu::ShaderStages::VERTEX_FRAGMENT;
    let entry = |(binding, &ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
    let entries: Vec<_> = (0..).zip(bindings).map(entry).collect();
    gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

fn blend_state(blend: Blend) -> wgpu::BlendState {
    use wgpu::BlendFactor::{Dst, One, OneMinusSrc, OneMinusSrcAlpha};
    let (src_factor, dst_factor) = match blend {
        Blend::Alpha | Blend::Add => (One, OneMinusSrcAlpha),
        Blend::Multiply => (Dst, OneMinusSrcAlpha),
        Blend::Screen => (One, OneMinusSrc),
    };
    let color = wgpu::BlendComponent { src_factor, dst_factor, operation: wgpu::BlendOperation::Add };
    wgpu::BlendState { color, alpha: wgpu::BlendComponent::OVER }
}

pub fn compile(
    gpu: &Gpu,
    layout: &wgpu::PipelineLayout,
    module: &wgpu::ShaderModule,
    format: wgpu::TextureFormat,
    (vertex, fragment): (&str, &str),
    blend: Blend,
) -> wgpu::RenderPipeline {
    let instances = wgpu::VertexBufferLayout {
        array_stride: size_of::<Instance>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &Instance::ATTRIBUTES,
    };
    let blend = Some(blend_state(blend));
    gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("quads"),
        layout: Some(layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: Some(vertex),
            compilation_options: Default::default(),
            buffers: &[Some(instances)],
        },
        primitive: wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::TriangleStrip, ..Default::default() },
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(fragment),
            compilation_options: Default::default(),
            targets: &[Some(wgpu::ColorTargetState { format, blend, write_mask: wgpu::ColorWrites::ALL })],
        }),
        multiview_mask: None,
        cache: None,
    })
}

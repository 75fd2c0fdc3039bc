// Draws each instance as one parallelogram: a plain fill, a picture or a glyph.
// Colours stay in sRGB from end to end. Textures and the output have premultiplied alpha.

struct View {
    // Clip position = game position * scale + offset.
    scale: vec2f,
    offset: vec2f,
}

@group(0) @binding(0) var<uniform> view: View;
@group(1) @binding(0) var page: texture_2d<f32>;
@group(1) @binding(1) var page_sampler: sampler;

struct Instance {
    @location(0) origin: vec2f,
    // The x axis, then the y axis.
    @location(1) axes: vec4f,
    // 0xRRGGBBAA as little-endian bytes, with straight alpha.
    @location(2) abgr: vec4f,
    // Left, top, width and height in texels. A width of zero means a plain fill.
    @location(3) region: vec4u,
}

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
    @location(1) @interpolate(flat) color: vec4f,
    @location(2) @interpolate(flat) textured: u32,
    @location(3) @interpolate(flat) nearest: u32,
}

// Compares bits, because a shader compiler may assume that no float is NaN or infinite.
fn in_range(numbers: vec4f) -> bool {
    let two_to_the_60 = 0x5d800000u;
    return all((bitcast<vec4u>(numbers) & vec4u(0x7fffffffu)) < vec4u(two_to_the_60));
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, quad: Instance) -> Varyings {
    let corner = vec2f(f32(index & 1u), f32(index >> 1u));
    var point = vec2f(0.0);
    if in_range(quad.origin.xyxy) && in_range(quad.axes) {
        point = quad.origin + corner.x * quad.axes.xy + corner.y * quad.axes.zw;
    }
    let color = quad.abgr.wzyx;
    let region = vec4f(quad.region & vec4u(0x7fffu));

    var out: Varyings;
    out.position = vec4f(point * view.scale + view.offset, 0.0, 1.0);
    out.uv = (region.xy + corner * region.zw) / vec2f(textureDimensions(page));
    out.color = vec4f(color.rgb * color.a, color.a);
    out.textured = quad.region.z;
    out.nearest = quad.region.x >> 15u;
    return out;
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    if in.textured == 0u {
        return in.color;
    }
    let size = vec2f(textureDimensions(page));
    let uv = select(in.uv, (floor(in.uv * size) + 0.5) / size, in.nearest != 0u);
    return in.color * textureSampleLevel(page, page_sampler, uv, 0.0);
}

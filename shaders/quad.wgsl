// Draws each instance as one parallelogram or triangle. engine/draw/quad.rs says what its fields mean.
// Colours stay in sRGB from end to end. Textures and the output have premultiplied alpha.
//
// The `simple` entry points draw only plain fills and whole pictures, and serve the batches that hold nothing else.

const PLAIN = 0u;
const NEAREST = 3u;
const ROUNDED = 4u;
const TRIANGLE = 5u;
const ADD = 1u;

struct View {
    // Pixels per game unit.
    scale: vec2f,
    // Clip units per pixel.
    to_clip: vec2f,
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
    // For a picture: left, top, width and height on the page, in texels.
    @location(3) detail: vec4u,
    @location(4) paint: u32,
}

// Compares bits, because a shader compiler may assume that no float is NaN or infinite.
fn is_sound(quad: Instance) -> bool {
    let two_to_the_60 = vec4u(0x5d800000u);
    let magnitude = vec4u(0x7fffffffu);
    return all(max(bitcast<vec4u>(quad.origin.xyxy) & magnitude, bitcast<vec4u>(quad.axes) & magnitude) < two_to_the_60);
}

fn corner_of(index: u32) -> vec2f {
    return vec2f(f32(index & 1u), f32(index >> 1u));
}

fn fill_of(quad: Instance) -> u32 {
    return (quad.paint >> 2u) & 63u;
}

fn position_of(quad: Instance, pixel: vec2f) -> vec4f {
    return vec4f(select(vec2f(0.0), pixel, is_sound(quad)) * view.to_clip + vec2f(-1.0, 1.0), 0.0, 1.0);
}

// Light with no alpha adds, so additive quads share a batch with ordinary ones.
fn color_of(quad: Instance) -> vec4f {
    let color = quad.abgr.wzyx;
    return vec4f(color.rgb * color.a, select(color.a, 0.0, (quad.paint & 3u) == ADD));
}

struct Simple {
    @builtin(position) position: vec4f,
    // Negative for a plain fill.
    @location(0) uv: vec2f,
    @location(1) @interpolate(flat) color: vec4f,
}

@vertex
fn simple_vertex(@builtin(vertex_index) index: u32, quad: Instance) -> Simple {
    let corner = corner_of(index);
    let point = quad.origin + corner.x * quad.axes.xy + corner.y * quad.axes.zw;
    let region = vec4f(quad.detail);
    let uv = (region.xy + corner * region.zw) / vec2f(textureDimensions(page));
    return Simple(position_of(quad, point * view.scale), select(uv, vec2f(-2.0), fill_of(quad) == PLAIN), color_of(quad));
}

@fragment
fn simple_fragment(in: Simple) -> @location(0) vec4f {
    if in.uv.x < -1.0 {
        return in.color;
    }
    return in.color * textureSampleLevel(page, page_sampler, in.uv, 0.0);
}

struct Full {
    @builtin(position) position: vec4f,
    // A picture: texels on the page. A rounded rectangle: pixels from its middle. A triangle: its opacity.
    @location(0) local: vec2f,
    @location(1) @interpolate(flat) color: vec4f,
    // A picture: the middles of its first and last texels. A rounded rectangle: half its size, its radius and its
    // outline's width, in pixels.
    @location(2) @interpolate(flat) shape: vec4f,
    @location(3) @interpolate(flat) fill: u32,
}

@vertex
fn full_vertex(@builtin(vertex_index) index: u32, quad: Instance) -> Full {
    return place(index, quad);
}

fn place(index: u32, quad: Instance) -> Full {
    let corner = corner_of(index);
    var out: Full;
    out.color = color_of(quad);
    out.fill = fill_of(quad);
    var pixel = (quad.origin + corner.x * quad.axes.xy + corner.y * quad.axes.zw) * view.scale;

    if out.fill == TRIANGLE {
        // The fourth vertex repeats the third.
        pixel = select(select(quad.axes.zw, quad.axes.xy, index == 1u), quad.origin, index == 0u) * view.scale;
        out.local = vec2f(f32(select(select(quad.detail.z, quad.detail.y, index == 1u), quad.detail.x, index == 0u)));
    } else if out.fill == ROUNDED {
        let axes = quad.axes * view.scale.xyxy;
        let size = max(vec2f(length(axes.xy), length(axes.zw)), vec2f(1e-6));
        // Anything thinner than a pixel is drawn a pixel wide, and fainter.
        let shown = max(size, vec2f(1.0));
        out.color *= (size.x / shown.x) * (size.y / shown.y);
        out.local = (corner - 0.5) * (shown + 2.0);
        let along = out.local / size + 0.5;
        pixel = quad.origin * view.scale + along.x * axes.xy + along.y * axes.zw;
        let lengths = bitcast<vec2f>(quad.detail.xz | (quad.detail.yw << vec2u(16u))) * view.scale.y;
        out.shape = vec4f(shown / 2.0, min(lengths.x, min(shown.x, shown.y) / 2.0), lengths.y);
    } else {
        let region = vec4f(quad.detail);
        out.local = region.xy + corner * region.zw;
        out.shape = vec4f(region.xy + 0.5, region.xy + region.zw - 0.5);
        // On whole pixels, upright pixel art keeps the same pattern of texels as it moves.
        if out.fill == NEAREST && (all(quad.axes.yz == vec2f(0.0)) || all(quad.axes.xw == vec2f(0.0))) {
            pixel = ceil(pixel - 0.501);
        }
    }
    out.position = position_of(quad, pixel);
    return out;
}

@fragment
fn full_fragment(in: Full) -> @location(0) vec4f {
    return color_at(in);
}

fn color_at(in: Full) -> vec4f {
    if in.fill == PLAIN {
        return in.color;
    } else if in.fill == TRIANGLE {
        return in.color * saturate(in.local.x);
    } else if in.fill == ROUNDED {
        let beyond = abs(in.local) - in.shape.xy + in.shape.z;
        let inside = in.shape.z - length(max(beyond, vec2f(0.0))) - min(max(beyond.x, beyond.y), 0.0);
        let hollow = select(0.0, saturate(inside + 0.5 - in.shape.w), in.shape.w > 0.0);
        return in.color * (saturate(inside + 0.5) - hollow);
    }
    // The nudge settles pixels that lie exactly between two texels, and the clamp keeps other frames out.
    let texel = select(in.local, floor(in.local + 1.0 / 256.0) + 0.5, in.fill == NEAREST);
    let uv = clamp(texel, in.shape.xy, in.shape.zw) / vec2f(textureDimensions(page));
    return in.color * textureSampleLevel(page, page_sampler, uv, 0.0);
}

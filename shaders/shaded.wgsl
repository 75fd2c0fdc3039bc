// What a game's shader is compiled with. quad.wgsl follows it, with `moon_` before each of its names.
// All colours are sRGB with premultiplied alpha.

struct Pixel {
    // What would be drawn here with no shader.
    color: vec4f,
    // From 0 to 1, across and down the sprite, the shape or the screen.
    uv: vec2f,
    // On the screen or the canvas, in game units.
    position: vec2f,
    // Of the screen or the canvas, in game units and in pixels.
    screen: vec2f,
    resolution: vec2f,
    // How far `uv` moves for one texel of the source.
    texel: vec2f,
    // Seconds, as `moon.time` counts them.
    time: f32,
}

struct Image {
    moon_region: vec4f,
    // Which of the four it is, and whether it is sharp.
    moon_kind: vec4u,
}

@group(2) @binding(0) var<uniform> uniforms: Uniforms;
@group(2) @binding(1) var<uniform> moon_clock: vec4f;
@group(2) @binding(2) var moon_image0: texture_2d<f32>;
@group(2) @binding(3) var moon_image1: texture_2d<f32>;
@group(2) @binding(4) var moon_image2: texture_2d<f32>;
@group(2) @binding(5) var moon_image3: texture_2d<f32>;

var<private> moon_quad: moon_Full;
var<private> moon_turns: u32;

fn moon_spent() -> bool {
    moon_turns += 1u;
    return moon_turns > 1024u;
}

fn moon_is_picture(fill: u32) -> bool {
    return fill != moon_PLAIN && fill <= moon_NEAREST;
}

// The tinted colour of the picture being drawn, at any `uv`. A shape has one colour all over.
fn source(uv: vec2f) -> vec4f {
    let quad = moon_quad;
    let place = mix(quad.shape.xy - 0.5, quad.shape.zw + 0.5, uv);
    let texel = clamp(select(place, floor(place) + 0.5, quad.fill == moon_NEAREST), quad.shape.xy, quad.shape.zw);
    let color = textureSampleLevel(moon_page, moon_page_sampler, texel / vec2f(textureDimensions(moon_page)), 0.0);
    return quad.color * select(vec4f(1.0), color, moon_is_picture(quad.fill));
}

// In texels. Zero for an image that was not given.
fn image_size(image: Image) -> vec2f {
    return image.moon_region.zw;
}

// Past an edge it gives that edge's colour. An image that was not given is white.
fn sample(image: Image, uv: vec2f) -> vec4f {
    let region = image.moon_region;
    if region.z == 0.0 {
        return vec4f(1.0);
    }
    let place = uv * region.zw;
    let at = region.xy + clamp(select(place, floor(place) + 0.5, image.moon_kind.y != 0u), vec2f(0.5), region.zw - 0.5);
    switch image.moon_kind.x {
        case 0u: { return textureSampleLevel(moon_image0, moon_page_sampler, at / vec2f(textureDimensions(moon_image0)), 0.0); }
        case 1u: { return textureSampleLevel(moon_image1, moon_page_sampler, at / vec2f(textureDimensions(moon_image1)), 0.0); }
        case 2u: { return textureSampleLevel(moon_image2, moon_page_sampler, at / vec2f(textureDimensions(moon_image2)), 0.0); }
        default: { return textureSampleLevel(moon_image3, moon_page_sampler, at / vec2f(textureDimensions(moon_image3)), 0.0); }
    }
}

struct moon_Shaded {
    @builtin(position) position: vec4f,
    @location(0) local: vec2f,
    @location(1) @interpolate(flat) color: vec4f,
    @location(2) @interpolate(flat) shape: vec4f,
    @location(3) @interpolate(flat) paint: u32,
    // `uv` on the quad, and on the screen.
    @location(4) uvs: vec4f,
}

@vertex
fn moon_shaded_vertex(@builtin(vertex_index) index: u32, given: moon_Instance) -> moon_Shaded {
    // The author sees an additive quad's true alpha.
    var quad = given;
    quad.paint &= ~3u;
    let full = moon_place(index, quad);
    let on_screen = full.position.xy * vec2f(0.5, -0.5) + 0.5;
    var uv = moon_corner_of(index);
    if full.fill == moon_TRIANGLE {
        uv = on_screen;
    } else if full.fill == moon_ROUNDED {
        uv = full.local / (2.0 * full.shape.xy) + 0.5;
    }
    return moon_Shaded(full.position, full.local, full.color, full.shape, given.paint, vec4f(uv, on_screen));
}

@fragment
fn moon_shaded_fragment(in: moon_Shaded) -> @location(0) vec4f {
    moon_quad = moon_Full(in.position, in.local, in.color, in.shape, (in.paint >> 2u) & 63u);
    let resolution = 2.0 / abs(moon_view.to_clip);
    let screen = resolution / moon_view.scale;
    let texel = select(fwidth(in.uvs.xy), 1.0 / (in.shape.zw - in.shape.xy + 1.0), moon_is_picture(moon_quad.fill));
    let pixel = Pixel(moon_color_at(moon_quad), in.uvs.xy, in.uvs.zw * screen, screen, resolution, texel, moon_clock.x);
    let color: vec4f = fragment(pixel);
    return saturate(vec4f(color.rgb, select(color.a, 0.0, (in.paint & 3u) == moon_ADD)));
}

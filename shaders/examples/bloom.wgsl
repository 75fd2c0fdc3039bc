// Bright things glow. For the screen or a layer.

struct Uniforms {
    // Only what is brighter than this glows.
    threshold: f32, // = 0.6
    strength: f32, // = 1.2
    // How far the glow reaches, in game units.
    radius: f32, // = 16
}

const TAPS = 48;
// Each tap is a golden angle on from the last, which spreads them evenly over a disc.
const TURN = mat2x2f(-0.7373688, 0.6754903, -0.6754903, -0.7373688);

fn fragment(pixel: Pixel) -> vec4f {
    // Neighbours start at different angles, which turns ghost images into a fine grain.
    let start = 6.2831853 * fract(dot(floor(pixel.uv * pixel.resolution), vec2f(0.7548777, 0.5698403)));
    var heading = vec2f(cos(start), sin(start));
    var glow = vec3f(0.0);
    var total = 0.0;
    for (var tap = 0; tap < TAPS; tap++) {
        let reach = (f32(tap) + 0.5) / f32(TAPS);
        let color = source(pixel.uv + heading * reach * uniforms.radius / pixel.screen).rgb;
        let brightness = max(color.r, max(color.g, color.b));
        let weight = reach * (1.0 - reach) * (1.0 - reach);
        glow += color * weight * saturate((brightness - uniforms.threshold) / max(1.0 - uniforms.threshold, 0.001));
        total += weight;
        heading = TURN * heading;
    }
    // Colour with no alpha is light: it adds to whatever is under a layer.
    return pixel.color + vec4f(glow / total * uniforms.strength, 0.0);
}

// An old television: curved glass, scan lines, colour fringes and dark corners. For the screen.

struct Uniforms {
    curvature: f32, // = 0.06
    // How dark the gaps between lines are, and the game units from one line to the next.
    scanlines: f32, // = 0.3
    spacing: f32, // = 3
    // How far red and blue stray, in game units.
    fringe: f32, // = 0.7
    vignette: f32, // = 0.35
}

const TAU = 6.2831853;

fn fragment(pixel: Pixel) -> vec4f {
    let straight = pixel.uv * 2.0 - 1.0;
    let bent = straight * (1.0 + uniforms.curvature * straight.yx * straight.yx);
    let uv = bent * 0.5 + 0.5;

    let stray = vec2f(uniforms.fringe / pixel.screen.x, 0.0);
    let middle = source(uv);
    let color = vec3f(source(uv + stray).r, middle.g, source(uv - stray).b);

    // The lines stay straight, since bent ones would shimmer against the display's own rows.
    let gap = 0.5 + 0.5 * cos(TAU * pixel.position.y / max(uniforms.spacing, 0.01));
    let lines = 1.0 + uniforms.scanlines * (0.3 - gap);
    let corners = 1.0 - uniforms.vignette * dot(bent, bent) * 0.5;
    let inside = saturate((1.0 - abs(bent)) * pixel.resolution * 0.5 + 0.5);
    return vec4f(color * lines * corners * inside.x * inside.y, middle.a);
}

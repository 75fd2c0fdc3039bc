// Turns a sprite one flat colour and keeps its outline. Tween `amount` from 1 to 0 when it is hit.

struct Uniforms {
    amount: f32, // = 1
    color: vec3f, // = #ffffff
}

fn fragment(pixel: Pixel) -> vec4f {
    // Colours are premultiplied, so the flat one is multiplied by the sprite's alpha too.
    let solid = vec4f(uniforms.color, 1.0) * pixel.color.a;
    return mix(pixel.color, solid, saturate(uniforms.amount));
}

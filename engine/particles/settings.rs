//! What a script says about an emitter. `scripts/moon/effects/particles.lua` declares the same layouts.

use bytemuck::{Pod, Zeroable};

/// The most colours, or sizes, in one life.
pub const MAX_STOPS: usize = 16;

/// A row of `moon.Particles`. Scripts write its numbers directly, so they may be anything.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Row {
    pub rate: f64,
    pub burst: f64,
    pub direction: f64,
    pub spread: f64,
    pub width: f64,
    pub height: f64,
    pub radius: f64,
    pub gravity_x: f64,
    pub gravity_y: f64,
    pub drag: f64,
    pub alpha: f64,
    pub color: u32,
    pub image: u32,
    pub layer: u32,
    pub blend: u32,
    pub filter: u32,
    pub local: u32,
    pub square: u32,
    /// The fields that come as a [`Recipe`].
    listed: [u32; 8],
    pub emitting: u8,
    pub visible: u8,
    pub animate: u8,
    pub align: u8,
}

/// The fields that are ranges or lists. Scripts' values have been checked.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Recipe {
    pub lifetime: [f32; 2],
    pub speed: [f32; 2],
    pub size: [f32; 2],
    pub rotation: [f32; 2],
    pub spin: [f32; 2],
    pub frame: [f32; 2],
    pub sizes: [f32; MAX_STOPS],
    pub colors: [u32; MAX_STOPS],
    pub size_count: u32,
    pub color_count: u32,
}

/// A number that arithmetic keeps finite. NaN counts as zero.
pub fn tame(number: f64) -> f32 {
    if number.is_nan() { 0.0 } else { number.clamp(-1e9, 1e9) as f32 }
}

/// The value at `progress`, from 0 to 1, along evenly spaced stops.
pub fn along(count: u32, progress: f32, stop: impl Fn(usize) -> f32) -> f32 {
    let last = (count as usize).clamp(1, MAX_STOPS) - 1;
    let place = progress * last as f32;
    let index = (place as usize).min(last);
    stop(index) + (stop((index + 1).min(last)) - stop(index)) * (place - index as f32)
}

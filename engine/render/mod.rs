//! Paints a draw list with wgpu, into a window ([`Presenter`]) or into memory ([`Offscreen`]).
//!
//! Both drive one `Painter`. It finds each picture and glyph a place in the `Atlas`, turns the list into
//! instanced quads, and draws them in order, starting a new draw call only where the texture, the clip or the way of
//! blending changes.
//! Canvases, and layers that go through a shader, are lists of their own, which are painted into textures first.
//! Blending happens on sRGB values, as in image editors and browsers, so targets are never sRGB formats.

mod atlas;
mod batches;
mod courier;
mod drawings;
mod glyphs;
mod gpu;
mod materials;
mod offscreen;
mod painter;
mod pictures;
mod pipeline;
mod presenter;
mod strike;
#[cfg(test)]
mod tests;

pub use offscreen::Offscreen;
pub use presenter::Presenter;

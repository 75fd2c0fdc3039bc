//! Shapes, measures and rasterises text, with no GPU.
//!
//! System fonts are never read, so text measures the same on every machine.

mod cache;
mod caret;
mod chain;
mod descriptor;
mod effects;
mod face;
mod font;
mod glyph;
mod layout;
mod shaper;
mod sheet;
mod stencil;
mod style;
#[cfg(test)]
pub mod tests;
mod typesetter;

pub use effects::Ink;
pub use font::Font;
pub use glyph::{Finish, Glyph, GlyphKey, Shaped};
pub use style::{Align, Family, Style};
pub use typesetter::Typesetter;

/// For tables that are read for every label or glyph, where the standard hash would take most of the time.
pub type QuickMap<K, V> = std::collections::HashMap<K, V, foldhash::fast::RandomState>;

/// The largest font size, in game units.
pub const MAX_SIZE: f32 = 1024.0;
/// The widest outline and blur, in game units.
pub const MAX_EFFECT: f32 = 64.0;
/// The longest text that callers may ask to have shaped, which bounds the time that one call takes.
pub const MAX_BYTES: usize = 64 * 1024;

/// Runs library code on a font that may be damaged. `None` if that panics.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    crate::panics::contain(work).ok()
}

/// Tells apart every typeface that this process loads, so that a renderer can serve several games.
fn next_serial() -> u64 {
    static NEXT: std::sync::atomic::AtomicU64 = std::sync::atomic::AtomicU64::new(1);
    NEXT.fetch_add(1, std::sync::atomic::Ordering::Relaxed)
}

//! Remembers shaped text, since games draw the same strings frame after frame.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Align, Shaped, Style, layout};

/// Text is kept for between one and two times this many frames after its last use.
const GENERATION_FRAMES: u32 = 120;
/// A generation also ends when it holds about this much memory.
const GENERATION_BYTES: usize = 8 << 20;
/// Roughly what an entry costs besides its text and glyphs.
const ENTRY_BYTES: usize = 256;

/// A [`Style`] with its numbers as bits, so that it can be hashed.
type StyleKey = (u32, bool, bool, Align, Option<u32>);
type Generation = HashMap<StyleKey, HashMap<Box<str>, Arc<Shaped>>>;

/// A cache of two generations: use moves an entry to the young one, and ageing drops the old one whole.
#[derive(Default)]
pub struct Typesetter {
    young: Generation,
    old: Generation,
    young_bytes: usize,
    young_frames: u32,
}

impl Typesetter {
    pub fn shape(&mut self, text: &str, style: &Style) -> Arc<Shaped> {
        let Style { size, bold, mono, align, wrap } = *style;
        let key = (size.to_bits(), bold, mono, align, wrap.map(f32::to_bits));
        if let Some(shaped) = self.young.get(&key).and_then(|texts| texts.get(text)) {
            return Arc::clone(shaped);
        }
        let kept = self.old.get_mut(&key).and_then(|texts| texts.remove_entry(text));
        let (text, shaped) = kept.unwrap_or_else(|| (text.into(), Arc::new(layout::lay_out(text, style))));
        if self.young_bytes > GENERATION_BYTES {
            self.age();
        }
        self.young_bytes += ENTRY_BYTES + text.len() + size_of_val(shaped.glyphs.as_slice());
        self.young.entry(key).or_default().insert(text, Arc::clone(&shaped));
        shaped
    }

    /// Drops text that has not been asked for in a while.
    pub fn end_frame(&mut self) {
        self.young_frames += 1;
        if self.young_frames >= GENERATION_FRAMES {
            self.age();
        }
    }

    fn age(&mut self) {
        *self = Self { old: std::mem::take(&mut self.young), ..Self::default() };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_in_use_is_shaped_once_and_the_rest_is_dropped() {
        let (mut typesetter, style) = (Typesetter::default(), Style::default());
        let used = typesetter.shape("Lives", &style);
        let unused = Arc::downgrade(&typesetter.shape("Score 1", &style));
        for _ in 0..2 * GENERATION_FRAMES {
            assert!(Arc::ptr_eq(&used, &typesetter.shape("Lives", &style)));
            typesetter.end_frame();
        }
        assert!(unused.upgrade().is_none());
        assert!(!Arc::ptr_eq(&used, &typesetter.shape("Lives", &Style { bold: true, ..style })));
    }

    #[test]
    fn the_cache_is_bounded_without_frames() {
        let (mut typesetter, style) = (Typesetter::default(), Style::default());
        let first = Arc::downgrade(&typesetter.shape("first", &style));
        for number in 0..2 * GENERATION_BYTES / ENTRY_BYTES {
            typesetter.shape(&number.to_string(), &style);
        }
        assert!(first.upgrade().is_none());
    }
}

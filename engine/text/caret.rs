//! Where a caret can stand in one line of text: between the characters that a reader sees.

use unicode_segmentation::UnicodeSegmentation;

use super::Style;
use super::layout::{set, tidy};
use super::shaper::Shaper;

#[derive(Clone, Copy, Default)]
pub struct Caret {
    /// In bytes.
    pub offset: usize,
    pub x: f32,
}

/// In the order of the text, with one at each end. `style` must be tamed.
pub fn carets(shaper: &mut Shaper, text: &str, style: &Style) -> Vec<Caret> {
    let tidied = tidy(text).replace('\n', " ");
    let mut glyphs = set(shaper, &tidied, style, None).0.pop().map(|line| line.glyphs).unwrap_or_default();
    glyphs.sort_by_key(|glyph| glyph.start);
    // Each cluster's bytes, and the edges at which it begins and ends.
    let clusters = glyphs.chunk_by(|a, b| a.start == b.start).map(|cluster| {
        let left = cluster.iter().map(|glyph| glyph.x).fold(f32::INFINITY, f32::min);
        let right = cluster.iter().map(|glyph| glyph.x + glyph.w).fold(left, f32::max);
        (cluster[0].start, cluster[0].end, if cluster[0].level.is_rtl() { [right, left] } else { [left, right] })
    });
    let clusters: Vec<_> = clusters.collect();
    let x_at = |at: usize| {
        let before = clusters.partition_point(|cluster| cluster.0 <= at).checked_sub(1);
        before.map_or(0.0, |index| {
            let (start, end, [from, to]) = clusters[index];
            // The letters of a ligature share its width.
            from + (to - from) * ((at - start) as f32 / end.saturating_sub(start).max(1) as f32).min(1.0)
        })
    };

    let (mut carets, mut rest) = (Vec::new(), tidied.as_str());
    for (offset, letter) in text.grapheme_indices(true).chain([(text.len(), "")]) {
        carets.push(Caret { offset, x: x_at(tidied.len() - rest.len()) });
        // Tidying adds breaks to long words, and drops some marks.
        for c in letter.chars() {
            rest = rest.strip_prefix(c).or_else(|| rest.strip_prefix('\u{200b}')?.strip_prefix(c)).unwrap_or(rest);
        }
    }
    carets
}

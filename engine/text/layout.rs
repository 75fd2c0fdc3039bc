//! Turns a string into placed glyphs: spacing, wrapping, truncation and alignment, alike for every kind of font.

use std::borrow::Cow;

use glyphon::cosmic_text::{self, Hinting};
use glyphon::{LayoutLine, ShapeGlyph, ShapeLine, Wrap};

use super::chain::{Chain, glyphs_mut};
use super::glyph::{Source, THICKENING};
use super::shaper::Shaper;
use super::sheet::Sheet;
use super::{Glyph, Shaped, Style};

/// Each direction override or isolate can nest two levels deeper, and the shaper panics at level 126.
const MAX_EMBEDDINGS: usize = 60;
/// Falling back to another font takes time that grows with the square of a word's length.
const MAX_WORD: usize = 500;
/// Tab stops are this many spaces apart.
const TAB: f32 = 4.0;
/// Text that is given the very width that it measured must fit it, whatever rounding does.
const SLACK: f32 = 1.0 / 256.0;

/// `style` must be tamed.
pub fn lay_out(shaper: &mut Shaper, text: &str, style: &Style) -> Shaped {
    let lines = break_lines(shaper, &tidy(text), style);
    let chain = shaper.chain(style.choice());
    let [ascent, descent] = chain.extent.map(|ems| ems * style.size);
    let step = style.line_height.unwrap_or(chain.line_height) * style.size;
    let width = style.wrap.unwrap_or_else(|| lines.iter().map(|line| width_of(line, style)).fold(0.0, f32::max));

    let mut glyphs = Vec::with_capacity(lines.iter().map(|line| line.glyphs.len()).sum());
    for (number, line) in lines.iter().enumerate() {
        let left = (width - width_of(line, style)) * style.align.share();
        let baseline = number as f32 * step + (step - ascent - descent) / 2.0 + ascent;
        glyphs.extend(line.glyphs.iter().map(|glyph| Glyph {
            pen: [left + glyph.x + glyph.x_offset * style.size, baseline + glyph.y - glyph.y_offset * style.size],
            source: glyph.metadata as u32,
            index: glyph.glyph_id,
        }));
    }
    Shaped {
        width,
        height: lines.len() as f32 * step,
        lines: lines.len(),
        size: style.size,
        glyphs: glyphs.into(),
        sources: chain.sources.clone(),
    }
}

/// Spacing goes between letters, so that after the last does not count.
fn width_of(line: &LayoutLine, style: &Style) -> f32 {
    if line.glyphs.is_empty() { 0.0 } else { (line.w - style.letter_spacing).max(0.0) }
}

fn break_lines(shaper: &mut Shaper, text: &str, style: &Style) -> Vec<LayoutLine> {
    let most = style.max_lines.map_or(usize::MAX, |lines| lines as usize);
    let (mut lines, mut paragraphs) = (Vec::new(), text.strip_suffix('\n').unwrap_or(text).split('\n').peekable());
    while let Some(paragraph) = paragraphs.next().filter(|_| lines.len() < most) {
        let (broken, right_to_left) = set(shaper, paragraph, style, style.wrap);
        let count = broken.len();
        for (index, line) in broken.into_iter().enumerate().take(most - lines.len()) {
            let ends_early = lines.len() + 1 == most && (index + 1 < count || paragraphs.peek().is_some());
            let too_wide = style.max_width.is_some_and(|limit| width_of(&line, style) > limit + SLACK);
            lines.push(if ends_early || too_wide { cut(shaper, paragraph, right_to_left, line, style) } else { line });
        }
    }
    if text.ends_with('\n') && lines.len() < most {
        lines.extend(set(shaper, "", style, None).0);
    }
    lines
}

/// A paragraph's lines, of which there is at least one, and whether it runs from right to left.
pub(super) fn set(shaper: &mut Shaper, text: &str, style: &Style, wrap: Option<f32>) -> (Vec<LayoutLine>, bool) {
    let mut shaped = shaper.shape(style.choice(), text);
    space_out(&mut shaped, text, shaper.chain(style.choice()), style.letter_spacing / style.size);
    let width = wrap.map(|width| width + style.letter_spacing + SLACK);
    // The caller aligns lines: without a wrap width the shaper would align each only against itself.
    let left = Some(cosmic_text::Align::Left);
    (shaped.layout(style.size, width, Wrap::WordOrGlyph, left, None, Hinting::Disabled), shaped.rtl)
}

/// Gives glyphs their final advances. `spacing` is in ems.
fn space_out(line: &mut ShapeLine, text: &str, chain: &Chain, spacing: f32) {
    if let Some(sheet) = &chain.sheet {
        for word in line.spans.iter_mut().flat_map(|span| &mut span.words) {
            word.glyphs = overlay(&word.glyphs, text, sheet, chain.sources.len() - 1);
        }
    }
    let mut pen = 0.0;
    for glyph in glyphs_mut(line) {
        if text.as_bytes().get(glyph.start) == Some(&b'\t') {
            let stop = TAB * chain.space;
            glyph.x_advance = ((pen / stop + SLACK).floor() + 1.0) * stop - pen;
        } else if glyph.x_advance != 0.0 {
            let thickened = matches!(chain.sources[glyph.metadata], Source::Face { thickened: true, .. });
            glyph.x_advance += spacing + if thickened { 2.0 * THICKENING } else { 0.0 };
        }
        pen += glyph.x_advance;
    }
}

/// Puts a BMFont's glyphs in place of those for the characters that it has.
fn overlay(glyphs: &[ShapeGlyph], text: &str, sheet: &Sheet, source: usize) -> Vec<ShapeGlyph> {
    let mut result = Vec::with_capacity(glyphs.len());
    for cluster in glyphs.chunk_by(|a, b| a.start == b.start) {
        let (first, before) = (&cluster[0], result.len());
        let letters = text.get(first.start..first.end).unwrap_or_default();
        result.extend(letters.char_indices().map_while(|(at, letter)| {
            let letter = if letter == '\t' { ' ' } else { letter };
            let next = text[first.start + at..].chars().nth(1);
            let (glyph_id, x_advance) = sheet.find(letter, next)?;
            Some(ShapeGlyph { glyph_id, x_advance, x_offset: 0.0, y_offset: 0.0, metadata: source, ..first.clone() })
        }));
        if result.len() - before != letters.chars().count() {
            result.truncate(before);
            result.extend_from_slice(cluster);
        }
    }
    result
}

/// As much of a line as fits with an ellipsis after it; nothing, if not even that does.
fn cut(shaper: &mut Shaper, paragraph: &str, right_to_left: bool, mut line: LayoutLine, style: &Style) -> LayoutLine {
    let limit = [style.wrap, style.max_width].into_iter().flatten().fold(f32::INFINITY, f32::min) + SLACK;
    let has = |sheet: &Sheet, letter| sheet.find(letter, None).is_some();
    let dots = shaper.chain(style.choice()).sheet.as_ref().is_some_and(|sheet| !has(sheet, '…') && has(sheet, '.'));
    let ellipsis = if dots { "..." } else { "…" };
    let mut room = limit - set(shaper, ellipsis, style, None).0.first().map_or(0.0, |line| width_of(line, style));

    line.glyphs.sort_by_key(|glyph| glyph.start);
    let start = line.glyphs.first().map_or(0, |glyph| glyph.start);
    let fitting = line.glyphs.chunk_by(|a, b| a.start == b.start).map_while(|cluster| {
        room -= cluster.iter().map(|glyph| glyph.w).sum::<f32>();
        (room >= 0.0).then_some(cluster[0].end)
    });
    let ends: Vec<usize> = fitting.collect();
    // The last letter may take another form, or lose its kerning, once it is last.
    for end in ends.into_iter().rev().take(4).chain([start]) {
        let kept = paragraph.get(start..end).unwrap_or_default().trim_end();
        let (mut lines, direction) = set(shaper, &format!("{kept}{ellipsis}"), style, None);
        if direction != right_to_left {
            let mark = if right_to_left { '\u{200f}' } else { '\u{200e}' };
            lines = set(shaper, &format!("{mark}{kept}{ellipsis}"), style, None).0;
        }
        if let Some(line) = lines.pop().filter(|line| width_of(line, style) <= limit) {
            return line;
        }
    }
    LayoutLine { w: 0.0, glyphs: Vec::new(), ..line }
}

/// Ends every paragraph with a line feed, and removes what the shaper would panic or linger on.
pub(super) fn tidy(text: &str) -> Cow<'_, str> {
    if text.len() <= MAX_WORD && text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
        return text.into();
    }
    let embeds = |c: char| matches!(c, '\u{202a}' | '\u{202b}' | '\u{202d}' | '\u{202e}' | '\u{2066}'..='\u{2068}');
    let separates =
        |c: char| matches!(c, '\r' | '\u{b}' | '\u{c}' | '\u{1c}'..='\u{1e}' | '\u{85}' | '\u{2028}' | '\u{2029}');
    let (mut tidied, mut embeddings, mut word) = (String::with_capacity(text.len()), 0, 0);
    for c in text.replace("\r\n", "\n").chars().map(|c| if separates(c) { '\n' } else { c }) {
        embeddings = if c == '\n' { 0 } else { embeddings + usize::from(embeds(c)) };
        word = if matches!(c, ' ' | '\n') { 0 } else { word + 1 };
        if word > MAX_WORD {
            tidied.push('\u{200b}');
            word = 0;
        }
        if embeddings <= MAX_EMBEDDINGS || !embeds(c) {
            tidied.push(if c == '\0' { '\u{fffd}' } else { c });
        }
    }
    tidied.into()
}

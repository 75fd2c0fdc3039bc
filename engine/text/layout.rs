//! Turns a string into placed glyphs.

use glyphon::{Attrs, Buffer, Family, Metrics, Shaping, Weight, cosmic_text};

use super::{Align, Glyph, MAX_SIZE, Shaped, Style, fonts};

/// From one baseline to the next, in ems.
const LINE_HEIGHT: f32 = 1.25;
/// The shaper refuses a size of zero.
const MIN_SIZE: f32 = 0.01;
/// Each direction override or isolate can nest two levels deeper, and the shaper panics at level 126.
const MAX_EMBEDDINGS: usize = 60;

pub fn lay_out(text: &str, style: &Style) -> Shaped {
    let size = if style.size >= MIN_SIZE { style.size.min(MAX_SIZE) } else { MIN_SIZE };
    let wrap = style.wrap.filter(|width| width.is_finite()).map(|width| width.max(0.0));
    let attrs = Attrs::new()
        .family(if style.mono { Family::Monospace } else { Family::SansSerif })
        .weight(if style.bold { Weight::BOLD } else { Weight::NORMAL });

    let mut buffer = Buffer::new_empty(Metrics::relative(size, LINE_HEIGHT));
    buffer.set_size(wrap, None);
    buffer.set_tab_width(4);
    // Lines are aligned below: without a wrap width the shaper would align each only against itself.
    buffer.set_text(&tidy(text), &attrs, Shaping::Advanced, Some(cosmic_text::Align::Left));
    buffer.shape_until_scroll(&mut fonts::lock().system, false);

    let width = wrap.unwrap_or_else(|| buffer.layout_runs().map(|line| line.line_w).fold(0.0, f32::max));
    let share = match style.align {
        Align::Left => 0.0,
        Align::Center => 0.5,
        Align::Right => 1.0,
    };
    let mut shaped = Shaped { width, height: 0.0, glyphs: Vec::new() };
    for line in buffer.layout_runs() {
        let start = [(width - line.line_w) * share, line.line_y];
        shaped.glyphs.extend(line.glyphs.iter().map(|glyph| Glyph::new(glyph, start)));
        shaped.height = line.line_top + line.line_height;
    }
    shaped
}

/// The shaper splits only at CR and LF, and panics on a line whose paragraphs run in different directions,
/// so every other paragraph separator becomes a line feed.
fn tidy(text: &str) -> String {
    let embeds = |c: &char| matches!(c, '\u{202a}' | '\u{202b}' | '\u{202d}' | '\u{202e}' | '\u{2066}'..='\u{2068}');
    let separates = |c: char| matches!(c, '\u{1c}'..='\u{1e}' | '\u{85}' | '\u{2028}' | '\u{2029}');
    let mut embeddings = 0;
    let mut tidied = String::with_capacity(text.len());
    for c in text.chars().map(|c| if separates(c) { '\n' } else { c }) {
        embeddings = if c == '\n' { 0 } else { embeddings + usize::from(embeds(&c)) };
        if embeddings <= MAX_EMBEDDINGS || !embeds(&c) {
            tidied.push(c);
        }
    }
    tidied
}

#[cfg(test)]
mod tests {
    use super::*;

    fn width(text: &str, style: &Style) -> f32 {
        lay_out(text, style).width
    }

    #[test]
    fn a_block_is_its_widest_line_by_whole_lines() {
        let style = Style::default();
        let block = lay_out("a\r\nlonger line\nb", &style);
        assert_eq!((block.width, block.height), (width("longer line", &style), 60.0));
        let empty = lay_out("", &style);
        assert_eq!((empty.width, empty.height), (0.0, 20.0));
    }

    #[test]
    fn size_weight_and_family_change_the_width() {
        let plain = Style::default();
        assert_eq!(width("Score", &Style { size: 32.0, ..plain }), 2.0 * width("Score", &plain));
        assert!(width("Score", &Style { bold: true, ..plain }) > width("Score", &plain));
        assert!(width("iii", &plain) < width("WWW", &plain));
        for bold in [false, true] {
            let mono = Style { mono: true, bold, ..plain };
            assert_eq!(width("iii", &mono), width("WWW", &mono));
        }
    }

    #[test]
    fn wrapping_breaks_between_words_and_inside_long_ones() {
        let style = Style { wrap: Some(60.0), ..Style::default() };
        let block = lay_out("three small words", &style);
        assert_eq!((block.width, block.height), (60.0, 60.0));
        assert!(lay_out(&"m".repeat(30), &style).glyphs.iter().all(|glyph| glyph.pen[0] < 60.0));
    }

    #[test]
    fn lines_align_within_the_block() {
        let letter = width("i", &Style::default());
        for (align, share) in [(Align::Left, 0.0), (Align::Center, 0.5), (Align::Right, 1.0)] {
            for wrap in [None, Some(300.0)] {
                let block = lay_out("i\na much longer line", &Style { align, wrap, ..Style::default() });
                assert!((block.glyphs[0].pen[0] - (block.width - letter) * share).abs() < 0.01);
            }
        }
    }

    #[test]
    fn awkward_text_and_styles_give_finite_blocks() {
        let nested = format!("{}שלום abc def 123", "\u{202b}".repeat(200));
        for text in ["abc\u{2029}שלום\u{1c}abc\u{85}مرحبا", "\0\x1b\t\u{fffd}漢🦀e\u{301}", &nested] {
            for number in [0.0, -1.0, 16.0, f32::NAN, f32::INFINITY] {
                let block = lay_out(text, &Style { size: number, wrap: Some(number), ..Style::default() });
                assert!(block.width.is_finite() && block.height.is_finite());
            }
        }
    }
}

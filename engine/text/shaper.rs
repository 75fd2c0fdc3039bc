//! Shapes paragraphs, and seldom: a result serves every size and width, and every number in the same words.

use std::sync::Arc;

use glyphon::{ShapeGlyph, ShapeLine};

use super::cache::Cache;
use super::chain::{Chain, glyphs_mut};
use super::style::Choice;
use super::{Font, QuickMap};

/// Each holds its fonts' parsed tables, and a tweened weight asks for hundreds.
const MAX_CHAINS: usize = 128;
const MAX_CONTEXTS: usize = 1 << 16;

/// A character between its neighbours. NUL stands for the paragraph's end.
type Context = [char; 3];

/// What the shaper makes of one character.
#[derive(Clone, Copy, PartialEq)]
struct Form {
    source: usize,
    index: u16,
    advance: f32,
    offset: [f32; 2],
}

impl Form {
    fn of(glyph: &ShapeGlyph) -> Self {
        let offset = [glyph.x_offset, glyph.y_offset];
        Self { source: glyph.metadata, index: glyph.glyph_id, advance: glyph.x_advance, offset }
    }
}

/// By a [`Context`] in 21 bits a character, which is quicker to hash.
type Forms = QuickMap<u64, Option<Form>>;

/// A paragraph with all its digits zero, and whether each glyph is what its [`Context`] alone makes it.
type Template = Arc<(ShapeLine, Vec<bool>)>;

#[derive(Default)]
pub struct Shaper {
    fonts: Vec<(u32, Arc<Font>)>,
    chains: QuickMap<Choice, (Chain, Forms)>,
    paragraphs: Cache<Choice, Template>,
    /// How many paragraphs have been shaped in full.
    #[cfg(test)]
    pub count: usize,
}

impl Shaper {
    pub fn new(fonts: Vec<(u32, Arc<Font>)>) -> Self {
        Self { fonts, ..Self::default() }
    }

    /// Forgets all but the fonts.
    pub fn reset(&mut self) {
        *self = Self::new(std::mem::take(&mut self.fonts));
    }

    pub fn chain(&mut self, choice: Choice) -> &mut Chain {
        &mut self.entry(choice).0
    }

    fn entry(&mut self, choice: Choice) -> &mut (Chain, Forms) {
        if self.chains.len() >= MAX_CHAINS && !self.chains.contains_key(&choice) {
            self.chains.clear();
        }
        self.chains.entry(choice).or_insert_with(|| (Chain::new(&self.fonts, choice), QuickMap::default()))
    }

    /// A paragraph's glyphs, in ems. Scores and clocks change in their digits alone, so the paragraph is shaped
    /// with zeros, and then the digits and their neighbours get the forms that they have in each other's company.
    pub fn shape(&mut self, choice: Choice, text: &str) -> ShapeLine {
        if let Some(zeroed) = zeroed(text) {
            let template = self.remembered(choice, &zeroed, true);
            let (mut line, (chain, forms)) = (template.0.clone(), self.entry(choice));
            let patched = glyphs_mut(&mut line).zip(&template.1).all(|(glyph, &plain)| {
                if !near_digit(text, glyph, |digit| digit != b'0') {
                    return true;
                }
                let Some(form) = plain.then(|| form(chain, forms, context(text, glyph.start))).flatten() else {
                    return false;
                };
                (glyph.metadata, glyph.glyph_id, glyph.x_advance) = (form.source, form.index, form.advance);
                [glyph.x_offset, glyph.y_offset] = form.offset;
                true
            });
            return if patched { line } else { self.remembered(choice, text, false).0.clone() };
        }
        self.remembered(choice, text, true).0.clone()
    }

    /// The indexes of a paragraph's glyphs, if each has the font and the place that it has in the [`zeroed`] one.
    pub fn in_place_of(&mut self, choice: Choice, text: &str, zeroed: &str) -> Option<Vec<u16>> {
        let template = self.remembered(choice, zeroed, true);
        let (chain, forms) = self.entry(choice);
        if chain.sheet.is_some() {
            return None;
        }
        let glyphs = template.0.spans.iter().flat_map(|span| &span.words).flat_map(|word| &word.glyphs);
        let mut indexes = Vec::with_capacity(template.1.len());
        for (glyph, &plain) in glyphs.zip(&template.1) {
            indexes.push(if near_digit(text, glyph, |digit| digit != b'0') {
                let form = plain.then(|| form(chain, forms, context(text, glyph.start)))??;
                (form == Form { index: form.index, ..Form::of(glyph) }).then_some(form.index)?
            } else {
                glyph.glyph_id
            });
        }
        Some(indexes)
    }

    fn remembered(&mut self, choice: Choice, text: &str, as_template: bool) -> Template {
        let mut paragraphs = std::mem::take(&mut self.paragraphs);
        let make = || {
            #[cfg(test)]
            {
                self.count += 1;
            }
            let (chain, forms) = self.entry(choice);
            let mut line = chain.shape(text);
            let is_plain = |glyph: &mut ShapeGlyph| {
                let context = context(text, glyph.start);
                as_template
                    && near_digit(text, glyph, |_| true)
                    && glyph.end - glyph.start == context[1].len_utf8()
                    && form(chain, forms, context) == Some(Form::of(glyph))
            };
            let plain = glyphs_mut(&mut line).map(is_plain).collect();
            Arc::new((line, plain))
        };
        let template = paragraphs.get(choice, text, make, |template| (template.1.len() + 4) * size_of::<ShapeGlyph>());
        self.paragraphs = paragraphs;
        template
    }
}

/// The text with all its digits zero; `None` if they are already.
pub fn zeroed(text: &str) -> Option<String> {
    let zeroed = || {
        let bytes = text.bytes().map(|byte| if byte.is_ascii_digit() { b'0' } else { byte });
        String::from_utf8(bytes.collect()).ok()
    };
    text.bytes().any(|byte| matches!(byte, b'1'..=b'9')).then(zeroed)?
}

/// Whether the glyph stands for, or next to, a digit that passes the test.
fn near_digit(text: &str, glyph: &ShapeGlyph, test: impl Fn(u8) -> bool) -> bool {
    let around = &text.as_bytes()[glyph.start.saturating_sub(1)..text.len().min(glyph.end + 1)];
    around.iter().any(|&byte| byte.is_ascii_digit() && test(byte))
}

fn context(text: &str, at: usize) -> Context {
    let mut after = text[at..].chars();
    [text[..at].chars().next_back(), after.next(), after.next()].map(Option::unwrap_or_default)
}

/// `None` unless the character gets one glyph, all to itself.
fn form(chain: &mut Chain, known: &mut Forms, context: Context) -> Option<Form> {
    if known.len() >= MAX_CONTEXTS {
        known.clear();
    }
    *known.entry(context.iter().fold(0, |bits, &c| bits << 21 | u64::from(c))).or_insert_with(|| {
        let text: String = context.iter().filter(|&&c| c != '\0').collect();
        let start = if context[0] == '\0' { 0 } else { context[0].len_utf8() };
        let mut line = chain.shape(&text);
        let mut own = glyphs_mut(&mut line).filter(|glyph| glyph.start == start);
        let glyph = own.next().filter(|glyph| glyph.end == start + context[1].len_utf8())?;
        own.next().is_none().then(|| Form::of(glyph))
    })
}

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

/// A paragraph with all its digits zero, and whether each glyph is what its [`Context`] alone makes it.
type Template = Arc<(ShapeLine, Vec<bool>)>;

#[derive(Default)]
pub struct Shaper {
    fonts: Vec<(u32, Arc<Font>)>,
    chains: QuickMap<Choice, (Chain, QuickMap<Context, Option<Form>>)>,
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

    fn entry(&mut self, choice: Choice) -> &mut (Chain, QuickMap<Context, Option<Form>>) {
        if self.chains.len() >= MAX_CHAINS && !self.chains.contains_key(&choice) {
            self.chains.clear();
        }
        self.chains.entry(choice).or_insert_with(|| (Chain::new(&self.fonts, choice), QuickMap::default()))
    }

    /// A paragraph's glyphs, in ems. Scores and clocks change in their digits alone, so the paragraph is shaped
    /// with zeros, and then the digits and their neighbours get the forms that they have in each other's company.
    pub fn shape(&mut self, choice: Choice, text: &str) -> ShapeLine {
        if text.bytes().any(|byte| matches!(byte, b'1'..=b'9')) {
            let zeroed: String = text.chars().map(zero).collect();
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

fn zero(c: char) -> char {
    if c.is_ascii_digit() { '0' } else { c }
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
fn form(chain: &mut Chain, known: &mut QuickMap<Context, Option<Form>>, context: Context) -> Option<Form> {
    if known.len() >= MAX_CONTEXTS {
        known.clear();
    }
    *known.entry(context).or_insert_with(|| {
        let text: String = context.iter().filter(|&&c| c != '\0').collect();
        let start = if context[0] == '\0' { 0 } else { context[0].len_utf8() };
        let mut line = chain.shape(&text);
        let mut own = glyphs_mut(&mut line).filter(|glyph| glyph.start == start);
        let glyph = own.next().filter(|glyph| glyph.end == start + context[1].len_utf8())?;
        own.next().is_none().then(|| Form::of(glyph))
    })
}

//! Shapes paragraphs, and seldom: a result serves every size and width, and every number in the same words.

use std::sync::Arc;

use glyphon::{ShapeGlyph, ShapeLine};

use super::cache::Cache;
use super::chain::{Chain, glyphs_mut};
use super::stencil::{Spot, zero};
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

/// A chain of fonts, and what it has made of single characters.
pub struct Fonts {
    chain: Chain,
    /// By a [`Context`] in 21 bits a character, which is quicker to hash.
    forms: QuickMap<u64, Option<Form>>,
    /// The same for ASCII, in few enough bytes to stay in the processor's cache.
    stand_ins: QuickMap<u32, Option<u16>>,
}

impl Fonts {
    /// `None` unless the character gets one glyph, all to itself.
    fn form(&mut self, context: Context) -> Option<Form> {
        if self.forms.len() >= MAX_CONTEXTS {
            self.forms.clear();
            self.stand_ins.clear();
        }
        *self.forms.entry(context.iter().fold(0, |bits, &c| bits << 21 | u64::from(c))).or_insert_with(|| {
            let text: String = context.iter().filter(|&&c| c != '\0').collect();
            let start = if context[0] == '\0' { 0 } else { context[0].len_utf8() };
            let mut line = self.chain.shape(&text);
            let mut own = glyphs_mut(&mut line).filter(|glyph| glyph.start == start);
            let glyph = own.next().filter(|glyph| glyph.end == start + context[1].len_utf8())?;
            own.next().is_none().then(|| Form::of(glyph))
        })
    }

    /// The glyph for an ASCII [`Context`], if it has the font and the place that it would have among zeros.
    #[inline]
    pub fn stand_in(&mut self, context: [u8; 3]) -> Option<u16> {
        let key = u32::from_le_bytes([context[0], context[1], context[2], 0]);
        self.stand_ins.get(&key).copied().unwrap_or_else(|| self.learn_stand_in(key, context))
    }

    #[cold]
    fn learn_stand_in(&mut self, key: u32, context: [u8; 3]) -> Option<u16> {
        let forms = self.form(context.map(char::from)).zip(self.form(context.map(zero).map(char::from)));
        let fitting = forms.filter(|&(own, zeros)| own == Form { index: own.index, ..zeros });
        *self.stand_ins.entry(key).or_insert(fitting.map(|(own, _)| own.index))
    }
}

/// A paragraph with all its digits zero, and whether each glyph is what its [`Context`] alone makes it.
type Template = Arc<(ShapeLine, Vec<bool>)>;

#[derive(Default)]
pub struct Shaper {
    fonts: Vec<(u32, Arc<Font>)>,
    chains: QuickMap<Choice, Fonts>,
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
        &mut self.fonts(choice).chain
    }

    #[inline]
    pub fn fonts(&mut self, choice: Choice) -> &mut Fonts {
        if self.chains.len() >= MAX_CHAINS && !self.chains.contains_key(&choice) {
            self.chains.clear();
        }
        self.chains.entry(choice).or_insert_with(|| Fonts {
            chain: Chain::new(&self.fonts, choice),
            forms: QuickMap::default(),
            stand_ins: QuickMap::default(),
        })
    }

    /// A paragraph's glyphs, in ems. Scores and clocks change in their digits alone, so the paragraph is shaped
    /// with zeros, and then the digits and their neighbours get the forms that they have in each other's company.
    pub fn shape(&mut self, choice: Choice, text: &str) -> ShapeLine {
        if let Some(zeroed) = zeroed(text) {
            let template = self.remembered(choice, &zeroed, true);
            let (mut line, fonts) = (template.0.clone(), self.fonts(choice));
            let patched = glyphs_mut(&mut line).zip(&template.1).all(|(glyph, &plain)| {
                if !near_digit(text, glyph, |digit| digit != b'0') {
                    return true;
                }
                let Some(form) = plain.then(|| fonts.form(context(text, glyph.start))).flatten() else {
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

    /// Where other digits could stand in a line with zeros, and how many glyphs it has. `None` if nowhere.
    pub fn spots(&mut self, choice: Choice, zeroed: &str) -> Option<(Vec<Spot>, usize)> {
        let template = self.remembered(choice, zeroed, true);
        let glyphs = template.0.spans.iter().flat_map(|span| &span.words).flat_map(|word| &word.glyphs);
        let near = glyphs.enumerate().filter(|(_, glyph)| near_digit(zeroed, glyph, |_| true));
        let spot = |(index, glyph): (usize, &ShapeGlyph)| {
            template.1[index].then_some(Spot { glyph: index.try_into().ok()?, byte: glyph.start.try_into().ok()? })
        };
        let spots = near.map(spot).collect::<Option<_>>()?;
        self.chain(choice).sheet.is_none().then_some((spots, template.1.len()))
    }

    fn remembered(&mut self, choice: Choice, text: &str, as_template: bool) -> Template {
        let mut paragraphs = std::mem::take(&mut self.paragraphs);
        let make = || {
            #[cfg(test)]
            {
                self.count += 1;
            }
            let fonts = self.fonts(choice);
            let mut line = fonts.chain.shape(text);
            let is_plain = |glyph: &mut ShapeGlyph| {
                let context = context(text, glyph.start);
                as_template
                    && near_digit(text, glyph, |_| true)
                    && glyph.end - glyph.start == context[1].len_utf8()
                    && fonts.form(context) == Some(Form::of(glyph))
            };
            let plain = glyphs_mut(&mut line).map(is_plain).collect();
            Arc::new((line, plain))
        };
        let template =
            paragraphs.get(choice, text.as_bytes(), make, |template| (template.1.len() + 4) * size_of::<ShapeGlyph>());
        self.paragraphs = paragraphs;
        template
    }
}

/// The text with all its digits zero; `None` if they are already.
fn zeroed(text: &str) -> Option<String> {
    let zeroed = || String::from_utf8(text.bytes().map(zero).collect()).ok();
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

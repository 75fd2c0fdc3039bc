//! Reads a BMFont's description, which is text, XML or binary.
//!
//! The library reads the binary form. It refuses much that tools write in the other two (`letter="a"`, `unicode=""`,
//! fractions, `id=-1`, pages out of order), and those differ only in punctuation, so one lenient reader serves both.

use bmfont_rs::{Char, Font, Kerning, LoadSettings};

use super::guarded;
use crate::assets::decode_text;

const MAX_BYTES: usize = 32 << 20;
const NOT_A_FONT: &str = "is not a TTF, OTF or BMFont font";

/// The error is a cause, to follow the file's path.
pub fn parse(bytes: &[u8]) -> Result<Font, String> {
    if bytes.len() > MAX_BYTES {
        return Err(format!("is not a TTF or OTF font, and the limit for a BMFont is {} MiB", MAX_BYTES >> 20));
    }
    if bytes.starts_with(b"BMF") {
        let font = guarded(|| bmfont_rs::binary::from_bytes_ext(bytes, &LoadSettings::default().ignore_counts()));
        return font.ok_or("the BMFont is damaged")?.map_err(|error| format!("the BMFont is damaged: {error}"));
    }
    let text = decode_text(bytes).map_err(|_| NOT_A_FONT)?.text;
    let xml = text.trim_start().starts_with('<');
    let (mut font, mut rest, mut described) = (Font::default(), text.as_str(), false);
    while let Some(record) = Record::take(&mut rest, xml) {
        described |= record.tag == "common";
        record.add_to(&mut font).map_err(|cause| {
            let line = 1 + text[..text.len() - rest.len()].matches('\n').count();
            format!("line {line}: {cause}")
        })?;
    }
    match described {
        false => Err(NOT_A_FONT.into()),
        true if xml && !text.contains("</font") => Err("the BMFont is cut short".into()),
        true => Ok(font),
    }
}

/// A line of the text form, or a tag of the XML one.
struct Record<'a> {
    tag: &'a str,
    attributes: Vec<(&'a str, &'a str)>,
    xml: bool,
}

impl<'a> Record<'a> {
    fn take(rest: &mut &'a str, xml: bool) -> Option<Self> {
        *rest = if xml { rest.split_once('<')?.1 } else { Some(rest.trim_start()).filter(|rest| !rest.is_empty())? };
        while xml && rest.starts_with("!--") {
            *rest = rest.split_once("-->")?.1.split_once('<')?.1;
        }
        let ends = |c: char| c == if xml { '>' } else { '\n' };
        let take_until = |rest: &mut &'a str, stop: &dyn Fn(char) -> bool| {
            let taken;
            (taken, *rest) = rest.split_at(rest.find(|c| ends(c) || stop(c)).unwrap_or(rest.len()));
            taken
        };
        let mut record = Self { tag: take_until(rest, &char::is_whitespace), attributes: Vec::new(), xml };
        loop {
            let key = take_until(rest, &|c| c == '=').split_whitespace().next_back().unwrap_or_default();
            let Some(after) = rest.strip_prefix('=') else { return Some(record) };
            *rest = if xml { after.trim_start() } else { after };
            let value = match rest.chars().next().filter(|&c| c == '"' || xml && c == '\'') {
                Some(quote) => take_quoted(rest, quote),
                None => take_until(rest, &char::is_whitespace),
            };
            record.attributes.push((key, value));
        }
    }

    fn find(&self, key: &str) -> Option<&'a str> {
        self.attributes.iter().find(|(name, _)| name.eq_ignore_ascii_case(key)).map(|(_, value)| value.trim())
    }

    fn text(&self, key: &str) -> String {
        let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"), ("&amp;", "&")];
        let text = self.find(key).unwrap_or_default().to_owned();
        entities.iter().filter(|_| self.xml).fold(text, |text, (entity, plain)| text.replace(entity, plain))
    }

    /// Zero if it is not given.
    fn number<T: TryFrom<i64>>(&self, key: &str) -> Result<T, String> {
        let value = self.find(key).filter(|value| !value.is_empty()).unwrap_or("0");
        let number = value.parse::<f64>().ok().filter(|number| number.is_finite());
        number.and_then(|number| T::try_from(number.round() as i64).ok()).ok_or_else(|| {
            format!("the {}'s {key} cannot be '{}'", self.tag, value.chars().take(20).collect::<String>())
        })
    }

    /// A character's code. Tools write -1 for the glyph that stands for missing ones.
    fn code(&self, key: &str) -> Result<u32, String> {
        self.number::<i64>(key).map(|code| code.try_into().unwrap_or(u32::MAX))
    }

    fn add_to(&self, font: &mut Font) -> Result<(), String> {
        let packing = |key| self.number::<u8>(key).map(|code| code.try_into().unwrap_or_default());
        match self.tag {
            "info" => (font.info.face, font.info.size) = (self.text("face"), self.number("size")?),
            "common" => {
                let common = &mut font.common;
                (common.line_height, common.base) = (self.number("lineHeight")?, self.number("base")?);
                (common.alpha_chnl, common.red_chnl) = (packing("alphaChnl")?, packing("redChnl")?);
                common.packed = self.number::<u8>("packed")? != 0;
            }
            "page" => {
                let id = usize::from(self.number::<u8>("id")?);
                font.pages.resize(font.pages.len().max(id + 1), String::new());
                font.pages[id] = self.text("file");
            }
            "char" if self.find("xadvance").is_none() => return Err("the char has no xadvance".into()),
            "char" => font.chars.push(Char {
                id: self.code("id")?,
                x: self.number("x")?,
                y: self.number("y")?,
                width: self.number("width")?,
                height: self.number("height")?,
                xoffset: self.number("xoffset")?,
                yoffset: self.number("yoffset")?,
                xadvance: self.number("xadvance")?,
                page: self.number("page")?,
                chnl: self.number::<u8>("chnl")?.try_into().unwrap_or_default(),
            }),
            "kerning" => {
                font.kernings.push(Kerning::new(self.code("first")?, self.code("second")?, self.number("amount")?))
            }
            _ => {}
        }
        Ok(())
    }
}

/// A value ends with its line at the latest. A quote that more of it follows, as in `letter="""`, does not end it.
fn take_quoted<'a>(rest: &mut &'a str, quote: char) -> &'a str {
    let inside = &rest[1..];
    let closes = |at: usize| inside[at + 1..].chars().next().is_none_or(|c| c.is_whitespace() || "/>?".contains(c));
    let end = inside.char_indices().find(|&(at, c)| c == '\n' || c == quote && closes(at));
    let (value, after) = inside.split_at(end.map_or(inside.len(), |(at, _)| at));
    *rest = after.strip_prefix(quote).unwrap_or(after);
    value
}

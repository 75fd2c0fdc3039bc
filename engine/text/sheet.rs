//! A BMFont: glyphs that were drawn beforehand, on one or more pages.

use std::collections::HashMap;

use bmfont_rs::{Char, Common, Packing};

use super::effects::Ink;
use super::{MAX_SIZE, next_serial};
use crate::assets::{Inputs, Picture, images};

const MAX_GLYPHS: usize = u16::MAX as usize;
const MAX_GLYPH_SIDE: u16 = 1024;
/// Over all pages.
const MAX_PIXELS: usize = 64 << 20;

struct Page {
    picture: Picture,
    /// Opaque and grey: the brightness is the coverage.
    grey: bool,
}

/// Lengths are in the pages' pixels.
pub struct Sheet {
    pub serial: u64,
    pub family: String,
    pub size: f32,
    common: Common,
    pages: Vec<Page>,
    glyphs: Vec<Char>,
    by_char: HashMap<char, u16>,
    kerning: HashMap<(u32, u32), i16>,
}

impl Sheet {
    /// Reads the pages that the font at `path` names. The error is a cause, to follow that path.
    pub fn load(font: bmfont_rs::Font, path: &str, inputs: &mut Inputs) -> Result<Self, String> {
        let bmfont_rs::Font { info, common, pages: names, chars: mut glyphs, kernings } = font;
        // A negative size is that of the letters rather than of the line.
        let size = f32::from(if info.size == 0 { common.line_height } else { info.size.unsigned_abs() });
        if glyphs.is_empty() {
            return Err("the BMFont has no characters".into());
        } else if glyphs.len() > MAX_GLYPHS {
            return Err(format!("the BMFont has {} characters; the limit is {MAX_GLYPHS}", glyphs.len()));
        } else if !(1.0..=MAX_SIZE).contains(&size) {
            return Err(format!("the BMFont's size is {size}; it should be from 1 to {MAX_SIZE}"));
        }
        let (mut pages, mut pixels) = (Vec::new(), 0);
        for (number, name) in names.iter().enumerate().take(256) {
            let page = Page::load(path, name, inputs).map_err(|cause| format!("page {number}: {cause}"))?;
            pixels += page.picture.rgba.len() / 4;
            if pixels > MAX_PIXELS {
                return Err(format!("the pages hold more than {MAX_PIXELS} pixels in all"));
            }
            pages.push(page);
        }
        glyphs.iter().try_for_each(|glyph| check(glyph, &pages))?;
        if glyphs.iter().all(|glyph| glyph.id != u32::from(' ')) {
            glyphs.push(Char { id: ' '.into(), xadvance: (size / 4.0).ceil() as i16, ..Char::default() });
        }
        Ok(Self {
            serial: next_serial(),
            family: info.face,
            size,
            by_char: glyphs
                .iter()
                .zip(0..=u16::MAX)
                .filter_map(|(glyph, index)| Some((letter(glyph.id)?, index)))
                .collect(),
            kerning: kernings.iter().map(|pair| ((pair.first, pair.second), pair.amount)).collect(),
            common,
            pages,
            glyphs,
        })
    }

    /// Above and below the baseline, in ems. Together they make the line's height.
    pub fn extent(&self) -> [f32; 2] {
        let height = if self.common.line_height == 0 { self.size } else { self.common.line_height.into() };
        [f32::from(self.common.base), height - f32::from(self.common.base)].map(|pixels| pixels / self.size)
    }

    /// A character's glyph, and how many ems it moves the pen when `next` follows it.
    pub fn find(&self, letter: char, next: Option<char>) -> Option<(u16, f32)> {
        let index = *self.by_char.get(&letter)?;
        let kerning = next.and_then(|next| self.kerning.get(&(letter.into(), next.into()))).unwrap_or(&0);
        Some((index, (f32::from(self.glyphs[usize::from(index)].xadvance) + f32::from(*kerning)) / self.size))
    }

    /// `None` for a glyph with no pixels.
    pub fn ink(&self, index: u16) -> Option<Ink> {
        let glyph = self.glyphs.get(usize::from(index)).filter(|glyph| glyph.width > 0 && glyph.height > 0)?;
        let Page { picture, grey } = &self.pages[usize::from(glyph.page)];
        let [x, y, width, height] = [glyph.x, glyph.y, glyph.width, glyph.height].map(usize::from);
        let packed = [4, 2, 1, 8].iter().position(|&bit| self.common.packed && bit == u8::from(glyph.chnl));
        let channel = packed.or(grey.then_some(0));
        let convert = |pixel: &[u8; 4]| match channel.map(|channel| pixel[channel]) {
            // The lower half of the range is the outline's coverage, and the upper half the glyph's.
            Some(value) if self.common.alpha_chnl == Packing::GlyphOutline => {
                let shade = (2 * u16::from(value)).saturating_sub(255) as u8;
                [shade, shade, shade, value.saturating_mul(2)]
            }
            Some(value) => [255, 255, 255, value],
            None if self.common.red_chnl == Packing::Zero => [255, 255, 255, pixel[3]],
            None => *pixel,
        };
        let rows = picture.rgba.as_chunks().0.chunks(picture.width as usize).skip(y).take(height);
        let mut pixels = vec![[0; 4]; width * height];
        for (to, from) in pixels.chunks_mut(width).zip(rows) {
            to.iter_mut().zip(from.iter().skip(x)).for_each(|(to, from)| *to = convert(from));
        }
        let offset = [f32::from(glyph.xoffset), f32::from(glyph.yoffset) - f32::from(self.common.base)];
        Some(Ink { size: [width, height], pixels, offset, colored: false })
    }
}

/// Codes that Unicode keeps for controls are letters in a font made for Windows-1252.
fn letter(code: u32) -> Option<char> {
    match code {
        0x80..0xa0 => encoding_rs::WINDOWS_1252.decode_without_bom_handling(&[code as u8]).0.chars().next(),
        _ => char::from_u32(code),
    }
}

/// A glyph may overhang its page, as padded ones do, but must begin on it.
fn check(glyph: &Char, pages: &[Page]) -> Result<(), String> {
    let Char { id, page, width, height, .. } = *glyph;
    match pages.get(usize::from(page)).map(|page| &page.picture) {
        _ if width == 0 || height == 0 => Ok(()),
        _ if width.max(height) > MAX_GLYPH_SIDE => {
            Err(format!("character {id} is {width} x {height}; the limit is {MAX_GLYPH_SIDE} pixels a side"))
        }
        None => Err(format!("character {id} is on page {page}, which the font does not name")),
        Some(picture) if u32::from(glyph.x) >= picture.width || u32::from(glyph.y) >= picture.height => {
            Err(format!("character {id} lies outside page {page}, which is {} x {}", picture.width, picture.height))
        }
        Some(_) => Ok(()),
    }
}

impl Page {
    /// Tools also write the path that the page had on the author's machine, so it is looked for beside the font too.
    fn load(font: &str, name: &str, inputs: &mut Inputs) -> Result<Self, String> {
        let folder = &font[..font.rfind('/').map_or(0, |slash| slash + 1)];
        let bare = name.rsplit(['/', '\\']).next().unwrap_or(name);
        if bare.is_empty() {
            return Err("it names no file".into());
        }
        let file = inputs.read(&format!("{folder}{name}")).or_else(|_| inputs.read(&format!("{folder}{bare}")))?;
        let picture = images::decode(&file.content).map_err(|cause| format!("{}: {cause}", file.path))?;
        let grey = picture.rgba.as_chunks().0.iter().all(|&[r, g, b, a]| a == 255 && r == g && g == b);
        Ok(Self { picture, grey })
    }
}

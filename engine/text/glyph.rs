//! Placed glyphs, and their pixels at any size.

use std::sync::Arc;

use glyphon::cosmic_text::CacheKeyFlags;

use super::effects::Ink;
use super::face::Face;
use super::sheet::Sheet;

/// How far each edge moves out, in ems, to make bold from a font that has none.
pub const THICKENING: f32 = 1.0 / 48.0;
/// Outlines and blurs that reach further, in pixels, are made at a lower density and magnified.
const MAX_REACH: f32 = 128.0;

/// Where a glyph's pixels come from.
pub enum Source {
    Face { face: Arc<Face>, weight: u16, slanted: bool, thickened: bool },
    Sheet(Arc<Sheet>),
}

#[derive(Clone, Copy)]
pub struct Glyph {
    /// The pen's position on the baseline, from the block's top-left corner.
    pub pen: [f32; 2],
    /// Which of the block's fonts has it.
    pub source: u32,
    pub(super) index: u16,
}

/// How glyphs become pixels. It moves none of them. Lengths are in game units, finite and not negative.
#[derive(Clone, Copy, PartialEq, Default)]
pub struct Finish {
    /// Pixels per unit; `None` for as many as the screen has.
    pub resolution: Option<f32>,
    /// Those pixels stay square when they are magnified.
    pub bitmap: bool,
    /// Only the shape counts, and no colours of the glyph's own.
    pub silhouette: bool,
    /// How far a silhouette's edges move out.
    pub spread: f32,
    /// The glyph itself is cut out of its silhouette.
    pub hollow: bool,
    pub blur: f32,
}

impl Finish {
    /// How far it reaches beyond a glyph.
    pub fn reach(&self) -> f32 {
        self.spread + 1.5 * self.blur
    }
}

/// A laid-out block of text, in game units. It does not depend on the scale at which it is shown.
#[derive(Default)]
pub struct Shaped {
    /// The wrap width if there is one, else that of the widest line.
    pub width: f32,
    /// Whole lines: empty text has one.
    pub height: f32,
    pub lines: usize,
    /// The em size.
    pub size: f32,
    pub glyphs: Box<[Glyph]>,
    pub(super) sources: Arc<[Source]>,
}

/// Names a glyph's pixels: equal keys rasterise alike. Lengths are in quarters of a pixel, so that animated ones repeat.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct GlyphKey {
    serial: u64,
    /// The weight, em, spread and blur.
    look: u64,
    /// The flags below, the index and the shift.
    glyph: u64,
}

impl GlyphKey {
    /// Another glyph of the same font, some quarters of a pixel to the right.
    #[inline]
    pub fn of(self, glyph: &Glyph, shift: u16) -> Self {
        Self { glyph: pack([self.glyph as u16, glyph.index, shift, 0]), ..self }
    }
}

#[inline]
fn pack([a, b, c, d]: [u16; 4]) -> u64 {
    u64::from(a) | u64::from(b) << 16 | u64::from(c) << 32 | u64::from(d) << 48
}

fn unpack(word: u64) -> [u16; 4] {
    [0, 16, 32, 48].map(|shift| (word >> shift) as u16)
}

const SLANTED: u16 = 1;
const THICKENED: u16 = 2;
const HINTED: u16 = 4;
const SILHOUETTE: u16 = 8;
const HOLLOW: u16 = 16;

impl Shaped {
    /// The pixels per unit at which to rasterise a glyph, where the screen could use `wanted`, and whether
    /// they are a bitmap's. The em that results is at most `max_em`.
    #[inline]
    pub fn density(&self, glyph: &Glyph, finish: &Finish, wanted: f32, max_em: f32) -> (f32, bool) {
        let most = (max_em / self.size).min(MAX_REACH / finish.reach());
        match (&self.sources[glyph.source as usize], finish.resolution) {
            (Source::Sheet(sheet), _) => {
                // Halved as often as it takes for filtering to miss no pixel.
                let own = sheet.size / self.size;
                let halvings = (own / wanted).log2().floor().max((own / most).log2().ceil());
                (own / halvings.clamp(0.0, 10.0).exp2(), true)
            }
            (_, Some(fixed)) if finish.bitmap && fixed <= wanted => (fixed.min(most), true),
            (_, Some(fixed)) if !finish.bitmap => (fixed.min(2.0 * wanted).min(most), false),
            _ => (wanted.min(most), false),
        }
    }

    /// A glyph at a [`Self::density`]. Hinting fits it to upright pixels.
    #[inline]
    pub fn key(&self, glyph: &Glyph, finish: &Finish, density: f32, hinted: bool) -> GlyphKey {
        let quarters = |pixels: f32| (pixels * 4.0 + 0.5) as u16;
        let flag = |set: bool, bit: u16| if set { bit } else { 0 };
        let (serial, weight, em, flags) = match &self.sources[glyph.source as usize] {
            Source::Face { face, weight, slanted, thickened } => {
                let flags = flag(*slanted, SLANTED) | flag(*thickened, THICKENED) | flag(hinted, HINTED);
                (face.serial, *weight, quarters(self.size * density).max(1), flags)
            }
            // For a sheet, the em's place holds how many times smaller the glyph is made.
            Source::Sheet(sheet) => (sheet.serial, 0, (sheet.size / self.size / density).round().max(1.0) as u16, 0),
        };
        let Finish { silhouette, hollow, spread, blur, .. } = *finish;
        let flags = flags | flag(silhouette, SILHOUETTE) | flag(hollow, HOLLOW);
        let look = pack([weight, em, quarters(spread * density), quarters(blur * density)]);
        GlyphKey { serial, look, glyph: pack([flags, glyph.index, 0, 0]) }
    }

    /// Inside a clear border that keeps edges smooth when magnified. `None` for a glyph with no ink, such as a space.
    pub fn rasterise(&self, glyph: &Glyph, key: GlyphKey) -> Option<Ink> {
        let ([weight, size, spread, blur], [flags, index, shift, _]) = (unpack(key.look), unpack(key.glyph));
        let [em, shift, spread, blur] = [size, shift, spread, blur].map(|quarters| f32::from(quarters) / 4.0);
        let has = |bit: u16| flags & bit != 0;
        let ink = match &self.sources[glyph.source as usize] {
            Source::Face { face, .. } => {
                let mut options = CacheKeyFlags::empty();
                options.set(CacheKeyFlags::FAKE_ITALIC, has(SLANTED));
                options.set(CacheKeyFlags::DISABLE_HINTING, !has(HINTED));
                face.ink(index, em, shift, weight, options)?
            }
            Source::Sheet(sheet) if size > 1 => sheet.ink(index)?.reduced(size.into()),
            Source::Sheet(sheet) => sheet.ink(index)?,
        };
        let thickening = if has(THICKENED) && !ink.colored { em * THICKENING } else { 0.0 };
        let reach = thickening + spread + 1.5 * blur;
        let mut ink = ink.padded(if reach > 0.0 { reach.ceil() as usize + 2 } else { 1 });
        if thickening > 0.0 {
            ink.cover(ink.spread(thickening));
        }
        if has(SILHOUETTE) {
            let shape = if spread > 0.0 { ink.spread(spread) } else { ink.coverage() };
            let hole = |inside: u8| if has(HOLLOW) { inside } else { 0 };
            ink.cover(shape.into_iter().zip(ink.coverage()).map(|(shape, inside)| shape.saturating_sub(hole(inside))));
        }
        if blur > 0.0 {
            ink.blur(blur);
        }
        Some(ink)
    }
}

//! One typeface of a TTF or OTF file, and its glyphs' pixels.

use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use glyphon::cosmic_text::skrifa::bitmap::BitmapStrikes;
use glyphon::cosmic_text::skrifa::raw::{FileRef, TableProvider};
use glyphon::cosmic_text::skrifa::{FontRef, GlyphId, MetadataProvider, Tag};
use glyphon::cosmic_text::{CacheKeyFlags, Command};
use glyphon::fontdb::{self, Database, FaceInfo};
use glyphon::{CacheKey, FontSystem, SwashCache, SwashContent, Weight};

use super::effects::Ink;
use super::{guarded, next_serial};

const MAX_FACES: u32 = 64;
/// A glyph that reaches further from its pen than both of these is damaged, and is left out.
const MAX_REACH_EMS: f32 = 4.0;
const MAX_REACH_PIXELS: f32 = 512.0;
const MAX_LAYERS: usize = 1024;

pub type Bytes = Arc<dyn AsRef<[u8]> + Send + Sync>;

pub struct Face {
    pub serial: u64,
    pub info: FaceInfo,
    /// A single weight, unless the font is a variable one.
    pub weights: RangeInclusive<u16>,
    /// Above and below the baseline, in ems.
    pub extent: [f32; 2],
    bytes: Bytes,
    /// Holds this face alone, for the rasteriser.
    system: Mutex<(FontSystem, fontdb::ID)>,
}

/// Sans and mono, each regular and bold. They never change, so every game shares them.
pub fn embedded() -> &'static [Arc<Face>] {
    static FACES: LazyLock<Vec<Arc<Face>>> = LazyLock::new(|| {
        use dejavu::{sans, sans_mono};
        let files = [sans::regular(), sans::bold(), sans_mono::regular(), sans_mono::bold()];
        files.into_iter().flat_map(|bytes| Face::parse(Arc::new(bytes)).unwrap_or_default()).collect()
    });
    &FACES
}

pub fn font_system(database: Database) -> FontSystem {
    FontSystem::new_with_locale_and_db("en-US".into(), database)
}

impl Face {
    /// Every face in a file: at least one. The error is a cause, to follow the file's path.
    pub fn parse(bytes: Bytes) -> Result<Vec<Arc<Self>>, String> {
        let parse = || {
            let data = (*bytes).as_ref();
            let file = FileRef::new(data).map_err(|_| "is cut short")?;
            if matches!(&file, FileRef::Collection(collection) if collection.len() > MAX_FACES) {
                return Err(format!("holds more than {MAX_FACES} typefaces"));
            }
            for font in file.fonts() {
                check_tables(&font.map_err(|_| "is cut short")?, data.len())?;
            }
            let mut database = Database::new();
            database.load_font_source(fontdb::Source::Binary(bytes.clone()));
            let faces: Option<Vec<_>> = database.faces().map(|info| Self::new(info, &bytes).map(Arc::new)).collect();
            faces.filter(|faces| !faces.is_empty()).ok_or("is damaged: its name or metrics cannot be read".into())
        };
        guarded(parse).unwrap_or(Err("is damaged".into())).map_err(|cause: String| format!("the font {cause}"))
    }

    fn new(info: &FaceInfo, bytes: &Bytes) -> Option<Self> {
        let mut database = Database::new();
        let id = database.push_face_info(info.clone());
        let mut system = font_system(database);
        let metrics = *system.get_font(id, info.weight)?.metrics();
        let axis = FontRef::from_index((**bytes).as_ref(), info.index).ok()?.axes().get_by_tag(Tag::new(b"wght"));
        let [least, most] = axis.map_or([info.weight.0; 2], |axis| [axis.min_value() as u16, axis.max_value() as u16]);
        ((16..=16384).contains(&metrics.units_per_em) && least <= most).then(|| Self {
            serial: next_serial(),
            info: info.clone(),
            weights: least..=most,
            extent: [metrics.ascent, -metrics.descent].map(|units| units / f32::from(metrics.units_per_em)),
            bytes: bytes.clone(),
            system: Mutex::new((system, id)),
        })
    }

    pub fn family(&self) -> &str {
        self.info.families.first().map_or("", |(name, _)| name)
    }

    pub fn is_italic(&self) -> bool {
        self.info.style != fontdb::Style::Normal
    }

    /// The nearest weight that this face has.
    pub fn weight_near(&self, weight: u16) -> u16 {
        weight.clamp(*self.weights.start(), *self.weights.end())
    }

    /// A glyph at `em` pixels, `shift` of a pixel to the right. `None` for one with no ink, or a damaged one.
    pub fn ink(&self, index: u16, em: f32, shift: f32, weight: u16, flags: CacheKeyFlags) -> Option<Ink> {
        thread_local!(static SCALER: RefCell<SwashCache> = RefCell::new(SwashCache::new()));
        let (system, id) = &mut *self.system.lock().unwrap_or_else(PoisonError::into_inner);
        let key = CacheKey::new(*id, index, em, (shift, 0.0), Weight(weight), flags).0;
        let ink = guarded(|| SCALER.with_borrow_mut(|scaler| self.render(scaler, system, key)));
        ink.unwrap_or_else(|| {
            SCALER.set(SwashCache::new());
            None
        })
    }

    fn render(&self, scaler: &mut SwashCache, system: &mut FontSystem, key: CacheKey) -> Option<Ink> {
        let font = FontRef::from_index((*self.bytes).as_ref(), self.info.index).ok()?;
        let (glyph, em) = (GlyphId::from(key.glyph_id), f32::from_bits(key.font_size_bits));
        let layers = layers(&font, glyph)?;

        // The rasteriser allocates whatever the font's numbers ask for.
        let reach = (MAX_REACH_EMS * em).max(MAX_REACH_PIXELS);
        let outlines_fit = layers.iter().chain([&key.glyph_id]).all(|&glyph_id| {
            let outline = scaler.get_outline_commands_uncached(system, CacheKey { glyph_id, ..key });
            outline.unwrap_or_default().iter().all(|command| within(command, reach))
        });
        let bitmaps_fit = BitmapStrikes::new(&font).iter().all(|strike| {
            let side = strike.get(glyph).map_or(0, |bitmap| bitmap.width.max(bitmap.height)) as f32;
            side <= 2048.0 && side * em <= reach * strike.ppem()
        });
        let image = (outlines_fit && bitmaps_fit).then(|| scaler.get_image_uncached(system, key))??;

        let colored = image.content == SwashContent::Color;
        let mut pixels: Vec<[u8; 4]> = match colored {
            true => image.data.as_chunks().0.to_vec(),
            false => image.data.iter().map(|&alpha| [255, 255, 255, alpha]).collect(),
        };
        if colored && !layers.is_empty() {
            // Layers come premultiplied.
            for [red, green, blue, alpha] in &mut pixels {
                for channel in [red, green, blue] {
                    *channel = (u32::from(*channel) * 255 / u32::from(*alpha).max(1)).min(255) as u8;
                }
            }
        }
        let place = image.placement;
        let size = [place.width as usize, place.height as usize];
        pixels.truncate(size[0] * size[1]);
        let offset = [place.left as f32, -(place.top as f32)];
        (!pixels.is_empty() && pixels.len() == size[0] * size[1]).then_some(Ink { size, pixels, offset, colored })
    }
}

fn check_tables(font: &FontRef, file_length: usize) -> Result<(), String> {
    let tables = font.table_directory.table_records();
    if tables.iter().any(|table| u64::from(table.offset()) + u64::from(table.length()) > file_length as u64) {
        return Err("is cut short".into());
    }
    let has = |name: &[u8; 4]| font.table_data(Tag::new(name)).is_some();
    match [b"cmap", b"head", b"hhea", b"hmtx", b"maxp"].into_iter().find(|name| !has(name)) {
        Some(name) => Err(format!("is damaged: it has no '{}' table", name.escape_ascii())),
        None if [b"glyf", b"CFF ", b"CFF2", b"CBDT", b"sbix"].into_iter().any(has) => Ok(()),
        None => Err("has no outlines or colour pictures".into()),
    }
}

/// The glyphs that are stacked to make a colour one. `None` if there are absurdly many.
fn layers(font: &FontRef, glyph: GlyphId) -> Option<Vec<u16>> {
    let Ok(table) = font.colr() else { return Some(Vec::new()) };
    let range = table.v0_base_glyph(glyph).ok()?.unwrap_or_default();
    (range.len() <= MAX_LAYERS).then(|| range.map(|at| Some(table.v0_layer(at).ok()?.0.to_u16())).collect())?
}

fn within(command: &Command, reach: f32) -> bool {
    let points = match *command {
        Command::MoveTo(a) | Command::LineTo(a) => [a; 3],
        Command::QuadTo(a, b) => [a, b, b],
        Command::CurveTo(a, b, c) => [a, b, c],
        Command::Close => return true,
    };
    points.iter().all(|point| point.x.abs() <= reach && point.y.abs() <= reach)
}

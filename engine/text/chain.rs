//! The fonts that one style uses, in the order in which they are tried for each letter.

use std::sync::Arc;

use glyphon::cosmic_text::{FeatureTag, FontFeatures};
use glyphon::fontdb::{self, Database, FaceInfo, Language};
use glyphon::{Attrs, AttrsList, FontSystem, ShapeGlyph, ShapeLine, Shaping, Stretch, Weight};

use super::face::{self, Face};
use super::glyph::Source;
use super::sheet::Sheet;
use super::style::Choice;
use super::{Family, Font};

/// From one baseline to the next in a TTF or OTF, in ems.
const LINE_HEIGHT: f32 = 1.25;
/// From this weight on, a font that has nothing so heavy is thickened.
const SEMIBOLD: u16 = 600;

pub struct Chain {
    /// The faces in order, and then the BMFont if there is one. That is laid over what the faces shape.
    pub sources: Arc<[Source]>,
    pub sheet: Option<Arc<Sheet>>,
    /// The chosen font's, above and below the baseline, in ems.
    pub extent: [f32; 2],
    pub line_height: f32,
    /// The width of a space, in ems.
    pub space: f32,
    ids: Vec<fontdb::ID>,
    system: FontSystem,
    attributes: AttrsList,
}

impl Chain {
    pub fn new(fonts: &[(u32, Arc<Font>)], choice: Choice) -> Self {
        let Choice { mut weight, mut italic, .. } = choice;
        let chosen = match choice.family {
            Family::File(id) | Family::Of(id) => fonts.iter().find(|font| font.0 == id).map(|font| &font.1),
            Family::Embedded => None,
        };
        let sheet = chosen.and_then(|font| font.sheet.clone());
        let own = chosen.and_then(|font| font.faces.first());
        let exact = own.filter(|_| matches!(choice.family, Family::File(_)));
        if let Some(face) = exact {
            italic |= face.is_italic();
            weight = if weight == 400 { face.weight_near(weight) } else { weight };
        }

        let games = fonts.iter().flat_map(|(_, font)| &font.faces);
        let (sans, mono) = face::embedded().split_at(2);
        let embedded = if choice.mono { [mono, sans] } else { [sans, mono] };
        let first = if own.is_some() || sheet.is_some() { &[] } else { embedded[0] };
        let stretch = exact.map_or(Stretch::Normal, |face| face.info.stretch).to_number();
        let distance = |face: &Face| {
            let near = face.weight_near(weight);
            let wrong_way = if weight > 500 { near < weight } else { near > weight };
            (
                face.info.stretch.to_number().abs_diff(stretch),
                face.is_italic() != italic,
                near.abs_diff(weight),
                wrong_way,
            )
        };
        let mut faces = nearest_of_each_family(first.iter(), distance);
        faces.extend(nearest_of_each_family(own.into_iter().chain(games), distance));
        faces.extend(nearest_of_each_family(embedded.into_iter().flatten().skip(first.len()), distance));

        // The shaper orders fallbacks by the platform's favourite names, then by likeness, and last by id.
        // Faces that all claim one name and one style leave it only the ids, which follow the order given.
        let mut database = Database::new();
        let disguise = |face: &Face| FaceInfo {
            families: vec![("chain".into(), Language::English_UnitedStates)],
            post_script_name: String::new(),
            style: fontdb::Style::Normal,
            weight: Weight(weight),
            stretch: Stretch::Normal,
            monospaced: false,
            ..face.info.clone()
        };
        let ids = faces.iter().map(|face| database.push_face_info(disguise(face))).collect();
        let mut features = FontFeatures::new();
        if !choice.ligatures || sheet.is_some() {
            features.disable(FeatureTag::STANDARD_LIGATURES).disable(FeatureTag::CONTEXTUAL_LIGATURES);
        }
        let attributes = Attrs::new().family(fontdb::Family::Name("chain")).weight(Weight(weight));

        let source = |face: &&Arc<Face>| Source::Face {
            face: Arc::clone(face),
            weight: face.weight_near(weight),
            slanted: italic && !face.is_italic(),
            thickened: weight >= SEMIBOLD && *face.weights.end() < SEMIBOLD,
        };
        let mut chain = Self {
            space: 0.0,
            sources: faces.iter().map(source).chain(sheet.clone().map(Source::Sheet)).collect(),
            extent: sheet.as_ref().map_or(faces[0].extent, |sheet| sheet.extent()),
            line_height: sheet.as_ref().map_or(LINE_HEIGHT, |sheet| sheet.extent().iter().sum()),
            sheet,
            ids,
            system: face::font_system(database),
            attributes: AttrsList::new(&attributes.font_features(features)),
        };
        let drawn = chain.sheet.as_ref().and_then(|sheet| sheet.find(' ', None)).map(|(_, advance)| advance);
        chain.space =
            drawn.unwrap_or_else(|| glyphs_mut(&mut chain.shape(" ")).map(|glyph| glyph.x_advance).sum()).max(0.01);
        chain
    }

    /// Shapes a paragraph, in ems. Each glyph's `metadata` is its place in `sources`. A tab is shaped as a space.
    pub fn shape(&mut self, text: &str) -> ShapeLine {
        let mut line =
            ShapeLine::new(&mut self.system, &text.replace('\t', " "), &self.attributes, Shaping::Advanced, 1);
        for glyph in glyphs_mut(&mut line) {
            glyph.metadata = self.ids.iter().position(|&id| id == glyph.font_id).unwrap_or_default();
        }
        line
    }
}

pub fn glyphs_mut(line: &mut ShapeLine) -> impl Iterator<Item = &mut ShapeGlyph> {
    line.spans.iter_mut().flat_map(|span| &mut span.words).flat_map(|word| &mut word.glyphs)
}

/// Families keep the order of their first faces. Among faces that are as near, the earlier wins.
fn nearest_of_each_family<'a, D: Ord>(
    faces: impl Iterator<Item = &'a Arc<Face>>,
    distance: impl Fn(&Face) -> D,
) -> Vec<&'a Arc<Face>> {
    let mut nearest: Vec<&Arc<Face>> = Vec::new();
    for face in faces {
        match nearest.iter_mut().find(|rival| rival.family() == face.family()) {
            Some(rival) if distance(face) < distance(rival) => *rival = face,
            Some(_) => {}
            None => nearest.push(face),
        }
    }
    nearest
}

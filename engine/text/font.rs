//! Font files as assets.

use std::sync::Arc;

use super::descriptor;
use super::face::Face;
use super::sheet::Sheet;
use crate::assets::{Asset, File, Inputs};

/// What one file holds. The placeholder holds nothing, so its text falls to the other fonts.
#[derive(Default)]
pub struct Font {
    pub(super) faces: Vec<Arc<Face>>,
    pub(super) sheet: Option<Arc<Sheet>>,
}

impl Font {
    pub fn family(&self) -> &str {
        let named = self.faces.first().map(|face| face.family());
        named.or(self.sheet.as_ref().map(|sheet| sheet.family.as_str())).unwrap_or_default()
    }

    /// The size that a BMFont was made at.
    pub fn size(&self) -> Option<f32> {
        self.sheet.as_ref().map(|sheet| sheet.size)
    }
}

impl Asset for Font {
    /// Goes by the content, whatever the file is called.
    fn decode(file: &File<Arc<[u8]>>, inputs: &mut Inputs) -> Result<Self, String> {
        match file.content.first_chunk() {
            Some(b"\0\x01\0\0" | b"OTTO" | b"true" | b"ttcf") => {
                Ok(Self { faces: Face::parse(Arc::new(file.content.clone()))?, sheet: None })
            }
            Some(b"wOFF" | b"wOF2") => Err("WOFF fonts are not supported: convert it to TTF or OTF".into()),
            None if file.content.is_empty() => Err("the file is empty".into()),
            _ => {
                let sheet = Sheet::load(descriptor::parse(&file.content)?, &file.path, inputs)?;
                Ok(Self { faces: Vec::new(), sheet: Some(Arc::new(sheet)) })
            }
        }
    }

    fn placeholder() -> Arc<Self> {
        Arc::default()
    }
}

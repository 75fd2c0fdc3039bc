//! The embedded fonts. System fonts are never read, so text measures the same on every machine.

use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use glyphon::fontdb::{Database, Source};
use glyphon::{FontSystem, SwashCache};

pub struct Fonts {
    pub system: FontSystem,
    pub scaler: SwashCache,
}

/// One set serves the process: it is parsed once, and a font's id means the same to every typesetter and renderer.
pub fn lock() -> MutexGuard<'static, Fonts> {
    static FONTS: LazyLock<Mutex<Fonts>> = LazyLock::new(|| Mutex::new(load()));
    FONTS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn load() -> Fonts {
    use dejavu::{sans, sans_mono};
    let mut database = Database::new();
    for bytes in [sans::regular(), sans::bold(), sans_mono::regular(), sans_mono::bold()] {
        database.load_font_source(Source::Binary(Arc::new(bytes)));
    }
    database.set_sans_serif_family("DejaVu Sans");
    database.set_monospace_family("DejaVu Sans Mono");
    Fonts { system: FontSystem::new_with_locale_and_db("en-US".into(), database), scaler: SwashCache::new() }
}

//! PNG and JPEG files as pictures.

use super::files::File;
use super::library::{Asset, Inputs};
use super::picture::Picture;
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader};
use std::io::Cursor;
use std::sync::{Arc, LazyLock};

/// The largest texture that wgpu guarantees by default.
const MAX_SIDE: u32 = 8192;

impl Asset for Picture {
    fn decode(file: &File<Arc<[u8]>>, _: &mut Inputs) -> Result<Self, String> {
        decode(&file.content)
    }

    fn placeholder() -> Arc<Self> {
        placeholder()
    }
}

/// Goes by the content, whatever the file is called. The error is a cause, to follow the file's path.
pub fn decode(bytes: &[u8]) -> Result<Picture, String> {
    let (format, name) = match image::guess_format(bytes) {
        Ok(ImageFormat::Png) => (ImageFormat::Png, "PNG"),
        Ok(ImageFormat::Jpeg) => (ImageFormat::Jpeg, "JPEG"),
        Ok(other) => {
            let name = other.extensions_str().first().unwrap_or(&"such").to_uppercase();
            return Err(format!("{name} images are not supported: save it as PNG or JPEG"));
        }
        Err(_) if bytes.is_empty() => return Err("the file is empty".into()),
        Err(_) => return Err("is not a PNG or JPEG image".into()),
    };
    if format == ImageFormat::Jpeg && !jpeg_is_whole(bytes) {
        return Err("the JPEG image is cut short".into());
    }
    let explain = |error| match error {
        ImageError::IoError(_) => format!("the {name} image is cut short"),
        ImageError::Limits(_) => format!("the {name} image is too large; the limit is {MAX_SIDE} pixels a side"),
        other => {
            let cause = std::error::Error::source(&other).map_or_else(|| other.to_string(), ToString::to_string);
            format!("the {name} image is damaged: {}", plain(&cause))
        }
    };
    let mut decoder = ImageReader::with_format(Cursor::new(bytes), format).into_decoder().map_err(explain)?;
    let (width, height) = decoder.dimensions();
    if width.max(height) > MAX_SIDE {
        return Err(format!("the image is {width} x {height}; the limit is {MAX_SIDE} pixels a side"));
    }
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder).map_err(explain)?;
    image.apply_orientation(orientation);
    let image = image.into_rgba8();
    Ok(Picture::new(image.width(), image.height(), image.into_raw()))
}

/// The PNG decoder names a chunk by dumping its whole description; the name is enough.
fn plain(cause: &str) -> String {
    let shortened = cause.split_once("ChunkType { type: ").and_then(|(before, rest)| {
        Some(format!("{before}{}{}", rest.split_once(',')?.0, plain(rest.split_once(" }")?.1)))
    });
    shortened.unwrap_or_else(|| cause.trim_end().to_owned())
}

/// Whether the end-of-image marker follows the first scan. The decoder paints what is missing grey without a word.
fn jpeg_is_whole(bytes: &[u8]) -> bool {
    // Segments ahead of the scan are skipped by length: they may hold a thumbnail with markers of its own.
    let mut rest = &bytes[2..];
    while let [0xff, 0xc0..=0xcf | 0xdb..=0xfe, high, low, ..] = *rest {
        rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default();
    }
    rest.windows(2).any(|pair| pair == [0xff, 0xd9])
}

/// A magenta and black checkerboard, shown in place of an image that never loaded.
pub fn placeholder() -> Arc<Picture> {
    const SIDE: u32 = 32;
    const SQUARE: u32 = 8;
    static PICTURE: LazyLock<Arc<Picture>> = LazyLock::new(|| {
        let pixel = |i: u32| match (i % SIDE / SQUARE + i / SIDE / SQUARE) % 2 {
            0 => [255, 0, 255, 255],
            _ => [0, 0, 0, 255],
        };
        Arc::new(Picture::new(SIDE, SIDE, (0..SIDE * SIDE).flat_map(pixel).collect()))
    });
    PICTURE.clone()
}

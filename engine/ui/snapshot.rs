//! Compares frames with the PNG files beside a test file.

use std::fs;
use std::path::{Path, PathBuf};

use image::{ImageReader, Rgb, RgbImage};

use crate::assets::Picture;

pub struct Tolerance {
    /// How far a channel may be off, from 0 to 1, before its pixel counts as different.
    pub channel: f64,
    /// How many pixels may be different.
    pub pixels: usize,
}

pub struct Snapshots {
    pub test_file: PathBuf,
    /// Whether a missing or different snapshot is written, rather than an error.
    pub update: bool,
}

/// Any name makes one plain file name, and no two make the same.
fn escape(name: &[u8]) -> String {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
    name.iter().map(|&byte| if plain(byte) { char::from(byte).into() } else { format!("%{byte:02x}") }).collect()
}

fn write(picture: &RgbImage, path: &Path) -> Result<(), String> {
    picture.save(path).map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// What is wrong with `actual`, and a picture of it: the expected, the actual, and the differences in red.
fn differences(expected: &RgbImage, actual: &RgbImage, tolerance: &Tolerance) -> Option<(String, RgbImage)> {
    let (width, height) = actual.dimensions();
    let (mut diff, mut count) = (RgbImage::new(width * 3, height), 0);
    for (x, y, &new) in actual.enumerate_pixels() {
        let old = expected.get_pixel_checked(x, y).copied().unwrap_or(Rgb([0; 3]));
        let differs = (0..3).any(|i| f64::from(old[i].abs_diff(new[i])) > tolerance.channel * 255.0);
        count += usize::from(differs);
        diff.put_pixel(x, y, old);
        diff.put_pixel(width + x, y, new);
        diff.put_pixel(2 * width + x, y, Rgb(if differs { [255, 0, 64] } else { new.0.map(|level| level / 4) }));
    }
    if expected.dimensions() != (width, height) {
        return Some((format!("is {} by {}, not {width} by {height}", expected.width(), expected.height()), diff));
    }
    (count > tolerance.pixels).then(|| (format!("differs in {count} pixels ({} may)", tolerance.pixels), diff))
}

impl Snapshots {
    /// Compares `area` of the frame: x, y, width and height, all within it.
    pub fn check(&self, name: &[u8], frame: &Picture, area: [u32; 4], tolerance: &Tolerance) -> Result<(), String> {
        let actual = RgbImage::from_fn(area[2], area[3], |x, y| {
            let at = ((area[1] + y) as usize * frame.width as usize + (area[0] + x) as usize) * 4;
            Rgb([0, 1, 2].map(|i| frame.rgba.get(at + i).copied().unwrap_or(0)))
        });
        let path = self.test_file.with_extension(format!("{}.png", escape(name)));
        let diff_path = path.with_extension("diff.png");
        let _ = fs::remove_file(&diff_path);
        let problem = match ImageReader::open(&path).map_err(Into::into).and_then(ImageReader::decode) {
            Err(_) if !path.exists() => "does not exist".into(),
            Err(error) => format!("cannot be read: {error}"),
            Ok(expected) => match differences(&expected.into_rgb8(), &actual, tolerance) {
                None => return Ok(()),
                Some((problem, _)) if self.update => problem,
                Some((problem, diff)) => {
                    write(&diff, &diff_path)?;
                    format!("{problem}; see {}", diff_path.display())
                }
            },
        };
        if self.update {
            return write(&actual, &path);
        }
        let file = self.test_file.display().to_string();
        let plain = file.chars().all(|c| c.is_alphanumeric() || "/\\:._-".contains(c));
        let file = if plain { file } else { format!("'{}'", file.replace('\'', "'\\''")) };
        Err(format!("{} {problem}\nTo accept this frame: moonlet test {file} --update-snapshots", path.display()))
    }
}

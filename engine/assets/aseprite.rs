//! The JSON that Aseprite exports beside a sheet, in its hash and array forms.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::Value;

use super::files::File;
use super::path::{clean, join, stem_and_extension};
use super::sheet::{Frame, Sheet, Tag};
use super::{Picture, decode_text, images};

const MAX_BYTES: usize = 16 << 20;
const MAX_FRAMES: usize = 16384;
const MAX_TAGS: usize = 1024;
/// For frames that give no duration, in milliseconds.
const USUAL_DURATION: f64 = 100.0;

type Bytes = File<Arc<[u8]>>;

#[derive(Deserialize, Clone, Copy)]
#[serde(expecting = "an object with x, y, w and h")]
struct Area {
    #[serde(default)]
    x: u32,
    #[serde(default)]
    y: u32,
    w: u32,
    h: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an object that describes a frame")]
struct FrameEntry {
    frame: Area,
    #[serde(default)]
    rotated: bool,
    sprite_source_size: Option<Area>,
    source_size: Option<Area>,
    duration: Option<f64>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with name, from and to")]
struct TagEntry {
    name: String,
    from: usize,
    to: usize,
    direction: Option<String>,
    /// Aseprite writes the number as a string.
    repeat: Option<Value>,
}

/// The error is a cause, to follow the file's path.
pub fn decode(file: &Bytes, read: impl FnMut(&str) -> Result<Bytes, String>) -> Result<Sheet, String> {
    if image::guess_format(&file.content).is_ok() {
        return Err("is an image: to cut it into frames give their size, as in { width = 16, height = 16 }".into());
    } else if file.content.get(4..6) == Some(&[0xe0, 0xa5]) {
        return Err("is Aseprite's own format: use File > Export Sprite Sheet, with JSON Data".into());
    } else if file.content.len() > MAX_BYTES {
        return Err(format!("a sheet's JSON can be at most {} MB", MAX_BYTES >> 20));
    }
    let text = decode_text(&file.content)?.text;
    let mut root: Value =
        serde_json::from_str(text.trim_end_matches('\x1a')).map_err(|why| format!("is not valid JSON: {why}"))?;
    drop_zero_fractions(&mut root);
    let entries: Vec<&Value> = match &root["frames"] {
        Value::Array(list) => list.iter().collect(),
        Value::Object(hash) => hash.values().collect(),
        _ => return Err("is not an Aseprite sheet: it has no \"frames\"".into()),
    };
    let tags = root["meta"]["frameTags"].as_array().map_or(&[][..], Vec::as_slice);
    if !(1..=MAX_FRAMES).contains(&entries.len()) {
        return Err(format!("has {} frames, and a sheet can have 1 to {MAX_FRAMES}", entries.len()));
    } else if tags.len() > MAX_TAGS {
        return Err(format!("has {} tags, and the limit is {MAX_TAGS}", tags.len()));
    }
    let tags = (1..).zip(tags).map(|(n, tag)| read_tag(tag, entries.len()).map_err(|why| format!("tag {n}: {why}")));
    let tags = tags.collect::<Result<_, _>>()?;
    let picture = find_picture(&file.path, root["meta"]["image"].as_str().unwrap_or(""), read)?;
    let frames =
        (1..).zip(entries).map(|(n, entry)| read_frame(entry, &picture).map_err(|why| format!("frame {n}: {why}")));
    let (frames, durations) = frames.collect::<Result<_, _>>()?;
    Ok(Sheet { picture: Arc::new(picture), frames, durations, tags })
}

/// Tools that rewrite JSON may spell 16 as 16.0. The parser has bounded the depth.
fn drop_zero_fractions(value: &mut Value) {
    match value {
        Value::Array(list) => list.iter_mut().for_each(drop_zero_fractions),
        Value::Object(hash) => hash.values_mut().for_each(drop_zero_fractions),
        _ => {
            if let Some(number) = value.as_f64().filter(|&number| f64::from(number as u32) == number) {
                *value = (number as u32).into();
            }
        }
    }
}

/// Aseprite writes the image's path as it was on the artist's machine, from wherever it was run, or not at all.
fn find_picture(
    json: &str,
    named: &str,
    mut read: impl FnMut(&str) -> Result<Bytes, String>,
) -> Result<Picture, String> {
    let folder = json.rsplit_once('/').map_or("", |(folder, _)| folder);
    let (stem, _) = stem_and_extension(json);
    let mut places = Vec::new();
    if let Some(name) = named.rsplit(['/', '\\']).next().filter(|name| !name.is_empty()) {
        places.extend([join(folder, named), join(folder, name), named.to_owned()]);
    } else {
        let short = stem.trim_end_matches(".aseprite").trim_end_matches(".ase");
        places.extend([stem, short].map(|stem| join(folder, &format!("{stem}.png"))));
    }
    let mut problems = Vec::new();
    let absolute = named.starts_with(['/', '\\']);
    for place in places.iter().skip(absolute.into()).filter_map(|place| clean(place).ok()) {
        match read(&place) {
            Ok(file) => return images::decode(&file.content).map_err(|why| format!("its image {}: {why}", file.path)),
            Err(problem) => problems.push(problem),
        }
    }
    Err(problems.first().map_or_else(|| "meta.image is not a usable path".into(), |why| format!("its image {why}")))
}

fn plain(error: serde_json::Error) -> String {
    error
        .to_string()
        .replace("u32", "a whole number of pixels")
        .replace("usize", "a frame's index")
        .replace("f64", "a number")
}

fn read_frame(entry: &Value, picture: &Picture) -> Result<(Frame, f64), String> {
    let entry = FrameEntry::deserialize(entry).map_err(plain)?;
    let Area { x, y, w, h } = entry.frame;
    let [across, down] = if entry.rotated { [h, w] } else { [w, h] };
    if x.saturating_add(across) > picture.width || y.saturating_add(down) > picture.height {
        let Picture { width, height, .. } = picture;
        return Err(format!("{across} x {down} at {x}, {y} lies outside the image, which is {width} x {height}"));
    }
    let (trim, full) = (entry.sprite_source_size, entry.source_size.unwrap_or(entry.frame));
    let [left, top] = trim.map_or([0; 2], |trim| [trim.x, trim.y]);
    if [left, top, full.w, full.h].iter().any(|&length| length > u16::MAX.into()) {
        return Err(format!("its size before trimming is past the limit of {} pixels", u16::MAX));
    }
    // Inner padding makes the frame larger than the sprite in it, by the same on each side.
    let padding =
        trim.filter(|trim| w > trim.w && h.checked_sub(trim.h) == Some(w - trim.w)).map_or(0, |trim| (w - trim.w) / 2);
    let [w, h, across, down] = [w, h, across, down].map(|side| side - 2 * padding);
    let duration = entry.duration.unwrap_or(USUAL_DURATION);
    if !(0.0..=1e9).contains(&duration) {
        return Err(format!("a duration of {duration} milliseconds is out of range"));
    }
    let frame = Frame {
        region: [x + padding, y + padding, across.max(1), down.max(1)].map(|n| n as u16),
        size: [full.w, full.h].map(|side| side.max(1) as u16),
        ink: (entry.rotated || [left, top, w, h] != [0, 0, full.w.max(1), full.h.max(1)])
            .then(|| [left, top, w, h].map(|n| n as u16)),
        rotated: entry.rotated,
    };
    Ok((frame, duration.max(1.0) / 1000.0))
}

fn read_tag(entry: &Value, frames: usize) -> Result<Tag, String> {
    let TagEntry { name, from, to, direction, repeat } = TagEntry::deserialize(entry).map_err(plain)?;
    if from > to || to >= frames {
        return Err(format!("'{name}' runs from {from} to {to}, but the frames are 0 to {}", frames - 1));
    }
    let (reverse, yoyo) = match direction.as_deref().unwrap_or("forward") {
        "forward" => (false, false),
        "reverse" => (true, false),
        "pingpong" => (false, true),
        "pingpong_reverse" => (true, true),
        other => return Err(format!("'{other}' is not forward, reverse, pingpong or pingpong_reverse")),
    };
    let passes = repeat.map_or(Ok(0), |count| count.to_string().trim_matches('"').parse());
    let passes = passes.map_err(|_| format!("the repeat of '{name}' should be a whole number up to {}", u16::MAX))?;
    Ok(Tag { name, first: from, last: to, reverse, yoyo, passes })
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use super::*;
    use crate::world::Random;

    const JSON: &str = r#"{ "frames": {
        "z": { "frame": { "x": 0, "y": 0, "w": 4.0, "h": 4 }, "duration": 250 },
        "a": { "frame": { "x": 4, "y": 0, "w": 2, "h": 3 }, "rotated": true,
               "spriteSourceSize": { "x": 1, "y": 0, "w": 2, "h": 3 }, "sourceSize": { "w": 4, "h": 4 } } },
      "meta": { "image": "IMAGE",
        "frameTags": [{ "name": "été", "from": 0, "to": 1, "direction": "pingpong_reverse", "repeat": "2" }] } }"#;

    /// Loads `art/hero.json` where the only other file is `art/hero.png`.
    fn load(json: &[u8]) -> Result<Sheet, String> {
        let mut png = Cursor::new(Vec::new());
        image::RgbaImage::new(8, 4).write_to(&mut png, image::ImageFormat::Png).unwrap();
        decode(&File { path: "art/hero.json".into(), content: json.into() }, |path| match path {
            "art/hero.png" => Ok(File { path: path.into(), content: png.get_ref()[..].into() }),
            _ => Err(format!("{path}: no such file")),
        })
    }

    #[test]
    fn frames_keep_the_files_order_in_any_encoding() {
        let json = JSON.replace("IMAGE", "hero.png").replace('\n', "\r\n");
        let utf16: Vec<u8> = format!("\u{feff}{json}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [json.as_bytes(), &utf16, &encoding_rs::WINDOWS_1252.encode(&json).0] {
            let sheet = load(bytes).unwrap();
            let turned = Frame { region: [4, 0, 3, 2], size: [4, 4], ink: Some([1, 0, 2, 3]), rotated: true };
            assert_eq!((sheet.frames, sheet.durations), (vec![Frame::part([0, 0, 4, 4]), turned], vec![0.25, 0.1]));
            assert_eq!(
                sheet.tags,
                [Tag { name: "été".into(), first: 0, last: 1, reverse: true, yoyo: true, passes: 2 }]
            );
        }
    }

    #[test]
    fn the_image_is_found_however_it_is_named() {
        for name in
            ["", "art/hero.png", "examples/hero.png", r"G:\\My art\\hero.png", "/home/me/hero.png", "../../hero.png"]
        {
            assert!(load(JSON.replace("IMAGE", name).as_bytes()).is_ok(), "{name}");
        }
        assert_eq!(load(JSON.replace("IMAGE", "x.png").as_bytes()).err().unwrap(), "its image art/x.png: no such file");
    }

    #[test]
    fn damage_gives_an_error_or_frames_inside_the_picture() {
        let mut random = Random(7);
        let mut pick = |count: usize| (random.fraction() * count as f64) as usize;
        for _ in 0..2000 {
            let mut json = JSON.replace("IMAGE", "").into_bytes();
            let digits: Vec<usize> = (0..json.len()).filter(|&at| json[at].is_ascii_digit()).collect();
            let at = if pick(4) == 0 { pick(json.len()) } else { digits[pick(digits.len())] };
            let others = ["0", "1", "7", "-1", "4294967295", "1e300", "null", "[]", "\"", ""];
            json.splice(at..=at, others[pick(others.len())].bytes());
            for Frame { region: [x, y, w, h], size, .. } in load(&json).map_or(Vec::new(), |sheet| sheet.frames) {
                assert!(x + w <= 9 && y + h <= 5 && !size.contains(&0));
            }
        }
    }
}

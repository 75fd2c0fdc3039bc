use super::*;
use crate::assets::Picture;
use crate::assets::images::decode;
use crate::assets::library::Refreshed;
use image::{ImageFormat, RgbImage};

fn encoded(width: u32, height: u32, format: ImageFormat) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    RgbImage::from_pixel(width, height, [10, 20, 30].into()).write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

#[test]
fn one_file_has_one_id() {
    let (folder, mut files) = game(&[]);
    write(folder.path(), "art/ship.jpg", encoded(1, 1, ImageFormat::Png));
    let mut library = Library::default();
    for path in ["Art\\Ship.jpg", "art/ship.jpg", "./art/ship.jpg"] {
        assert_eq!(library.load::<Picture>(&mut files, path), (1, None));
    }
    assert_eq!(library.path(1), Some("art/ship.jpg"));
    assert_eq!(library.get::<Picture>(1).unwrap().rgba, [10, 20, 30, 255]);
    assert!(library.get::<Picture>(0).is_none() && library.get::<Picture>(2).is_none());
    assert!(library.load::<Picture>(&mut files, "../ship.png").1.unwrap().contains("leads out"));
}

#[test]
fn an_image_heals_and_then_survives_bad_saves() {
    let (folder, mut files) = game(&[]);
    let mut library = Library::default();
    assert_eq!(library.load::<Picture>(&mut files, "Ship.png"), (1, Some("Ship.png: no such file".into())));
    assert_eq!(library.get::<Picture>(1).unwrap().rgba[..4], [255, 0, 255, 255]);
    write(folder.path(), "ship.png", encoded(2, 1, ImageFormat::Png));
    assert_eq!(library.load::<Picture>(&mut files, "ship.png").0, 1);
    let mut refresh = || {
        let changed = files.changed();
        let [Refreshed { id: 1, path, error }] = &library.refresh(&mut files, &changed)[..] else { panic!() };
        assert_eq!((path.as_str(), library.get::<Picture>(1).unwrap().width), ("ship.png", 2));
        error.clone()
    };
    assert_eq!(refresh(), None);
    write(folder.path(), "ship.png", "text");
    assert_eq!(refresh().unwrap(), "ship.png: is not a PNG or JPEG image");
    fs::remove_file(folder.path().join("ship.png")).unwrap();
    assert_eq!(refresh().unwrap(), "ship.png: no such file");
}

#[test]
fn a_photo_is_turned_upright() {
    let mut bytes = encoded(4, 2, ImageFormat::Jpeg);
    let quarter_turn = b"\xff\xe1\0\x22Exif\0\0MM\0\x2a\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    bytes.splice(2..2, *quarter_turn);
    let picture = decode(&bytes).unwrap();
    assert_eq!((picture.width, picture.height), (2, 4));
}

#[test]
fn bad_images_name_the_cause() {
    for format in [ImageFormat::Png, ImageFormat::Jpeg] {
        assert!(decode(&encoded(8193, 1, format)).unwrap_err().contains("8193 x 1"));
        let bytes = encoded(16, 16, format);
        assert!(decode(&bytes[..bytes.len() - 20]).unwrap_err().contains("cut short"));
    }
    let mut bytes = encoded(1, 1, ImageFormat::Png);
    bytes[17] ^= 1;
    assert!(decode(&bytes).unwrap_err().ends_with("while decoding IHDR chunk."));
    assert!(decode(b"GIF89a").unwrap_err().starts_with("GIF images are not supported"));
}

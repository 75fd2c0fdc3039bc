//! Text's real pixels.

use crate::assets::Picture;
use crate::draw::{Color, DrawList, Labels, Look, Placement};
use crate::render::Offscreen;
use crate::text::tests::{blocks, colorful, first};
use crate::text::{Style, Typesetter};

const WHITE: [u8; 4] = [255; 4];
const BLACK: [u8; 4] = [0, 0, 0, 255];
const RED: [u8; 4] = [255, 0, 0, 255];

struct Scene {
    typesetter: Typesetter,
    style: Style,
    look: Look,
    color: Color,
    zoom: f32,
    angle: f32,
}

impl Scene {
    fn new(typesetter: Typesetter, size: f32) -> Self {
        let look = Look {
            anchor: [0.5; 2],
            outline_color: Color(0xff0000ff),
            shadow_color: Color(0xff0000ff),
            ..Look::default()
        };
        Self { typesetter, style: Style { size, ..first() }, look, color: Color::WHITE, zoom: 1.0, angle: 0.0 }
    }

    /// The text in the middle of a black frame of 128 by 128.
    fn capture(&mut self, text: &str) -> Picture {
        let (mut labels, mut list) = (Labels::default(), DrawList::default());
        list.begin([128, 128], Color::BLACK);
        let (sin, cos) = (self.angle.sin() * self.zoom, self.angle.cos() * self.zoom);
        let at = Placement { origin: [64.0; 2], x_axis: [cos, sin], y_axis: [-sin, cos] };
        let label = labels.push(text, self.style, self.look).unwrap();
        labels.draw(label, at, self.color, &mut self.typesetter, &mut list);
        Offscreen::new().unwrap().capture(&list).unwrap()
    }
}

fn count(frame: &Picture, color: [u8; 4]) -> usize {
    frame.rgba.as_chunks().0.iter().filter(|&&pixel| pixel == color).count()
}

fn at(frame: &Picture, x: usize, y: usize) -> [u8; 4] {
    frame.rgba.as_chunks().0[y * 128 + x]
}

#[test]
fn zoomed_text_is_as_crisp_as_text_of_that_size() {
    let zoomed = Scene { zoom: 4.0, ..Scene::new(Typesetter::default(), 10.0) }.capture("Moon");
    assert!(zoomed.rgba == Scene::new(Typesetter::default(), 40.0).capture("Moon").rgba);
}

#[test]
fn stamped_numbers_have_the_pixels_of_laid_out_ones() {
    let mut scene = Scene::new(Typesetter::default(), 14.0);
    scene.look.outline = 1.0;
    let stamped = scene.capture("HP 1,479");
    // Text with a width to keep within is never stamped.
    scene.style.max_width = Some(1000.0);
    assert!(stamped.rgba == scene.capture("HP 1,479").rgba && stamped.rgba != scene.capture("HP 0,000").rgba);
}

#[test]
fn text_turns_about_its_anchor() {
    let mut scene = Scene { angle: std::f32::consts::FRAC_PI_4, ..Scene::new(Typesetter::default(), 20.0) };
    let frame = scene.capture("██████");
    assert_eq!([at(&frame, 88, 88), at(&frame, 40, 40), at(&frame, 88, 40)], [WHITE, WHITE, BLACK]);
}

#[test]
fn a_bmfont_has_only_whole_pixels_at_any_zoom() {
    for zoom in [1.0, 2.7, 7.0] {
        let frame = Scene { zoom, ..Scene::new(blocks(), 8.0) }.capture("AB");
        assert_eq!(count(&frame, WHITE) + count(&frame, BLACK), 128 * 128);
        assert!(zoom.fract() != 0.0 || count(&frame, WHITE) == 64 * (zoom * zoom) as usize);
    }
    let small = Scene { zoom: 0.25, ..Scene::new(blocks(), 8.0) }.capture("A");
    assert!(count(&small, BLACK) < 128 * 128);
}

#[test]
fn baked_text_is_made_of_square_pixels_and_a_low_resolution_is_smooth() {
    let mut scene = Scene { zoom: 4.0, ..Scene::new(Typesetter::default(), 12.0) };
    (scene.look.anchor, scene.look.resolution) = ([0.0; 2], Some(1.0));
    for bitmap in [true, false] {
        scene.look.bitmap = bitmap;
        let frame = scene.capture("Mo");
        let square = (0..128 * 128).all(|i| at(&frame, i % 128, i / 128) == at(&frame, i % 128 / 4 * 4, i / 512 * 4));
        assert!(square == bitmap && count(&frame, BLACK) < 16_000);
    }
}

#[test]
fn an_outline_surrounds_and_a_shadow_follows() {
    let mut scene = Scene::new(blocks(), 8.0);
    scene.look.outline = 1.0;
    let frame = scene.capture("A");
    assert_eq!([count(&frame, WHITE), count(&frame, RED)], [32, 6 * 10 - 32]);
    scene.look.transparency = 1.0;
    assert_eq!(count(&scene.capture("A"), RED), 6 * 10 - 32);

    (scene.look.outline, scene.look.shadow, scene.look.transparency) = (0.0, [20.0, 10.0], 0.0);
    let frame = scene.capture("A");
    assert_eq!([at(&frame, 62, 62), at(&frame, 82, 72), at(&frame, 86, 72)], [WHITE, RED, BLACK]);
    scene.look.shadow_blur = 4.0;
    assert!((1..255).contains(&at(&scene.capture("A"), 86, 72)[0]));
}

#[test]
fn a_colour_glyph_keeps_its_colours() {
    let frame = Scene { color: Color(0x00ff00ff), ..Scene::new(colorful(), 40.0) }.capture("A");
    assert!(matches!(at(&frame, 64, 64), [250..=255, 0, 0, 255]), "{:?}", at(&frame, 64, 64));
}

#[test]
fn wild_effects_and_zooms_are_bounded() {
    for (number, zoom) in [(1e30, 1000.0), (f32::NAN, 1.0), (64.0, 1e-20), (64.0, 0.0), (1.0, -1.0)] {
        for typesetter in [blocks(), Typesetter::default()] {
            let mut scene = Scene { zoom, ..Scene::new(typesetter, 1.0) };
            (scene.look.outline, scene.look.shadow_blur) = (number, number);
            scene.capture("A");
        }
    }
}

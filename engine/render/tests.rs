//! Real pixels from a real adapter. Without one these tests fail.

use std::sync::Arc;

use super::Offscreen;
use crate::assets::Picture;
use crate::draw::{Color, DrawList, Placement, Stage};
use crate::text::{MAX_SIZE, Shaped, Style, Typesetter};

const RED: Color = Color(0xff0000ff);
const GREEN: Color = Color(0x00ff00ff);
const BLUE: Color = Color(0x0000ffff);

fn start(size: [u32; 2], background: Color) -> (Offscreen, DrawList) {
    let mut list = DrawList::default();
    list.begin(size, background);
    (Offscreen::new().unwrap(), list)
}

fn rect(x: u32, y: u32, w: u32, h: u32) -> Placement {
    Placement::rect(x as f32, y as f32, w as f32, h as f32)
}

fn picture(width: u32, height: u32, color: impl Fn(u32, u32) -> Color) -> Arc<Picture> {
    let rgba = (0..width * height).flat_map(|i| color(i % width, i / width).0.to_be_bytes()).collect();
    Arc::new(Picture::new(width, height, rgba))
}

fn shape(text: &str, size: f32) -> Arc<Shaped> {
    Typesetter::default().shape(text, &Style { size, ..Style::default() })
}

fn pixels(frame: &Picture) -> impl Iterator<Item = Color> {
    frame.rgba.as_chunks().0.iter().map(|&rgba| Color(u32::from_be_bytes(rgba)))
}

fn pixel(frame: &Picture, x: u32, y: u32) -> Color {
    pixels(frame).nth((y * frame.width + x) as usize).unwrap()
}

fn count(frame: &Picture, color: Color) -> usize {
    pixels(frame).filter(|&pixel| pixel == color).count()
}

#[test]
fn colours_and_edges_are_exact() {
    let (mut screen, mut list) = start([33, 17], Color(0x10101800));
    list.rect(rect(2, 3, 4, 5), Color(0x44ccffff));
    let frame = screen.capture(&list).unwrap();
    assert_eq!([pixel(&frame, 2, 3), pixel(&frame, 5, 7)], [Color(0x44ccffff); 2]);
    assert_eq!(count(&frame, Color(0x101018ff)), 33 * 17 - 20);
}

#[test]
fn alpha_blends_on_srgb_values() {
    let (mut screen, mut list) = start([3, 1], BLUE);
    list.rect(rect(0, 0, 1, 1), Color(0xff000080));
    list.image(&picture(1, 1, |_, _| Color(0xff000080)), rect(1, 0, 1, 1), Color::WHITE);
    list.image(&picture(1, 1, |_, _| Color::WHITE), rect(2, 0, 1, 1), Color(0xff000080));
    assert_eq!(count(&screen.capture(&list).unwrap(), Color(0x80007fff)), 3);
}

#[test]
fn small_and_large_pictures_are_exact_at_one_to_one() {
    for side in [37, 701] {
        let (mut screen, mut list) = start([side, side], Color::BLACK);
        let noise = picture(side, side, |x, y| Color((x * 7919 + y * 104_729).wrapping_mul(2_654_435_761) | 0xff));
        list.image(&noise, rect(0, 0, side, side), Color::WHITE);
        assert!(screen.capture(&list).unwrap().rgba == noise.rgba);
    }
}

#[test]
fn a_placement_turns_and_flips_a_picture() {
    let (mut screen, mut list) = start([2, 2], Color::BLACK);
    let pair = picture(2, 1, |x, _| [RED, GREEN][x as usize]);
    list.image(&pair, Placement { origin: [1.0, 0.0], x_axis: [0.0, 2.0], y_axis: [-1.0, 0.0] }, Color::WHITE);
    list.image(&pair, Placement { origin: [2.0, 2.0], x_axis: [0.0, -2.0], y_axis: [-1.0, 0.0] }, Color::WHITE);
    assert!(pixels(&screen.capture(&list).unwrap()).eq([RED, GREEN, GREEN, RED]));
}

#[test]
fn magnified_pictures_take_no_colour_from_neighbours_or_clear_texels() {
    let (mut screen, mut list) = start([64, 64], Color::WHITE);
    for color in [RED, GREEN, RED] {
        list.image(&picture(2, 2, |_, _| color), rect(0, 0, 64, 32), Color::WHITE);
    }
    list.image(&picture(2, 1, |x, _| [Color::WHITE, Color(0)][x as usize]), rect(0, 32, 64, 32), Color::WHITE);
    let frame = screen.capture(&list).unwrap();
    assert_eq!([count(&frame, RED), count(&frame, Color::WHITE)], [64 * 32; 2]);
}

#[test]
fn rectangles_pictures_and_text_interleave_in_one_draw_call() {
    let (mut screen, mut list) = start([40, 40], Color::BLACK);
    list.rect(rect(0, 0, 40, 40), RED);
    list.text(&shape("█", 100.0), -10.0, -30.0, GREEN);
    list.image(&picture(1, 1, |_, _| BLUE), rect(0, 0, 20, 40), Color::WHITE);
    list.rect(rect(0, 0, 10, 40), RED);
    let frame = screen.capture(&list).unwrap();
    assert_eq!([5, 15, 30].map(|x| pixel(&frame, x, 20)), [RED, BLUE, GREEN]);
    assert_eq!(screen.painter.batches.draw_calls(), 1);
}

#[test]
fn pictures_on_many_pages_keep_their_order_and_are_freed() {
    let (mut screen, mut list) = start([24, 1], Color::BLACK);
    let shade = |i: u32| Color((i * 10) << 24 | 0xff);
    for i in 0..24 {
        let side = if i % 6 == 0 { 800 } else { 500 };
        list.image(&picture(side, side, |_, _| shade(i)), rect(i, 0, 24, 1), Color::WHITE);
    }
    assert!(pixels(&screen.capture(&list).unwrap()).eq((0..24).map(shade)));
    assert_eq!(screen.painter.atlas.page_count(), 5);
    list.begin([1, 1], Color::BLACK);
    screen.capture(&list).unwrap();
    assert_eq!(screen.painter.atlas.page_count(), 0);
}

#[test]
fn small_pictures_batch_as_their_page_grows() {
    let (mut screen, mut list) = start([40, 1], Color::BLACK);
    let shade = |i: u32| Color((i * 6) << 24 | 0xff);
    for i in 0..40 {
        list.image(&picture(500, 500, |_, _| shade(i)), rect(i, 0, 1, 1), Color::WHITE);
    }
    assert!(pixels(&screen.capture(&list).unwrap()).eq((0..40).map(shade)));
    assert_eq!(screen.painter.batches.draw_calls(), 1);
}

#[test]
fn a_region_takes_nothing_from_the_frames_around_it() {
    let (mut screen, mut list) = start([64, 64], Color::BLACK);
    let sheet = picture(6, 6, |x, y| if (2..4).contains(&x) && (2..4).contains(&y) { GREEN } else { RED });
    for (nearest, y) in [(false, -0.3), (true, 31.7)] {
        list.region(&sheet, [2, 2, 2, 2], nearest, Placement::rect(-0.49, y, 64.9, 32.4), Color::WHITE);
    }
    assert_eq!(count(&screen.capture(&list).unwrap(), GREEN), 64 * 64);
}

#[test]
fn nearest_texels_are_sharp_and_even_at_any_offset() {
    let pair = picture(2, 1, |x, _| [RED, GREEN][x as usize]);
    let (mut screen, mut list) = start([16, 1], Color::BLACK);
    for step in 0..8 {
        list.begin([16, 1], Color::BLACK);
        list.region(&pair, [0; 4], true, Placement::rect(step as f32 / 8.0, 0.0, 5.0, 1.0), Color::WHITE);
        let frame = screen.capture(&list).unwrap();
        assert_eq!([count(&frame, RED), count(&frame, GREEN)], [2, 3]);
    }
}

#[test]
fn oversized_and_empty_pictures_are_drawn() {
    let (mut screen, mut list) = start([4, 1], Color::BLACK);
    list.image(&picture(40_000, 2, |x, _| if x < 20_000 { RED } else { GREEN }), rect(0, 0, 4, 1), Color::WHITE);
    list.image(&picture(0, 0, |_, _| BLUE), rect(0, 0, 4, 1), Color::WHITE);
    assert!(pixels(&screen.capture(&list).unwrap()).eq([RED, RED, GREEN, GREEN]));
}

#[test]
fn bars_are_black_and_nothing_spills_onto_them() {
    let (mut screen, mut list) = start([10, 10], BLUE);
    list.rect(Placement::rect(-50.0, 0.0, 100.0, 5.0), RED);
    let frame = screen.capture_at(&list, [40, 20]).unwrap();
    assert_eq!([Color::BLACK, RED, BLUE].map(|color| count(&frame, color)), [400, 200, 200]);
    assert_eq!([9, 10, 29, 30].map(|x| pixel(&frame, x, 0)), [Color::BLACK, RED, RED, Color::BLACK]);
}

#[test]
fn scaled_text_is_as_crisp_as_text_of_that_size() {
    let (mut screen, mut list) = start([100, 30], Color::BLACK);
    list.text(&shape("Moonlet", 16.0), 3.1, 1.9, Color::WHITE);
    let scaled = screen.capture_at(&list, [200, 60]).unwrap();
    list.begin([200, 60], Color::BLACK);
    list.text(&shape("Moonlet", 32.0), 6.0, 4.0, Color::WHITE);
    assert!(count(&scaled, Color::WHITE) > 300);
    assert!(scaled.rgba == screen.capture(&list).unwrap().rgba);
}

#[test]
fn a_flood_of_huge_glyphs_loses_no_text_and_is_freed() {
    let (mut screen, mut list) = start([16, 16], Color::BLACK);
    for step in 0..60 {
        list.text(&shape("█", MAX_SIZE - step as f32), -200.0, -500.0, RED);
    }
    list.text(&shape("█", 700.0), -200.0, -500.0, GREEN);
    assert_eq!(count(&screen.capture(&list).unwrap(), GREEN), 256);
    assert!(screen.painter.atlas.page_count() < 40);
    list.begin([1, 1], Color::BLACK);
    for _ in 0..2 {
        screen.capture(&list).unwrap();
    }
    assert_eq!(screen.painter.atlas.page_count(), 0);
}

#[test]
fn numbers_that_are_not_finite_draw_nothing() {
    let (mut screen, mut list) = start([16, 16], BLUE);
    for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        list.rect(Placement::rect(bad, 0.0, 8.0, 8.0), RED);
        list.rect(Placement::rect(0.0, 0.0, 8.0, bad), RED);
        list.text(&shape("M", 16.0), bad, 0.0, RED);
    }
    list.rect(rect(0, 0, 1, 1), GREEN);
    let frame = screen.capture(&list).unwrap();
    assert_eq!([count(&frame, BLUE), count(&frame, GREEN)], [255, 1]);
}

#[test]
fn a_million_quads_are_all_drawn() {
    let (mut screen, mut list) = start([1000, 1000], Color::BLACK);
    for i in 0..1_000_000 {
        list.rect(rect(i % 1000, i / 1000, 1, 1), GREEN);
    }
    assert_eq!(count(&screen.capture(&list).unwrap(), GREEN), 1_000_000);
}

#[test]
fn an_impossible_size_or_a_lost_device_spoils_only_that_capture() {
    let (mut screen, mut list) = start([100_000, 0], Color::BLACK);
    assert!(screen.capture(&list).unwrap_err().contains("100000 by 0"));
    list.begin([1, 1], Color::BLACK);
    list.image(&picture(1, 1, |_, _| RED), rect(0, 0, 1, 1), Color::WHITE);
    screen.capture(&list).unwrap();
    screen.painter.gpu.device.destroy();
    assert!(screen.capture(&list).is_err());
    assert_eq!(pixel(&screen.capture(&list).unwrap(), 0, 0), RED);
}

#[test]
fn a_canvas_outlives_its_device_and_its_textures_go_when_it_does() {
    let (mut screen, mut list) = start([3, 1], Color::BLACK);
    let mut stage = Stage::default();
    for (x, color) in (0..).zip([RED, GREEN, BLUE]) {
        let mut strokes = DrawList::default();
        strokes.begin([3, 1], Color(0));
        strokes.rect(rect(x, 0, 1, 1), color);
        list.begin([3, 1], Color::BLACK);
        list.image(&stage.canvases.paint(0, strokes, false), rect(0, 0, 3, 1), Color::WHITE);
        screen.capture(&list).unwrap();
    }
    screen.painter.gpu.device.destroy();
    let frame = screen.capture(&list).or_else(|_| screen.capture(&list)).unwrap();
    assert!(pixels(&frame).eq([RED, GREEN, BLUE]));
    stage.canvases.remove(0);
    list.begin([3, 1], Color::BLACK);
    for _ in 0..3 {
        screen.capture(&list).unwrap();
    }
    assert_eq!(screen.painter.atlas.page_count(), 0);
}

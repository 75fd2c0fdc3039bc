//! Layout, fonts and caching. Fonts are the embedded crate's, or made here.

use std::sync::Arc;

use bmfont_rs::{Char, Chnl, Kerning};
use image::{ImageFormat, RgbaImage};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::glyph::Source;
use super::typesetter::GENERATION_FRAMES;
use super::*;
use crate::assets::{Files, Library};

fn shape(text: &str, style: &Style) -> Arc<Shaped> {
    Typesetter::default().shape(text, style)
}

fn width(text: &str, style: &Style) -> f32 {
    shape(text, style).width
}

/// Loads the first of these files.
fn load(contents: &[(&str, &[u8])]) -> Result<Arc<Font>, String> {
    let folder = tempfile::tempdir().unwrap();
    let (mut files, mut library) = (Files::folder(folder.path()), Library::default());
    contents.iter().for_each(|(path, bytes)| files.edit(path, Some(bytes.to_vec())).unwrap());
    let (id, error) = library.load::<Font>(&mut files, contents[0].0);
    error.map_or_else(|| Ok(library.get::<Font>(id).unwrap().clone()), Err)
}

/// The fonts have ids from 1.
fn typesetter(fonts: impl IntoIterator<Item = Arc<Font>>) -> Typesetter {
    let mut typesetter = Typesetter::default();
    typesetter.set_fonts((1..).zip(fonts).collect());
    typesetter
}

fn with_files(files: &[&[u8]]) -> Typesetter {
    typesetter(files.iter().map(|bytes| load(&[("a.ttf", bytes)]).unwrap()))
}

pub fn first() -> Style {
    Style { family: Family::File(1), ..Style::default() }
}

/// The PostScript name of each glyph's face.
fn faces(shaped: &Shaped) -> Vec<&str> {
    let name = |glyph: &Glyph| match &shaped.sources[glyph.source as usize] {
        Source::Face { face, .. } => face.info.post_script_name.as_str(),
        Source::Sheet(_) => "sheet",
    };
    shaped.glyphs.iter().map(name).collect()
}

fn placed(shaped: &Shaped) -> Vec<(u32, u16, [f32; 2])> {
    shaped.glyphs.iter().map(|glyph| (glyph.source, glyph.index, glyph.pen)).collect()
}

fn pixels(shaped: &Shaped, index: usize) -> Option<Vec<[u8; 4]>> {
    let glyph = &shaped.glyphs[index];
    let finish = Finish::default();
    let key = shaped.key(glyph, &finish, shaped.density(glyph, &finish, 1.0, 1024.0).0, true);
    shaped.rasterise(glyph, key).map(|ink| ink.pixels)
}

fn png(color: [u8; 4]) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    RgbaImage::from_pixel(8, 8, color.into()).write_to(&mut bytes, ImageFormat::Png).unwrap();
    bytes.into_inner()
}

/// Size 8. "A" is 4 by 8 on one page, and "B" on another.
fn description() -> bmfont_rs::Font {
    let mut font = bmfont_rs::Font::default();
    (font.info.face, font.info.size, font.info.unicode) = ("Blocks".into(), -8, true);
    (font.common.line_height, font.common.base, font.common.pages) = (10, 8, 2);
    font.pages = vec!["a.png".into(), "b.png".into()];
    font.chars = vec![
        Char::new(65, 0, 0, 4, 8, 0, 0, 6, 0, Chnl::ALL),
        Char::new(66, 0, 0, 4, 8, 0, 0, 5, 1, Chnl::GREEN),
        Char::new(32, 0, 0, 0, 0, 0, 0, 3, 0, Chnl::ALL),
        Char::new(46, 0, 0, 1, 1, 0, 7, 2, 0, Chnl::ALL),
    ];
    font.kernings = vec![Kerning::new(65, 66, -1)];
    font
}

fn load_sheet(description: &[u8], page: [u8; 4]) -> Result<Arc<Font>, String> {
    load(&[("f/a.fnt", description), ("f/a.png", &png(page)), ("f/b.png", &png(page))])
}

fn encodings() -> [Vec<u8>; 3] {
    let font = description();
    [bmfont_rs::text::to_vec(&font), bmfont_rs::xml::to_vec(&font), bmfont_rs::binary::to_vec(&font)]
        .map(Result::unwrap)
}

/// A BMFont of solid white blocks: see [`description`].
pub fn blocks() -> Typesetter {
    typesetter(load_sheet(&encodings()[0], [255; 4]))
}

/// DejaVu Sans with an "A" that is a red block, made by turning two tables that are never read into COLR and CPAL.
pub fn colorful() -> Typesetter {
    let plain = shape("A█", &Style::default());
    let words = |words: &[u16]| words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<u8>>();
    let colr = words(&[0, 1, 0, 14, 0, 20, 1, plain.glyphs[0].index, 0, 1, plain.glyphs[1].index, 0]);
    let cpal = words(&[0, 1, 1, 1, 0, 14, 0, 0x0000, 0xffff]);
    let mut bytes = dejavu::sans::regular().to_vec();
    for (record, tag, table) in [(12, b"COLR", colr), (28, b"CPAL", cpal)] {
        let place = [bytes.len() as u32, table.len() as u32].map(u32::to_be_bytes);
        bytes[record..record + 4].copy_from_slice(tag);
        bytes[record + 8..record + 16].copy_from_slice(place.as_flattened());
        bytes.extend(table);
    }
    with_files(&[&bytes])
}

#[test]
fn a_block_is_its_widest_line_by_whole_lines() {
    let style = Style::default();
    let block = shape("a\r\nlonger line\rb", &style);
    assert_eq!((block.width, block.height), (width("longer line", &style), 60.0));
    for (text, lines) in [("", 1), ("\n", 2), ("a\n\nb\n", 4)] {
        assert_eq!(shape(text, &style).height, 20.0 * lines as f32);
    }
    assert_eq!(shape("a\nb", &Style { line_height: Some(2.0), ..style }).height, 64.0);
}

#[test]
fn size_weight_spacing_and_family_change_the_width() {
    let plain = Style::default();
    assert_eq!(width("Score", &Style { size: 32.0, ..plain }), 2.0 * width("Score", &plain));
    assert!(width("Score", &Style { weight: Some(700), ..plain }) > width("Score", &plain));
    assert!((width("Score", &Style { letter_spacing: 3.0, ..plain }) - width("Score", &plain) - 12.0).abs() < 0.01);
    assert_eq!([0.0, 1.0].map(|letter_spacing| shape("fi", &Style { letter_spacing, ..plain }).glyphs.len()), [1, 2]);
    for weight in [None, Some(700)] {
        let mono = Style { mono: true, weight, ..plain };
        assert_eq!(width("iii", &mono), width("WWW", &mono));
        assert!((width("ab\tc", &mono) - width("ab  c", &mono)).abs() < 0.01);
    }
}

#[test]
fn wrapping_breaks_between_words_and_inside_long_ones() {
    let style = Style { wrap: Some(60.0), ..Style::default() };
    let block = shape("three small words", &style);
    assert_eq!((block.width, block.height), (60.0, 60.0));
    assert!(shape(&"m".repeat(30), &style).glyphs.iter().all(|glyph| glyph.pen[0] < 60.0));
}

#[test]
fn text_fits_the_width_that_it_measured() {
    for (size, letter_spacing) in [(13.0, 0.0), (17.3, 1.7), (40.0, -1.0)] {
        let (text, style) = ("Press any key, 12 times", Style { size, letter_spacing, ..Style::default() });
        let free = shape(text, &style);
        let tight = shape(text, &Style { wrap: Some(free.width), max_width: Some(free.width), ..style });
        assert_eq!((tight.lines, tight.glyphs.len()), (1, free.glyphs.len()));
    }
}

#[test]
fn lines_align_within_the_block() {
    for text in ["i", "ש"] {
        let letter = width(text, &Style::default());
        for (align, wrap) in [Align::Left, Align::Center, Align::Right].map(|a| [(a, None), (a, Some(300.0))]).concat()
        {
            let block = shape(&format!("{text}\na much longer line"), &Style { align, wrap, ..Style::default() });
            assert!((block.glyphs[0].pen[0] - (block.width - letter) * align.share()).abs() < 0.01);
        }
    }
}

#[test]
fn truncation_ends_in_an_ellipsis() {
    let mono = Style { mono: true, ..Style::default() };
    let cells = |count: f32| Some(count * width("a", &mono));
    for (text, style, shown) in [
        ("abcdefgh\nab", Style { max_width: cells(5.5), ..mono }, "abcd…\nab"),
        ("abc defgh", Style { max_width: cells(5.0), ..mono }, "abc…"),
        ("abc", Style { max_width: cells(0.5), ..mono }, ""),
        ("a\nb\nc", Style { max_lines: Some(2), ..mono }, "a\nb…"),
        ("a\nb\n", Style { max_lines: Some(2), ..mono }, "a\nb"),
        ("one two three", Style { wrap: cells(7.0), max_lines: Some(1), ..mono }, "one tw…"),
        ("אבגדהוזחטי", Style { max_width: Some(width("אבג…", &mono) + 1.0), ..mono }, "אבג…"),
    ] {
        assert_eq!(placed(&shape(text, &style)), placed(&shape(shown, &mono)), "{text}");
    }
}

#[test]
fn right_to_left_text_is_reordered_and_joined() {
    let style = Style::default();
    let index = |text| shape(text, &style).glyphs[0].index;
    let mut glyphs = placed(&shape("aאב", &style));
    glyphs.sort_by(|a, b| a.2[0].total_cmp(&b.2[0]));
    assert!(glyphs.iter().map(|glyph| glyph.1).eq(["a", "ב", "א"].map(index)));
    assert!(shape("ببب", &style).glyphs.iter().all(|glyph| glyph.index != index("ب")));
}

#[test]
fn fallback_tries_the_chosen_font_then_the_games_then_the_embedded() {
    let mut game = with_files(&[dejavu::serif::regular(), dejavu::sans_condensed::regular()]);
    let fallen = game.shape("aא", &first());
    assert_eq!(faces(&fallen), ["DejaVuSerif", "DejaVuSansCondensed"]);
    assert_eq!(faces(&game.shape("a", &Style::default())), ["DejaVuSans"]);
    assert_eq!(faces(&with_files(&[dejavu::serif::regular()]).shape("aא", &first())), ["DejaVuSerif", "DejaVuSans"]);
    assert_eq!(faces(&shape("a", &first())), ["DejaVuSans"]);
}

#[test]
fn a_family_gives_its_nearest_face_and_fakes_the_rest() {
    use dejavu::serif;
    let mut game = with_files(&[serif::bold(), serif::regular(), serif::italic()]);
    let family = Style { family: Family::Of(1), ..Style::default() };
    for (style, face) in [
        (first(), "DejaVuSerif-Bold"),
        (family, "DejaVuSerif"),
        (Style { weight: Some(900), ..family }, "DejaVuSerif-Bold"),
        (Style { italic: true, ..family }, "DejaVuSerif-Italic"),
    ] {
        assert_eq!(faces(&game.shape("a", &style)), [face]);
    }
    let mut game = with_files(&[serif::regular()]);
    let mut ink = |style| pixels(&game.shape("l", &style), 0).unwrap();
    let weigh = |ink: Vec<[u8; 4]>| ink.iter().map(|pixel| u32::from(pixel[3])).sum::<u32>();
    assert!(weigh(ink(Style { weight: Some(700), ..first() })) > weigh(ink(first())) * 5 / 4);
    assert!(ink(Style { italic: true, ..first() }) != ink(first()));
}

#[test]
fn fonts_go_with_their_typesetter() {
    let font = load(&[("a.ttf", dejavu::serif::regular())]).unwrap();
    let face = Arc::downgrade(&font.faces[0]);
    let mut game = typesetter([font]);
    pixels(&game.shape("a", &first()), 0).unwrap();
    game.set_fonts(Vec::new());
    assert!(face.upgrade().is_none());
}

#[test]
fn every_form_of_a_bmfont_lays_out_alike() {
    let [text, xml, binary] = encodings();
    let untidy = String::from_utf8(text.clone()).unwrap().replace("chnl=15", r#"chnl=15 letter=""""#);
    let untidy =
        untidy.replace("xadvance=6", "xadvance=6.0").replace("a.png", r"C:\Art\A.PNG") + "char id=-1 xadvance=1";
    let wide = format!("\u{feff}{}", str::from_utf8(&xml).unwrap()).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text, xml, binary, untidy.into_bytes(), wide] {
        let font = load_sheet(&bytes, [255; 4]).unwrap();
        assert_eq!((font.family(), font.size()), ("Blocks", Some(8.0)));
        let block = typesetter([font]).shape("AB A\nx", &Style { size: 8.0, ..first() });
        assert_eq!((block.width, block.height), (19.0, 20.0));
        assert!(block.glyphs.iter().map(|glyph| glyph.pen[0]).eq([0.0, 5.0, 10.0, 13.0, 0.0]));
        assert_eq!(faces(&block)[3..], ["sheet", "DejaVuSans"]);
    }
}

#[test]
fn a_bmfont_wraps_and_truncates() {
    let (mut game, style) = (blocks(), Style { size: 8.0, ..first() });
    assert_eq!(game.shape("AA AA AA", &Style { wrap: Some(27.0), ..style }).lines, 2);
    let cut = game.shape("AAAAAA", &Style { max_width: Some(20.0), ..style });
    assert_eq!(placed(&cut), placed(&game.shape("AA...", &style)));
}

#[test]
fn pages_may_be_coloured_grey_or_packed() {
    for (page, packed, ink) in [
        ([200, 100, 0, 50], false, [200, 100, 0, 50]),
        ([90, 90, 90, 255], false, [255, 255, 255, 90]),
        ([10, 20, 30, 0], true, [255, 255, 255, 20]),
    ] {
        let mut font = description();
        font.common.packed = packed;
        let mut game = typesetter(load_sheet(&bmfont_rs::text::to_vec(&font).unwrap(), page));
        let pixels = pixels(&game.shape("B", &Style { size: 8.0, ..first() }), 0).unwrap();
        assert_eq!(pixels.iter().filter(|&&pixel| pixel == ink).count(), 32);
    }
}

#[test]
fn refusals_name_the_cause() {
    let text = String::from_utf8(encodings()[0].clone()).unwrap();
    let cases: [(Vec<u8>, &str); 9] = [
        (Vec::new(), "f/a.fnt: the file is empty"),
        (png([0; 4]), "not a TTF, OTF or BMFont"),
        (b"wOF2....".into(), "WOFF"),
        (dejavu::serif::regular()[..100_000].into(), "cut short"),
        (
            encodings()[1]
                .strip_suffix(b"\n")
                .map_or(&encodings()[1][..], |xml| xml)
                .split_last_chunk::<9>()
                .unwrap()
                .0
                .into(),
            "cut short",
        ),
        (text.replace("b.png", "c.png").into(), "page 1: f/c.png: no such file"),
        (text.replace("page=1", "page=7").into(), "character 66 is on page 7"),
        (text.replace("width=4", "width=9000").into(), "the limit is 1024"),
        (text.replace("base=8", "base=low").into(), "line 2: the common's base cannot be 'low'"),
    ];
    for (bytes, cause) in cases {
        let error = load_sheet(&bytes, [255; 4]).err().unwrap();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn text_in_use_is_laid_out_once_and_the_rest_is_dropped() {
    let (mut typesetter, style) = (Typesetter::default(), Style::default());
    let used = typesetter.shape("Lives", &style);
    let unused = Arc::downgrade(&typesetter.shape("Score", &style));
    for _ in 0..2 * GENERATION_FRAMES {
        assert!(Arc::ptr_eq(&used, &typesetter.shape("Lives", &style)));
        typesetter.end_frame();
    }
    assert!(unused.upgrade().is_none());
    assert_eq!(typesetter.shaper.count, 2);
}

#[test]
fn new_numbers_sizes_and_widths_shape_nothing_and_the_cache_is_bounded() {
    let mut typesetter = Typesetter::default();
    let first = Arc::downgrade(&typesetter.shape("HP 10000", &Style::default()));
    for number in 10_000..50_000 {
        let style = Style { size: 10.0 + (number % 7) as f32, wrap: Some((number % 90) as f32), ..Style::default() };
        typesetter.shape(&format!("HP {number}"), &style);
    }
    assert_eq!(typesetter.shaper.count, 1);
    assert!(first.upgrade().is_none());
}

#[test]
fn numbers_that_borrow_the_layout_of_zeros_are_laid_out_as_they_would_be_alone() {
    let places = |shaped: &Shaped, glyphs: &[Glyph]| {
        let glyphs: Vec<_> = glyphs.iter().map(|glyph| (glyph.pen, glyph.source, glyph.index)).collect();
        (glyphs, shaped.width, shaped.height)
    };
    let plain = Style::default();
    for style in [plain, Style { letter_spacing: 2.0, italic: true, ..plain }, Style { mono: true, ..plain }] {
        let mut typesetter = Typesetter::default();
        for number in (1..3000).step_by(37) {
            for text in [format!("{number}"), format!(" office {number}.{number}% "), format!("T{number}/A-{number}")] {
                let (alone, mut glyphs) = (typesetter.shape(&text, &style), Vec::new());
                let zeros = typesetter.stamp(&text, &style, &mut glyphs);
                assert_eq!(places(&zeros, &glyphs), places(&alone, &alone.glyphs), "{text}");
            }
        }
    }
}

#[test]
fn text_that_cannot_borrow_the_layout_of_zeros_gets_its_own() {
    let plain = Style::default();
    for (mut typesetter, text, style) in [
        (Typesetter::default(), "1\n2".to_owned(), plain),
        (Typesetter::default(), "é 12".into(), plain),
        (Typesetter::default(), "12 34".into(), Style { wrap: Some(30.0), ..plain }),
        (Typesetter::default(), "1".repeat(201), plain),
        (blocks(), "A1".into(), first()),
    ] {
        let mut glyphs = Vec::new();
        let block = typesetter.stamp(&text, &style, &mut glyphs);
        assert!(glyphs.is_empty() && Arc::ptr_eq(&block, &typesetter.shape(&text, &style)), "{text}");
    }
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn damaged(mut bytes: Vec<u8>, changes: &[(usize, u8)]) -> Vec<u8> {
    let length = bytes.len();
    changes.iter().for_each(|&(at, byte)| bytes[at % length] = byte);
    bytes
}

fn exercise(font: Result<Arc<Font>, String>) {
    let block = typesetter(font).shape("AB fi é 12.\t€", &Style { wrap: Some(40.0), max_lines: Some(3), ..first() });
    assert!(block.width.is_finite() && block.height.is_finite());
    (0..block.glyphs.len()).for_each(|index| drop(pixels(&block, index)));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn patched_digits_are_what_shaping_gives(text in "[0-9AVfi .,:/%אבب\u{301}-]{0,12}") {
        let (mut shaper, choice) = (shaper::Shaper::default(), Style::default().choice());
        let (patched, direct) = (shaper.shape(choice, &text), shaper.chain(choice).shape(&text));
        prop_assert_eq!(format!("{:?}", patched.spans), format!("{:?}", direct.spans));
    }

    #[test]
    fn awkward_text_and_styles_give_finite_blocks(
        text in "[a1 \t\n\r\0\x1b\x1c\u{85}\u{2029}\u{202b}\u{2067}\u{200d}\u{301}שمر漢🦀]{0,20}",
        times in prop::sample::select(vec![1, 1, 1, 40]),
        numbers in prop::array::uniform5(prop::sample::select(vec![0.0, -1.0, 3.0, 40.0, 1e30, f32::NAN, f32::INFINITY])),
    ) {
        let [size, letter_spacing, ..] = numbers;
        let [_, _, wrap, max_width, line_height] = numbers.map(Some);
        let style = Style { size, letter_spacing, wrap, max_width, line_height, ..Style::default() };
        let block = layout::lay_out(&mut shaper::Shaper::default(), &text.repeat(times), &style.tamed());
        prop_assert!(block.width.is_finite() && block.height.is_finite() && block.lines > 0);
    }

    #[test]
    fn a_damaged_bmfont_is_refused_or_usable(form in 0..3usize, changes in prop::collection::vec(any::<(usize, u8)>(), 1..4)) {
        exercise(load_sheet(&damaged(encodings()[form].clone(), &changes), [255; 4]));
    }

    #[test]
    fn a_damaged_ttf_is_refused_or_usable(changes in prop::collection::vec(any::<(usize, u8)>(), 1..3000)) {
        exercise(load(&[("a.ttf", &damaged(dejavu::serif::regular().to_vec(), &changes))]));
    }
}

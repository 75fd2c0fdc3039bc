use super::Archive;
use crate::assets::Files;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::fs;
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// Where fields lie in an entry of the table of contents.
const FLAGS: usize = 8;
const METHOD: usize = 10;
const SIZE: usize = 24;
const MODE: usize = 40;
const NAME: usize = 46;

/// Each file holds its own name.
fn zip_with(names: &[&str], options: SimpleFileOptions) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for name in names {
        writer.start_file(name, options).unwrap();
        writer.write_all(name.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn zip(names: &[&str]) -> Vec<u8> {
    zip_with(names, SimpleFileOptions::DEFAULT.system(zip::System::Unix))
}

/// Overwrites a field of every entry.
fn patched(mut zip: Vec<u8>, field: usize, value: &[u8]) -> Vec<u8> {
    for at in 0..zip.len() {
        if zip[at..].starts_with(b"PK\x01\x02") {
            zip[at + field..][..value.len()].copy_from_slice(value);
        }
    }
    zip
}

fn open(zip: Vec<u8>) -> Files {
    Files::archive(Archive::from_bytes(zip.into()).unwrap())
}

fn text(files: &mut Files, path: &str) -> String {
    files.read_text(path).map_or_else(|error| error.to_string(), |file| file.content)
}

#[track_caller]
fn assert_refused(zip: Vec<u8>, expected: &str) {
    let reason = Archive::from_bytes(zip.into()).err().expect("it was opened");
    assert!(reason.contains(expected), "{reason}");
}

#[test]
fn zips_are_read_as_people_make_them() {
    let cases: [&[&str]; 7] = [
        &["main.lua", "art/a.txt"],
        &["./main.lua", "./art/a.txt", "./"],
        &["Game/main.lua", "Game/art/a.txt", "Game/", "Game/art/", "Game/mods/m/main.lua"],
        &["game\\Main.lua", "game\\ART\\a.txt", "game\\ART\\"],
        &["game/main.lua", "game/art/a.txt", "__MACOSX/game/._main.lua", "__MACOSX/main.lua", ".DS_Store"],
        &["home/me/game/main.lua", "home/me/game/art/a.txt"],
        &["game/main.lua", "game/art/a.txt", "README.txt"],
    ];
    let deflated = SimpleFileOptions::DEFAULT;
    for options in [deflated, deflated.compression_method(CompressionMethod::Stored), deflated.large_file(true)] {
        for names in cases {
            let mut files = open(zip_with(names, options));
            assert_eq!([text(&mut files, "main.lua"), text(&mut files, "art/a.txt")], names[..2]);
            assert_eq!(text(&mut files, "art"), "art: is a folder, not a file");
        }
    }
}

#[test]
fn two_games_in_one_zip_keep_their_folders() {
    assert_eq!(text(&mut open(zip(&["a/main.lua", "b/main.lua"])), "b/main.lua"), "b/main.lua");
}

#[test]
fn names_are_utf8_or_code_page_437() {
    assert_eq!(text(&mut open(zip(&["é.txt"])), "é.txt"), "é.txt");
    assert_eq!(text(&mut open(patched(zip(&["é.txt"]), FLAGS, &[0, 0])), "é.txt"), "é.txt");
    assert_eq!(text(&mut open(patched(zip(&["e.txt"]), NAME, &[0x82])), "é.txt"), "e.txt");
}

#[test]
fn a_bad_entry_is_refused_by_name() {
    for name in ["../a", "a/../../b", "a/../b", "..\\a", "/etc/a", "\\a", "C:\\a", "a/c:b", "../"] {
        assert_refused(zip(&["main.lua", name]), &format!("'{name}' is not a relative path"));
    }
    assert_refused(patched(zip(&["a"]), MODE, &0o120_777_u16.to_le_bytes()), "'a' is a symbolic link");
    assert_refused(patched(zip(&["a"]), FLAGS, &[1]), "'a' is encrypted");
    assert_refused(patched(zip(&["a"]), METHOD, &[14]), "'a' is compressed with Lzma");
    assert_refused(patched(zip(&["a", "b"]), NAME, b"a"), "'a' is in the zip twice");
    assert_refused(zip(&["a/b", "a\\b"]), "'a\\b' is in the zip twice");
    assert_refused(zip(&["a", "a/b"]), "'a' is both a file and a folder");
    assert_refused(b"Rar!".into(), "is not a zip");
}

#[test]
fn the_limits_hold_whatever_the_headers_say() {
    let sized = |names: &[&str], size: u32| patched(zip(names), SIZE, &size.to_le_bytes());
    let numbered = |count: usize, rest: &str| (0..count).map(|n| format!("{n}{rest}")).collect::<Vec<_>>();
    assert_refused(sized(&["a"], 257 << 20), "'a' is 257 MiB; the limit for a file is 256 MiB");
    let names = numbered(17, "");
    assert_refused(sized(&names.iter().map(String::as_str).collect::<Vec<_>>(), 256 << 20), "more than 4 GiB");
    let names = numbered(251, &"/a".repeat(400));
    assert_refused(zip(&names.iter().map(String::as_str).collect::<Vec<_>>()), "more than 100000 files");
    for size in [0, 7, 9, 256 << 20] {
        assert!(text(&mut open(sized(&["main.lua"], size)), "main.lua").contains("is damaged in its zip"), "{size}");
    }
}

#[test]
fn a_replaced_zip_is_followed() {
    let folder = tempfile::tempdir().unwrap();
    let place = folder.path().join("game.zip");
    fs::write(&place, zip(&["main.lua"])).unwrap();
    let mut files = Files::archive(Archive::open(&place).unwrap());
    assert_eq!(text(&mut files, "main.lua"), "main.lua");

    fs::write(&place, "half").unwrap();
    assert_eq!(files.changed(), ["main.lua"]);
    assert!(text(&mut files, "main.lua").starts_with("main.lua: game.zip: is not a zip"));

    fs::write(&place, zip(&["v2/main.lua"])).unwrap();
    assert_eq!(files.changed(), ["main.lua"]);
    assert_eq!(text(&mut files, "main.lua"), "v2/main.lua");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_zip_gives_an_error_or_a_true_file(
        zip64: bool,
        damage in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>(), 1..5_usize), 1..4),
        cut in prop::option::weighted(0.1, any::<prop::sample::Index>()),
    ) {
        let names = ["main.lua", "art/a.txt", "art/deep/b.txt"];
        let mut bytes = zip_with(&names, SimpleFileOptions::DEFAULT.large_file(zip64));
        for (at, value, run) in damage {
            let at = at.index(bytes.len());
            bytes[at..].iter_mut().take(run).for_each(|byte| *byte = value);
        }
        bytes.truncate(cut.map_or(bytes.len(), |cut| cut.index(bytes.len())));
        if let Ok(archive) = Archive::from_bytes(bytes.into()) {
            let mut files = Files::archive(archive);
            for name in names {
                if let Ok(file) = files.read(name) {
                    prop_assert_eq!(&*file.content, name.as_bytes());
                }
            }
        }
    }
}

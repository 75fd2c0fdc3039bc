//! Dependencies between the engine's parts run one way.

use std::fs;

use crate::support::{files_under, repository};

/// The parts above the plain ones, and which of those each may use. Any part may use a plain one.
const UPPER: [(&str, &[&str]); 7] = [
    ("cli", &["runtime", "render", "audio", "window", "gamepad"]),
    ("runtime", &["script"]),
    ("script", &[]),
    ("render", &[]),
    ("audio", &[]),
    ("window", &[]),
    ("gamepad", &[]),
];
const CRATES: [(&str, &str); 5] =
    [("mlua", "script"), ("wgpu", "render"), ("rodio", "audio"), ("winit", "window"), ("gilrs", "gamepad")];

#[test]
fn each_part_uses_only_what_it_may() {
    let engine = repository().join("engine");
    let files = files_under(&engine, ".rs");
    assert!(files.len() > 50);
    for file in files {
        let part = file.strip_prefix(&engine).unwrap().iter().next().unwrap().to_str().unwrap();
        let allowed = UPPER.iter().find(|(name, _)| *name == part).map_or(&[][..], |(_, allowed)| allowed);
        let text = fs::read_to_string(&file).unwrap();
        assert!(!text.contains("crate::{"), "{}: import each part on a line of its own", file.display());
        for (other, _) in UPPER.iter().filter(|(other, _)| *other != part && !allowed.contains(other)) {
            assert!(!text.contains(&format!("crate::{other}")), "{} uses {other}", file.display());
        }
        for (name, _) in CRATES.iter().filter(|(_, owner)| *owner != part) {
            assert!(!text.contains(&format!("{name}::")), "{} uses {name}", file.display());
        }
    }
}

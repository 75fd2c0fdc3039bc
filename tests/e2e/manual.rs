//! The manual's examples run.
//!
//! Every `lua` block is a whole game, unless its first line is a comment with a file name: it then joins the
//! game before it. A block marked `lua fragment` is left out.

use std::fs;

use crate::support::{Desk, files_under, png, repository};

/// The file that a block adds to the game before it.
fn joining_name(code: &str) -> Option<&str> {
    code.lines().next()?.strip_prefix("-- ").filter(|name| name.ends_with(".lua") && *name != "main.lua")
}

#[test]
fn examples_play_and_their_tests_pass() {
    let mut pages = files_under(&repository().join("docs"), ".md");
    pages.push(repository().join("README.md"));
    let mut played = 0;
    for page in pages {
        let mut desk = Desk::new();
        let text = fs::read_to_string(&page).unwrap();
        let blocks: Vec<_> = text.split("```lua\n").skip(1).filter_map(|block| block.split("```").next()).collect();
        for (index, code) in blocks.iter().enumerate() {
            let finished = match joining_name(code) {
                Some(name) => {
                    desk.write(name, code);
                    desk.run(if name.ends_with("_test.lua") { "test --update-snapshots" } else { "--version" })
                }
                None => {
                    desk = Desk::new();
                    desk.copy_from(&repository().join("tests/fixtures/manual"), ".");
                    for image in code.split('"').filter(|text| text.ends_with(".png") && !desk.path(text).exists()) {
                        desk.write(image, png([255; 4], 128));
                    }
                    // A game may require a module that the page shows further down.
                    for (name, module) in blocks[index + 1..].iter().map_while(|code| Some((joining_name(code)?, code)))
                    {
                        if code.contains(&format!("require(\"{}\")", name.trim_end_matches(".lua"))) {
                            desk.write(name, module);
                        }
                    }
                    desk.write("main.lua", code);
                    played += 1;
                    desk.run("run . --headless --frames 180")
                }
            };
            assert_eq!(
                (finished.code, finished.err.as_str()),
                (Some(0), ""),
                "{}:\n{code}{}",
                page.display(),
                finished.out
            );
        }
    }
    assert!(played > 10);
}

/// A heading's anchor, as GitHub makes it.
fn anchor(heading: &str) -> String {
    let kept = heading.trim().to_lowercase().replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
    kept.replace(' ', "-")
}

#[test]
fn links_lead_somewhere() {
    let mut broken = Vec::new();
    for page in files_under(&repository().join("docs"), ".md").into_iter().chain([repository().join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let prose: String = text.split("```").step_by(2).collect();
        for link in prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            if link.starts_with("https://") {
                continue;
            }
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let headed = |text: String| {
                let headings = text.lines().filter(|line| line.starts_with('#'));
                let anchors: Vec<String> = headings.map(|line| anchor(line.trim_start_matches('#'))).collect();
                // The second heading of a name has "-1" added.
                let count = |name: &str| anchors.iter().filter(|anchor| *anchor == name).count();
                count(wanted) > 0 || wanted.strip_suffix("-1").is_some_and(|name| count(name) > 1)
            };
            if !(target.exists() && (wanted.is_empty() || fs::read_to_string(target).is_ok_and(headed))) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

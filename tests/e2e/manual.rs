//! The manual's examples run.
//!
//! Every `lua` block is a whole game, unless its first line is a comment with a file name: it then joins the
//! game before it. A block marked `lua fragment` is left out.

use std::fs;

use crate::support::{Desk, files_under, png, repository};

#[test]
fn examples_play_and_their_tests_pass() {
    let mut pages = files_under(&repository().join("docs"), ".md");
    pages.push(repository().join("README.md"));
    let mut played = 0;
    for page in pages {
        let mut desk = Desk::new();
        for block in fs::read_to_string(&page).unwrap().split("```lua\n").skip(1) {
            let code = block.split("```").next().unwrap();
            let name =
                code.lines().next().and_then(|line| line.strip_prefix("-- ")).filter(|name| name.ends_with(".lua"));
            let finished = match name {
                Some(name) if name != "main.lua" => {
                    desk.write(name, code);
                    desk.run(if name.ends_with("_test.lua") { "test" } else { "--version" })
                }
                _ => {
                    desk = Desk::new();
                    desk.copy_from(&repository().join("tests/fixtures/manual"), ".");
                    for image in code.split('"').filter(|text| text.ends_with(".png") && !desk.path(text).exists()) {
                        desk.write(image, png([255; 4], 128));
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

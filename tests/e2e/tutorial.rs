//! Follows the tutorial from an empty folder: its commands, its edits to `main.lua` and its test file.

use std::fs;
use std::process::Command;

use crate::support::{Desk, Running, repository};

/// A change with no line to remove goes at the end.
fn apply(diff: &str, text: &str) -> String {
    let side = |sign: char| diff.lines().filter_map(|line| line.strip_prefix(sign)).collect::<Vec<_>>().join("\n");
    let (old, new) = (side('-'), side('+'));
    assert!(text.contains(&old), "main.lua has no {old:?}");
    if old.is_empty() { format!("{text}\n{new}\n") } else { text.replacen(&old, &new, 1) }
}

#[test]
fn the_tutorial_leads_to_a_tested_and_packed_game() {
    let (desk, page) = (Desk::new(), fs::read_to_string(repository().join("docs/tutorial.md")).unwrap());
    let (mut folder, mut said) = (desk.path(""), String::new());
    for block in page.split("```").skip(1).step_by(2) {
        let (kind, code) = block.split_once('\n').unwrap();
        let commands = match kind {
            "diff" => {
                desk.write("ghosts/main.lua", apply(code, &desk.read("ghosts/main.lua")));
                "moonlet run ."
            }
            "lua fragment" => {
                fs::write(folder.join(code.lines().next().unwrap().trim_start_matches("-- ")), code).unwrap();
                ""
            }
            _ => code,
        };
        for line in commands.lines() {
            let (program, arguments) = line.split_once(' ').unwrap_or((line, ""));
            let mut command = match program {
                "cd" => {
                    folder.push(arguments);
                    continue;
                }
                "moonlet" => desk.command(arguments),
                packed => Command::new(folder.join(packed)),
            };
            if arguments.is_empty() || arguments.starts_with("run") {
                command.args(["--headless", "--frames", "900"]);
            }
            said += &Running::start(command.current_dir(&folder)).finish().expect(0, &[]).out;
        }
    }
    assert!(said.contains("\n4 passed, 0 failed\n") && desk.path("dist/ghosts").is_file(), "{said}");
}

//! What holds for every bundled game.

use std::fs;

use crate::support::{Desk, repository};

#[test]
fn a_reload_with_no_change_leaves_every_later_tick_the_same() {
    test_each_game(include_str!("unchanged_reload.lua"), "4 passed, 0 failed");
}

#[test]
fn each_has_the_pause_menu() {
    test_each_game(include_str!("pause_menu.lua"), "1 passed, 0 failed");
}

fn test_each_game(source: &str, outcome: &str) {
    let games: Vec<_> =
        fs::read_dir(repository().join("scripts/games")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(games.len() >= 2);
    for game in games {
        let desk = Desk::new();
        desk.copy_from(&game, "game");
        desk.write("game/shared_check.lua", source);
        desk.run("test game/shared_check.lua").expect(0, &[outcome]);
    }
}

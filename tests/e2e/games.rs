//! What holds for every bundled game.

use std::fs;

use crate::support::{Desk, repository};

#[test]
fn a_reload_with_no_change_leaves_every_later_tick_the_same() {
    let games: Vec<_> =
        fs::read_dir(repository().join("scripts/games")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(games.len() >= 2);
    for game in games {
        let desk = Desk::new();
        desk.copy_from(&game, "game");
        desk.write("game/unchanged.lua", include_str!("unchanged_reload.lua"));
        desk.run("test game/unchanged.lua").expect(0, &["4 passed, 0 failed"]);
    }
}

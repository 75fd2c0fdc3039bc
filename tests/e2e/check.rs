use crate::support::{Desk, png, repository};

#[test]
fn the_bundled_games_have_no_problems() {
    let desk = Desk::new();
    desk.copy_from(&repository().join("scripts/games"), "games");
    assert_eq!(desk.run("check games dodge").expect(0, &["the game 'Dodge', 800 x 600", " 0 with problems"]).err, "");
}

#[test]
fn every_problem_in_a_game_is_reported_and_nothing_is_played() {
    let desk = Desk::with_game(
        "moon.game { preload = function() moon.assets.image('shipp.png') end, start = function() print('played') end }",
    );
    desk.write("game/ship.png", png([0; 4], 3));
    desk.write("game/art/cut.png", &png([0; 4], 64)[..40]);
    desk.write("game/unused.lua", "\nlocal = 1");
    desk.write("game/hero.json", r#"{ "frames": [], "meta": {} }"#);
    desk.write("game/data.json", "{}");
    desk.write("game/beep.wav", "RIFF");
    desk.write("game/font.ttf", "");
    let texts = [
        "did you mean 'ship.png'?",
        "ship.png: an image, 3 x 3",
        "cut.png: ",
        "unused.lua:2:",
        "hero.json: ",
        "beep.wav: ",
        "font.ttf: ",
    ];
    let finished = desk.run("check game").expect(1, &texts);
    assert!(
        finished.out.ends_with("7 checked, 6 with problems\n") && !finished.out.contains("played"),
        "{}",
        finished.out
    );
}

#[test]
fn a_path_that_is_nothing_to_check_is_a_problem() {
    let desk = Desk::new();
    desk.write("notes/a.md", "");
    desk.write("a.png", png([0; 4], 2));
    desk.run("check a.png").expect(0, &["2 x 2"]);
    desk.run("check notes notes/a.md b.png")
        .expect(1, &["has no script or asset", "is not a script", "b.png: no such", "3 with problems"]);
}

//! `moon.test.snapshot` and `--update-snapshots`.

use crate::support::Desk;

#[test]
fn a_snapshot_is_written_only_when_asked_and_a_failure_names_its_diff() {
    let desk = Desk::new();
    let paint = |color: &str| desk.write("main.lua", format!("moon.game {{ width = 8, background = '{color}' }}"));
    desk.write("a_test.lua", "it('looks', function() moon.test.start() moon.test.snapshot('../x') end)");
    paint("#ff0000");
    let accept = "moonlet test a_test.lua --update-snapshots";
    for _ in 0..2 {
        assert!(desk.run("test").expect(1, &[accept]).out.contains("a_test.%2e%2e%2fx.png does not exist"));
    }
    desk.run("test --update-snapshots").expect(0, &[]);
    paint("#fd0000");
    desk.run("test").expect(0, &[]);
    paint("#0000ff");
    desk.run("test").expect(1, &["differs in 4800 pixels", "a_test.%2e%2e%2fx.diff.png", accept]);
    desk.write("a_test.%2e%2e%2fx.png", "damaged");
    desk.run("test").expect(1, &["cannot be read", accept]);
}

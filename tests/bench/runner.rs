//! The test runner's speed goal, with every test in one file, where running files in parallel is no help.

use std::time::Instant;

use super::row;
use super::support::{Desk, repository};

const TESTS: &str = "for seed = 1, 1000 do
  it('plays with seed ' .. seed, function()
    moon.test.start { seed = seed }
    moon.test.frames(60)
    assert.equal(60, moon.frame())
  end)
end";

pub fn run() {
    let desk = Desk::new();
    desk.copy_from(&repository().join("scripts/games/dodge"), "dodge");
    desk.write("dodge/many_test.lua", TESTS);
    let began = Instant::now();
    desk.run("test dodge/many_test.lua").expect(0, &["1000 passed, 0 failed"]);
    row("1,000 tests of dodge, 60 ticks each, in seconds", String::new(), began.elapsed().as_secs_f64(), 10.0);
}

-- Run these with `moonlet test`. They play the game that mod.toml names, with this mod and no window.

describe("the mod", function()
  before_each(function()
    moon.test.start()
    moon.test.frames(1)
  end)

  it("counts rounds from one run of the game to the next", function()
    local rounds = require("my_mod").rounds
    moon.test.restart()
    assert.equal(2, rounds:get())
  end)

  it("leaves nothing behind when it is switched off", function()
    moon.mod.disable("my_mod")
    moon.test.frames(1)
    assert.is_nil(moon.systems.greet)
  end)
end)

-- The whole game, through its keys and the mouse.

local test = moon.test

describe("breakout", function()
  local game

  before_each(function()
    test.start()
    game = moon.services.game
  end)

  it("plays itself in silence until Space is pressed", function()
    test.seconds(4)
    assert.same({}, test.played())
    test.tap("space")
    assert.same({ false, "serving", 60 }, { game.demo, game.phase, #game.wall.bricks })
  end)

  it("follows the mouse, and then the keys", function()
    test.tap("space")
    test.move_mouse(200, 300)
    test.frames(2)
    assert.equal(200, game.paddle.x)
    test.press("right")
    test.seconds(0.5)
    assert.near(510, game.paddle.x, 0.001)
  end)

  it("is heard to serve, break a brick and miss, and remembers the score", function()
    test.tap("space")
    test.tap("space")
    test.seconds(3)
    for _, name in ipairs({ "bounce", "brick", "miss" }) do
      assert.equal(1, #test.played("sounds/" .. name .. ".wav"), name)
    end
    test.restart()
    assert.equal(10, moon.services.game.best)
  end)

  it("builds the wall again when its drawing is edited", function()
    test.edit("data/levels.lua", "rrrrrHHrrrrr", "X..........X")
    assert.same({ true, {} }, { test.reload() })
    test.frames(1)
    assert.equal(50, #game.wall.bricks)
  end)

  it("plays on when a kind of brick is taken away", function()
    test.edit("data/tuning.lua", "b = { hits", "c = { hits")
    assert(test.reload())
    test.seconds(3)
    assert.is_true(#game.wall.bricks < 60)
  end)

  it("applies an edit to the paddle", function()
    test.edit("data/tuning.lua", "width = 104", "width = 200")
    assert(test.reload())
    test.seconds(1)
    assert.near(200, game.paddle.width, 0.01)
  end)
end)

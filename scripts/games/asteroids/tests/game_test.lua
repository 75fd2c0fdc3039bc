-- The whole game, through its keys.

local test = moon.test

describe("asteroids", function()
  local game

  before_each(function()
    test.start()
    game = moon.services.game
  end)

  it("plays itself in silence until Space is pressed", function()
    test.seconds(4)
    assert.same({}, test.played())
    test.tap("space")
    assert.is_false(game.demo)
  end)

  it("flies, fires and is heard", function()
    test.tap("enter")
    test.press("up")
    test.press("space")
    test.seconds(0.9)
    assert.is_true(game.ship.y < 250)
    assert.equal(4, #test.played("sounds/fire.wav"))
    assert.equal(1, #test.played("sounds/beat.wav"))
    assert.is_true(#test.played("sounds/thrust.wav") > 0)
    test.release("up")
    test.seconds(0.3)
    assert.same({}, test.playing("sounds/thrust.wav"))
  end)

  it("remembers the best score", function()
    test.tap("enter")
    test.press("left")
    test.press("space")
    test.seconds(5)
    local score = game.score
    assert.is_true(score > 0 and #test.played("sounds/boom.wav") > 0)
    test.restart()
    assert.equal(score, moon.services.game.best)
  end)

  it("applies an edit to the rocks that are in flight", function()
    test.tap("enter")
    test.edit("data.lua", "speed = 45", "speed = 0")
    assert.same({ true, {} }, { test.reload() })
    local x = game.rocks[1].x
    test.seconds(1)
    assert.equal(x, game.rocks[1].x)
  end)
end)

-- Run these with `moonlet test`. They play the game with no window, the same way every time.

describe("the game", function()
  before_each(function()
    moon.test.start()
  end)

  it("moves the player with the arrow keys", function()
    local player = moon.get(assert(moon.find("player")), moon.Transform)
    local before = player.x
    moon.test.press("left")
    moon.test.seconds(0.5)
    assert(player.x < before, "the player should have moved left")
  end)

  it("scores a coin that the player reaches", function()
    moon.test.press("right")
    moon.test.seconds(1)
    assert(moon.signals.score:get() > 0, "the player should have a coin")
  end)
end)

local test = moon.test

local function open(count, selected)
  test.edit(
    "catalogue.lua",
    ([[local games = {}
      for n = 1, %d do games[n] = { id = "id" .. n, title = "Title " .. n, width = 4, height = 3 } end
      games[2] = { id = "broken", problem = "main.lua:1: oops" }
      return { games = games, selected = %d }]]):format(count, selected)
  )
  test.start()
  test.frames()
end

describe("the cabinet", function()
  it("goes down to the last game and no further, and plays it", function()
    open(9, 1)
    for _ = 1, 12 do
      test.tap("down")
    end
    test.tap("enter")
    assert.equal(9, moon.save.get("chosen"))
  end)

  it("comes back to the game that was played, however long the list", function()
    open(1000, 700)
    local row = test.widget("game700")
    assert.is_true(row.focused and row.y > 100 and row.y < 560)
  end)

  it("picks on one click, shows why a game is broken, and plays on the next", function()
    open(3, 1)
    test.click_widget("game2")
    assert.is_nil(moon.save.get("chosen"))
    assert(test.widget("main.lua:1: oops"))
    test.click_widget("game2")
    assert.equal(2, moon.save.get("chosen"))
  end)

  it("plays from the button, and from a pad", function()
    open(3, 3)
    test.click_widget("Play")
    assert.equal(3, moon.save.get("chosen"))
    open(3, 3)
    test.press_pad("pad_up")
    test.frames()
    test.press_pad("pad_a")
    test.frames()
    assert.equal(2, moon.save.get("chosen"))
  end)
end)

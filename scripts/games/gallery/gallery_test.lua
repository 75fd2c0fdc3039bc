local test = moon.test

-- Renderers smooth edges a little differently.
local function snapshot(name, area)
  test.snapshot(name, { area = area, tolerance = 0.1, pixels = 30 })
end

describe("gallery", function()
  before_each(function()
    test.start()
  end)

  for _, card in ipairs({ "buttons", "text", "form", "ranges", "pictures", "scrolling" }) do
    it("shows the card of " .. card, function()
      snapshot(card, test.widget(card))
    end)
  end

  it("shares the stars between cards", function()
    assert.is_true(test.widget("Clear").disabled)
    test.click_widget("Add a star")
    test.widget("Stars: 1")
    test.click_widget("Clear")
    test.widget("Stars: 0")
  end)

  it("greets the player", function()
    test.click_widget("name")
    test.type("Žofie")
    test.widget("Hello, Žofie")
  end)

  it("opens a list of phases", function()
    test.click_widget("phase")
    snapshot("select", test.widget("form"))
    test.click_widget("Full")
    assert.equal("Full", test.widget("phase").value)
  end)

  it("pauses", function()
    test.tap("escape")
    snapshot("pause", { x = 290, y = 120, width = 320, height = 360 })
  end)
end)

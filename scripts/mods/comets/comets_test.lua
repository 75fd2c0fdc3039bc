local test = moon.test

local function buy_lure()
  moon.signals.dust:set(600)
  test.frames(1)
  test.click_widget("lure")
end

describe("the comet lure", function()
  before_each(function()
    test.start()
  end)

  it("is in the shop, and mines", function()
    buy_lure()
    assert.equal(12, require("model").per_second:get())
  end)

  it("attracts nothing until it is bought", function()
    test.seconds(21)
    assert.equal(0, moon.count(moon.components.Comet))
  end)

  it("attracts comets, which pay when clicked", function()
    buy_lure()
    test.seconds(22)
    local before = moon.signals.dust:get()
    for _, _, at in moon.query(moon.components.Comet, moon.Transform) do
      test.click(at.x, at.y)
    end
    assert.near(12 * 30, moon.signals.dust:get() - before, 2)
    assert(test.find_widget("Comets caught: 1"))
  end)

  it("leaves the shop with the mod, and is still owned when that returns", function()
    buy_lure()
    moon.mod.disable("comets")
    test.frames(2)
    assert.is_nil(test.find_widget("lure"))
    test.restart()
    assert.equal(0, require("model").per_second:get())
    moon.mod.enable("comets")
    test.frames(2)
    assert.equal(12, require("model").per_second:get())
    assert(test.find_widget("lure"))
  end)
end)

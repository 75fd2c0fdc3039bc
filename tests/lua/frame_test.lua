local support = require("support")
local pixel = moon.test.pixel

local function box(color, layer, x)
  return moon.spawn(
    moon.Transform { x = x or 50, y = 50 },
    moon.Sprite { color = color, width = 20, height = 20, layer = layer }
  )
end

describe("a frame", function()
  before_each(function()
    support.start("moon.game { width = 100, height = 100, background = '#101018' }")
  end)

  it("shows a sprite centred on its Transform, in exactly its colour", function()
    box("#44ccff")
    assert.same(
      { "#101018", "#44ccff", "#44ccff", "#101018" },
      { pixel(39, 50), pixel(40, 40), pixel(59, 59), pixel(60, 50) }
    )
  end)

  it("takes every form of colour", function()
    local sprite = moon.get(box("#000000"), moon.Sprite)
    for _, color in ipairs({ 0xff8000, "#FF8000", "#ff8000ff", { 1, 0.502, 0 }, { r = 1, g = 0.502, b = 0, a = 1 } }) do
      sprite.color = color
      assert.same({ "#ff8000", color }, { pixel(50, 50), sprite.color })
    end
  end)

  it("orders sprites by layer and then by age, also in a slot that is used again", function()
    for _ = 1, 300 do
      moon.destroy(moon.spawn())
    end
    local old = box("#ff0000")
    moon.test.frames(1)
    box("#00ff00")
    assert.equal("#00ff00", pixel(50, 50))
    moon.get(old, moon.Sprite).layer = 1
    assert.equal("#ff0000", pixel(50, 50))
    moon.destroy(old)
    assert.equal("#00ff00", pixel(50, 50))
  end)

  it("draws a child where its parent puts it", function()
    moon.set_parent(box("#ff0000", 0, 0), moon.spawn(moon.Transform { x = 80 }))
    assert.same({ "#ff0000", "#101018" }, { pixel(80, 50), pixel(5, 50) })
  end)

  it("puts what a system draws over all sprites, or on the layer that it names", function()
    box("#ff0000", 5)
    moon.system("paint", {
      phase = "draw",
      run = function()
        moon.draw.rect(0, 0, 45, 100, "#0000ff")
        moon.draw.layer(1)
        moon.draw.rect(55, 0, 45, 100, "#00ff00")
      end,
    })
    assert.same({ "#0000ff", "#ff0000", "#00ff00" }, { pixel(42, 50), pixel(57, 50), pixel(70, 50) })
  end)
end)

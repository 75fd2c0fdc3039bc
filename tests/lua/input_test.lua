local support = require("support")

local function state(key)
  return (moon.input.down(key) and "D" or "-")
    .. (moon.input.pressed(key) and "P" or "-")
    .. (moon.input.released(key) and "R" or "-")
end

describe("input", function()
  it("changes between ticks, and tells of each edge once", function()
    local seen = {}
    for _, action in ipairs({ "press", "press", "release", "release" }) do
      moon.test[action]("left")
      moon.test.frames(1)
      seen[#seen + 1] = state("left")
    end
    assert.same({ "DP-", "D--", "--R", "---" }, seen)
  end)

  it("does not lose a tap shorter than a tick", function()
    moon.test.click(30, 40)
    assert.same({ "DPR", 30, 40 }, { state("mouse_left"), moon.input.mouse() })
    moon.test.frames(1)
    assert.equal("---", state("mouse_left"))
  end)

  it("releases every key when the focus is lost", function()
    moon.test.press("w")
    moon.test.frames(1)
    moon.test.focus(false)
    moon.test.frames(1)
    assert.same({ "--R", false }, { state("w"), moon.input.focused() })
  end)

  it("adds up the wheel's turns in a tick", function()
    moon.test.scroll(0, 1)
    moon.test.scroll(0.5, 2)
    moon.test.frames(1)
    assert.same({ 0.5, 3 }, { moon.input.wheel() })
    moon.test.frames(1)
    assert.same({ 0, 0 }, { moon.input.wheel() })
  end)

  it("suggests the key that was meant", function()
    support.fails(function()
      moon.input.down("Left")
    end, "did you mean 'left'?")
    support.fails(function()
      moon.input.pressed("return")
    end, "did you mean 'enter'?")
  end)
end)

local support = require("support")
local test = moon.test

local function tap(button)
  test.press_pad(button)
  test.frames()
  test.release_pad(button)
  test.frames()
end

describe("a gamepad", function()
  before_each(function()
    support.start([[local ui, jump = moon.ui, moon.action("jump", { "pad_a", "enter" })
      jumps, clicks = 0, 0
      ui.pause_menu()
      ui.mount(ui.Button { text = "HUD", on_click = function() clicks = clicks + 1 end })
      moon.system("jump", { run = function() jumps = jumps + (jump:pressed() and 1 or 0) end })]])
  end)

  it("is the game's while nothing has the focus", function()
    tap("pad_down")
    tap("pad_a")
    assert.same({ 1, 0 }, { _G.jumps, _G.clicks })
  end)

  it("presses the widget that has the focus, and then no action fires", function()
    test.tap("tab")
    tap("pad_a")
    test.tap("enter")
    assert.same({ 0, 2 }, { _G.jumps, _G.clicks })
  end)

  it("opens the pause menu, moves through it, and closes it in three ways", function()
    for _, closer in ipairs { "pad_start", "pad_b", "pad_a" } do
      tap("pad_start")
      tap("pad_down")
      assert.is_true(test.widget("Restart").focused)
      tap("pad_up")
      tap(closer)
      assert.is_nil(moon.scene.current())
    end
    assert.equal(0, _G.jumps)
  end)

  it("repeats while its stick is held", function()
    tap("pad_start")
    tap("pad_down")
    tap("pad_down")
    test.move_stick("left", -1, 0)
    test.frames(20)
    assert.near(0.95, moon.audio.master.volume, 1e-9)
    test.frames(15)
    test.move_stick("left", 0, 0)
    test.frames(30)
    assert.near(0.85, moon.audio.master.volume, 1e-9)
    assert.same({}, moon.save.keys())
  end)

  it("is not the UI's while the game listens for a binding", function()
    local caught
    moon.input.listen(function(binding)
      caught = binding
    end)
    tap("pad_start")
    assert.same({ "pad_start" }, { caught, moon.scene.current() })
  end)
end)

local support = require("support")
local test = moon.test

-- `seen` lists what reaches the game.
local function start(widgets, more)
  support.start(([[local ui = moon.ui
    seen, clicks = "", 0
    local function count() clicks = clicks + 1 end
    moon.system("watch", { run = function()
      for _, key in ipairs { "mouse_left", "space", "down", "a", "escape" } do
        if moon.input.down(key) or moon.input.released(key) then seen = seen .. key .. " " end
      end
      if select(2, moon.input.wheel()) ~= 0 then seen = seen .. "wheel " end
    end })
    ui.mount(function() return ui.Panel { width = 200, %s } end) %s]]):format(widgets, more or ""))
end

local function chord(modifier, key)
  test.press(modifier)
  test.tap(key)
  test.release(modifier)
end

local function value()
  return test.widget("w").value
end

describe("what the UI takes", function()
  it("is a click, but not the keys after it", function()
    start([[ui.Button { text = "A", on_click = count }, "label"]])
    test.click_widget("A")
    assert.same({ 1, "" }, { _G.clicks, _G.seen })
    test.tap("space")
    test.tap("down")
    test.click_widget("label")
    assert.equal("space space down down mouse_left ", _G.seen)
  end)

  it("is navigation while a widget has the focus", function()
    start([[ui.Button { text = "A" }, ui.Button { text = "B", disabled = true },
      ui.Button { text = "C", on_click = count }]])
    test.tap("tab")
    test.tap("down")
    test.press("space")
    test.frames(3)
    test.release("space")
    chord("left_shift", "tab")
    assert.same({ 1, "", true }, { _G.clicks, _G.seen, test.widget("A").focused })
    test.tap("escape")
    assert.is_false(moon.ui.focused())
  end)

  it("is no click if the pointer leaves, or the button is disabled", function()
    start([[ui.Button { text = "A", on_click = count }, ui.Button { text = "B", disabled = true, on_click = count }]])
    test.touch(5, 5, 400, 400)
    test.click_widget("B")
    assert.same({ 0, "" }, { _G.clicks, _G.seen })
  end)

  it("is the wheel and a finger's drag over a ScrollBox", function()
    start([[ui.ScrollBox { id = "w", height = 100, ui.Button { text = "A", height = 900, on_click = count } }]])
    test.scroll_widget("w", -1)
    test.touch(50, 80, 50, 20)
    assert.same({ -100, 0, "" }, { test.widget("A").y, _G.clicks, _G.seen })
    test.touch(50, 50)
    test.click(197, 99)
    assert.same({ -800, 1 }, { test.widget("A").y, _G.clicks })
  end)
end)

describe("controls", function()
  it("toggles a Checkbox, unless its component says otherwise", function()
    start([[ui.Checkbox { id = "w", text = "On" }, ui.Checkbox { text = "Off", checked = false, on_change = count }]])
    test.click_widget("On")
    test.click_widget("Off")
    assert.same({ true, false, 1 }, { value(), test.widget("Off").value, _G.clicks })
  end)

  it("drags and steps a Slider", function()
    start([[ui.Slider { id = "w", step = 0.1 }]])
    test.touch(10, 10, 100, 300)
    assert.equal(0.5, value())
    test.tap("tab")
    test.press("left")
    test.repeat_key("left")
    test.frames(1)
    assert.equal(0.3, value())
  end)

  it("picks from a RadioGroup and a Select", function()
    start([[ui.RadioGroup { id = "r", options = { "x", { text = "y", value = false } } },
      ui.Select { id = "w", options = { "a", "b", "c" } }]])
    test.click_widget("y")
    assert.is_false(test.widget("r").value)
    test.click_widget("w")
    test.tap("down")
    test.tap("enter")
    test.click_widget("w")
    test.tap("escape")
    assert.same({ "b", "" }, { value(), _G.seen })
  end)
end)

describe("TextInput", function()
  before_each(function()
    start([[ui.TextInput { id = "w", max_length = 12, on_submit = count }]])
    test.click_widget("w")
  end)

  it("edits whole characters, and keeps its keys from the game", function()
    test.type("ae\u{301}👨‍👩‍👧z")
    for _, key in ipairs({ "left", "backspace", "home", "delete", "a", "space", "enter" }) do
      test.tap(key)
    end
    assert.same({ "e\u{301}z", "", 1 }, { value(), _G.seen, _G.clicks })
  end)

  it("selects, cuts and pastes, up to its length", function()
    test.type("one two")
    test.press("left_shift")
    chord("left_ctrl", "left")
    test.release("left_shift")
    chord("left_ctrl", "x")
    assert.same({ "one ", "two" }, { value(), test.clipboard() })
    test.clipboard("a\r\nb\255cdefghijk")
    chord("left_ctrl", "v")
    assert.equal("one a b\u{fffd}cdef", value())
    chord("left_ctrl", "a")
    test.type("x")
    assert.equal("x", value())
  end)

  it("leaves a composition out of the value until it commits", function()
    test.compose("ni")
    test.tap("enter")
    assert.same({ "", 0 }, { value(), _G.clicks })
    test.type("你")
    assert.equal("你", value())
  end)

  it("puts the caret where it is clicked", function()
    test.type("world")
    test.click(9, 10)
    test.type(">")
    assert.equal(">world", value())
  end)
end)

describe("the pause menu", function()
  before_each(function()
    start("", "ui.pause_menu() moon.game { start = function() starts = (starts or 0) + 1 end }")
    test.tap("escape")
  end)

  it("opens and closes on Escape, and survives a reload", function()
    support.edit("200", "300")
    assert.is_true(test.widget("Resume").focused)
    test.tap("escape")
    assert.is_nil(moon.scene.current())
    test.tap("escape")
    test.click_widget("Quit")
    assert.is_true(test.has_quit())
  end)

  it("keeps its key from the game", function()
    test.tap("escape")
    assert.same({ "", {} }, { _G.seen, moon.scene.stack() })
  end)

  it("restarts", function()
    test.tap("down")
    test.tap("enter")
    assert.same({ 2, {} }, { _G.starts, moon.scene.stack() })
  end)

  it("keeps volumes", function()
    test.click_widget("volume.music")
    test.restart()
    assert.equal(0.5, moon.audio.channel("music").volume)
  end)
end)

describe("a ScrollBox whose contents shrink", function()
  before_each(function()
    support.start([[local ui = moon.ui
      inside = ui.Panel { height = 500 }
      box = ui.ScrollBox { height = 100, inside }
      ui.mount(ui.Panel { clip = true, box }, { offset = { 5000, 0 } })]])
    _G.box:scroll_to(0, 400)
    _G.inside:set { height = 150 }
  end)

  it("tells its new position at once", function()
    assert.same({ 0, 50 }, { _G.box:scroll() })
  end)

  it("moves though it is not drawn", function()
    test.frames(1)
    _G.inside:set { height = 500 }
    assert.same({ 0, 50 }, { _G.box:scroll() })
  end)
end)

-- luacheck: globals lives presses

local overlay = require("overlay_support")
local support = require("support")

local test = moon.test

local function open(source)
  overlay.start(source, "", "limits = { seconds = 0.2 }")
  test.tap("slash")
end

-- Gives the last thing that the console then says.
local function enter(text)
  test.type(text or "")
  test.tap("enter")
  return table.remove(test.overlay().console)
end

describe("the console", function()
  it("shows an expression's values, and runs statements among the game's globals", function()
    open('lives = 3 moon.signal("score", 0)')
    assert.equal('4, nil, { a = { 1, "b" } }', enter("lives + 1, nil, { a = { 1, 'b' } }"))
    enter("lives = 9 moon.signals.score:set(5)")
    assert.same({ 9, 5 }, { lives, moon.signals.score:get() })
    assert.equal("<signal 'score'>", enter("moon.signals.score"))
    assert.equal("nil, nil, nil", enter("io, jit, debug.sethook"))
  end)

  it("shows errors, which do not count as the game's", function()
    open()
    support.contains(enter("1 +"), "unexpected symbol")
    support.contains(enter("moon.get(5, moon.Transform)"), "has been destroyed")
    assert.equal("moon has no 'spwan' (did you mean 'spawn'?)", enter("moon.spwan()"))
    support.contains(enter("while true do end"), "endless loop")
    support.contains(enter("error({})"), "error raised with a table")
    assert.same({}, moon.inspect.errors())
  end)

  it("keeps the keyboard from the game until Escape", function()
    open(
      'presses = 0 moon.system("s", { run = function() presses = presses + (moon.input.pressed("w") and 1 or 0) end })'
    )
    test.tap("w")
    test.tap("period")
    test.press("left_shift")
    test.tap("backquote")
    test.release("left_shift")
    assert.same({ 0, false, true }, { presses, moon.debug.is_paused(), moon.debug.is_open() })
    test.tap("escape")
    test.tap("w")
    assert.equal(1, presses)
  end)

  it("does not type the key that opens it", function()
    overlay.start()
    test.press("slash")
    test.type("/")
    test.release("slash")
    assert.equal("2", enter("4 / 2"))
  end)

  it("edits by character and by word, and pastes", function()
    open()
    test.type("'é€x'")
    for _, key in ipairs({ "left", "left", "backspace", "delete", "home" }) do
      test.tap(key)
    end
    assert.equal("2", enter("#"))
    test.type("1 + mistake")
    test.clipboard("2\n+ 3")
    test.press("left_ctrl")
    test.tap("backspace")
    test.tap("v")
    test.release("left_ctrl")
    assert.equal("6", enter())
  end)

  it("recalls earlier lines", function()
    open()
    enter("1")
    enter("2")
    for _, key in ipairs({ "up", "up", "up" }) do
      test.tap(key)
    end
    assert.equal("10", enter("0"))
  end)

  it("completes names", function()
    open('moon.signal("score", 7)')
    for _, part in ipairs({ "moo", ".signals.sc", ":g" }) do
      test.type(part)
      test.tap("tab")
    end
    assert.equal("7", enter("()"))
    test.type("math.s")
    test.tap("tab")
    assert.equal("sin  sinh  sqrt", table.remove(test.overlay().console))
  end)

  it("types the selected entity's id for $", function()
    open()
    moon.spawn("bat", moon.Transform({ x = 400, y = 200 }))
    test.click(400, 200)
    for _, part in ipairs({ "moon.name(", "$", ") .. '", "$" }) do
      test.type(part)
    end
    assert.equal('"bat$"', enter("'"))
  end)

  it("shows the log", function()
    overlay.start("", "", "log = { sink = function() end }")
    moon.log.warn("ai", "lost")
    assert.same({ "[frame 1, 0.02 s] warn ai: lost" }, test.overlay().console)
  end)
end)

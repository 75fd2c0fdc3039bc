-- Functions that the game holds when their file is saved.

local support = require("support")
local edit, frames, start = support.edit, moon.test.frames, support.start

describe("after a reload", function()
  it("a named function calls the new code wherever it is stored", function()
    start([[local Brain = moon.component("Brain", { think = print })
      local function idle() return "idle 1" end
      local function chase() return "chase 1" end
      local state = idle
      moon.game { start = function()
        state, set = chase, { [idle] = true }
        moon.spawn("orc", Brain { think = idle })
      end }
      function read() return { state(), next(set)(), set[idle], moon.get(moon.find("orc"), Brain).think() } end]])
    moon.test.edit("main.lua", "idle 1", "idle 2")
    assert.same({}, edit("chase 1", "chase 2"))
    assert.same({ "chase 2", "idle 2", true, "idle 2" }, _G.read())
  end)

  it("pointing a local at another function does not confuse the two", function()
    start([[local function a() return "a" end
      local function b() return "b" end
      chosen = a
      moon.game { start = function() held = { a, b } end }]])
    edit("chosen = a", "chosen = b")
    assert.equal("bab", _G.chosen() .. _G.held[1]() .. _G.held[2]())
  end)

  it("functions with the same body, or that trade places, stay apart", function()
    start("function a() return 1 end\nfunction b() return 1 end\nmoon.game { start = function() held = { a, b } end }")
    edit("function a() return 1 end\nfunction b() return 1 end", "function b() return 1 end\nfunction a() return 2 end")
    assert.same({ 2, 1 }, { _G.held[1](), _G.held[2]() })
  end)

  it("a callback made during play sees new locals and functions, and runs its new body", function()
    start([[local STEP, UNUSED = 1, 100
      local function label(n) return "old " .. n end
      moon.game { start = function()
        local count = 0
        moon.every(1 / 60, function()
          count = count + STEP
          shown = label(count)
        end)
      end }]])
    frames(2)
    moon.test.edit("main.lua", '"old "', '"new "')
    edit("UNUSED = 1,", "UNUSED = 10,")
    frames(1)
    assert.equal("new 12", _G.shown)
    assert.same({}, edit("count + STEP", "count + UNUSED"))
    frames(1)
    assert.equal("new 112", _G.shown)
    assert.same({}, edit("1 / 60, function()", "1 / 30, function() count = -count"))
    frames(1)
    assert.equal("new -12", _G.shown)
  end)

  it("a callback that cannot be swapped is named, until the edit is undone or the scene restarts", function()
    start([[moon.game { start = function()
        local first = "first"
        local second = "second"
        moon.every(1 / 60, function() shown = first end)
      end }]])
    local warnings = edit("shown = first", "shown = second")
    assert.equal(1, #warnings)
    support.contains(warnings[1], "main.lua:4:", "'second'")
    frames(1)
    assert.equal("first", _G.shown)
    support.contains(edit("moon.game", "\nmoon.game")[1], "main.lua:5:")
    assert.same({}, edit("shown = second", "shown = first"))
    edit("shown = first", "shown = second")
    moon.test.restart_scene()
    frames(1)
    assert.same({ "second", true, {} }, { _G.shown, moon.test.reload() })
  end)

  it("a callback is not given the body of an unrelated one that took its place", function()
    start("moon.game { start = function()\nmoon.every(1, function() said = 'heal' end)\nend }")
    support.contains(edit("every(1, function() said = 'heal'", "after(60, function() said = 'over'")[1], "is gone")
    moon.test.seconds(1)
    assert.equal("heal", _G.said)
  end)

  it("a deleted function that the game still holds is named", function()
    start("function gone() end\nlocal function unused() end\nmoon.game { start = function() held = _G.gone end }")
    local warnings = edit("function gone() end\nlocal function unused() end", "")
    assert.equal(1, #warnings)
    support.contains(warnings[1], "main.lua:1:", "is gone from the file")
  end)

  it("a coroutine goes on, with new locals and functions, and is named only if its own code changed", function()
    start([[local WORD = "a"
      local function say() log = log .. WORD end
      log = ""
      moon.coroutine(function()
        while true do say() moon.wait(1) end
      end)]])
    moon.test.seconds(1.5)
    assert.same({}, edit('local WORD = "a"', '-- moved down\nlocal EXTRA, WORD = 1, "b"'))
    assert.same({}, edit("log .. WORD", "log .. WORD:upper()"))
    moon.test.seconds(0.5)
    assert.equal("aaB", _G.log)
    support.contains(edit("moon.wait(1)", "moon.wait(9)")[1], "main.lua:5:", "coroutine")
    moon.test.restart_scene()
    moon.test.seconds(2)
    assert.same({ "aaBB", true, {} }, { _G.log, moon.test.reload() })
  end)

  it("stale coroutines restart in the order in which they were started", function()
    start([[log = {}
      local function late() log[#log + 1] = "late" moon.wait(100) end
      local function begin(name)
        moon.coroutine(function() log[#log + 1] = name moon.wait(200) end, { owner = "game" })
      end
      for name in ("abcdefgh"):gmatch(".") do begin(name) end
      moon.scene("play")
      moon.game { start = function()
        for name in ("ijklmnop"):gmatch(".") do begin(name) end
        moon.after(0.1, function() moon.coroutine(late, { owner = "game" }) end)
        moon.scene.push("play")
      end }]])
    moon.test.seconds(0.2)
    local order = table.concat(_G.log, " ")
    moon.test.edit("main.lua", "wait(100)", "wait(101)")
    edit("wait(200)", "wait(201)")
    moon.test.restart_scene()
    assert.equal(order .. " " .. order, table.concat(_G.log, " "))
  end)

  it("errors in a callback made during play have its new line", function()
    start("moon.game { start = function() moon.after(1, function() error('late') end) end }")
    edit("moon.game", "\n\nmoon.game")
    support.reports(function()
      moon.test.seconds(1)
    end, "main.lua:3: late")
  end)
end)

-- Errors in play, and scripts that run away.

local support = require("support")
local edit, frames, reports, start = support.edit, moon.test.frames, support.reports, support.start

local function some_frames()
  frames(5)
end

describe("what throws is turned off alone, and back on by a fix:", function()
  local CASES = {
    ["a system"] = "moon.system('s', { run = function() work() end })",
    ["an each system"] = "moon.system('s', { query = { moon.Transform }, each = function() work() end })",
    ["a draw system"] = "moon.system('s', { phase = 'draw', run = function() work() end })",
    ["a listener"] = "tick:on(function() work() end)",
    ["a once listener"] = "tick:once(function() work() end)",
    ["a subscriber"] = "count:subscribe(function() work() end)",
    ["an effect"] = "moon.effect(function() if count:get() > 0 then work() end end)",
    ["a timer"] = "moon.after(0.01, function() work() end)",
    ["a repeating timer"] = "moon.every(0.01, function() work() end)",
    ["a tween"] = "moon.tween({ x = 0 }, { x = 1 }, 9, { ease = function(t) work() return t end })",
    ["a step"] = "moon.sequence { 0.01, function() work() end }",
    ["a coroutine"] = "moon.coroutine(function() moon.wait() work() end)",
    ["a condition"] = "moon.coroutine(function() moon.wait(function() return moon.frame() > 0 and work() end) end)",
  }
  for name, line in pairs(CASES) do
    it(name, function()
      start([[local tick, count = moon.event("tick"), moon.signal("count", 0)
        tries, worked, others = 0, false, 0
        local function work() tries = tries + 1 error("boom") worked = true end
        ]] .. line .. [[

        moon.system("rest", { run = function() tick:emit() count:set(moon.frame()) others = others + 1 end })
        moon.game { start = function() moon.spawn(moon.Transform) moon.spawn(moon.Transform) end }]])
      reports(some_frames, "main.lua:3: boom")
      assert.same({ 1, 5 }, { _G.tries, _G.others })
      edit('error("boom")', "")
      frames(2)
      assert.is_true(_G.worked)
    end)
  end

  it("a scene's enter, whose systems wait for it", function()
    start([[local play = moon.scene("play", { enter = function() moon.spawn() oops() end })
      play:system("s", { run = function() ran = true end })]])
    reports(function()
      moon.scene.push("play")
      frames(3)
    end, "main.lua:1:", "'oops'")
    assert.is_nil(_G.ran)
    edit("oops()", "")
    frames(1)
    assert.same({ true, 1 }, { _G.ran, moon.count() })
  end)

  it("a scene's enter, which leaves the game one of each timer", function()
    start([[always, once = 0, 0
      local begun = false
      moon.scene("play", { enter = function()
        moon.every(1, function() always = always + 1 end, { owner = "game" })
        if not begun then
          begun = true
          moon.every(1, function() once = once + 1 end, { owner = "game" })
        end
        oops()
        again()
      end })]])
    reports(function()
      moon.scene.push("play")
    end, "'oops'")
    reports(function()
      edit("oops()", "")
    end, "'again'")
    moon.test.edit("main.lua", "always, once = 0, 0", "always, once = 0, 0\n")
    edit("again()", "")
    moon.test.seconds(1.5)
    assert.same({ 1, 1 }, { _G.always, _G.once })
  end)

  it("a scene's enter, which leaves the game one tree of widgets at each anchor", function()
    start([[moon.scene("play", { enter = function()
      shown = shown or moon.ui.mount(moon.ui.Text { text = "once" }, { owner = "game", anchor = "bottom" })
      moon.ui.mount(moon.ui.Text { text = "again" }, { owner = "game" })
      oops()
    end })]])
    reports(function()
      moon.scene.push("play")
    end, "'oops'")
    edit("oops()", "")
    moon.test.frames()
    local texts = {}
    for _, sight in ipairs(moon.test.drawn()) do
      texts[#texts + 1] = sight.text
    end
    assert.same({ "once", "again" }, texts)
  end)

  local GIVEN = {
    ["tween"] = "moon.tween(door, { x = 1 }, 1, { owner = 'game', on_done = function() count = count + 1 end })",
    ["tween of a new table"] = "moon.tween({ x = 0 }, { x = 1 }, 1, { owner = 'game', on_done = add })",
    ["tween of an entity"] = [[local at = moon.get(moon.spawn(moon.Transform), moon.Transform)
      moon.tween(at, { x = 1 }, 1, { owner = 'game', on_done = add })]],
    ["tween that is waited for"] = [[local tween = moon.tween(door, { x = 1 }, 1, { owner = 'game' })
      tweens[#tweens + 1] = tween
      moon.after(0.5, function()
        for _, each in ipairs(tweens) do count = count + (each.running and 1 or 0) end
      end)]],
    ["group"] = "moon.sequence({ 1, function() count = count + 1 end }, { owner = 'game' })",
  }
  for kind, line in pairs(GIVEN) do
    it("a scene's enter, which leaves the game one " .. kind, function()
      start(([[count, door, lamp, tweens = 0, { x = 0 }, { x = 0 }, {}
        local function add() count = count + 1 end
        moon.scene("play", { enter = function()
          begun = begun or moon.tween(lamp, { x = 1 }, 1, { owner = "game" })
          %s
          oops()
        end })]]):format(line))
      reports(function()
        moon.scene.push("play")
      end, "'oops'")
      moon.test.edit("main.lua", "begun = begun", "\nbegun = begun")
      edit("oops()", "")
      moon.test.seconds(1.5)
      assert.same({ 1, 1 }, { _G.count, _G.lamp.x })
    end)
  end
end)

describe("an error has the author's file and line when", function()
  local CASES = {
    ["it is a table"] = { "error({ code = 1 })", "main.lua:2: error raised with a table" },
    ["it is an object"] = {
      "error(setmetatable({}, { __tostring = function() return 'custom' end }))",
      "main.lua:2: custom",
    },
    ["its __tostring throws"] = {
      "local e = {} error(setmetatable(e, { __tostring = function() error(e) end }))",
      "main.lua:2:",
    },
    ["it is nil"] = { "error()", "main.lua:2: error raised with nil" },
    ["it blames the caller"] = { "error('level two', 2)", "main.lua:2: level two" },
    ["it comes from a tail call"] = { "return moon.get(99, moon.Transform)", "main.lua:1: moon.get: entity 99" },
    ["it comes from a library"] = { "('x'):rep({})", "main.lua:2: bad argument" },
    ["it is inside a coroutine"] = { "coroutine.wrap(function()\nerror({})\nend)()", "main.lua:3:" },
    ["it is about a component"] = {
      "local _ = moon.get(moon.spawn(moon.Transform), moon.Transform) + 1",
      "on a component",
    },
  }
  for name, case in pairs(CASES) do
    it(name, function()
      start("moon.system('s', { run = function()\n" .. case[1] .. "\nend })")
      reports(frames, case[2])
    end)
  end
end)

describe("a runaway script is stopped, and the rest plays on:", function()
  local function run(body, limits)
    start(([[moon.game { limits = { %s } }
      local ping = moon.event("ping")
      moon.system("bad", { run = function()
        %s
      end })
      moon.system("good", { run = function() good = (good or 0) + 1 end })]]):format(limits, body))
  end

  local LOOPS = {
    "while true do end",
    "local x = 0 while true do x = x + moon.count() end",
    "while true do pcall(function() while true do end end) end",
    "return pcall(function() while true do end end)",
    "xpcall(error, function() while true do end end)",
    "while true do xpcall(function() while true do end end, function() while true do end end) end",
    "while true do coroutine.resume(coroutine.create(function() while true do end end)) end",
    "table.sort({ 3, 2, 1 }, function() while true do end end)",
    "('abc'):gsub('.', function() while true do end end)",
    "local function again() return again() end again()",
    "while true do load(function() return ' ' end) end",
    "table.move({}, 1, 2 ^ 31 - 2, 2)",
    "ping:on(function() end) while true do ping:emit() end",
    "moon.batch(function() moon.derived(function() while true do end end):get() end)",
    "error(setmetatable({}, { __tostring = function() while true do end end })) -- or any error",
  }
  for _, loop in ipairs(LOOPS) do
    it(loop, function()
      run(loop, "seconds = 0.2")
      reports(some_frames, "main.lua:", loop:find("or any error") and "" or "stopped after running for 0.2 s")
      assert.same({ 5, false, true }, { _G.good, moon.systems.bad.enabled, moon.systems.good.enabled })
    end)
  end

  it("an endless listener is blamed, and not the system that emitted", function()
    run(
      "if not good then ping:on(function() while true do end end) end ping:emit() after = (after or 0) + 1",
      "seconds = 0.2"
    )
    reports(some_frames, "main.lua:4: stopped")
    assert.equal(5, _G.after)
  end)

  local RECURSIONS = {
    "local function again() return 1 + again() end again()",
    "local function again() ('x'):gsub('.', again) end again()",
    "local function again() table.sort({ 1, 2 }, again) end again()",
    "local function again() coroutine.wrap(again)() end again()",
    "local t = setmetatable({}, { __index = function(t, k) return (k:gsub('.', t)) end }) return t.x",
    "local function again() tostring(setmetatable({}, { __tostring = again })) end again()",
    "local function again() moon.batch(again) end again()",
  }
  for _, recursion in ipairs(RECURSIONS) do
    it(recursion, function()
      run(recursion, "seconds = 30")
      reports(some_frames, "main.lua:", "stack overflow")
      assert.equal(5, _G.good)
    end)
  end

  local HOARDS = {
    "local t = {} while true do t[#t + 1] = { #t } end",
    "kept = {} while true do pcall(function() kept[#kept + 1] = ('x'):rep(1000) .. #kept end) end",
    "local s = 'x' while true do s = s .. s end",
    "local s = ('x'):rep(2 ^ 28)",
    "while true do moon.spawn(moon.Transform) end",
    "kept = kept or {} for i = 1, 20 do kept[#kept + 1] = ('x'):rep(2 ^ 20) .. #kept end",
  }
  for _, hoard in ipairs(HOARDS) do
    it(hoard, function()
      run(hoard, "seconds = 30, memory_mb = 32")
      reports(some_frames, "main.lua:", "out of memory: the game may use 32 MB")
      assert.equal(5, _G.good)
    end)
  end

  for _, body in ipairs({
    "local s = ('x'):rep(2 ^ 28 + 1)",
    "local s = ('x'):rep(2 ^ 24) s = s .. s .. s s = s .. s .. s .. s .. s .. s",
    "local t, s = {}, ('x'):rep(1e6) for i = 1, 1e4 do t[i] = s end table.concat(t)",
    "local s = ('x'):rep(1e4):gsub('x', ('y'):rep(1e5))",
  }) do
    it(body, function()
      run(body, "seconds = 30")
      reports(some_frames, "main.lua:", "a string can hold at most 256 MB")
      assert.equal(5, _G.good)
    end)
  end

  for name, body in pairs({
    ["timers that multiply"] = "local function f() moon.after(0.001, f) moon.after(0.001, f) end f()",
    ["many endless timers"] = "for _ = 1, 500 do moon.after(0.01, function() repeat until nil end) end",
  }) do
    it(name, function()
      run("if not good then " .. body .. " end", "seconds = 0.2")
      support.contains(table.concat(moon.test.errors(some_frames)), "main.lua:4: stopped because this tick's timers")
      assert.equal(5, _G.good)
    end)
  end

  it("many hoarders, which in the end stop the game and not the engine", function()
    run(
      "kept = kept or {} moon.every(0.02, function() for _ = 1, 5000 do kept[#kept + 1] = {} end end)",
      "seconds = 30, memory_mb = 16"
    )
    support.contains(
      table.concat(moon.test.errors(function()
        frames(300)
      end)),
      "have left twice the game's limit"
    )
  end)

  it("garbage does not count against the limit", function()
    run(
      "kept = kept or ('k'):rep(20 * 2 ^ 20) for i = 1, 100 do local _ = ('x'):rep(2 ^ 18) .. i end",
      "seconds = 30, memory_mb = 64"
    )
    frames(10)
    assert.is_true(moon.systems.bad.enabled)
  end)
end)

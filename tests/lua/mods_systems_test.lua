local mods = require("mod_support")
local support = require("support")
local add, start, pace, switch, test = mods.add, mods.start, mods.pace, mods.switch, moon.test

local DOUBLE = "moon.systems.move:wrap(function(original, ...) original(...) original(...) end)"

describe("wrap", function()
  it("goes around a `run` system, with later mods outside", function()
    add("a", "moon.systems.count:wrap(function(original, dt) original(dt + 1 / 60) end)")
    add("b", "moon.systems.count:wrap(function(original, dt) original(dt * 3) end)")
    add("c", "moon.systems.count:wrap(function(original) original() end)")
    start()
    assert.equal(4, mods.ticks_in(1))
  end)

  it("goes around each entity of a query", function()
    add("a", DOUBLE)
    add("b", "moon.systems.move:wrap(function(original, id, mover, dt) mover.x = mover.x + 10 original(id, mover) end)")
    start()
    assert.equal(12, pace())
    switch("a", false)
    assert.equal(11, pace())
  end)

  it("is never doubled by a reload, and follows an edit to the system", function()
    add("a", DOUBLE)
    start()
    support.edit("config.step(dt)", "3 * config.step(dt)")
    support.edit("original(...) original(...)", "original(...)", "mods/a/main.lua")
    assert.equal(3, pace())
  end)

  it("can be done and undone in play, by a game too", function()
    start()
    local undo = moon.systems.move:wrap(function() end)
    assert.equal(0, pace())
    support.edit("speed = 1", "speed = 2", "config.lua")
    assert.equal(0, pace())
    undo()
    assert.equal(2, pace())
  end)

  it("is not doubled when `start` does it and the game restarts", function()
    add("a", "moon.mod { start = function() " .. DOUBLE .. " end }")
    start()
    test.restart_scene()
    assert.equal(2, pace())
  end)

  it("keeps a loop compiled", function()
    add("a", "moon.systems.move:wrap(function(original, ...) original(...) end)")
    start()
    for _ = 1, 20000 do
      moon.spawn(moon.components.Mover)
    end
    assert(support.garbage(test.frames) < 100)
  end)
end)

describe("replace", function()
  it("keeps the query and the place, unless given others", function()
    add("a", "moon.systems.move:replace { each = function(_, mover) mover.x = moon.signals.ticks:get() end }")
    add("b", "moon.systems.count:replace(function() moon.signals.ticks:set(moon.signals.ticks:get() + 7) end)")
    start()
    assert.equal(7, pace())
    support.edit("{ each", '{ phase = "input", each', "mods/a/main.lua")
    assert.same({ 0, "input" }, { pace(), moon.systems.move.phase })
    switch("a", false)
    assert.same({ 1, "update" }, { pace(), moon.systems.move.phase })
  end)

  it("keeps the wrappers that fit it", function()
    add("a", DOUBLE)
    add("b", "moon.systems.move:replace(function(_, mover) mover.x = mover.x + 5 end)")
    start()
    assert.equal(10, pace())
    support.edit(
      [[moon.systems.move:replace { run = function() end }
      moon.systems.move:wrap(function(original, dt) assert(dt < 1) original(dt) end)]],
      nil,
      "mods/b/main.lua"
    )
    assert.equal(0, pace())
  end)

  it("by two mods is a clash that the later wins", function()
    add("a", "moon.systems.move:replace(function(_, mover) mover.x = mover.x + 5 end)")
    add("b", "moon.systems.move:replace(function(_, mover) mover.x = mover.x + 6 end)")
    start()
    assert.same({ 6, { "mods 'a' and 'b' both replace system 'move'; 'b' wins" } }, { pace(), test.warnings() })
  end)

  it("refuses what makes no sense, and then changes nothing", function()
    start()
    local move = moon.systems.move
    for _, case in ipairs({
      { "replace", 5, "a table or a function" },
      { "replace", {}, "needs either" },
      { "replace", { run = print, enabled = false }, "takes no `enabled`" },
      { "replace", { run = print, priority = 0 / 0 }, "priority" },
      { "replace", { run = print, before = "cuont" }, "did you mean 'count'?" },
      { "wrap", {}, "should be a function" },
    }) do
      support.fails(function()
        move[case[1]](move, case[2])
      end, "mods_systems_test.lua:", case[3])
    end
    assert.equal(1, pace())
    support.fails(function()
      for _ = 1, 101 do
        move:wrap(print)
      end
    end, "at most 100 times")
  end)
end)

describe("a mod's error", function()
  local function fails_once(text)
    local count
    support.reports(function()
      count = mods.ticks_in(5)
    end, text)
    return count
  end

  for name, body in pairs({ ["an error"] = 'error("oops")', ["an endless loop"] = "while true do end" }) do
    it("such as " .. name .. " in its own system turns off that alone", function()
      add("a", ('moon.system("bad", { run = function() %s end }) %s'):format(body, DOUBLE))
      start()
      assert.same({ 5, 2 }, { fails_once("mods/a/main.lua:1: "), pace() })
    end)

    it("such as " .. name .. " in a wrapper costs the game's system no tick", function()
      add("a", ("moon.systems.count:wrap(function() %s end)"):format(body))
      add("b", "moon.systems.count:wrap(function(original, dt) original(2 * dt) end)")
      start()
      assert.same({ 10, "a b" }, { fails_once("mods/a/main.lua:1: "), mods.running() })
    end)

    it("such as " .. name .. " in a patched function takes the mod out, until it is fixed", function()
      add("a", ('require("config").step = function() %s end'):format(body))
      start()
      assert.same({ 5, 1, "" }, { fails_once("mods/a/main.lua:1: "), pace(), mods.running() })
      support.contains(mods.entry("a").problem, "mods/a/main.lua:1: ")
      support.edit(body, "return 4", "mods/a/main.lua")
      assert.equal(4, pace())
    end)
  end

  it("in a replacement brings the game's system back", function()
    add("a", 'moon.systems.count:replace(function() error("oops") end)')
    start()
    fails_once("oops")
    assert.equal(3, mods.ticks_in(3))
    support.edit('error("oops")', "", "mods/a/main.lua")
    assert.equal(0, mods.ticks_in(3))
  end)

  it("is the wrapper's if it left out what the system needs", function()
    add("a", "moon.systems.move:wrap(function(original) original() end)")
    start()
    fails_once("main.lua:9: ")
    assert.equal(1, pace())
  end)

  it("is not what the game's own error is taken for", function()
    add("a", DOUBLE .. " moon.every(0.01, function() moon.events.ping:emit() end)")
    start('moon.events.ping:on(function() error("own") end) config.speed = {}')
    assert.equal(2, #test.errors(function()
      test.frames(3)
    end))
    assert.same({ "a", false }, { mods.running(), moon.systems.move.enabled })
  end)

  it("that sets a signal from its own listener takes the mod out, and not the game's system", function()
    add("a", "moon.signals.ticks:subscribe(function(n) moon.signals.ticks:set(n + 1) end)")
    start()
    fails_once("in a cycle")
    assert.same({ "", 3 }, { mods.running(), mods.ticks_in(3) })
  end)

  it("that fills the memory takes the mod out, and frees it", function()
    add("a", 'local hog = {} moon.every(0.01, function() for i = 1, 1e9 do hog[i] = ("x"):rep(1e6) .. i end end)')
    support.start((mods.GAME:gsub("seconds = 0.3", "seconds = 60")), { ["config.lua"] = mods.CONFIG })
    assert.same({ 5, "" }, { fails_once("out of memory"), mods.running() })
    assert(support.memory() < 32000)
  end)

  it("takes the mod out if it overruns again and again", function()
    add("a", "moon.every(0.02, function() moon.after(0, function() while true do end end) end)")
    start()
    test.errors(function()
      assert.equal(10, mods.ticks_in(10))
    end)
    assert.equal("", mods.running())
  end)

  it("in its `start` or a scene's `enter` takes it out", function()
    add("a", 'moon.mod { start = function() moon.spawn("half") error("oops") end }')
    add("b", 'moon.scene("shop", { enter = error }) moon.after(0.02, function() moon.scene.push("shop") end)')
    support.reports(start, "oops")
    assert.is_nil(moon.find("half"))
    test.errors(function()
      test.frames(5)
    end)
    assert.same({ "", {}, 1 }, { mods.running(), moon.scene.stack(), pace() })
  end)

  it("is charged by name, as its time is", function()
    add("sloth", 'moon.system("bad", { run = function() error("oops") end })')
    start()
    fails_once("oops")
    moon.debug.open()
    test.frames(1)
    assert.matches("sloth: %d+%.%d+ ms", table.concat(test.overlay().lines, "\n"))
  end)
end)

local support = require("support")
local edit, frames, start = support.edit, moon.test.frames, support.start

describe("a component", function()
  local GAME = [[Stats = moon.component("Stats", { hp = 3, name = "orc", boss = false })
    moon.system("heal", { query = { Stats }, each = function(_, stats) stats.hp = stats.hp + 1 end })]]

  it("gains, loses and retypes fields in place, and held references follow", function()
    start(GAME)
    local id = moon.spawn(_G.Stats { hp = 10, name = "Grum", boss = true })
    for _ = 1, 1000 do
      moon.spawn(_G.Stats)
    end
    local held = moon.get(id, _G.Stats)
    frames(5)
    edit("hp = 3,", "armour = 2, hp = 99, bag = {},")
    frames(1)
    assert.same({ armour = 2, hp = 16, bag = {}, name = "Grum", boss = true }, held)
    edit('name = "orc", boss = false', "name = 0")
    held.armour = 5
    assert.same({ armour = 5, hp = 16, bag = {}, name = 0 }, moon.get(id, _G.Stats))
    assert.same({ armour = 2, hp = 99, bag = {}, name = 0 }, moon.get(moon.spawn(_G.Stats), _G.Stats))
    assert.are_not.equal(held.bag, moon.get(id + 1, _G.Stats).bag)
  end)

  it("can change under a loop that a coroutine has left waiting, and under a tween", function()
    start(GAME)
    local a, b, seen = moon.spawn(_G.Stats { hp = 1 }), moon.spawn(_G.Stats { hp = 2 }), {}
    moon.systems.heal:disable()
    moon.tween(moon.get(a, _G.Stats), { hp = 50 }, 1)
    moon.coroutine(function()
      for id, stats in moon.query(_G.Stats) do
        moon.wait(1)
        seen[id] = stats.hp + stats.aim
      end
    end)
    edit("hp = 3,", "aim = 100, hp = 3,")
    moon.test.seconds(2.1)
    assert.same({ [a] = 150, [b] = 102 }, seen)
  end)

  it("turns from a marker into one with fields and back", function()
    start("Rock = moon.component('Rock')")
    local id = moon.spawn(_G.Rock)
    edit("'Rock'", "'Rock', { size = 4 }")
    local held = moon.get(id, _G.Rock)
    assert.equal(4, held.size)
    edit(", { size = 4 }", "")
    assert.is_true(moon.get(id, _G.Rock))
    support.fails(function()
      return held.size
    end, "Rock has no field 'size'")
  end)

  it("turns from a marker into one that holds only a string", function()
    start("Rock = moon.component('Rock')")
    local id = moon.spawn(_G.Rock)
    edit("'Rock'", "'Rock', { kind = 'slate' }")
    assert.equal("slate", moon.get(id, _G.Rock).kind)
  end)

  it("keeps its data while it is not declared", function()
    start(GAME)
    local id = moon.spawn(_G.Stats { hp = 10 })
    edit(GAME, "-- all gone")
    assert.is_nil(moon.components.Stats)
    frames(1)
    edit("-- all gone", GAME)
    assert.equal(10, moon.get(id, moon.components.Stats).hp)
  end)
end)

describe("a reload", function()
  it("swaps, adds and removes systems, and keeps what play switched", function()
    start([[log = ""
      moon.system("a", { run = function() log = log .. "a" end })
      moon.system("b", { run = function() log = log .. "b" end })
      moon.system("c", { run = function() log = log .. "c" end })]])
    local held = moon.systems.a
    moon.systems.b:disable()
    edit(
      'moon.system("c", { run = function() log = log .. "c"',
      'moon.system("d", { before = "a", run = function() log = log .. "d"'
    )
    frames(1)
    held:disable()
    frames(1)
    assert.same({ "dad", false }, { _G.log, moon.systems.b.enabled })
    assert.is_nil(moon.systems.c)
  end)

  it("keeps signals, stores and services, and takes initial values that play has not changed", function()
    start([[moon.signal("score", 0) moon.signal("speed", 1) moon.store("hud", { lives = 3, title = "a", old = 1 })
      moon.service("purse", { coins = 0, rate = 1 })]])
    local log, note = support.log()
    moon.signals.score:set(5)
    moon.signals.speed:subscribe(note())
    moon.stores.hud:set({ lives = 1 })
    moon.services.purse.coins = 7
    moon.test.edit(
      "main.lua",
      [[moon.signal("score", 100) moon.signal("speed", 2) moon.store("hud", { lives = 9, title = "b", new = 1 })
      moon.service("purse", { coins = 0, rate = 2 })]]
    )
    assert(moon.test.reload())
    assert.same({ 5, { 2 } }, { moon.signals.score:get(), log })
    assert.same({ lives = 1, title = "b", new = 1 }, moon.stores.hud:get())
    assert.same({ coins = 7, rate = 2 }, moon.services.purse)
  end)

  it("works derived signals out again, and runs only the effects that were edited", function()
    start([[local COST = 10
      local coins = moon.signal("coins", 5)
      can_buy = moon.derived(function() return coins:get() >= COST end)
      runs = { 0, 0 }
      moon.effect(function() runs[1] = runs[1] + coins:get() end)
      moon.effect(function() runs[2] = runs[2] + 1 end)]])
    local log, note = support.log()
    _G.can_buy:subscribe(note())
    moon.test.edit("main.lua", "runs[2] + 1", "runs[2] + 10")
    edit("COST = 10", "COST = 5")
    assert.same({ { true }, { 5, 11 } }, { log, _G.runs })
    moon.signals.coins:set(1)
    assert.same({ { true, false }, { 6, 11 } }, { log, _G.runs })
  end)

  it("replaces file-level listeners, and remembers those that have ended", function()
    start([[log = ""
      local hit = moon.event("hit")
      hit:on(function() log = log .. "a" end)
      hit:once(function() log = log .. "1" end)
      off = hit:on(function() log = log .. "b" end)
      moon.game { start = function() hit:on(function() log = log .. "s" end) end }]])
    moon.events.hit:emit()
    edit('"a"', '"A"')
    _G.off()
    edit("hit:on(", 'hit:on(function() log = log .. "n" end)\nhit:on(')
    moon.events.hit:emit()
    assert.same({ "a1bsnAs", 3 }, { _G.log, moon.events.hit.listeners })
  end)

  it("lets file-level processes run on, neither doubled nor restarted", function()
    start([[log, box = "", { x = 0 }
      moon.after(0.5, function() log = log .. "once " end)
      ticker = moon.every(1, function() log = log .. "old " end)
      moon.sequence { 1, moon.tween(box, { x = 8 }, 4), function() log = log .. "end " end }]])
    moon.test.seconds(1.5)
    moon.test.edit("main.lua", '"end ', '"END ')
    edit("old", "new")
    moon.test.seconds(0.5)
    assert.same({ "once old new ", 2 }, { _G.log, _G.box.x })
    edit("every(1,", "every(2.5,")
    moon.test.seconds(3)
    _G.ticker:cancel()
    moon.test.seconds(9)
    assert.equal("once old new new END ", _G.log)
  end)

  it("keeps the scene stack, and takes new hooks and settings", function()
    start([[moon.scene("play", { enter = function() moon.spawn() end, exit = function() left = "old" end })
      moon.game { width = 100, start = function() moon.scene.push("play") end }]])
    moon.test.edit("main.lua", "width = 100", "width = 200")
    edit('"old"', '"new"')
    assert.same({ "play", 1, 200 }, { moon.scene.current(), moon.count(), (moon.size()) })
    moon.scene.pop()
    assert.equal("new", _G.left)
  end)

  it("leaves listeners and memory flat, a thousand times over", function()
    start([[local Stats = moon.component("Stats", { hp = 0 })
      local hit, score, config = moon.event("hit"), moon.signal("score", 0), { version = 0 }
      hit:on(function() score:set(score:get() + 1) end)
      moon.derived(function() return score:get() + config.version end):subscribe(function(value) shown = value end)
      moon.effect(function() echo = score:get() end)
      moon.every(1, function() end)
      moon.system("s", { query = { Stats }, each = function(_, stats) stats.hp = stats.hp + config.version end })
      moon.game { start = function() moon.spawn(Stats) moon.every(1, function() return config end) end }]])
    local early
    for version = 1, 1000 do
      moon.test.edit("main.lua", "version = " .. version - 1, "version = " .. version)
      moon.test.edit("main.lua", unpack(version % 2 == 1 and { "hp = 0", "mp = 1, hp = 0" } or { "mp = 1, ", "" }))
      assert(moon.test.reload())
      frames(1)
      early = version == 100 and support.memory() or early
    end
    moon.events.hit:emit()
    assert.same({ 1, 1001, 1 }, { moon.events.hit.listeners, _G.shown, _G.echo })
    assert.near(early, support.memory(), 50)
  end)
end)

describe("a save that fails", function()
  local GAME = [[local SPEED = 1
    config, moved = { name = "old" }, 0
    local Stats = moon.component("Stats", { hp = 3 })
    local best, hit = moon.signal("best", 0, { persist = true }), moon.event("hit")
    hit:on(function() hits = (hits or 0) + SPEED end)
    moon.system("move", { run = function() moved = moved + SPEED end })
    moon.game { width = 100, start = function() moon.spawn("orc", Stats) end }
    require("last")]]
  local EDITED = GAME:gsub("= 1", "= 2"):gsub('"old"', '"new"'):gsub("hp = 3", "mp = 3"):gsub("100", "200"):gsub(
    "require",
    "best:set(9) extra = moon.signal('extra', 0) moon.after(0, function() moved = -99 end) moon.quit() %0"
  )
  local WAYS = {
    ["a syntax error"] = { "\nlocal = 1", "last.lua:2:" },
    ["an error"] = { "\nlocal x = nil + 1", "last.lua:2: attempt to perform arithmetic" },
    ["a spawn"] = { "moon.spawn()", "last.lua:1: moon.spawn cannot run" },
    ["a reach for a live entity"] = {
      "moon.get(moon.find('orc'), moon.components.Stats).hp = 0",
      "moon.get cannot run",
    },
    ["an impossible order"] = { "moon.system('x', { run = print, after = 'nothing' })", "last.lua:1:" },
    ["a listener's error"] = {
      "moon.events.hit:on(function() error('inner') end) moon.events.hit:emit()",
      "last.lua:1: inner",
    },
    ["an empty file"] = { "", "last.lua:1: the file is empty" },
    ["a loop of requires"] = { "require('main')", "main.lua -> last.lua -> main.lua" },
    ["an endless loop"] = { "moon.limit = nil while true do end", "last.lua:1: stopped after" },
  }
  for name, way in pairs(WAYS) do
    it("by " .. name .. " changes nothing, and the next good one recovers", function()
      start(GAME:gsub("width", "limits = { seconds = 0.3 }, %0") .. "", { ["last.lua"] = "-- fine" })
      moon.test.edit("main.lua", EDITED:gsub("width", "limits = { seconds = 0.3 }, %0") .. "")
      moon.test.edit("last.lua", way[1])
      local ok, problem = moon.test.reload()
      assert.is_false(ok)
      support.contains(problem, way[2])
      frames(2)
      moon.events.hit:emit()
      assert.same(
        { 2, 1, "old", 100, 0 },
        { _G.moved, _G.hits, _G.config.name, (moon.size()), moon.signals.best:get() }
      )
      assert.same({ hp = 3 }, moon.get(moon.find("orc"), moon.components.Stats))
      assert.is_falsy(_G.extra or moon.signals.extra or moon.test.has_quit())

      moon.test.edit("last.lua", "-- fixed")
      assert(moon.test.reload())
      moon.events.hit:emit()
      assert.same({ 3, "new", 200 }, { _G.hits, _G.config.name, (moon.size()) })
    end)
  end

  it("at launch, or in start, starts the game when fixed", function()
    support.fails(function()
      start("moon.game { start = function() moon.spawn() oops() end ")
    end, "main.lua:1:")
    support.reports(function()
      edit("end ", "end }")
    end, "main.lua:1: attempt to call global 'oops'")
    frames(5)
    edit("oops()", "")
    assert.same({ 0, 1 }, { moon.frame(), moon.count() })
  end)
end)

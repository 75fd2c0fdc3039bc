local mods = require("mod_support")
local support = require("support")
local add, start, pace, switch, test = mods.add, mods.start, mods.pace, mods.switch, moon.test

local function edit(old, new)
  return support.edit(old, new, "mods/a/main.lua")
end

describe("switching a mod", function()
  it("undoes and redoes its patches, and keeps play", function()
    add(
      "a",
      [[local config = require("config") local step = config.step
      config.speed, config.extra = 5, true
      function config.step() return step() * 2 end
      moon.systems.count:disable() moon.signals.level:set(3)]]
    )
    start()
    local config, hero = require("config"), moon.find("hero")
    for _ = 1, 2 do
      assert.same({ 10, 0, 3 }, { pace(), mods.ticks_in(1), moon.signals.level:get() })
      switch("a", false)
      assert.same({ 1, 1, 1 }, { pace(), mods.ticks_in(1), moon.signals.level:get() })
      assert.is_nil(config.extra)
      assert.same({}, select(2, test.reload()))
      switch("a", true)
    end
    assert.equal(hero, moon.find("hero"))
  end)

  it("takes one out of the middle of a chain of patches", function()
    local source =
      'local config = require("config") local step = config.step function config.step() return step() * %d end'
    add("a", source:format(2))
    add("b", source:format(3))
    add("c", source:format(5))
    start()
    assert.equal(30, pace())
    switch("b", false)
    assert.equal(10, pace())
    switch("a", false)
    assert.equal(5, pace())
    switch("b", true)
    assert.equal(15, pace())
    switch("c", false)
    assert.equal(3, pace())
  end)

  it("off ends all that it made in play", function()
    add(
      "a",
      [[local config = require("config")
      local function bump() moon.signals.level:set(moon.signals.level:get() + 1) end
      moon.after(0.01, function()
        moon.every(0.01, bump) moon.events.ping:on(bump) moon.events.ping:on(moon.find("hero"), bump)
        moon.coroutine(function() while true do moon.wait(0.01) bump() end end)
        moon.effect(function() moon.signals.ticks:get() moon.after(0, bump) end)
        moon.tween(moon.get(moon.find("hero"), moon.components.Mover), { x = 1e6 }, 100)
        moon.system("late", { run = bump })
        moon.systems.count:disable()
        moon.systems.move:wrap(function() end)
        moon.ui.mount(moon.ui.Text { text = "Mine" })
        moon.spawn("pet", moon.Transform)
        config.speed, config.step = 7, function() return 9 end
        table.insert(config.hooks, bump) table.insert(config.hooks, { run = bump })
      end)
      moon.mod { stop = function() moon.save.set("stopped", moon.alive(moon.find("pet"))) end }
      return { stopped = moon.save.get("stopped") }]]
    )
    start()
    test.frames(3)
    table.insert(require("config").hooks, "the game's")
    switch("a", false)
    local level = moon.signals.level:get()
    moon.events.ping:emit_on(moon.find("hero"))
    assert.same({ 1, 3, level }, { pace(), mods.ticks_in(3), moon.signals.level:get() })
    assert.same({ "the game's" }, require("config").hooks)
    assert.is_nil(moon.find("pet") or test.find_widget("Mine") or moon.systems.late)
    assert.same({}, select(2, test.reload()))
    switch("a", true)
    assert.is_true(moon.mods.a.exports.stopped)
  end)

  it("off leaves what the game's own code made for it, and what the game also writes", function()
    add("a", 'moon.after(0, function() require("config").summon() require("config").gold = 50 end)')
    start([[function config.summon()
      config.gold = 1 moon.spawn("ally") moon.after(0.1, function() moon.signals.level:set(2) end)
    end]])
    test.frames(2)
    switch("a", false)
    test.seconds(0.2)
    assert.same({ true, 2, 50 }, { moon.alive(moon.find("ally")), moon.signals.level:get(), require("config").gold })
  end)

  it("reaches a patched function that the game has given to a listener", function()
    add(
      "a",
      [[local config, level = require("config"), moon.signals.level
      local react = config.react
      function config.react() react() level:set(level:get() * 10) end
      moon.mod { start = function() config.listen(function() level:set(level:get() + 5) end) end }]]
    )
    start([[function config.react() moon.signals.level:set(2) end
      function config.listen(fn) moon.events.ping:on(fn, { owner = "game" }) end
      moon.after(0, function() config.listen(config.react) end)]])
    test.frames(1)
    for _, step in ipairs({ { true, 20 }, { false, 2 }, { true, 25 }, { false, 2 } }) do
      switch("a", step[1])
      moon.events.ping:emit()
      assert.equal(step[2], moon.signals.level:get())
    end
  end)

  it("off leaves a system off if another mod has disabled it too", function()
    add("a", "moon.mod { start = function() moon.systems.move:disable() end }")
    add("b", "moon.mod { start = function() moon.systems.move:disable() end }")
    start()
    switch("a", false)
    assert.equal(0, pace())
    switch("b", false)
    assert.equal(1, pace())
  end)

  it("off leaves its scenes, for the one that they replaced", function()
    add("a", 'moon.scene("arena") moon.events.ping:on(function() moon.scene.replace("arena") end)')
    start('moon.scene("town", { enter = function(n) moon.signals.level:set(n) end })')
    moon.scene.push("town", 4)
    moon.events.ping:emit()
    test.frames(1)
    moon.signals.level:set(0)
    test.tap("escape")
    assert.same({ "arena", "pause_menu" }, moon.scene.stack())
    switch("a", false)
    assert.same({ { "town", "pause_menu" }, 4 }, { moon.scene.stack(), moon.signals.level:get() })
  end)

  it("on starts it afresh, in each scene", function()
    add(
      "a",
      [[local calls = {}
      moon.mod { start = function() calls[#calls + 1] = "start" end,
        enter = function(name) calls[#calls + 1] = name end }
      return function() return table.concat(calls, " ") end]]
    )
    start('moon.scene("town")')
    moon.scene.push("town")
    test.tap("escape")
    assert.equal("start town", moon.mods.a.exports())
    switch("a", false)
    switch("a", true)
    assert.equal("start town", moon.mods.a.exports())
  end)

  it("is saved, and outlasts the game's wipe", function()
    add("a", 'require("config").speed = 2')
    start()
    switch("a", false)
    moon.save.wipe()
    test.restart()
    assert.same({ 1, false, {} }, { pace(), mods.entry("a").enabled, moon.save.keys() })
  end)

  it("works while the game's own files are broken", function()
    add("a", 'require("config").speed = 2')
    start()
    test.edit("config.lua", "local = ")
    assert.is_false((test.reload()))
    switch("a", false)
    assert.equal(1, pace())
    switch("a", true)
    assert.equal(2, pace())
  end)

  it("needs a mod that exists", function()
    add("alpha", "")
    start()
    for _, id in ipairs({ "alpah", 5, {}, 0 / 0 }) do
      support.fails(function()
        moon.mod.disable(id)
      end, "there is no mod")
    end
  end)
end)

describe("editing a mod", function()
  local SOURCE = [[local config = require("config") config.speed = 2
    local runs = 0 total = 0
    moon.system("tally", { run = function() runs, total = runs + 1, total + 1 end })
    return function() return runs + total end]]

  before_each(function()
    add("a", SOURCE)
    start()
    test.frames(5)
  end)

  it("shows at once, and keeps its running values", function()
    assert.same({}, edit("speed = 2", "speed = 3"))
    assert.same({ 10, 3 }, { moon.mods.a.exports(), pace() })
  end)

  for name, path_and_text in pairs({
    script = { "main.lua", 'require("config").speed = 8 error("oops")' },
    ["emptied script"] = { "main.lua", "" },
    manifest = { "mod.toml", "id = " },
  }) do
    it("changes nothing if its " .. name .. " is broken, and keeps no other edit out", function()
      test.edit("mods/a/" .. path_and_text[1], path_and_text[2])
      test.edit("main.lua", "config.step(dt)", "config.step(dt) + 10")
      local ok, message = test.reload()
      assert.is_false(ok)
      support.contains(message, "mods/a/" .. path_and_text[1] .. ":1:")
      assert.same({ 10, 12 }, { moon.mods.a.exports(), pace() })
    end)
  end

  it("can add, remove and rename mods", function()
    add("b", "moon.systems.count:disable()")
    test.edit("mods/a/mod.toml", false)
    edit(false)
    assert.same({ "b", 1, 0 }, { mods.running(), pace(), mods.ticks_in(1) })
  end)

  it("takes in a module that play has required", function()
    test.edit("mods/a/late.lua", "local n = 0 return function() n = n + 1 return n end")
    edit("runs + total", 'require("late")()')
    assert.equal(1, moon.mods.a.exports())
    support.edit("n + 1", "n + 10", "mods/a/late.lua")
    assert.equal(11, moon.mods.a.exports())
    switch("a", false)
    assert.equal(1, pace())
  end)

  it("is not needed for an edit to the game that the mod cannot take", function()
    edit("local runs", "moon.systems.count:wrap(function() end) local runs")
    support.reports(function()
      support.edit('"count"', '"counter"')
    end, "mods/a/main.lua:2: ")
    assert.same({ "", 1 }, { mods.running(), pace() })
  end)
end)

describe("settings", function()
  before_each(function()
    add(
      "a",
      'require("config").speed = moon.mod().settings.speed',
      [[name = "Turbo"
      [settings]
      speed = { default = 2, min = 1, max = 5, label = "Pace" }
      loud = true
      mode = { default = "easy", choices = ["easy", "hard"] }]]
    )
    start()
  end)

  it("reach top-level code when they change, and are saved", function()
    moon.mod.set("a", "speed", 4)
    moon.mod.set("a", "loud", false)
    test.frames(1)
    assert.equal(4, pace())
    test.restart()
    assert.same({ 4, { speed = 4, loud = false, mode = "easy" } }, { pace(), mods.entry("a").settings })
    support.edit("max = 5", "max = 3", "mods/a/mod.toml")
    assert.equal(2, pace())
  end)

  it("take only what fits", function()
    for _, case in ipairs({
      { "speed", 9, "from 1 to 5" },
      { "speed", 0 / 0, "from 1 to 5" },
      { "loud", 1, "a boolean" },
      { "mode", "x", "one of easy, hard" },
      { "sped", 1, "did you mean 'speed'?" },
    }) do
      support.fails(function()
        moon.mod.set("a", case[1], case[2])
      end, case[3])
    end
    support.fails(function()
      return moon.mods.a.settings.sped
    end, "did you mean 'speed'?")
  end)

  it("and switches are in the pause menu", function()
    test.tap("escape")
    test.click_widget("Mods")
    test.click_widget("mod.a.loud")
    test.click_widget("mod.a.speed")
    assert.same({ false, 3 }, { moon.mods.a.settings.loud, moon.mods.a.settings.speed })
    test.click_widget("Turbo")
    assert.same({ "", nil }, { mods.running(), test.find_widget("Pace") })
    test.tap("escape")
    test.click_widget("Resume")
    assert.equal(1, pace())
  end)
end)

local support = require("support")
local fails, restart, start = support.fails, moon.test.restart, support.start

local GAME = [[
best = moon.signal("best", 0, { persist = true })
first_read = best:get()
anything = moon.signal("anything", nil, { persist = true })
options = moon.store("options", { volume = 1, name = "" }, { persist = true })
moon.game { version = 1 }
]]

describe("what persists", function()
  before_each(function()
    start(GAME)
  end)

  it("is there before its first use at the next launch", function()
    _G.best:set(12)
    _G.options:set({ name = "Zoë" })
    restart()
    assert.same({ 12, { volume = 1, name = "Zoë" } }, { _G.first_read, _G.options:get() })
    moon.test.start()
    assert.equal(0, _G.first_read)
  end)

  it("comes back exactly", function()
    local value = {
      numbers = { 0.1, 1e308, -5e-324, 2 ^ 53 + 2, 2 ^ 63, -2 ^ 63, math.huge, -math.huge, 0 / 0 },
      text = { "", "é世🌙", '\0\255\r\n"]]' },
      sparse = { [1] = "a", [1000000] = "b", [-1.5] = false, [true] = {}, ["1"] = 1 },
    }
    _G.anything:set(value)
    moon.save.set("zero", -0)
    restart()
    assert.same(value, _G.anything:get())
    assert.equal(-math.huge, 1 / moon.save.get("zero"))
  end)

  it("is saved when changed in place by update", function()
    _G.anything:set({})
    _G.anything:update(function(bag)
      bag.key = true
    end)
    restart()
    assert.same({ key = true }, _G.anything:get())
  end)

  it("refuses a function or a cycle by its path, and keeps its value", function()
    local cycle = { list = { {} } }
    cycle.list[1].back = cycle
    fails(function()
      _G.anything:set({ a = { ["on hit"] = print } })
    end, 'anything.a["on hit"] is a function')
    fails(function()
      _G.anything:set(cycle)
    end, "saves_test.lua:", "anything.list[1].back is a cycle")
    fails(function()
      moon.save.set("k", { [{}] = 1 })
    end, "k has a table as a key")
    fails(function()
      moon.save.set("k", { _G.best })
    end, "k[1] is a signal")
    fails(function()
      _G.best:set("12")
    end, "signal 'best' persists as a number")
    assert.is_nil(_G.anything:get())
  end)

  it("refuses what is too deep or too large, quickly", function()
    local deep, wide = {}, {}
    for _ = 1, 200 do
      deep = { deep }
    end
    for _ = 1, 60 do
      wide = { wide, wide }
    end
    moon.test.timeout(600)
    start("moon.game { limits = { seconds = 120 } }")
    fails(function()
      moon.save.set("deep", deep)
    end, "more than 100 tables deep")
    fails(function()
      moon.save.set("wide", wide)
    end, "past the limit")
  end)

  it("falls back to its default, with a warning, if its type has changed", function()
    _G.best:set(5)
    _G.options:set({ volume = 0.5, name = "Ada" })
    moon.test.edit("main.lua", '"best", 0', '"best", "none"')
    moon.test.edit("main.lua", "volume = 1", "volume = true")
    restart()
    assert.same({ "none", { volume = true, name = "Ada" } }, { _G.best:get(), _G.options:get() })
    assert.same({
      "the saved signal 'best' is 5, but should be a string; using the default",
      "the saved field 'volume' of store 'options' is 0.5, but should be a boolean; using the default",
    }, moon.test.warnings())
  end)

  it("keeps a store's field that one version of the game does not know", function()
    _G.options:set({ name = "Ada" })
    moon.test.edit("main.lua", ', name = ""', "")
    restart()
    _G.options:set({ volume = 0 })
    moon.test.edit("main.lua", GAME)
    restart()
    assert.same({ volume = 0, name = "Ada" }, _G.options:get())
  end)

  it("is wiped, with values and slots", function()
    local log, note = support.log()
    _G.best:set(5)
    _G.best:subscribe(note())
    moon.save.set("a", 1)
    moon.save.write_slot("one")
    moon.save.wipe()
    restart()
    assert.same({ { 0 }, 0, {}, {} }, { log, _G.best:get(), moon.save.keys(), moon.save.slots() })
  end)

  it("includes values by key", function()
    local list = { 1 }
    moon.save.set("b", list)
    moon.save.set("a", false)
    moon.save.set("gone", 1)
    moon.save.set("gone", nil)
    list[1] = 2
    restart()
    assert.same(
      { { "a", "b" }, { 1 }, false, 7 },
      { moon.save.keys(), moon.save.get("b"), moon.save.get("a", true), moon.save.get("gone", 7) }
    )
  end)
end)

describe("migrations", function()
  local V3 = [[
    scores = moon.signal("scores", { top = 0 }, { persist = true })
    first_read = scores:get().top.points
    moon.game { version = 3, migrations = {
      [2] = function(save) save.signals.scores, save.signals.best = { top = save.signals.best }, nil end,
      [3] = function(save) save.signals.scores.top = { points = save.signals.scores.top } end,
    } }]]
  V3 = V3:gsub("{ top = 0 }", "{ top = { points = 0 } }")

  before_each(function()
    start(GAME)
    _G.best:set(40)
  end)

  it("run in order, once, before top-level code reads the data", function()
    moon.test.edit("main.lua", V3)
    restart()
    assert.equal(40, _G.first_read)
    restart()
    assert.same({ 40, {} }, { _G.first_read, moon.test.warnings() })
  end)

  it("run even if the old data stops top-level code before moon.game", function()
    moon.test.edit(
      "main.lua",
      'moon.signal("scores", {}, { persist = true }):set({ top = 7 }) moon.game { version = 2 }'
    )
    restart()
    moon.test.edit("main.lua", V3)
    restart()
    assert.equal(7, _G.first_read)
  end)

  it("run on a reload too", function()
    support.edit(
      "version = 1",
      "version = 2, migrations = { [2] = function(save) save.signals.best = save.signals.best * 10 end }"
    )
    assert.equal(400, _G.best:get())
    assert(moon.test.reload())
    restart()
    assert.equal(400, _G.best:get())
  end)

  it("that fail leave the save as it was", function()
    moon.test.edit("main.lua", V3:gsub("%[3%] = function%(save%)", "%0 error('oops')") .. "")
    fails(restart, "main.lua:5: oops")
    moon.test.edit("main.lua", V3)
    restart()
    assert.equal(40, _G.first_read)
  end)
end)

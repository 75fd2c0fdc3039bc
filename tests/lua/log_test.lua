-- luacheck: globals seen total

local support = require("support")

local log = moon.log

local function messages()
  local list = {}
  for index, entry in ipairs(moon.log.recent()) do
    list[index] = entry.message
  end
  return list
end

-- The sink keeps the entries off standard error.
local function start(options, rest)
  local source = "seen = {} moon.game { log = { sink = function(entry) seen[#seen + 1] = entry end, %s } }\n%s"
  support.start(source:format(options or "", rest or ""))
end

describe("the log", function()
  it("stamps each entry with its level, category, frame and time", function()
    start()
    moon.test.frames(30)
    log.warn("ai", "lost", { at = { 1, 2.5 }, who = "bat" })
    local text = '[frame 30, 0.50 s] warn ai: lost { at = { 1, 2.5 }, who = "bat" }'
    local data = { at = { 1, 2.5 }, who = "bat" }
    local entry =
      { level = "warn", category = "ai", message = "lost", data = data, frame = 30, time = 0.5, text = text }
    assert.same({ entry }, log.recent())
    assert.same({ entry }, seen)
    assert.equal(text, log.format())
  end)

  it("begins empty in each test", function()
    assert.same({}, log.recent())
    assert.equal("", log.format())
  end)

  it("filters by level and by category", function()
    start('level = "warn", categories = { "ai" }')
    log.info("ai", "low")
    log.error("net", "other")
    log.warn("ai", "a")
    log.set_level("debug")
    log.debug("ai", "b")
    log.set_categories()
    log.debug("net", "c")
    log.set_level("none")
    log.error("ai", "off")
    assert.same({ "a", "b", "c" }, messages())
    assert.equal(3, #seen)
  end)

  it("keeps a filter that play has set until its setting is edited", function()
    start('level = "warn"', "-- one")
    log.set_level("debug")
    support.edit("one", "two")
    log.debug("a", "kept")
    support.edit('"warn"', '"info"')
    log.debug("a", "dropped")
    assert.same({ "kept" }, messages())
  end)

  it("keeps only the latest entries, with their data, when the buffer is resized too", function()
    start("entries = 4")
    for index = 1, 10 do
      log.info("n", index, { index })
    end
    assert.same({ "7", "8", "9", "10" }, messages())
    support.edit("entries = 4", "entries = 3")
    assert.same({ 8 }, log.recent()[1].data)
    assert.same({ 10 }, log.recent(1)[1].data)
    assert.same({}, log.recent(0))
    log.clear()
    assert.same({}, log.recent(1e15))
  end)

  it("copies data as it was, within bounds, without running any of it", function()
    start()
    local id = moon.spawn(moon.Transform({ x = 3 }))
    local data = setmetatable({ hp = 1, at = moon.get(id, moon.Transform), fn = print }, { __tostring = error })
    data.self = data
    log.info("a", ("x"):rep(1e6), data)
    data.hp = 2
    local entry = log.recent()[1]
    local at = { x = 3, y = 0, rotation = 0, scale = 1 }
    assert.same({ hp = 1, at = at, fn = "<a function>", self = "<cycle>" }, entry.data)
    assert.equal(4003, #entry.message)
    local wide = {}
    for _ = 1, 100 do
      wide = { wide, wide, wide }
    end
    log.info("a", "b", wide)
    assert.is_true(#log.format(1) < 5000)
    log.info("a", "b", false)
    assert.is_false(log.recent(1)[1].data)
  end)

  it("holds the engine's errors, and gives them to the sink", function()
    start("", 'moon.system("bad", { run = function() error("boom") end })')
    support.reports(moon.test.frames, "boom")
    assert.same({ "error", "engine", 1 }, { seen[1].level, seen[1].category, seen[1].frame })
    support.contains(log.format(), "main.lua:2: boom")
  end)

  it("lets no sink change the game on an entry of the engine's, which a replay may lack", function()
    support.start([[
      local count = moon.signal("count", 0)
      moon.game { log = { sink = function() count:set(count:get() + 1) end } }
      moon.system("bad", { run = function() error("boom") end })]])
    support.reports(moon.test.frames, "boom")
    support.contains(moon.test.warnings()[1], "main.lua:2:", "in the log's sink")
    log.info("a", "b")
    assert.equal(1, moon.signals.count:get())
  end)

  it("turns off a sink that fails, and keeps the entry", function()
    support.start('moon.game { log = { sink = function() error("full") end } }')
    support.reports(function()
      log.info("a", "first")
    end, "main.lua:1: full")
    assert.equal("first", messages()[1])
  end)

  it("gives an edited sink the game's running locals", function()
    support.start([[
      local count = 0
      moon.game { log = { sink = function() count = count + 1 total = count end } }]])
    log.info("a", "b")
    support.edit("+ 1", "+ 10")
    log.info("a", "b")
    assert.equal(11, total)
  end)

  it("costs a loop nothing for an entry that is filtered out", function()
    start(
      "",
      [[moon.system("s", { query = { moon.Transform }, each = function(id, at)
        at.x = at.x + 1
        moon.log.debug("move", "moved", id)
      end })]]
    )
    for _ = 1, 5000 do
      moon.spawn(moon.Transform)
    end
    assert.is_true(support.garbage(moon.test.frames) < 16)
  end)

  it("explains wrong arguments", function()
    for source, text in pairs({
      ['moon.log.info("only a message")'] = "the message, which follows the category, should be a string, got nil",
      ['moon.log.warn(nil, "a")'] = "the category should be a string",
      ["moon.log.recent(0 / 0)"] = "the count should be a whole number",
      ['moon.log.set_level("warning")'] = "did you mean 'warn'",
      ['moon.log.set_categories("ai")'] = "should be a list",
      ["moon.game { log = { entries = 1e9 } }"] = "from 1 to 10000",
      ["moon.game { log = { levl = 1 } }"] = "did you mean 'level'",
    }) do
      support.fails(function()
        support.start(source)
      end, "main.lua:1:", text)
    end
  end)
end)

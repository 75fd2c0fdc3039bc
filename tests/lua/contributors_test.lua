-- luacheck: globals zoom walls drawn added

local overlay = require("overlay_support")
local support = require("support")

local test, start, line = moon.test, overlay.start, overlay.line

local WALLS = [[
  local calls = 0
  walls = moon.debug.contributor("walls", {
    flags = { boxes = true, paths = false },
    world = function(view)
      zoom, calls = view.zoom, calls + 1
      if view:flag("boxes") then view:rect(350, 250, 100, 100, "#ff0000") end
    end,
    hud = function(hud)
      hud:line("one " .. hud.width, "#00ff00")
      hud:row("calls", calls, 0.5)
    end,
  })]]

describe("a contributor", function()
  it("draws thin outlines in the world, and adds lines", function()
    start(WALLS)
    assert.same({ "one 800", "calls: 1" }, { line("one"), line("calls") })
    moon.camera.zoom = 2
    assert.same({ "#ff0000", "#000000" }, { test.pixel(499, 300), test.pixel(497, 300) })
    assert.equal(2, zoom)
  end)

  it("runs only while the overlay is open, and until it is removed", function()
    support.start(WALLS)
    test.frames(5)
    assert.is_nil(zoom)
    moon.debug.open()
    test.frames(1)
    assert.equal("calls: 1", line("calls"))
    walls:remove()
    test.frames(1)
    assert.is_nil(line("walls"))
  end)

  it("has flags that code and settings set", function()
    start(WALLS, 'flags = { ["walls.paths"] = true }')
    moon.debug.set_flag("walls.boxes", false)
    assert.equal("#000000", test.pixel(449, 300))
    assert.same({ "[ ] walls.boxes", "[x] walls.paths" }, { line("boxes"), line("paths") })
    support.edit('["walls.paths"] = true', "")
    assert.same({ false, false }, { moon.debug.flag("walls.boxes"), moon.debug.flag("walls.paths") })
  end)

  it("has a check box for each flag", function()
    start(WALLS, 'flags = { ["systems.times"] = false }')
    for y = 400, 40, -8 do
      test.click(100, y)
      if moon.debug.flag("walls.paths") then
        return
      end
    end
    error("no click set the flag")
  end)

  it("follows a reload, with its running locals", function()
    start(WALLS)
    support.edit('"one "', '"two "')
    test.frames(1)
    assert.same({ "two 800", "calls: 2" }, { line("two"), line("calls") })
    test.edit("main.lua", "moon.game { debug = { open = true } }")
    assert(test.reload())
    test.frames(1)
    assert.is_nil(line("walls"))
  end)

  it("is held to the caps", function()
    start(
      [[moon.debug.contributor("many", {
        world = function(view)
          local function dot(x) return view:circle(x, 300, 9, "#ff0000", {}) end
          drawn = { dot(400), view:text("a", 0, 0), dot(500) }
        end,
        hud = function(hud) added = { hud:line("first"), hud:row("second", 2) } end,
      })]],
      "max_shapes = 2, max_lines = 1"
    )
    assert.same({ { true, true, false }, { true, false } }, { drawn, added })
    assert.same({ "#ff0000", "#000000" }, { test.pixel(400, 300), test.pixel(500, 300) })
    assert.is_nil(line("second"))
    assert.truthy(line("debug.max_shapes is 2") and line("debug.max_lines is 1"))
  end)

  it("takes any text and value", function()
    start([[moon.debug.contributor("odd", { hud = function(hud)
      local loop = {} loop[1] = loop
      hud:line(("\255\0\n"):rep(1e5)) hud:line("") hud:row(0 / 0, loop, 0 / 0) hud:row("nil", nil, 1e99)
    end })]])
    test.pixel(0, 0)
    assert.same({ "nan: { <cycle> }", "nil: nil" }, { line("nan"), line("nil") })
  end)

  it("is turned off by an error, and may not change the game", function()
    for body, text in pairs({
      ["moon.spawn()"] = "changes the game",
      ['view:flag("boxs")'] = "has no flag 'boxs'",
      ["view.rect(1, 2, 3, 4)"] = "call it with a colon",
      ["view:line(1, 2, {})"] = "should be a number",
      ["while true do end"] = "endless loop",
    }) do
      support.reports(function()
        local source = "moon.debug.contributor('bad', { world = function(view) %s end })"
        start(source:format(body), "", "limits = { seconds = 0.2 }")
        test.frames(2)
      end, "main.lua:1:", text)
      assert.truthy(line("Entities"))
    end
  end)

  it("explains wrong arguments", function()
    for source, text in pairs({
      ['moon.debug.contributor("a", { flags = { "paths" } })'] = "as in { paths = true }",
      ['moon.debug.contributor("a", { wrld = print })'] = "did you mean 'world'",
      ['moon.debug.contributor("physics", {})'] = "is built in",
      ['moon.debug.set_flag("physcs.colliders", true)'] = "did you mean 'physics'",
      ['moon.debug.set_flag("physics.colliders", 1)'] = "should be a boolean",
      ["moon.debug.flag({})"] = "a contributor's name, a dot",
      ["moon.debug.step(1e9)"] = "from 1 to 3600",
      ['moon.debug.stats.push("a", 0 / 0)'] = "a finite number",
      ["moon.debug.stats.push(nil, 1)"] = "the name should be a string",
      ["for i = 1, 300 do moon.debug.stats.push('s' .. i, 1) end"] = "at most 256 statistics",
    }) do
      support.fails(function()
        support.start(source)
      end, "main.lua:1:", text)
    end
  end)
end)

describe("a statistic", function()
  local stats = moon.debug.stats

  it("rolls over its latest samples", function()
    start("", "samples = 3")
    assert.same({}, { stats.latest("a"), stats.average("a") })
    for _, value in ipairs({ 100, 1, 6, 2 }) do
      stats.push("a", value)
    end
    assert.same({ 2, 3, 1, 6 }, { stats.latest("a"), stats.average("a"), stats.min("a"), stats.max("a") })
    test.frames(1)
    assert.equal("a: 2 (avg 3)", line("avg"))
    support.edit("samples = 3", "samples = 2")
    assert.equal(4, stats.average("a"))
  end)

  it("times a function", function()
    assert.is_nil(stats.latest("a"))
    assert.same({ 1, 2 }, { stats.time("a", unpack, { 1, 2 }) })
    assert.is_true(stats.latest("a") >= 0)
  end)

  it("keeps a loop compiled", function()
    support.start([[moon.system("s", { query = { moon.Transform }, each = function(_, at)
      moon.debug.stats.push("x", at.x)
    end })]])
    for _ = 1, 5000 do
      moon.spawn(moon.Transform)
    end
    assert.is_true(support.garbage(test.frames) < 16)
  end)
end)

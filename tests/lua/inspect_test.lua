-- luacheck: globals bat cave broken

local support = require("support")

local inspect = moon.inspect

local GAME = [[
  local Enemy, Health = moon.component("Enemy"), moon.component("Health", { hp = 3, loot = { "coin" } })
  moon.signal("score", 5, { persist = true })
  moon.store("options", { volume = 1 })
  moon.scene("menu", { enter = function() moon.spawn("cursor") end })
  moon.game { title = "Bats", start = function()
    cave = moon.spawn(moon.Transform { x = 100 })
    bat = moon.spawn("bat", moon.Transform { x = 1, y = 2 }, Enemy, Health)
    moon.set_parent(bat, cave)
  end }
  moon.system("paint", { phase = "draw", enabled = false, run = print })
  moon.system("fly", { priority = 2, run = function() assert(not broken, "no wings") end })]]

describe("the inspector", function()
  before_each(function()
    support.start(GAME)
  end)

  it("gives a snapshot", function()
    moon.scene.push("menu")
    moon.test.frames(30)
    assert.same({
      title = "Bats",
      frame = 30,
      time = 0.5,
      paused = false,
      scenes = {
        { entities = 2, paused = true, broken = false, time_scale = 1 },
        { name = "menu", entities = 1, paused = false, broken = false, time_scale = 1 },
      },
      counts = { entities = 3, systems = 2, components = 2, signals = 1, stores = 1, events = 0 },
      errors = {},
    }, inspect.snapshot())
    assert.equal("cursor", inspect.entities()[1].name)
    assert.equal(2, #inspect.entities({ scene = 1 }))
    assert.equal(bat, inspect.entity("bat").id)
  end)

  it("lists entities, filtered and a page at a time", function()
    local described = { id = bat, name = "bat", parent = cave, position = { x = 101, y = 2 } }
    described.tags, described.components = { "Enemy" }, { "Enemy", "Health", "Transform" }
    assert.same({ { described }, 1 }, { inspect.entities({ with = "Enemy" }) })
    assert.same({ { described }, 2 }, { inspect.entities({ offset = 1 }) })
    for _ = 1, 2000 do
      moon.spawn()
    end
    local found, total = inspect.entities()
    assert.same({ 1000, 2002 }, { #found, total })
  end)

  it("looks up by name or id", function()
    assert.same({ x = 101, y = 2 }, inspect.position("bat"))
    assert.is_true(inspect.has(bat, moon.components.Enemy))
    assert.is_false(inspect.has(cave, "Enemy"))
    assert.same({ hp = 3, loot = { "coin" } }, inspect.component("bat", "Health"))
    assert.same({}, inspect.component("bat", "Enemy"))
    assert.equal(3, inspect.entity("bat").data.Health.hp)
    moon.destroy(bat)
    for _, gone in ipairs({ "bat", bat, 0 / 0, -1, 1e300 }) do
      assert.same({}, { inspect.entity(gone), inspect.position(gone), inspect.component(gone, "Health") })
      assert.is_false(inspect.has(gone, "Health"))
    end
  end)

  it("gives only copies", function()
    inspect.component("bat", "Health").loot[1] = "rock"
    inspect.signals()[2].value.volume = 0
    assert.equal("coin", moon.get(bat, moon.components.Health).loot[1])
    assert.same({
      { name = "score", kind = "signal", value = 5, persist = true, listeners = 0 },
      { name = "options", kind = "store", value = { volume = 1 }, persist = false, listeners = 0 },
    }, inspect.signals())
  end)

  it("lists systems in running order, and what is broken until it is put right", function()
    broken = true
    support.reports(moon.test.frames, "no wings")
    assert.same({
      { name = "fly", phase = "update", priority = 2, enabled = false, failed = true, place = "main.lua:11" },
      { name = "paint", phase = "draw", priority = 0, enabled = false, failed = false, place = "main.lua:10" },
    }, inspect.systems())
    local problem = inspect.errors()[1]
    assert.same({ "play", "main.lua:11: no wings" }, { problem.kind, problem.message })
    support.edit("not broken", "true")
    assert.same({}, inspect.errors())
    assert.is_true(inspect.systems()[1].enabled)
  end)

  it("explains wrong arguments", function()
    for _, case in ipairs({
      { inspect.has, "bat", "Helth", "did you mean 'Health'" },
      { inspect.component, "bat", 5, "needs a component" },
      { inspect.entity, {}, false, "a name or an id" },
      { inspect.entities, { limit = 1e9 }, false, "from 0 to 100000" },
      { inspect.entities, { scene = 0 / 0 }, false, "the stack has no scene" },
      { support.start, "moon.inspect.snapshot()", false, "cannot run while a file loads" },
    }) do
      support.fails(function()
        case[1](case[2], case[3])
      end, case[4])
    end
  end)
end)

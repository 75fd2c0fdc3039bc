local support = require("support")
local frames, restart, start = moon.test.frames, moon.test.restart, support.start

local GAME = [[
Hunter = moon.component("Hunter", { target = 0, note = "none", bag = {} })
moon.service("purse", { coins = 0, add = function(self) self.coins = self.coins + 1 end })
local Level = { serialize = function(self) return #self.doors end }
function Level:hydrate(count) self.doors = ("x"):rep(count) end
local function register_level() moon.service("level", setmetatable({ doors = "" }, { __index = Level })) end
moon.scene("play", {
  enter = function()
    entered = true
    register_level()
    local prey = moon.spawn("prey", moon.Transform { x = 5 })
    moon.set_parent(moon.spawn("hunter", moon.Transform, Hunter { target = prey }), prey)
  end,
  after_restore = function(data)
    restored_with = data
    register_level()
  end,
})
moon.scene("menu", { transient = true })
moon.scenes.play:system("churn", { run = function()
  for _ = 1, 40 do moon.spawn(moon.Transform { x = math.random() }, moon.Sprite) end
  trace = 0
  for id, at in moon.query(moon.Transform, moon.Sprite) do
    trace = trace * 0.9 + at.x
    if math.random() < 0.3 then moon.destroy(id) end
  end
end })
moon.game { start = function() moon.scene.push("play", "forest") end }
]]

describe("a save slot", function()
  before_each(function()
    start(GAME)
  end)

  it("brings back entities, references between them, and services, in a later run", function()
    frames(30)
    local hunter = moon.get(moon.find("hunter"), _G.Hunter)
    hunter.bag.key, hunter.note = true, nil
    moon.services.purse:add()
    moon.services.level.doors = "abc"
    local count = moon.count()
    moon.scene.push("menu")
    moon.save.write_slot("Day 1/2", { label = "Forest" })
    restart()
    _G.entered = false
    assert.same({ { "Day 1/2" }, { label = "Forest" } }, { moon.save.slots(), moon.save.slot_data("Day 1/2") })
    assert.is_true(moon.save.load_slot("Day 1/2"))

    local prey = moon.find("prey")
    assert.same({ target = prey, bag = { key = true } }, moon.get(moon.find("hunter"), _G.Hunter))
    assert.same({ count, prey, { "play" } }, { moon.count(), moon.parent(moon.find("hunter")), moon.scene.stack() })
    moon.services.purse:add()
    assert.same({ 2, "xxx" }, { moon.services.purse.coins, moon.services.level.doors })
    assert.same({ false, { label = "Forest" } }, { _G.entered, _G.restored_with })
  end)

  it("leaves the objects inside a service their identity and their methods", function()
    local bag = setmetatable({ keys = 1 }, { __index = { size = 9 } })
    moon.services.purse.bag = bag
    moon.save.write_slot("a")
    bag.keys = 5
    moon.save.load_slot("a")
    assert.same({ 1, 9 }, { bag.keys, moon.services.purse.bag.size })
  end)

  it("brings back fields that were assigned what their component would not be made with", function()
    local id = moon.spawn(moon.Transform, moon.Text, moon.Particles)
    moon.get(id, moon.Text).outline, moon.get(id, moon.Particles).rate = 100, -1
    moon.save.write_slot("a")
    moon.destroy(id)
    moon.save.load_slot("a")
    frames(1)
    assert.same({ 100, -1 }, { moon.get(id, moon.Text).outline, moon.get(id, moon.Particles).rate })
  end)

  it("brings back the camera", function()
    moon.camera.zoom = 3
    moon.save.write_slot("a")
    restart()
    moon.save.load_slot("a")
    assert.equal(3, moon.camera.zoom)
  end)

  it("plays on exactly as the game did from where it was written", function()
    frames(23)
    moon.save.write_slot("here")
    frames(60)
    local trace = _G.trace
    moon.save.load_slot("here")
    frames(60)
    assert.equal(trace, _G.trace)
    restart({ seed = 99 })
    moon.save.load_slot("here")
    frames(60)
    assert.equal(trace, _G.trace)
  end)

  it("keeps held references right: to the entity if it is in the slot, and else to nothing", function()
    local prey = moon.get(moon.find("prey"), moon.Transform)
    moon.save.write_slot("a")
    prey.x = 99
    local later = moon.spawn(moon.Transform)
    local ghost = moon.get(later, moon.Transform)
    moon.save.load_slot("a")
    local new = moon.spawn(moon.Transform)
    ghost.x = 7
    assert.same({ 5, false, 0 }, { prey.x, moon.alive(later), moon.get(new, moon.Transform).x })
  end)

  it("never lets the id of an entity that was dead when it was written come alive", function()
    frames(40)
    local dead = moon.spawn()
    moon.destroy(dead)
    moon.save.write_slot("a")
    restart()
    moon.save.load_slot("a")
    for _ = 1, 100 do
      frames(1)
      assert.is_false(moon.alive(dead))
    end
  end)

  it("loads at the end of the tick that asks", function()
    moon.save.write_slot("a")
    moon.scenes.play:system("load", {
      query = { moon.Sprite },
      each = function(id, _)
        return id > 30 and moon.save.load_slot("a")
      end,
    })
    frames(1)
    assert.equal(2, moon.count())
  end)

  it("opens in a game whose components have changed, saying what it left out", function()
    moon.save.write_slot("a")
    moon.test.edit("main.lua", 'note = "none", bag = {}', "note = 1, speed = 2")
    restart()
    moon.save.load_slot("a")
    assert.same({ target = 1, note = 1, speed = 2 }, moon.get(moon.find("hunter"), _G.Hunter))
    local warnings = moon.test.warnings()
    table.sort(warnings)
    assert.same(
      { "slot 'a': Hunter.bag is no longer a field", "slot 'a': Hunter.note has the wrong type; using the default" },
      warnings
    )
  end)

  it("is migrated", function()
    moon.save.write_slot("a", 1)
    moon.test.edit(
      "main.lua",
      "moon.game {",
      "moon.game { version = 2, slot_migrations = { [2] = function(slot) slot.data = 2 end },"
    )
    restart()
    assert.equal(2, moon.save.slot_data("a"))
  end)

  it("that is empty, or damaged in any part, changes nothing", function()
    assert.same({ false, "slot 'a' is empty" }, { moon.save.load_slot("a") })
    moon.save.write_slot("a")
    moon.test.edit(
      "main.lua",
      "moon.game {",
      "moon.game { version = 2, slot_migrations = { [2] = function(slot) damage(slot) end },"
    )
    restart()
    local JUNK, refused = { "text", -1, 0 / 0, 1e300, 0.5, true, {}, { {} } }, 0
    function _G.damage(slot)
      local places = {}
      local function collect(part)
        for key, value in pairs(part) do
          places[#places + 1] = { part, key }
          if type(value) == "table" then
            collect(value)
          end
        end
      end
      collect(slot)
      local place = places[_G.case % #places + 1]
      place[1][place[2]] = JUNK[math.floor(_G.case / #places) % (#JUNK + 1) + 1]
    end
    for case = 1, 500 do
      _G.case = case
      local marker = moon.spawn()
      moon.test.errors(function()
        local loading = moon.save.load_slot("a")
        refused = refused + (loading and 0 or 1)
        assert.equal(not loading, moon.alive(marker))
      end)
    end
    assert.near(250, refused, 200)
  end)

  it("names a field that cannot be saved", function()
    moon.get(moon.find("hunter"), _G.Hunter).note = print
    support.fails(function()
      moon.save.write_slot("a")
    end, "components.Hunter.note is a function")
    assert.same({}, moon.save.slots())
  end)
end)

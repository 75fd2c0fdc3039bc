local support = require("support")
local fails = support.fails

local Transform = moon.Transform
local Velocity = moon.component("Velocity", { x = 0, y = 0 })
local Rock = moon.component("Rock")
local Hero = moon.component("Hero", { name = "nobody", bag = { coins = 0 }, alive = true, level = 1 })

describe("entities", function()
  it("are numbered from 1 in every test", function()
    assert.same({ 1, 2 }, { moon.spawn(), moon.spawn(Rock) })
  end)

  it("are numbered from 1 in this one too", function()
    assert.equal(0, moon.count())
    assert.equal(1, moon.spawn())
  end)

  it("take defaults for the fields that are not given, and keep doubles exactly", function()
    local id = moon.spawn(Velocity { x = 0.1 }, Hero, Rock)
    assert.same({ x = 0.1, y = 0 }, moon.get(id, Velocity))
    assert.same({ name = "nobody", bag = { coins = 0 }, alive = true, level = 1 }, moon.get(id, Hero))
    assert.is_true(moon.get(id, Rock))
    assert.is_nil(moon.get(id, Transform))
  end)

  it("each get a copy of a table default, and keep a table that they are given", function()
    local bag = {}
    local a, b, c = moon.spawn(Hero), moon.spawn(Hero), moon.spawn(Hero { bag = bag, alive = false })
    moon.get(a, Hero).bag.coins = 5
    assert.equal(0, moon.get(b, Hero).bag.coins)
    assert.equal(bag, moon.get(c, Hero).bag)
    assert.is_false(moon.get(c, Hero).alive)
  end)

  it("get one copy of a table that a default holds twice", function()
    local sword = { wear = 0 }
    local Kit = moon.component("Kit", { gear = { held = sword, items = { sword } } })
    local gear = moon.get(moon.spawn(Kit), Kit).gear
    gear.held.wear = 1
    assert.same({ 0, 1 }, { sword.wear, gear.items[1].wear })
  end)

  it("can share one table between components, and one value between entities", function()
    local place = { x = 1, y = 2 }
    local moving = Velocity(place)
    local a, b = moon.spawn(Transform(place), moving), moon.spawn(moving)
    moon.get(a, Velocity).x = 9
    assert.same({ 1, 1 }, { moon.get(a, Transform).x, moon.get(b, Velocity).x })
    assert.equal(2, moon.get(moon.spawn(Transform(moon.get(a, Transform))), Transform).y)
  end)

  it("take any number of components, and fields of any name", function()
    local parts = {}
    for index = 1, 70 do
      parts[index] = moon.component("C" .. index, { int = index, default = true, ["two words"] = 2 })
    end
    local id = moon.spawn("many", unpack(parts))
    assert.same({ int = 70, default = true, ["two words"] = 2 }, moon.get(id, parts[70]))
    moon.destroy(id)
    assert.equal(0, moon.count(parts[70]))
  end)

  it("gain, replace and lose components", function()
    local id = moon.spawn(Velocity { x = 1, y = 1 })
    moon.add(id, Velocity { x = 2 }, Rock)
    assert.same({ x = 2, y = 0 }, moon.get(id, Velocity))
    moon.remove(id, Rock)
    moon.remove(id, Rock)
    assert.same({ false, true }, { moon.has(id, Rock), moon.has(id, Velocity) })
  end)

  it("are found by name, oldest first", function()
    local a, b, c = moon.spawn("rock"), moon.spawn("rock"), moon.spawn("rock")
    moon.destroy(b)
    assert.equal(a, moon.find("rock"))
    moon.destroy(a)
    assert.same({ c, "rock" }, { moon.find("rock"), moon.name(c) })
    moon.destroy(c)
    assert.is_nil(moon.find("rock"))
  end)

  it("can be destroyed twice, and their ids never come back", function()
    local seen, first = {}, moon.spawn(Rock)
    moon.destroy(first)
    for _ = 1, 20 do
      for _ = 1, 300 do
        local id = moon.spawn(Rock)
        assert.is_nil(seen[id])
        seen[id] = true
        moon.destroy(first)
        assert.is_true(moon.alive(id))
        moon.destroy(id)
      end
      moon.test.frames(1)
    end
    assert.same({ false, false, false }, { moon.alive(first), moon.has(first, Rock), moon.alive(nil) })
  end)
end)

describe("a reference to a component", function()
  it("stays valid however storage grows", function()
    local id = moon.spawn(Velocity { x = 1 })
    local velocity = moon.get(id, Velocity)
    for _ = 1, 200000 do
      moon.spawn(Velocity)
    end
    moon.test.frames(1)
    velocity.x = 7
    assert.equal(7, moon.get(id, Velocity).x)
  end)

  it("reads its last values for the rest of the tick in which its entity died", function()
    local id = moon.spawn(Velocity { x = 3 }, Hero { name = "Ada" })
    local velocity, hero = moon.get(id, Velocity), moon.get(id, Hero)
    moon.destroy(id)
    for _ = 1, 1000 do
      moon.destroy(moon.spawn(Velocity { x = 4 }, Hero))
    end
    assert.same({ 3, "Ada" }, { velocity.x, hero.name })
  end)

  it("never touches another entity, even from compiled code, after its slot is used again", function()
    local kept, first = {}, moon.spawn(Velocity, Hero)
    local constant = moon.get(first, Velocity)
    local function scribble()
      for _ = 1, 200 do
        constant.x = -1
      end
    end
    scribble()
    for _ = 1, 1000 do
      moon.spawn(Velocity, Hero)
    end
    moon.system("keep", {
      query = { Velocity, Hero },
      each = function(id, velocity, hero)
        kept[#kept + 1] = { velocity, hero }
        moon.destroy(id)
      end,
    })
    moon.test.frames(1)
    moon.systems.keep:disable()
    for _ = 1, 1001 do
      assert(moon.spawn(Velocity { x = 1 }, Hero { name = "new" }) % 2 ^ 22 <= 1001, "slots should be reused")
    end
    scribble()
    for _, pair in ipairs(kept) do
      pair[1].x, pair[2].name = -1, "ghost"
    end
    for _, velocity, hero in moon.query(Velocity, Hero) do
      assert.same({ 1, "new" }, { velocity.x, hero.name })
    end
  end)

  it("takes a key that varies between kinds of field in compiled code", function()
    local hero, keys, values = moon.get(moon.spawn(Hero), Hero), {}, {}
    for index = 1, 400 do
      keys[index], values[index] = index <= 300 and "name" or "level", index
    end
    for index = 1, 400 do
      hero[keys[index]] = values[index]
    end
    assert.same({ 300, 400 }, { hero.name, hero.level })
  end)

  it("can be looped over and printed", function()
    local velocity, fields = moon.get(moon.spawn(Velocity { x = 1 }), Velocity), {}
    for key, value in pairs(velocity) do
      fields[key] = value
    end
    assert.same({ x = 1, y = 0 }, fields)
    assert.equal("Velocity { x = 1, y = 0 }", tostring(velocity))
  end)

  it("is no pointer", function()
    local velocity = moon.get(moon.spawn(Velocity), Velocity)
    for _, attempt in ipairs({ "return v[1]", "v[0] = 1", "return v + 1", "return v[1LL]", "return v - v" }) do
      assert.has_error(assert(load(attempt, "attempt", "t", { v = velocity })))
    end
  end)
end)

describe("a parent", function()
  it("carries its children", function()
    local ship = moon.spawn(Transform { x = 100, y = 50, rotation = math.pi / 2, scale = 2 })
    local group, gun = moon.spawn(), moon.spawn(Transform { x = 10, rotation = 1 })
    moon.set_parent(group, ship)
    moon.set_parent(gun, group)
    local x, y, rotation, scale = moon.world_transform(gun)
    assert.near(100, x, 1e-9)
    assert.near(70, y, 1e-9)
    assert.same({ math.pi / 2 + 1, 2 }, { rotation, scale })
  end)

  it("takes its descendants with it, and not those that it has let go", function()
    local parent, a, b, grandchild = moon.spawn(), moon.spawn("a"), moon.spawn(), moon.spawn("grandchild")
    moon.set_parent(b, parent)
    moon.set_parent(a, parent)
    moon.set_parent(grandchild, a)
    assert.same({ b, a }, moon.children(parent))
    moon.set_parent(b, nil)
    moon.destroy(parent)
    assert.same({ 1, true }, { moon.count(), moon.alive(b) })
    assert.is_nil(moon.find("grandchild") or moon.parent(b))
  end)

  it("cannot be its own ancestor, or one of too many", function()
    local top = moon.spawn()
    local bottom = top
    for _ = 1, 1000 do
      local child = moon.spawn()
      moon.set_parent(child, bottom)
      bottom = child
    end
    fails(function()
      moon.set_parent(top, bottom)
    end, "its own ancestor")
    fails(function()
      moon.set_parent(moon.spawn(), bottom)
    end, "at most 1000 ancestors")
    fails(function()
      moon.set_parent(top, moon.spawn())
    end, "at most 1000 ancestors")
  end)
end)

describe("a mistake is named at the author's line:", function()
  local CASES = {
    { "Velocity { vx = 1 }", "Velocity has no field 'vx' (did you mean 'x'?)" },
    { "Velocity { 1, 2 }", "name each field" },
    { "Velocity { x = '1' }", 'Velocity.x holds a number, as its default does, and cannot be set to "1"' },
    { "local _ = moon.get(id, Velocity).vy", "Velocity has no field 'vy' (did you mean 'y'?)" },
    { "moon.get(id, Velocity).vy = 1", "Velocity has no field 'vy'" },
    { "moon.get(id, Velocity).x = true", "Velocity.x holds a number" },
    { "moon.get(id, Velocity).x = nil", "cannot be set to nil" },
    { "for i = 1, 999 do moon.get(id, Velocity).x = i < 999 and i end", "cannot be set to false" },
    { "moon.get(id, Hero).alive = id", "Hero.alive holds a boolean" },
    { "moon.get(dead, Velocity)", "moon.get: entity 2 has been destroyed" },
    { "moon.add(dead, Velocity)", "moon.add: entity 2 has been destroyed" },
    { "moon.remove(dead, Velocity)", "has been destroyed" },
    { "moon.get(0 / 0, Velocity)", "has been destroyed" },
    { "moon.get(1e300, Velocity)", "has been destroyed" },
    { "moon.get('player', Velocity)", "moon.find turns a name into an id" },
    { "moon.get(id, 'Velocity')", "write moon.components.Velocity" },
    { "moon.spawn(Velocity, Misspelt, Hero)", "argument 2 should be a component" },
    { "moon.spawn({ x = 1 })", "argument 1 should be a component" },
    { "moon.add(id)", "argument 2 should be a component" },
    { "moon.destroy(nil)", "moon.destroy needs an entity's id, got nil" },
    { "moon.query(Velocity, nil)", "moon.query needs a component, got nil" },
    { "moon.component('Transform')", "is built in" },
    { "moon.component('Velocity')", "component 'Velocity' is already declared, at entities_test.lua:5" },
    { "moon.component('List', { 'x', 'y' })", "needs a name and a default for each field" },
    { "moon.Sprite { color = 'red' }", 'Sprite.color should be "#rrggbb"' },
    { "moon.Sprite { color = { 255, 0, 0 } }", "has the channel 255" },
  }
  for _, case in ipairs(CASES) do
    it(case[1], function()
      local id, dead = moon.spawn(Velocity, Hero), moon.spawn()
      moon.destroy(dead)
      local chunk = assert(load("local Velocity, Hero, id, dead = ...\n" .. case[1], "@game.lua"))
      fails(function()
        chunk(Velocity, Hero, id, dead)
      end, "game.lua:2: ", case[2])
      assert.equal(1, moon.count())
    end)
  end
end)

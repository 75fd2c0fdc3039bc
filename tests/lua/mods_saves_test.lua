local mods = require("mod_support")
local pictures = require("pictures")
local support = require("support")
local add, start, switch, test = mods.add, mods.start, mods.switch, moon.test

describe("a mod's saved data", function()
  local SOURCE = 'return { save = moon.save, gold = moon.signal("gold", 0, { persist = true }) }'
  local GAME = 'moon.signal("gold", 0, { persist = true })'

  local function of(id)
    return moon.mods[id].exports
  end

  before_each(function()
    add("a", SOURCE)
    add("b", SOURCE)
    start(GAME)
    for value, owner in ipairs({ { save = moon.save, gold = moon.signals.gold }, of("a"), of("b") }) do
      owner.gold:set(value)
      owner.save.set("key", value)
      owner.save.write_slot("quick", value)
    end
  end)

  local function holdings(save, gold)
    return { gold:get(), save.get("key"), save.slot_data("quick"), save.keys(), save.slots() }
  end

  local function all(value)
    return { value, value, value, { "key" }, { "quick" } }
  end

  it("is apart from the game's and other mods'", function()
    test.restart()
    assert.same(all(1), holdings(moon.save, moon.signals.gold))
    assert.same(all(2), holdings(of("a").save, of("a").gold))
  end)

  it("is all that its wipe reaches", function()
    of("a").save.wipe()
    assert.same({ 0, nil, nil, {}, {} }, holdings(of("a").save, of("a").gold))
    test.restart()
    assert.same(all(1), holdings(moon.save, moon.signals.gold))
    assert.same(all(3), holdings(of("b").save, of("b").gold))
  end)

  it("waits for it through runs and migrations without it", function()
    test.restart({ mods = false })
    moon.signals.gold:set(7)
    test.edit(
      "main.lua",
      "limits =",
      "version = 2, migrations = { [2] = function() return { signals = {}, stores = {}, values = {} } end }, limits ="
    )
    test.restart({ mods = false })
    test.restart({ mods = true })
    assert.same({ 0, 2, 2 }, { moon.signals.gold:get(), of("a").gold:get(), of("a").save.get("key") })
  end)

  it("has limits, so that the game can always save", function()
    support.fails(function()
      for index = 1, 5 do
        of("a").save.set("big" .. index, ("x"):rep(1e6))
      end
    end, "at most 4 MB")
    of("a").save.set("big1", nil)
    of("a").save.set("big5", ("x"):rep(1e6))
    support.fails(function()
      for index = 1, 40 do
        of("a").save.write_slot("s" .. index)
      end
    end, "at most 32 slots")
  end)
end)

describe("a slot", function()
  local function pet_state()
    local pet, hero = moon.find("pet"), moon.find("hero")
    local Pet = moon.components.Pet
    return { moon.count(Pet), moon.get(pet, Pet).age, moon.get(hero, Pet).age, moon.services.vet.visits }
  end

  local function load(name)
    assert(moon.save.load_slot(name))
    test.frames(1)
  end

  before_each(function()
    add(
      "a",
      [[local Pet = moon.component("Pet", { age = 0, toy = false })
      local Gadget = moon.component("Gadget", { action = {} })
      moon.service("vet", { visits = 0 }) moon.scene("kennel")
      moon.mod { start = function()
        moon.spawn("pet", Pet, moon.Transform, moon.Sprite { image = moon.assets.image("pet.png") })
        moon.add(moon.find("hero"), Pet)
      end }]],
      nil,
      { ["pet.png"] = pictures.FOUR }
    )
    start()
    moon.get(moon.find("pet"), moon.components.Pet).age = 3
    moon.get(moon.find("hero"), moon.components.Pet).age = 4
    moon.services.vet.visits = 5
    moon.save.write_slot("one")
  end)

  it("opens without the mod, and keeps its data through being saved again", function()
    test.restart({ mods = false })
    load("one")
    assert.same({ nil, 0, 1, {} }, { moon.find("pet"), moon.count(moon.Sprite), mods.pace(), test.warnings() })
    moon.spawn(moon.Transform)
    moon.save.write_slot("two")
    load("two")
    moon.save.write_slot("two")
    test.restart({ mods = true })
    load("two")
    assert.same({ 2, 3, 4, 5 }, pet_state())
    assert.equal(2, moon.get(moon.find("pet"), moon.Sprite).image.width)
  end)

  it("gives the mod its data when it is switched on again", function()
    switch("a", false)
    test.restart()
    load("one")
    switch("a", true)
    assert.same({ 2, 3, 4, 5 }, pet_state())
  end)

  it("starts a mod that it was made without", function()
    test.restart({ mods = false })
    moon.save.write_slot("plain")
    test.restart({ mods = true })
    load("plain")
    assert.same({ 2, 0, 0, 0 }, pet_state())
  end)

  it("opens below a scene of a mod that is gone", function()
    moon.scene.push("kennel")
    moon.save.write_slot("one")
    test.restart({ mods = false })
    load("one")
    assert.same({ {}, 1 }, { moon.scene.stack(), mods.pace() })
  end)

  it("is written without what a mod holds that cannot be saved", function()
    moon.add(moon.find("hero"), moon.components.Gadget { action = { print } })
    moon.save.write_slot("one")
    support.contains(test.warnings()[1], "a:Gadget", "is a function")
    load("one")
    assert.same({ 2, 3, 4, 5 }, pet_state())
  end)
end)

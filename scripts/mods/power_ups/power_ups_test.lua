local test, Transform = moon.test, moon.Transform

local function ship()
  return assert(moon.find("player"))
end

local function catch(kind)
  local at = moon.get(ship(), Transform)
  require("power_ups").drop(kind, at.x, at.y)
  test.frames(1)
end

local function rock()
  return moon.spawn(moon.components.Rock, Transform { x = 50 }, moon.components.Velocity { y = 100 }, moon.Sprite)
end

describe("power-ups", function()
  before_each(function()
    test.start()
    moon.systems.spawn_rocks:disable()
  end)

  it("fall as often as the player has chosen", function()
    moon.mod.set("power_ups", "interval", 2)
    test.seconds(4.1)
    assert.equal(2, moon.count(moon.components.Capsule))
  end)

  it("slow the rocks for a while", function()
    catch("slow")
    local at = moon.get(rock(), Transform)
    test.seconds(1)
    assert.near(40, at.y, 1e-6)
    test.seconds(5.1)
    local before = at.y
    test.seconds(1)
    assert.near(100, at.y - before, 1e-6)
  end)

  it("smash every rock with a nova, for points", function()
    rock()
    rock()
    catch("nova")
    assert.same({ 0, 50 }, { moon.count(moon.components.Rock), moon.signals.score:get() })
  end)

  it("shrink the ship, which grows again if the mod is switched off", function()
    catch("tiny")
    test.seconds(2)
    assert.near(0.55, moon.get(ship(), moon.components.Ship).size, 0.01)
    moon.mod.disable("power_ups")
    test.frames(1)
    assert.equal(1, moon.get(ship(), moon.components.Ship).size)
    assert.is_nil(moon.find("boost tiny"))
  end)
end)

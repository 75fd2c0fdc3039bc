local test, Transform = moon.test, moon.Transform

local function ship()
  return assert(moon.find("player"))
end

local function charges()
  return moon.get(ship(), moon.components.Shield).charges
end

local function crash()
  local at = moon.get(ship(), Transform)
  moon.spawn(moon.components.Rock { radius = 20 }, Transform { x = at.x, y = at.y }, moon.Sprite { width = 44 })
  test.seconds(1)
end

describe("shields", function()
  before_each(function()
    test.start()
    moon.systems.spawn_rocks:disable()
  end)

  it("take one hit for each charge", function()
    crash()
    assert.same({ 3, 0, 1 }, { moon.signals.lives:get(), charges(), moon.signals.blocked:get() })
    crash()
    assert.equal(2, moon.signals.lives:get())
  end)

  it("are charged by capsules, up to three", function()
    local at = moon.get(ship(), Transform)
    for _ = 1, 4 do
      require("power_ups").drop("shield", at.x, at.y)
    end
    test.frames(1)
    assert.equal(3, charges())
  end)

  it("come with each round, as strong as the player has chosen", function()
    moon.mod.set("shields", "first", 2)
    test.frames(1)
    test.restart_scene()
    assert.equal(2, charges())
  end)

  it("stop when the power-ups that they need are switched off", function()
    moon.mod.disable("power_ups")
    crash()
    crash()
    assert.is_nil(moon.mods.shields)
    assert.same({ "mod 'shields' is skipped: it needs 'power_ups', which is switched off" }, test.warnings())
    assert(moon.signals.lives:get() < 3)
  end)
end)

local test, Transform = moon.test, moon.Transform

local function ship()
  return moon.get(assert(moon.find("player")), Transform)
end

local function rocks()
  return moon.count(moon.components.Rock)
end

local function drop_rock(x, y)
  local Rock, Velocity = moon.components.Rock, moon.components.Velocity
  return moon.spawn(Rock { radius = 20 }, Transform { x = x, y = y }, Velocity { y = 300 }, moon.Sprite { width = 44 })
end

local function crash()
  drop_rock(ship().x, ship().y)
  test.frames(1)
end

local function lose()
  moon.signals.lives:set(1)
  crash()
end

describe("dodge, in an empty sky", function()
  before_each(function()
    test.start()
    moon.systems.spawn_rocks:disable()
  end)

  it("steers with the arrow keys and stays on the screen", function()
    test.press("left")
    test.press("up")
    test.seconds(3)
    assert.same({ 24, 24 }, { ship().x, ship().y })
  end)

  it("scores a rock that falls off the bottom, and cleans it up", function()
    local rock = drop_rock(50, 590)
    test.seconds(1)
    assert.is_false(moon.alive(rock))
    assert.equal(10, moon.signals.score:get())
  end)

  it("pays once for a graze", function()
    drop_rock(ship().x + 45, ship().y - 100)
    test.seconds(1)
    assert.equal(60, moon.signals.score:get())
    assert.equal(1, #test.played("sounds/graze.wav"))
    assert.equal(3, moon.signals.lives:get())
  end)

  it("takes a life for a hit, and then spares the ship for a while", function()
    crash()
    crash()
    assert.equal(2, moon.signals.lives:get())
    test.seconds(2.1)
    crash()
    assert.equal(1, moon.signals.lives:get())
    assert.equal(2, #test.played("sounds/crash.wav"))
  end)

  it("clears its debris away", function()
    local before = moon.count(Transform)
    crash()
    assert.is_true(moon.count(Transform) > before)
    test.seconds(1.5)
    assert.equal(before, moon.count(Transform))
  end)

  it("lets a shield cancel a hit", function()
    local Hit = moon.components.Hit
    moon.system("shield", {
      after = "collide",
      before = "damage",
      query = { Hit },
      each = function(id)
        moon.remove(id, Hit)
      end,
    })
    crash()
    assert.equal(0, rocks())
    assert.equal(3, moon.signals.lives:get())
  end)

  it("stops scoring at game over, and starts again on Space", function()
    moon.signals.score:set(120)
    lose()
    drop_rock(50, 590)
    test.seconds(1)
    assert.is_nil(moon.find("player"))
    assert.equal(120, moon.signals.score:get())
    test.tap("space")
    test.seconds(0.5)
    assert.equal(400, ship().x)
    assert.equal(3, moon.signals.lives:get())
    assert.equal(0, moon.signals.score:get())
  end)

  it("remembers the best score", function()
    moon.signals.score:set(120)
    test.restart()
    moon.signals.score:set(30)
    assert.equal(120, moon.signals.best:get())
  end)
end)

describe("dodge", function()
  before_each(function()
    test.start()
  end)

  it("drops two rocks a second at first", function()
    test.seconds(2.1)
    assert.equal(4, rocks())
  end)

  it("catches up after a long tick", function()
    moon.scene.set_time_scale(120)
    test.frames(1)
    assert.equal(4, rocks())
  end)

  it("takes an edit while it plays", function()
    test.edit("main.lua", "SPAWN_INTERVAL = 0.5", "SPAWN_INTERVAL = 0.1")
    assert(test.reload())
    test.seconds(1)
    assert.equal(10, rocks())
  end)

  it("plays on the same across reloads", function()
    local function play(between_seconds)
      test.start { seed = 7 }
      local seen = {}
      for second = 1, 40 do
        test.tap(second % 2 == 0 and "left" or "right")
        if second % 10 == 0 and moon.find("player") then
          crash()
        end
        between_seconds()
        test.seconds(1)
        for _, at in moon.query(Transform) do
          table.insert(seen, { at.x, at.y, at.scale, moon.signals.score:get() })
        end
      end
      return seen
    end
    assert.same(
      play(function() end),
      play(function()
        assert(test.reload())
      end)
    )
  end)
end)

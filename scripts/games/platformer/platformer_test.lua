local test = moon.test

local function hero()
  local id = assert(moon.find("hero"))
  return moon.get(id, moon.Transform), moon.get(id, moon.Character), id
end

local function run()
  return moon.stores.run:get()
end

local function hold(key, down)
  test[down and "press" or "release"](key)
end

local function first(component)
  local oldest = math.huge
  for id in moon.query(moon.components[component]) do
    oldest = math.min(oldest, id)
  end
  return moon.get(oldest, moon.Transform), oldest
end

local function teleport(x, y)
  local at = hero()
  at.x, at.y = x, y
  test.frames(2)
end

local function solid(x, y)
  return (moon.map.solid(select(2, first("Level")), x, y))
end

--- Whether there is something to stand on at `x`, at the hero's height or a little under it.
local function footing(x, at, id)
  return not solid(x, at.y) and moon.physics.raycast(x, at.y + 6, x, at.y + 44, { ignore = id }) ~= nil
end

local function danger_ahead(at)
  local _, level = first("Level")
  if moon.map.tile(level, "Ground", moon.map.to_tile(level, at.x + 14, at.y)) == 6 then
    return true
  end
  for _, _, there in moon.query(moon.components.Slime, moon.Transform) do
    if there.x > at.x and there.x < at.x + 30 then
      return true
    end
  end
end

--- Plays with the keys alone: runs right, jumps what it can, and otherwise waits for a lift.
local function play_until(done)
  test.timeout(120)
  for _ = 1, 60 * 120 do
    if done() then
      return
    end
    local at, body, id = hero()
    local edge = not (footing(at.x + 9, at, id) or solid(at.x + 9, at.y + 5))
    if body.grounded then
      local can_leap = footing(at.x + 44, at, id) and footing(at.x + 56, at, id)
      hold("right", not edge or can_leap)
      hold("space", not moon.input.down("space") and (edge and can_leap or body.wall == 1 or danger_ahead(at)))
    else
      hold("right", not (body.velocity_y > 0 and footing(at.x - 2, at, id) and not footing(at.x + 24, at, id)))
    end
    test.frames()
  end
  error(("stuck at %d, %d"):format(hero().x, hero().y))
end

describe("Moonhop", function()
  before_each(function()
    test.start()
    test.frames(20)
  end)

  it("can be played to the end of each level", function()
    play_until(function()
      return run().level == 2
    end)
    assert.is_true(run().coins > 5)
    play_until(function()
      return moon.scene.current() == "ending"
    end)
    assert.same({}, moon.save.slots())
    test.seconds(1)
    test.click_widget("Play again")
    assert.same({ level = 1, coins = 0, hearts = 3 }, run())
  end)

  it("jumps higher while the button is held", function()
    local function height(ticks)
      local at = hero()
      local floor, top = at.y, at.y
      test.press_pad("pad_a")
      for tick = 1, 60 do
        if tick > ticks then
          test.release_pad("pad_a")
        end
        test.frames()
        top = math.min(top, at.y)
      end
      return floor - top
    end
    teleport(16, hero().y)
    assert.near(20, height(3), 4)
    assert.near(45, height(40), 3)
  end)

  it("counts a coin on the HUD", function()
    local at = first("Coin")
    teleport(at.x, at.y)
    assert(test.widget("● 1"))
    assert.equal(1, #test.played("sounds/coin.wav"))
  end)

  it("squashes a slime from above, and is hurt by one from the side", function()
    local at, id = first("Slime")
    teleport(at.x, at.y)
    assert.equal(2, run().hearts)
    assert(test.widget("Blip"))
    for _ = 1, 2 do
      select(2, hero()).velocity_y = 100
      teleport(at.x, at.y - 8)
      test.frames(3)
    end
    assert.same({ false }, { moon.alive(id), test.find_widget("Blip") })
  end)

  it("comes back to the lantern after a fall, and after a restart", function()
    local lantern = first("Checkpoint")
    local x = lantern.x
    teleport(x, lantern.y)
    local coin = first("Coin")
    teleport(coin.x, coin.y)
    teleport(0, 1000)
    assert.same({ x, 0 }, { hero().x, run().coins })
    test.restart()
    test.frames(2)
    assert.equal(x, hero().x)
    assert(test.widget("Gloop"))
    assert.equal(1, #test.playing("sounds/music.ogg"))
  end)
end)

local player = require("tests.keyboard_player")

local test = moon.test

describe("the hero", function()
  ---@type any, any
  local at, body

  local function place(column, row)
    at.x, at.y, body.velocity_x, body.velocity_y = (column + 0.5) * 16, row * 16, 0, 0
    test.frames(2)
  end

  local function jumps()
    return #test.played("sounds/jump.wav")
  end

  local function jump_height(ticks_held)
    local ground, top = at.y, at.y
    test.press("space")
    for tick = 1, 60 do
      test.frames(1)
      top = math.min(top, at.y)
      if tick == ticks_held then
        test.release("space")
      end
    end
    return ground - top
  end

  local function run_off_ledge()
    place(31, 17)
    test.press("right")
    for _ = 1, 60 do
      test.frames(1)
      if not body.grounded then
        return
      end
    end
    error("there is no ledge")
  end

  before_each(function()
    test.start()
    player.begin()
    at, body = player.hero()
  end)

  it("jumps higher while the key is held", function()
    assert.is_true(jump_height(2) < 28)
    assert.is_true(jump_height(40) > 50)
  end)

  it("can jump just after leaving a ledge", function()
    run_off_ledge()
    test.frames(4)
    test.tap("space")
    assert.equal(1, jumps())
  end)

  it("cannot jump long after", function()
    run_off_ledge()
    test.frames(9)
    test.tap("space")
    assert.equal(0, jumps())
  end)

  it("cannot jump twice", function()
    test.tap("space")
    test.tap("space")
    test.seconds(1)
    assert.equal(1, jumps())
  end)

  it("remembers a jump pressed just before landing", function()
    place(4, 15)
    while at.y < 17 * 16 - 12 do
      test.frames(1)
    end
    test.tap("space")
    assert.equal(0, jumps())
    test.frames(6)
    assert.equal(1, jumps())
  end)

  it("keeps its feet on slopes, up and down", function()
    for _, way in ipairs({ { "right", 15.5 }, { "left", 11 } }) do
      test.press(way[1])
      for _ = 1, 200 do
        test.frames(1)
        assert.is_true(body.grounded)
        if math.abs(at.x - way[2] * 16) < 3 then
          break
        end
      end
      assert.near(way[2] * 16, at.x, 3)
      test.release(way[1])
    end
  end)

  it("jumps up through a plank, and drops down through it", function()
    moon.destroy(assert(moon.find("slime")))
    place(20, 15)
    jump_height(40)
    assert.near(12 * 16, at.y, 1)
    test.press("down")
    test.tap("space")
    test.seconds(1)
    assert.near(15 * 16, at.y, 1)
  end)

  it("pushes a crate", function()
    local crate = moon.get(assert(moon.find("crate")), moon.Transform)
    local from = crate.x
    place(37, 17)
    test.press("right")
    test.seconds(1.5)
    assert.is_true(crate.x > from + 16)
  end)

  it("runs and jumps by gamepad", function()
    local from = at.x
    test.move_stick("left", 1, 0)
    test.press_pad("pad_a")
    test.seconds(0.3)
    assert.is_true(at.x > from + 20 and not body.grounded)
  end)

  it("collects coins for the HUD", function()
    player.walk(12)
    assert.truthy(test.find_widget("3 / " .. moon.stores.score:get().total))
  end)

  it("stomps a slime, which flashes and takes its nameplate with it", function()
    local slime = assert(moon.find("slime"))
    assert.truthy(test.find_widget("Blip"))
    place(moon.get(slime, moon.Transform).x / 16 - 0.5, 13.5)
    test.frames(10)
    assert.equal(1, moon.get(slime, moon.Shader).uniforms.amount)
    test.seconds(1)
    assert.is_false(moon.alive(slime))
    assert.is_nil(test.find_widget("Blip"))
    assert.equal(3, moon.stores.score:get().hearts)
  end)

  it("loses a heart to thorns, and goes back when it has none", function()
    for hearts = 2, 0, -1 do
      place(77, 15)
      assert.equal(hearts, moon.stores.score:get().hearts)
      test.seconds(1.6)
    end
    assert.near(4.5 * 16, at.x, 1)
    assert.equal(3, moon.stores.score:get().hearts)
  end)
end)

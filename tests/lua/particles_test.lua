local pictures = require("pictures")
local support = require("support")

local expect, Transform, Particles, count = pictures.expect, moon.Transform, moon.Particles, moon.particles.count
local RED, GREEN, BLUE, WHITE, BLACK = "#ff0000", "#00ff00", "#0000ff", "#ffffff", "#000000"

-- An emitter at 20, 20 whose particles are still, white squares unless `fields` says otherwise.
local function emitter(fields)
  local all = { speed = 0, spread = 0, direction = 0, lifetime = 10, colors = { WHITE }, shape = "rect", size = 4 }
  for key, value in pairs(fields) do
    all[key] = value
  end
  local id = moon.spawn(Transform { x = 20, y = 20 }, Particles(all))
  return id, moon.get(id, Particles)
end

describe("particles", function()
  before_each(function()
    pictures.start("moon.scene('pause', { overlay = true }) local N = 1")
  end)

  it("come at their rate and in bursts", function()
    local id, row = emitter { rate = 10 }
    moon.test.seconds(1)
    assert.equal(10, count(id))
    row.emitting, row.burst = false, 5
    moon.test.seconds(1)
    assert.same({ 15, 0 }, { count(), row.burst })
    moon.particles.clear(id)
    assert.equal(0, count())
  end)

  it("move, fall and slow down", function()
    emitter { burst = 1, speed = 60 }
    emitter { burst = 1, gravity_y = 100, color = RED }
    emitter { burst = 1, speed = 60, drag = 2, color = GREEN }
    moon.test.frames(61)
    expect(80, 20, WHITE, 20, 71, RED, 45, 20, GREEN, 20, 20, BLACK)
  end)

  it("change colour and size over life, and follow edits", function()
    local _, row = emitter { burst = 1, lifetime = 1, colors = { RED, BLUE, BLUE }, sizes = { 1, 5, 5 } }
    moon.test.frames(1)
    expect(20, 20, RED, 28, 20, BLACK)
    moon.test.frames(40)
    expect(28, 20, BLUE)
    row.colors = { GREEN }
    moon.test.frames(1)
    expect(28, 20, GREEN)
  end)

  it("stay in the world or follow their entity", function()
    local world, own = emitter { burst = 1 }, emitter { burst = 1, space = "local", color = RED }
    moon.test.frames(1)
    moon.get(world, Transform).y, moon.get(own, Transform).x = 70, 70
    moon.test.frames(1)
    expect(20, 20, WHITE, 70, 20, RED, 20, 70, BLACK)
  end)

  it("play a sheet, and sort with sprites", function()
    local sheet = moon.assets.sheet("four.png", { width = 1, height = 1 })
    local _, row = emitter { burst = 1, lifetime = 1, image = sheet, animate = true }
    moon.spawn(Transform { x = 20, y = 20 }, moon.Sprite { layer = 1 })
    moon.test.frames(20)
    expect(20, 20, WHITE)
    row.layer = 2
    moon.test.frames(1)
    expect(20, 20, GREEN)
  end)

  it("outlive their entity, and a burst leaves nothing behind", function()
    local id = emitter { burst = 3, lifetime = 1 }
    moon.test.frames(1)
    moon.destroy(id)
    moon.particles.burst(50, 50, 20, { lifetime = { 0.5, 1 } })
    moon.test.frames(10)
    assert.same({ 23, 0 }, { count(), moon.count(Transform) })
    moon.test.seconds(1)
    assert.equal(0, count())
  end)

  it("stand still under another scene, and survive a reload", function()
    emitter { burst = 1, speed = 60 }
    moon.test.frames(11)
    moon.scene.push("pause")
    moon.test.frames(30)
    support.edit("N = 1", "N = 2")
    expect(30, 20, WHITE)
  end)

  it("follow the time scale", function()
    emitter { burst = 1, speed = 60 }
    moon.scene.set_time_scale(0.5)
    moon.test.frames(61)
    expect(50, 20, WHITE)
  end)

  it("start again from a save slot", function()
    local id = emitter { rate = 60, colors = { RED }, size = { 6, 8 } }
    moon.test.frames(30)
    moon.save.write_slot("a")
    moon.test.frames(30)
    moon.save.load_slot("a")
    moon.test.frames(5)
    assert(count(id) > 0 and count() <= 5)
    expect(20, 20, RED)
  end)

  it("repeat with the seed, and leave math.random alone", function()
    local function run(seed, particles)
      moon.test.start { seed = seed }
      moon.particles.burst(0, 0, particles, { lifetime = { 0.1, 1 } })
      moon.test.frames(30)
      return { count(), math.random() }
    end
    assert.same(run(1, 5000), run(1, 5000))
    assert(run(1, 5000)[1] ~= run(2, 5000)[1])
    assert.equal(run(1, 0)[2], run(1, 50)[2])
  end)

  it("stop at the cap, whatever is written to the row", function()
    local _, row = emitter {}
    for _, bad in ipairs({ 0 / 0, -1 / 0, -1 }) do
      for key, value in pairs(row) do
        if type(value) == "number" and not pcall(function()
          row[key] = bad
        end) then
          assert.equal(value, row[key])
        end
      end
      row.burst = 2
      moon.test.frames(2)
      moon.test.pixel(0, 0)
    end
    row.burst, row.rate = 1 / 0, 1e300
    moon.test.frames(1)
    assert.equal(1e6, count())
  end)

  it("refuse bad fields", function()
    for text, fields in pairs({
      ["Particles.lifetime"] = { lifetime = 0 },
      ["Particles.rate"] = { rate = 0 / 0 },
      ["Particles.radius"] = { radius = -1 },
      ["a range"] = { speed = { 1, 2, 3 } },
      ["Particles.colors"] = { colors = {} },
      ["did you mean 'spread'"] = { sprea = 1 },
    }) do
      support.fails(function()
        moon.particles.burst(0, 0, 1, fields)
      end, "particles_test.lua:", text)
    end
    support.fails(function()
      count(12345)
    end, "destroyed")
  end)
end)

local physics, support = require("physics_support"), require("support")
local start, put, floor, near = physics.start, physics.put, physics.floor, physics.near
local frames, seconds = moon.test.frames, moon.test.seconds
local BALL, BOX = { shape = "circle", radius = 10 }, { shape = "box", width = 20, height = 20 }
local CUP = { -30, -10, -20, -10, -20, 0, 20, 0, 20, -10, 30, -10, 30, 10, -30, 10 }

describe("a body", function()
  before_each(function()
    start()
  end)

  it("falls and rests on the floor, whatever its shape", function()
    floor()
    local places = {}
    for index, shape in ipairs({ BALL, BOX, { shape = "capsule", width = 40, height = 20 }, { points = CUP } }) do
      places[index] = select(2, put(index * 100, 0, shape, {}))
    end
    seconds(2)
    for _, at in ipairs(places) do
      near(90, at.y)
    end
  end)

  it("follows what scripts write", function()
    floor()
    local id, at, body = put(0, 90, BALL, {})
    seconds(2)
    moon.get(id, moon.Collider).radius = 20
    seconds(1)
    near(80, at.y)
    at.scale = 2
    seconds(1)
    near(60, at.y)
    at.x, at.y, body.velocity_x, body.gravity_scale = 500, -100, 60, 0
    seconds(1)
    near(560, at.x)
    near(-100, at.y)
  end)

  it("bounces by its restitution", function()
    floor()
    local _, at = put(0, -110, { radius = 10, restitution = 0.5 }, {})
    seconds(0.95)
    near(40, at.y, 6)
  end)

  it("wakes when its floor goes", function()
    local ground = floor()
    local _, at = put(0, 90, BOX, {})
    seconds(2)
    moon.destroy(ground)
    seconds(1)
    assert.is_true(at.y > 300)
  end)

  it("takes an impulse as it is spawned, and follows parts that come and go", function()
    local first, _, body = physics.put(0, 0, { width = 50, height = 50 }, { gravity_scale = 0 })
    moon.physics.apply_impulse(first, 10, 0)
    local second, _, other = physics.put(200, 0, { width = 100, height = 50 }, { gravity_scale = 0 })
    moon.physics.apply_impulse(second, 10, 0)
    physics.near(10, body.velocity_x)
    physics.near(5, other.velocity_x)
    local part = physics.put(50, 0, { width = 50, height = 50 })
    moon.set_parent(part, first)
    physics.near(2, moon.physics.mass(first))
    moon.destroy(part)
    physics.near(1, moon.physics.mass(first))
    moon.remove(second, moon.Collider)
    physics.near(1, moon.physics.mass(second))
    moon.test.seconds(1)
    assert.same({ first }, moon.physics.overlap_point(30, 0))
  end)

  it("takes forces and impulses by its mass", function()
    local id, _, body = put(0, 0, { width = 100, height = 50 }, { gravity_scale = 0 })
    near(2, moon.physics.mass(id), 1e-4)
    moon.physics.apply_impulse(id, 100, 0)
    near(50, body.velocity_x)
    body.mass = 10
    moon.physics.apply_force(id, 600, 0)
    frames(5)
    near(51, body.velocity_x, 0.01)
    moon.physics.apply_impulse(id, 0, 10, 100, 0)
    assert.is_true(body.angular_velocity > 0)
  end)

  it("is carried by a kinematic one", function()
    local _, by_speed = put(0, 110, { width = 200, height = 20 }, { kind = "kinematic", velocity_x = 30 })
    local _, by_hand = put(500, 110, { width = 200, height = 20 }, { kind = "kinematic" })
    local _, first = put(0, 90, BOX, {})
    local _, second = put(500, 90, BOX, {})
    for _ = 1, 120 do
      by_hand.x = by_hand.x + 0.5
      frames(1)
    end
    near(60, by_speed.x)
    near(60, first.x, 3)
    near(560, second.x, 3)
  end)

  it("is made of its children's colliders", function()
    floor()
    local id = moon.spawn(moon.Transform, moon.Body)
    moon.set_parent(put(-30, 20, BOX), id)
    moon.set_parent(put(30, 20, BOX), id)
    seconds(2)
    near(70, moon.get(id, moon.Transform).y)
  end)

  it("slides over the joints of a chain", function()
    local points = {}
    for index = 0, 100 do
      points[2 * index + 1], points[2 * index + 2] = index * 16, 100 + index % 2 * 0.004
    end
    put(0, 0, { shape = "chain", points = points, friction = 0 })
    local _, at, body = put(20, 90, BOX, { velocity_x = 200, fixed_rotation = true })
    seconds(4)
    near(200, body.velocity_x, 1)
    near(820, at.x, 4)
  end)

  for name, shape in pairs({
    box = { width = 100, height = 10, one_way = true },
    chain = { shape = "chain", points = { -50, -5, 50, -5, 50, 5, -50, 5 }, loop = true, one_way = true },
  }) do
    it("jumps through a one-way " .. name .. " and lands on it", function()
      put(0, 5, shape)
      local _, at = put(0, 100, BOX, { velocity_y = -900 })
      seconds(0.8)
      assert.is_true(at.y < -250)
      seconds(3)
      near(-10, at.y)
    end)
  end

  it("is not held up under a one-way platform, however fast", function()
    put(0, 0, { width = 100, height = 8, one_way = true })
    local _, at = put(0, 110, { radius = 4 }, { velocity_y = -1200, gravity_scale = 0 })
    frames(10)
    near(-90, at.y)
  end)

  it("does not tunnel", function()
    put(300, 0, { width = 2, height = 500 }, { kind = "kinematic" })
    local _, at = put(0, 0, { radius = 2 }, { velocity_x = 10000, continuous = true })
    frames(10)
    assert.is_true(at.x < 300)
  end)

  it("passes through layers that it ignores", function()
    put(0, 110, { width = 200, height = 20, layer = "glass" })
    local _, ghost = put(0, 0, { radius = 10, ignores = "glass" }, {})
    local _, solid = put(50, 0, { radius = 10, collides_with = { "glass" } }, {})
    seconds(1)
    assert.is_true(ghost.y > 200)
    near(90, solid.y)
  end)

  it("waits while another scene runs", function()
    start("moon.scene('menu', {})")
    local _, at = put(0, 0, BALL, {})
    moon.scene.push("menu")
    frames(2)
    local y = at.y
    frames(10)
    assert.equal(y, at.y)
  end)

  it("moves the same in every run, with or without a reload", function()
    local function run(reload)
      start("local edited = 1")
      floor()
      for index = 1, 60 do
        put(index * 37 % 100, -index * 25, index % 2 == 0 and BALL or BOX, {})
      end
      seconds(1)
      if reload then
        support.edit("edited = 1", "edited = 2")
      end
      seconds(2)
      local all = {}
      for _, at in moon.query(moon.Transform) do
        all[#all + 1] = ("%a %a %a"):format(at.x, at.y, at.rotation)
      end
      return all
    end
    assert.same(run(), run(true))
  end)
end)

describe("physics events", function()
  local LOG = [[log = {}
    for _, name in ipairs { "collision_enter", "collision_exit", "trigger_enter", "trigger_exit" } do
      moon.physics.events[name]:on(function(id, other) log[#log + 1] = name .. " " .. id .. " " .. other end)
    end]]

  it("come on both entities, once after a reload, and on the survivor of a death", function()
    start(LOG .. " local edited = 1")
    support.edit("edited = 1", "edited = 2")
    floor()
    put(0, 40, { radius = 5, sensor = true })
    local ball = put(0, 0, BALL, {})
    seconds(2)
    assert.same({ 1 }, moon.physics.touching(ball))
    moon.destroy(ball)
    frames(1)
    local expected = "trigger_enter 2 3,trigger_enter 3 2,trigger_exit 2 3,trigger_exit 3 2,"
    assert.equal(expected .. "collision_enter 1 3,collision_enter 3 1,collision_exit 1 3", table.concat(_G.log, ","))
  end)

  it("let a listener destroy and spawn", function()
    start()
    floor()
    local ball, normal = put(0, 0, BALL, {}), nil
    moon.physics.events.collision_enter:on(ball, function(id, other, _, y)
      normal = y
      moon.destroy(id)
      moon.destroy(other)
      put(0, 0, BALL, {})
    end)
    seconds(1)
    near(-1, normal)
    assert.equal(1, moon.count(moon.Collider))
  end)

  it("come from a sensor for a collider without a body", function()
    start(LOG)
    put(0, 0, { radius = 5, sensor = true })
    local _, at = put(100, 0, BOX)
    frames(2)
    at.x = 0
    frames(2)
    assert.same({ "trigger_enter 1 2", "trigger_enter 2 1" }, _G.log)
  end)

  it("come from a thin sensor that a bullet crosses within a tick", function()
    start(LOG)
    put(330, 0, { width = 4, height = 100, sensor = true })
    put(0, 0, { radius = 2 }, { velocity_x = 6000 })
    frames(10)
    assert.same({ "trigger_enter 1 2", "trigger_enter 2 1", "trigger_exit 1 2", "trigger_exit 2 1" }, _G.log)
  end)

  it("do not repeat when a collider is edited or a slot is loaded", function()
    start(LOG)
    floor()
    local ball = put(0, 90, BALL, {})
    frames(5)
    moon.get(ball, moon.Collider).friction = 1
    frames(5)
    moon.save.write_slot("a")
    moon.save.load_slot("a")
    frames(5)
    assert.equal(2, #_G.log)
  end)
end)

describe("a physics query", function()
  it("sees what was spawned or moved in this tick", function()
    start()
    local id, at = put(100, 0, BOX, { kind = "kinematic" })
    assert.same({ id, 90, 0, -1, 0 }, { moon.physics.raycast(0, 0, 128, 0) })
    at.y = 50
    assert.is_nil(moon.physics.raycast(0, 0, 200, 0))
    assert.same({ id }, moon.physics.overlap_point(100, 50))
    assert.same({ id }, moon.physics.overlap_circle(100, 0, 41))
    assert.same({}, moon.physics.overlap_rect(0, 0, 89, 100))
    assert.same({}, moon.physics.overlap_point(100, 50, { ignore = id }))
    assert.same({}, moon.physics.overlap_point(100, 50, { layers = "other" }))
    moon.get(id, moon.Collider).sensor = true
    assert.same({}, moon.physics.overlap_point(100, 50))
    assert.same({ id }, moon.physics.overlap_point(100, 50, { sensors = true }))
  end)

  it("in the draw phase changes nothing", function()
    start([[moon.system("look", { phase = "draw", run = function() seen = moon.physics.overlap_point(0, 0) end })
      moon.system("late", { phase = "late", run = function()
        moon.spawn(moon.Transform, moon.Collider { radius = 5 })
        if moon.frame() == 3 then moon.destroy(1) end
      end })]])
    frames(3)
    moon.test.pixel(0, 0)
    assert.same({ 2 }, _G.seen)
  end)

  it("knows a concave polygon's hollow, and new points", function()
    start()
    local id = put(0, 0, { points = CUP })
    assert.same({}, moon.physics.overlap_point(0, -5))
    moon.get(id, moon.Collider).points = { -9, -9, 9, -9, 0, 9 }
    assert.same({ id }, moon.physics.overlap_point(0, -5))
  end)
end)

describe("a joint", function()
  local id, at, body
  before_each(function()
    start()
    id, at, body = put(100, 0, BOX, {})
  end)

  it("welds, until an end dies", function()
    local wall = put(0, 0, BOX)
    local joint = moon.spawn(moon.Joint { a = id, b = wall })
    seconds(1)
    near(0, at.y, 0.5)
    moon.destroy(wall)
    seconds(1)
    assert.is_false(moon.alive(joint))
    assert.is_true(at.y > 100)
  end)

  it("turns by its motor up to its limit", function()
    moon.add(id, moon.Joint { kind = "revolute", motor_speed = 2, motor_force = 1e6, max = 1 })
    seconds(0.25)
    near(0.5, at.rotation)
    seconds(1)
    near(1, at.rotation, 0.02)
  end)

  it("slides along its axis, and comes back from a slot", function()
    moon.add(id, moon.Joint { kind = "prismatic", axis_x = 1, axis_y = 1, max = 50 * math.sqrt(2) })
    frames(10)
    moon.save.write_slot("a")
    moon.save.load_slot("a")
    seconds(2)
    near(150, at.x, 0.5)
    near(50, at.y, 0.5)
  end)

  it("hangs by a rope or a spring", function()
    moon.add(id, moon.Joint { kind = "rope", b_x = 100, b_y = -10, length = 60 })
    seconds(2)
    near(50, at.y, 0.5)
    body.mass = 1
    moon.add(id, moon.Joint { kind = "spring", b_x = 100, length = 60, stiffness = 100, damping = 10 })
    seconds(3)
    near(70, at.y, 0.5)
  end)
end)

describe("bad physics input", function()
  it("names the entity and field once, whenever it is written, and recovers", function()
    for name, fields in pairs({
      Transform = "x y rotation scale",
      Body = "velocity_x velocity_y angular_velocity gravity_scale damping angular_damping mass",
      Collider = "width height offset_x offset_y friction restitution density",
      Character = "velocity_x velocity_y gravity_scale max_fall_speed max_slope step_height snap_distance push_force",
      Joint = "a b a_x b_y angle axis_x motor_speed motor_force length stiffness damping",
    }) do
      start()
      local id = moon.spawn("crate", moon.Transform, moon.Body, moon.Collider(BOX))
      moon.add(id, moon[name](name == "Collider" and BOX or {}))
      for field in fields:gmatch("%S+") do
        for _, bad in ipairs({ 0 / 0, math.huge, -math.huge, 1e300 }) do
          frames(1)
          local row = moon.get(id, moon[name])
          local good = row[field]
          row[field] = bad
          support.reports(function()
            frames(3)
          end, "'crate'", name .. "." .. field)
          row[field] = good
        end
      end
    end
  end)

  it("is reported again after a reload", function()
    start("local edited = 1")
    put(0, 0, { radius = -1 })
    support.reports(frames, "Collider.radius")
    support.edit("edited = 1", "edited = 2")
    support.reports(frames, "Collider.radius")
  end)

  it("refuses a crowd in one spot", function()
    start()
    for _ = 1, 1001 do
      put(0, 0, BOX)
    end
    support.reports(frames, "in one spot")
  end)

  it("refuses degenerate shapes", function()
    start()
    for _, case in ipairs({
      { { shape = "circle" }, "Collider.radius" },
      { { width = -1, height = 5 }, "Collider.width" },
      { { shape = "polygon" }, "at least 3" },
      { { points = { 0, 0, 5, 5, 9, 9 } }, "at least 3" },
      { { points = { 0, 0, 9, 9, 9, 0, 0, 9 } }, "cross" },
      { { shape = "chain", points = { 1, 1, 1, 1 } }, "at least 2" },
    }) do
      put(0, 0, case[1], {})
      support.reports(frames, case[2])
    end
  end)

  it("is refused at the call where there is one", function()
    start()
    local id = put(0, 0, BOX)
    for text, call in pairs({
      ["has no Body"] = { moon.physics.apply_force, id, 1, 1 },
      ["destroyed"] = { moon.physics.mass, 99 },
      ["to_y"] = { moon.physics.raycast, 0, 0, 1, 0 / 0 },
      ["radius"] = { moon.physics.overlap_circle, 0, 0, -1 },
      ["did you mean 'layers'"] = { moon.physics.overlap_point, 0, 0, { layer = "a" } },
      ["Collider.points"] = { moon.Collider, { points = { 0, 0, 1, 0 / 0 } } },
      ["did you mean 'dynamic'"] = { moon.Body, { kind = "dinamic" } },
    }) do
      support.fails(function()
        call[1](unpack(call, 2))
      end, text)
    end
  end)

  it("leaves random polygons and extreme values to a clear error or none", function()
    start()
    floor()
    local function extreme()
      return ({ 0.001, 1, 30, 1000, 1e6 })[math.random(5)]
    end
    for _ = 1, 200 do
      local points = {}
      for index = 1, 2 * math.random(3, 7) do
        points[index] = math.random(-3, 3) * 10
      end
      local shape = math.random() < 0.3 and "chain" or "polygon"
      local ids = {
        put(0, 60, { shape = shape, points = points, loop = true }, { velocity_y = extreme() }),
        put(5, 60, { width = extreme(), height = extreme() }, { mass = extreme(), angular_velocity = extreme() }),
        moon.spawn(moon.Transform, moon.Collider { points = points }, moon.Character { velocity_y = extreme() }),
      }
      for _, message in
        ipairs(moon.test.errors(function()
          frames(3)
        end))
      do
        support.contains(message, "Collider.points")
      end
      for _, id in ipairs(ids) do
        moon.destroy(id)
      end
    end
  end)
end)

it("uses up no layer on a query", function()
  physics.start()
  for index = 1, 40 do
    assert.same({}, moon.physics.overlap_point(0, 0, { layers = { "asked " .. index } }))
  end
  local id = physics.put(0, 0, { radius = 5, layer = "real" })
  assert.same({ id }, moon.physics.overlap_point(0, 0, { layers = "real" }))
end)

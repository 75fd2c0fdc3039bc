-- Coins, lanterns, mushrooms, thorns, crates, lifts and the gate.

local cast = require("cast")

local Transform, Animation = moon.Transform, moon.Animation

local BOUNCE_SPEED = 490
local LIFT_WIDTH, LIFT_HEIGHT = 48, 8

local Coin, Lantern = moon.component("Coin"), moon.component("Lantern")
local Mushroom, Gate = moon.component("Mushroom"), moon.component("Gate")
local Lift = moon.component("Lift", { x = 0, y = 0, reach_x = 0, reach_y = 0, seconds = 2, age = 0 })

moon.map.spawner("Coin", function(object)
  return cast.spawn(object, "coin", Coin, cast.sensor(12, 14))
end)

-- Its sensor is tall, so that nobody jumps over a checkpoint.
moon.map.spawner("Lantern", function(object)
  return cast.spawn(object, "unlit", Lantern, cast.sensor(12, 96))
end)

moon.map.spawner("Mushroom", function(object)
  return cast.spawn(object, "mushroom", Mushroom, cast.sensor(14, 10))
end)

moon.map.spawner("Thorns", function(object)
  return cast.spawn(object, "thorns", cast.sensor(10, 5, "danger"))
end)

moon.map.spawner("Gate", function(object)
  local sparks = moon.Particles {
    rate = 16,
    radius = 10,
    speed = { 15, 35 },
    spread = 1,
    lifetime = 1.4,
    size = 2,
    shape = "rect",
    color = "#c8fff4",
  }
  return cast.spawn(object, "gate", Gate, cast.sensor(10, 28), sparks)
end)

moon.map.spawner("Crate", function(object)
  local box = moon.Collider { width = 16, height = 16, offset_y = -8 }
  return cast.spawn(object, "crate", moon.Body, box)
end)

-- A lift is a polyline: it goes from the first point to the last in `seconds`, and back.
moon.map.spawner("Lift", function(object)
  local points = assert(object.points, "a Lift must be a polyline")
  local x, y = object.x + points[1], object.y + points[2]
  local reach_x, reach_y = points[#points - 1] - points[1], points[#points] - points[2]
  return moon.spawn(
    object.name ~= "" and object.name or "lift",
    Lift { x = x, y = y, reach_x = reach_x, reach_y = reach_y, seconds = object.properties.seconds },
    Transform { x = x, y = y },
    moon.Sprite { image = "art/lift.png", anchor_y = 0.1 },
    moon.Body { kind = "kinematic" },
    moon.Collider { width = LIFT_WIDTH, height = LIFT_HEIGHT, offset_y = LIFT_HEIGHT / 2, one_way = true }
  )
end)

moon.system("move_lifts", {
  query = { Lift, Transform },
  each = function(_, lift, at, dt)
    lift.age = lift.age + dt
    local part = (1 - math.cos(lift.age / lift.seconds * math.pi)) / 2
    at.x, at.y = lift.x + lift.reach_x * part, lift.y + lift.reach_y * part
  end,
})

moon.physics.events.trigger_enter:on(function(id, other)
  if not moon.has(other, cast.Hero) then
    return
  end
  local hero = moon.get(other, cast.Hero)
  if moon.has(id, Coin) then
    cast.collected:emit_on(id)
    moon.destroy(id)
  elseif moon.has(id, Mushroom) then
    moon.get(other, moon.Character).velocity_y = -BOUNCE_SPEED
    moon.get(id, Animation).time = 0
    hero.jumping, hero.stretch, hero.fall_speed = false, 0.35, 0
    cast.bounced:emit_on(id)
  elseif moon.has(id, Lantern) and moon.get(id, Animation).name == "unlit" then
    local at = moon.get(id, Transform)
    moon.get(id, Animation).name = "lit"
    hero.home_x, hero.home_y = at.x, at.y
    cast.score:set { hearts = cast.MAX_HEARTS }
    cast.kindled:emit_on(id)
  elseif moon.has(id, Gate) and not moon.scene.changing() then
    cast.arrived:emit_on(id)
  end
end)

cast.collected:on(function()
  cast.add("coins", 1)
end)

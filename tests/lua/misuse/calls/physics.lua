-- Right calls: physics and maps.

local book = require("misuse.book")
local S = require("misuse.specimens").S

local call, each, join = book.call, book.each, book.join

local BALL = moon.Collider { radius = 5 }

book.component("Body", {
  kind = "dynamic",
  velocity_x = 1,
  velocity_y = 1,
  angular_velocity = 1,
  gravity_scale = 1,
  damping = 1,
  angular_damping = 1,
  mass = 1,
  fixed_rotation = false,
  continuous = true,
  can_sleep = true,
}, BALL)
book.component("Collider", {
  shape = "box",
  width = 9,
  height = 9,
  offset_x = 1,
  offset_y = 1,
  friction = 1,
  restitution = 1,
  density = 1,
  sensor = false,
  one_way = true,
  enabled = true,
  layer = "a",
  collides_with = { "a", "default" },
  ignores = "b",
}, moon.Body)
book.component("Collider", { shape = "circle", radius = 5 }, moon.Body)
book.component("Collider", { shape = "capsule", width = 5, height = 9 }, moon.Character)
book.component("Collider", { shape = "polygon", points = { 0, 0, 9, 0, 0, 9 } }, moon.Body)
book.component("Collider", { shape = "chain", points = { 0, 0, 9, 0, 0, 9 }, loop = true })
book.component("Character", {
  velocity_x = 9,
  velocity_y = 9,
  gravity_scale = 1,
  max_fall_speed = 99,
  max_slope = 1,
  step_height = 2,
  snap_distance = 2,
  push_force = 9,
  drop = true,
  grounded = true,
  ground = S.body,
  normal_x = 0,
  normal_y = 1,
  wall = 1,
  ceiling = false,
  air_time = 1,
}, BALL)

local function joint(kind, fields)
  book.component("Joint", join({ kind = kind, a = S.body, b = S.other }, fields))
end

local MOTOR = { min = -1, max = 1, motor_speed = 1, motor_force = 1 }
joint("fixed", { a_x = 1, a_y = 1, b_x = 1, b_y = 1, angle = 1, fit = false, collide = true })
joint("revolute", MOTOR)
joint("prismatic", join(MOTOR, { axis_x = 1, axis_y = 0 }))
joint("rope", { length = 9 })
joint("spring", { length = 9, stiffness = 9, damping = 1 })

local FILTER = { layers = { "default" }, ignore = S.other, sensors = true }
each("moon.physics.", "apply_force apply_impulse", S.body, 1, 1, 2, 2)
each("moon.physics.", "apply_torque apply_angular_impulse", S.body, 1)
each("moon.physics.", "mass touching", S.body)
each("moon.physics.", "raycast overlap_rect", -9, -9, 60, 20, FILTER)
call("moon.physics.overlap_point", 1, 1, FILTER)
call("moon.physics.overlap_circle", 1, 1, 60, FILTER)

local SETTINGS = {
  layer = 1,
  layers = { ground = "sky" },
  solid = { "ground" },
  one_way = { 2 },
  alpha = 0.5,
  filter = "nearest",
  visible = true,
}
book.component("Map", join(SETTINGS, { map = S.map }))
book.component("Map", { map = "world.ldtk", level = "One" })
call("moon.map.spawn", "world.ldtk", { level = "One" })
call("moon.assets.map", "level.tmx")
call("map:tile", S.map, 1)
call("moon.map.spawn", S.map, join(SETTINGS, { x = 1, y = 1, rotation = 1, scale = 2 }))
call("moon.map.spawner", "Coin", book.nothing):with({
  use = function()
    moon.map.spawn("level.tmx")
  end,
})
call("moon.map.tile", S.level, "ground", 1, 0)
call("moon.map.set_tile", S.level, "ground", 1, 0, 3, { flip_x = true, flip_y = true, flip_diagonal = true })
each("moon.map.", "to_tile to_world", S.level, 1, 0, "ground")
call("moon.map.solid", S.level, 1, 0)
call("moon.map.show", S.level, "ground", false)
call("moon.map.objects", S.level, "Coin")
call("moon.map.entity", S.level, 1)

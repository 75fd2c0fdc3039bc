-- `moon.Body`, `Collider`, `Character` and `Joint`. The host reads their rows: engine/physics/rows.rs has the layouts.

local check = require("moon.core.check")
local component = require("moon.world.component")
local layers = require("moon.physics.layers")
local native = require("moon.native")
local values = require("moon.core.values")
local words = require("moon.draw.words")

local components = {}

---Points stay in Lua until the host needs them. A row holds the number of the assignment, so that it sees a change.
local assigned, loaded = 0, 0

---@param list any
---@param what string
---@return integer
local function number_points(list, what)
  if list == nil then
    return 0
  elseif not values.is_table(list) or type(rawget(list, 1)) ~= "number" or check.list(list, what) % 2 == 1 then
    check.fail("%s should be a flat list with two numbers for each point, such as { 0, 0, 10, 0, 5, 8 }", what)
  elseif rawget(list, 2 * native.MAX_CHAIN_POINTS + 1) then
    check.fail("%s can be at most %d points", what, native.MAX_CHAIN_POINTS)
  end
  local each = "each of " .. what
  for _, number in next, list do
    check.number(number, each, -1e6, 1e6)
  end
  assigned = assigned % 0x7fffffff + 1
  return assigned
end

components.body = component.define("Body", {
  { name = "velocity_x", default = 0 },
  { name = "velocity_y", default = 0 },
  { name = "angular_velocity", default = 0 },
  { name = "gravity_scale", default = 1 },
  { name = "damping", default = 0 },
  { name = "angular_damping", default = 0 },
  { name = "mass", default = 0 },
  { name = "kind", default = "dynamic", convert = words.converter({ dynamic = 0, kinematic = 1, static = 2 }) },
  { name = "fixed_rotation", default = false },
  { name = "continuous", default = false },
  { name = "can_sleep", default = true },
})

components.collider = component.define("Collider", {
  { name = "width", default = 0 },
  { name = "height", default = 0 },
  { name = "radius", default = 0 },
  { name = "offset_x", default = 0 },
  { name = "offset_y", default = 0 },
  { name = "friction", default = 0.5 },
  { name = "restitution", default = 0 },
  { name = "density", default = 1 },
  { name = "shape", convert = words.converter({ box = 1, circle = 2, capsule = 3, polygon = 4, chain = 5 }) },
  { name = "points", convert = number_points },
  { name = "layer", default = "default", convert = layers.one },
  {
    name = "collides_with",
    convert = function(names, what)
      return layers.some(names, what, -1)
    end,
  },
  {
    name = "ignores",
    convert = function(names, what)
      return layers.some(names, what, 0)
    end,
  },
  { name = "sensor", default = false },
  { name = "one_way", default = false },
  { name = "loop", default = false },
  { name = "enabled", default = true },
})

components.character = component.define("Character", {
  { name = "velocity_x", default = 0 },
  { name = "velocity_y", default = 0 },
  { name = "gravity_scale", default = 1 },
  { name = "max_fall_speed", default = 2000 },
  { name = "max_slope", default = math.rad(50) },
  { name = "step_height", default = 4 },
  { name = "snap_distance", default = 4 },
  { name = "push_force", default = 2000 },
  { name = "ground", default = 0 },
  { name = "normal_x", default = 0 },
  { name = "normal_y", default = 0 },
  { name = "wall", default = 0 },
  { name = "air_time", default = 0 },
  { name = "grounded", default = false },
  { name = "ceiling", default = false },
  { name = "drop", default = false },
})

components.joint = component.define("Joint", {
  { name = "a", default = 0 },
  { name = "b", default = 0 },
  { name = "a_x", default = 0 },
  { name = "a_y", default = 0 },
  { name = "b_x", default = 0 },
  { name = "b_y", default = 0 },
  { name = "angle", default = 0 },
  { name = "axis_x", default = 1 },
  { name = "axis_y", default = 0 },
  { name = "min", default = -math.huge },
  { name = "max", default = math.huge },
  { name = "motor_speed", default = 0 },
  { name = "motor_force", default = 0 },
  { name = "length", default = 0 },
  { name = "stiffness", default = 50 },
  { name = "damping", default = 1 },
  {
    name = "kind",
    default = "fixed",
    convert = words.converter({ fixed = 0, revolute = 1, prismatic = 2, rope = 3, spring = 4 }),
  },
  { name = "fit", default = true },
  { name = "collide", default = false },
})

assert(
  native.bind_physics(
    components.body.index,
    components.collider.index,
    components.character.index,
    components.joint.index
  ),
  "the host must agree on the rows' sizes"
)

---Call before the host looks at colliders.
function components.flush()
  if loaded ~= assigned then
    loaded = assigned
    native.load_outlines(components.collider.sides.points)
  end
end

return components

-- `moon.Particles` and `moon.particles`. The host simulates them: see engine/particles.

local check = require("moon.core.check")
local color = require("moon.draw.color")
local component = require("moon.world.component")
local context = require("moon.core.context")
local entity = require("moon.world.entity")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local layer = require("moon.draw.layer")
local native = require("moon.native")
local query = require("moon.world.query")
local recipe = require("moon.effects.recipe")
local scenes = require("moon.scene.stack")
local sheet = require("moon.draw.sheet")
local words = require("moon.draw.words")

local particles = {}

local H, slot_of = host.address, host.slot
local SIGNED = { direction = true, gravity_x = true, gravity_y = true, alpha = true }

---@type moonlet.Field[]
local fields = {
  { name = "rate", default = 0 },
  { name = "burst", default = 0 },
  { name = "direction", default = -math.pi / 2 },
  { name = "spread", default = 2 * math.pi },
  { name = "width", default = 0 },
  { name = "height", default = 0 },
  { name = "radius", default = 0 },
  { name = "gravity_x", default = 0 },
  { name = "gravity_y", default = 0 },
  { name = "drag", default = 0 },
  { name = "alpha", default = 1 },
  { name = "color", default = "#ffffff", convert = color.pack },
  { name = "image", convert = sheet.id_of },
  { name = "layer", default = 0, convert = layer.word },
  { name = "blend", default = "alpha", convert = words.blend },
  { name = "filter", convert = words.filter },
  { name = "space", default = "world", convert = words.converter({ world = 0, ["local"] = 1 }) },
  { name = "shape", default = "circle", convert = words.converter({ circle = 0, rect = 1 }) },
}
for _, field in ipairs(recipe.fields) do
  fields[#fields + 1] = field
end
for _, name in ipairs({ "emitting", "visible", "animate", "align" }) do
  fields[#fields + 1] = { name = name, default = name == "emitting" or name == "visible" }
end

local column = component.define("Particles", fields)
assert(column.stride == native.PARTICLES_STRIDE, "the host must agree on a row's size")
---@type any, any
local Transform, Particles = component.builtin.Transform, component.builtin.Particles

---By slot: the ranges and lists that the host has.
---@type table<integer, table?>
local tuned = {}
---Whether there has been an emitter since the game began.
local used = false

-- Numbers are refused where they are first given. Later they are written straight to the row, and the host tames them.
local record = debug.getmetatable(Particles) --[[@as table]]
local construct = record.construct
function record.construct(given)
  local part = construct(given)
  for _, field in ipairs(fields) do
    if field.kind == "number" and part[field.name] then
      check.number(part[field.name], field.title --[[@as string]], not SIGNED[field.name] and 0 or nil)
    end
  end
  return part
end

function column.on_add(id)
  tuned[slot_of(H, id)], used = nil, true
end

---@param id number
local function review(id)
  local slot = slot_of(H, id)
  local seen = tuned[slot]
  if not (seen and recipe.unchanged(column.sides, slot, seen)) then
    seen = recipe.fill(column.sides, slot)
    tuned[slot] = host.tune_particles(H, slot, recipe.buffer) ~= 0 and seen or nil
  end
end

---@param row any
local function end_burst(_, _, row)
  row.burst = 0
end

local emitters = query.find("Particles", Transform, Particles)
local review_each, each = query.loop(emitters), query.loop(emitters)

---@param dt number
local function step(dt)
  if used then
    review_each(review, 0)
    host.end_walk(H)
    host.step_particles(H, scenes.top().index, column.index, dt)
    each(end_burst, 0)
    host.end_walk(H)
  end
end
jit.off(step)

table.insert(hooks.after_late, step)

table.insert(hooks.draw_scene, function(scene)
  if used then
    host.draw_particles(H, scene.index)
  end
end)

table.insert(hooks.leave_scene, function(scene)
  host.leave_particles(H, scene.index)
end)

table.insert(hooks.reset, function()
  tuned, used = {}, false
  host.reset_particles(H)
end)

---@param x number
---@param y number
---@param count number
---@param options? table
function particles.burst(x, y, count, options)
  check.unlocked("moon.particles.burst")
  check.number(x, "moon.particles.burst: x")
  check.number(y, "moon.particles.burst: y")
  check.number(count, "moon.particles.burst: the count", 0)
  local id = entity.spawn(Transform { x = x, y = y }, Particles(options))
  local slot = slot_of(H, id)
  column.data[slot].burst = count
  recipe.fill(column.sides, slot)
  host.burst_particles(H, slot, column.index, recipe.buffer)
  entity.destroy(id)
end

---@param id? number
---@param what string
---@return integer scene
---@return number id
local function chosen(id, what)
  if id ~= nil then
    entity.slot(id, what)
  end
  return context.scene.index, id or 0
end

---@param id? number
---@return integer
function particles.count(id)
  local scene, which = chosen(id, "moon.particles.count")
  return context.locked == "load" and 0 or host.count_particles(H, scene, which)
end

---@param id? number
function particles.clear(id)
  check.unlocked("moon.particles.clear")
  host.clear_particles(H, chosen(id, "moon.particles.clear"))
end

return particles

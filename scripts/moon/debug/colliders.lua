-- Outlines of colliders. They come from the components, so they show before the first step and leave physics alone.

local component = require("moon.world.component")
local entity = require("moon.world.entity")
local family = require("moon.world.family")
local host = require("moon.core.host")
local kit = require("moon.debug.kit")
local points = require("moon.draw.points")
local query = require("moon.world.query")

require("moon.physics.components")

local colliders = {}

local H, builtin, rawlen = host.address, component.builtin, rawget(_G, "rawlen")
---@type table<string, integer>
local COLORS = { dynamic = 0x3ddc6e, static = 0xa8adb8, kinematic = 0x4d9fff, sensor = 0xffdc3d }
local FILL_ALPHA = 0x28
---Behind each outline, so that it shows over a bright game too.
local HALO = 0x000000a0
---Of one scene's chains. It leaves the panels room in the frame.
local MAX_LINKS = 200000

---@param id number
---@param collider any
---@return string
local function kind_of(id, collider)
  if collider.sensor then
    return "sensor"
  end
  ---@type number?
  local holder = id
  while holder do
    if entity.has(holder, builtin.Character) then
      return "kinematic"
    elseif entity.has(holder, builtin.Body) then
      return entity.get(holder, builtin.Body).kind or "dynamic"
    end
    holder = family.parent(holder)
  end
  return "static"
end

---The shape, by the rules of engine/physics/shape.rs; and for one without points, its size.
---@param collider any
---@return string shape
---@return number width
---@return number height
function colliders.shape(collider)
  local shape = collider.shape or collider.points and "polygon" or collider.radius ~= 0 and "circle" or "box"
  if shape == "circle" then
    return shape, 2 * collider.radius, 2 * collider.radius
  end
  return shape, shape == "capsule" and collider.width == 0 and 2 * collider.radius or collider.width, collider.height
end

---@param list table
---@param loop boolean
---@param ink integer
---@param stroke number
---@param room integer
---@return integer links
local function draw_chain(list, loop, ink, stroke, room)
  local length = rawlen(list)
  local links = math.min(math.floor(length / 2) - (loop and 0 or 1), room)
  for from = 1, 2 * links, 2 do
    local to = from + 2 < length and from + 2 or 1
    local x1, y1, x2, y2 = rawget(list, from), rawget(list, from + 1), rawget(list, to), rawget(list, to + 1)
    if type(x1) == "number" and type(y1) == "number" and type(x2) == "number" and type(y2) == "number" then
      host.draw_line(H, x1, y1, x2, y2, ink, stroke, 1)
    end
  end
  return math.max(links, 0)
end

---Draws a collider in its own space.
---@param collider any
---@param ink integer
---@param fill integer
---@param stroke number
---@param spread number How much wider the line is on each side.
---@param room integer
---@return integer links
local function draw_shape(collider, ink, fill, stroke, spread, room)
  local shape, width, height = colliders.shape(collider)
  stroke = stroke + 2 * spread
  if shape == "chain" then
    return (draw_chain(collider.points or {}, collider.loop, ink, stroke, room))
  elseif shape == "polygon" then
    host.draw_path(H, points.buffer, points.copy(collider.points or {}) or 0, 1, ink, stroke, fill)
    return 0
  end
  width, height = width + 2 * spread, height + 2 * spread
  local radius = shape == "box" and 0 or math.min(width, height) / 2
  host.draw_rounded(H, -width / 2, -height / 2, width, height, radius, ink, stroke, fill)
  if shape == "circle" and spread == 0 then
    host.draw_line(H, 0, 0, radius, 0, ink, stroke * 0.7, 0)
  end
  return 0
end

---Draws those of the current scene, with the pen in the world.
---@param zoom number
function colliders.draw(zoom)
  local room = MAX_LINKS
  for id, collider in query.iterate(builtin.Collider) do
    local x, y, rotation, scale = family.world_transform(id)
    if collider.enabled and scale ~= 0 then
      local shifted, pixel = bit.lshift(COLORS[kind_of(id, collider)], 8), kit.unit / zoom / math.abs(scale)
      host.pen_push(H, x, y, rotation, scale, 1)
      host.pen_push(H, collider.offset_x, collider.offset_y, 0, 1, 1)
      draw_shape(collider, HALO, 0, 1.5 * pixel, pixel, room)
      room = room - draw_shape(collider, shifted + 255, shifted + FILL_ALPHA, 1.5 * pixel, 0, room)
      host.pen_pop(H)
      host.pen_pop(H)
    end
  end
end

return colliders

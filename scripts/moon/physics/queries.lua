-- Ray casts and overlap queries.

local check = require("moon.core.check")
local components = require("moon.physics.components")
local context = require("moon.core.context")
local entity = require("moon.world.entity")
local ffi = require("ffi")
local host = require("moon.core.host")
local layers = require("moon.physics.layers")
local native = require("moon.native")

local queries = {}

local H, FAR = host.address, native.MAX_DISTANCE
local OPTIONS = { layers = "string or table", ignore = "number", sensors = "boolean" }

---@type any, any
local filter, hit =
  ffi.new("struct { double ignore; int32_t layers; bool sensors, drawing; }"),
  ffi.new("struct { double id, x, y, normal_x, normal_y; }")

---Checks what all queries take, and sets the filter.
---@param what string
---@param x any
---@param y any
---@param options any
local function prepare(what, x, y, options)
  if context.locked == "load" then
    check.unlocked(what)
  end
  check.number(x, what .. ": x", -FAR, FAR)
  check.number(y, what .. ": y", -FAR, FAR)
  options = check.options(options, OPTIONS, what)
  filter.layers = layers.some(rawget(options, "layers"), what .. ": layers", -1, layers.known)
  filter.ignore, filter.sensors = rawget(options, "ignore") or 0, rawget(options, "sensors") or false
  filter.drawing = context.locked == "draw"
  components.flush()
end

---@param count integer
---@return number[] ids
local function found(count)
  local ids = {}
  for index = 1, count do
    ids[index] = host.found_entity(H, index - 1)
  end
  return ids
end

---@param x number
---@param y number
---@param to_x number
---@param to_y number
---@param options? table
---@return number? id
---@return number? x
---@return number? y
---@return number? normal_x
---@return number? normal_y
function queries.raycast(x, y, to_x, to_y, options)
  prepare("moon.physics.raycast", x, y, options)
  check.number(to_x, "moon.physics.raycast: to_x", -FAR, FAR)
  check.number(to_y, "moon.physics.raycast: to_y", -FAR, FAR)
  if host.raycast(H, context.scene.index, x, y, to_x, to_y, filter, hit) then
    return hit.id, hit.x, hit.y, hit.normal_x, hit.normal_y
  end
  return nil
end

---@param x number
---@param y number
---@param options? table
---@return number[] ids
function queries.overlap_point(x, y, options)
  prepare("moon.physics.overlap_point", x, y, options)
  return found(host.overlap(H, context.scene.index, x, y, 0, 0, filter))
end

---@param x number
---@param y number
---@param radius number
---@param options? table
---@return number[] ids
function queries.overlap_circle(x, y, radius, options)
  prepare("moon.physics.overlap_circle", x, y, options)
  check.number(radius, "moon.physics.overlap_circle: the radius", 0, FAR)
  return found(host.overlap(H, context.scene.index, x, y, radius, 0, filter))
end

---@param x number
---@param y number
---@param width number
---@param height number
---@param options? table
---@return number[] ids
function queries.overlap_rect(x, y, width, height, options)
  prepare("moon.physics.overlap_rect", x, y, options)
  check.number(width, "moon.physics.overlap_rect: the width", 0, FAR)
  check.number(height, "moon.physics.overlap_rect: the height", 0, FAR)
  local half_x, half_y = math.max(width / 2, 1e-4), math.max(height / 2, 1e-4)
  return found(host.overlap(H, context.scene.index, x + width / 2, y + height / 2, half_x, half_y, filter))
end

---@param id number
---@return number[] ids
function queries.touching(id)
  return found(host.touching(H, entity.slot(id, "moon.physics.touching")))
end

return queries

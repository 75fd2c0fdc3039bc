-- Between a map's own pixels and the world.

local ffi = require("ffi")
local host = require("moon.core.host")

local space = {}

local H = host.address
---@type any
local at = ffi.new("double[4]")

---@param slot integer
---@return number x
---@return number y
---@return number rotation
---@return number scale
function space.pose(slot)
  host.world_transform(H, slot, at)
  return at[0], at[1], at[2], at[3]
end

---@param slot integer
---@param x number
---@param y number
---@return number x
---@return number y
function space.to_world(slot, x, y)
  local left, top, rotation, scale = space.pose(slot)
  local sin, cos = math.sin(rotation), math.cos(rotation)
  return left + (x * cos - y * sin) * scale, top + (x * sin + y * cos) * scale
end

---@param slot integer
---@param x number
---@param y number
---@return number x
---@return number y
function space.to_map(slot, x, y)
  local left, top, rotation, scale = space.pose(slot)
  local sin, cos, across, down = math.sin(rotation), math.cos(rotation), (x - left) / scale, (y - top) / scale
  return across * cos + down * sin, down * cos - across * sin
end

return space

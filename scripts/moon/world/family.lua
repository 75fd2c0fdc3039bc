-- Parents and children, and where an entity is in the world.

local check = require("moon.core.check")
local entity = require("moon.world.entity")
local ffi = require("ffi")
local host = require("moon.core.host")
local native = require("moon.native")

local family = {}

local H = host.address
---@type any
local transform = ffi.new("double[4]")

---@param id number
---@param parent? number
function family.set_parent(id, parent)
  check.unlocked("moon.set_parent")
  local slot = entity.slot(id, "moon.set_parent")
  local problem = native.set_parent(slot, parent ~= nil and entity.slot(parent, "moon.set_parent") or nil)
  if problem then
    check.fail("moon.set_parent: %s", problem)
  end
  host.snap(H, slot)
end

---@param id number
---@return number? parent
function family.parent(id)
  local parent = host.parent(H, entity.slot(id, "moon.parent"))
  return parent ~= 0 and parent or nil
end

---@param id number
---@return number[] children
function family.children(id)
  return native.children(entity.slot(id, "moon.children"))
end

---@param id number
---@return number x
---@return number y
---@return number rotation
---@return number scale
function family.world_transform(id)
  host.world_transform(H, entity.slot(id, "moon.world_transform"), transform)
  return transform[0], transform[1], transform[2], transform[3]
end

---@param id number
function family.snap(id)
  host.snap(H, entity.slot(id, "moon.snap"))
end

return family

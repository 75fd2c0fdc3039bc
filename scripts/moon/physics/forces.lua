-- Forces and impulses.

local check = require("moon.core.check")
local components = require("moon.physics.components")
local entity = require("moon.world.entity")
local host = require("moon.core.host")
local native = require("moon.native")

local forces = {}

local H, FAR, MOST, CENTRE = host.address, native.MAX_DISTANCE, 1e12, 0 / 0

---@param id any
---@param what string
---@return integer slot
local function body_slot(id, what)
  local slot = entity.slot(id, what)
  if host.locate(H, id, components.body.index) == 0 then
    check.fail("%s: entity %.0f has no Body", what, id)
  end
  components.flush()
  return slot
end

---@param what string
---@param instant boolean
---@return fun(id: number, x: number, y: number, at_x?: number, at_y?: number)
local function linear(what, instant)
  local x_is, y_is, point_is = what .. ": x", what .. ": y", what .. ": each of at_x and at_y"
  return function(id, x, y, at_x, at_y)
    check.unlocked(what)
    check.number(x, x_is, -MOST, MOST)
    check.number(y, y_is, -MOST, MOST)
    if at_x ~= nil or at_y ~= nil then
      check.number(at_x, point_is, -FAR, FAR)
      check.number(at_y, point_is, -FAR, FAR)
    end
    host.push_body(H, body_slot(id, what), x, y, 0, at_x or CENTRE, at_y or CENTRE, instant)
  end
end

---@param what string
---@param instant boolean
---@return fun(id: number, amount: number)
local function angular(what, instant)
  local amount_is = what .. ": the amount"
  return function(id, amount)
    check.unlocked(what)
    check.number(amount, amount_is, -MOST, MOST)
    host.push_body(H, body_slot(id, what), 0, 0, amount, CENTRE, CENTRE, instant)
  end
end

forces.apply_force = linear("moon.physics.apply_force", false)
forces.apply_impulse = linear("moon.physics.apply_impulse", true)
forces.apply_torque = angular("moon.physics.apply_torque", false)
forces.apply_angular_impulse = angular("moon.physics.apply_angular_impulse", true)

---@param id number
---@return number
function forces.mass(id)
  return host.body_mass(H, body_slot(id, "moon.physics.mass"))
end

return forces

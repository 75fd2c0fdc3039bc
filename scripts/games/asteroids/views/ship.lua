local Neon = require("views.neon")
local Wrapped = require("views.wrapped")
local data = require("data")

local view = moon.view

local HULL = { 17, 0, -12, -11, -7, 0, -12, 11 }
local FLAME = { 0, -5, -20, 0, 0, 5 }

---@class asteroids.ShipBindings
---@field get_x fun(): number
---@field get_y fun(): number
---@field get_angle fun(): number
---@field get_thrusting fun(): boolean
---@field get_shield fun(): number Seconds left.
---@field get_presence fun(): number 0 when it is gone, rising to 1 as it warps in.

---@param bindings asteroids.ShipBindings
---@return moon.View
return function(bindings)
  return Wrapped(bindings, function()
    local flame = view.Shape { name = "flame", x = -8, points = FLAME, color = "#ffa23d" }
    local shield = view.Shape { name = "shield", radius = 26, stroke = 1.5, color = data.ship.color }
    return view.Container {
      rotation = bindings.get_angle,
      alpha = bindings.get_presence,
      refresh = function(self)
        self.scale = data.ship.radius / 11 * (1 + 5 * (1 - self.alpha) ^ 2)
        flame.visible, flame.scale = bindings.get_thrusting(), 1 + 0.25 * math.sin(moon.time() * 50)
        shield.alpha = math.min(1, bindings.get_shield()) * (0.6 + 0.3 * math.sin(moon.time() * 14))
      end,
      flame,
      Neon(HULL, data.ship.color),
      shield,
    }
  end)
end

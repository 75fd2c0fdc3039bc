local Neon = require("views.neon")
local Wrapped = require("views.wrapped")
local data = require("data")
local scatter = require("views.scatter")

local view = moon.view

local CORNERS = 11

---@class asteroids.RockBindings
---@field get_x fun(): number
---@field get_y fun(): number
---@field get_angle fun(): number
---@field get_size fun(): asteroids.Size
---@field get_seed fun(): number

---@param bindings asteroids.RockBindings
---@return moon.View
return function(bindings)
  local kind, points = data.rocks[bindings.get_size()], {}
  for corner = 1, CORNERS do
    local angle = corner / CORNERS * 2 * math.pi
    local reach = kind.radius * (0.75 + 0.4 * scatter(bindings.get_seed() + corner / CORNERS))
    table.insert(points, math.cos(angle) * reach)
    table.insert(points, math.sin(angle) * reach)
  end
  return Wrapped(bindings, function()
    return view.Container {
      rotation = bindings.get_angle,
      Neon(points, kind.color),
      view.Shape { x = kind.radius * 0.3, radius = kind.radius * 0.2, stroke = 1.5, color = kind.color, alpha = 0.35 },
    }
  end)
end

local tuning = require("data.tuning")

local view = moon.view

local TRAIL = 10 -- ticks

---@param bindings { get_x: (fun(): number), get_y: (fun(): number) }
---@return moon.View
return function(bindings)
  local radius = tuning.ball.radius
  local trail = view.Container { name = "trail", blend = "add" }
  for age = 1, TRAIL do
    local left = 1 - age / (TRAIL + 1)
    local x, y = bindings.get_x(), bindings.get_y()
    trail:add(view.Shape { x = x, y = y, radius = radius * left, color = tuning.paddle.color, alpha = left * 0.5 })
  end
  return view.Container {
    -- Each dot of the trail takes the place of the one before it.
    update = function()
      local x, y = bindings.get_x(), bindings.get_y()
      for _, dot in ipairs(trail.children) do
        dot.x, dot.y, x, y = x, y, dot.x, dot.y
      end
    end,
    trail,
    view.Container {
      x = bindings.get_x,
      y = bindings.get_y,
      view.Shape { radius = radius * 1.8, alpha = 0.12 },
      view.Shape { radius = radius },
    },
  }
end

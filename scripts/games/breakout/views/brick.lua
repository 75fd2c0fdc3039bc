local tuning = require("data.tuning")

local view = moon.view

local CRACKS = { { -12, -10, -7, -3, -14, 2, -9, 10 }, { 14, -10, 8, -2, 16, 3, 11, 10 } }

---@class breakout.BrickBindings
---@field get_position fun(): number, number
---@field get_kind fun(): breakout.BrickKind
---@field get_damage fun(): integer

---@param bindings breakout.BrickBindings
---@return moon.View
return function(bindings)
  local kind = bindings.get_kind()
  local width, height = tuning.grid.width - 4, tuning.grid.height - 4
  local poll = view.watch { damage = bindings.get_damage }
  local brick = view.Container {
    refresh = function(self)
      self.x, self.y = bindings.get_position()
    end,
    update = function(self)
      local damage = poll().damage
      if damage.changed and not damage.first then
        self.scale = 1.3
        moon.tween(self, { scale = 1 }, 0.5, { ease = "out_elastic" })
      end
    end,
    view.Shape { y = 3, width = width, height = height, radius = 5, color = "#00000070" },
    view.Shape { width = width, height = height, radius = 5, color = kind.color },
    view.Shape { y = 4 - height / 2, width = width - 10, height = 3, radius = 1.5, alpha = 0.4 },
  }
  if not kind.hits then
    brick:add(view.Shape { name = "rivet", x = 8 - width / 2, y = 2, radius = 2.5, color = "#2a2d45" })
    brick:add(view.Shape { name = "rivet", x = width / 2 - 8, y = 2, radius = 2.5, color = "#2a2d45" })
  elseif kind.hits > 1 then
    brick:add(view.Shape { width = width, height = height, radius = 5, stroke = 2, alpha = 0.8 })
    for index, points in ipairs(CRACKS) do
      brick:add(view.Shape {
        name = "crack",
        kind = "polyline",
        points = points,
        stroke = 2,
        color = "#2c1a5c",
        visible = function()
          return bindings.get_damage() >= index
        end,
      })
    end
  end
  return brick
end

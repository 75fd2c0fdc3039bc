local tuning = require("data.tuning")

local view = moon.view

---@param bindings { get_x: (fun(): number), get_width: (fun(): number), get_rally: (fun(): integer) }
---@return moon.View
return function(bindings)
  local height, color = tuning.paddle.height, tuning.paddle.color
  local glow = view.Shape { height = height + 12, radius = height, color = color, alpha = 0.15 }
  local shine = view.Shape { y = -height / 5, height = 3, radius = 1.5, alpha = 0.8 }
  local poll = view.watch { rally = bindings.get_rally }
  return view.Container {
    x = bindings.get_x,
    y = tuning.paddle.y,
    refresh = function()
      glow.width, shine.width = bindings.get_width() + 12, bindings.get_width() - 20
    end,
    -- It gives a little under each return.
    update = function(self)
      local rally = poll().rally
      if rally.previous and rally.value > rally.previous then
        self.y = tuning.paddle.y + 9
        moon.tween(self, { y = tuning.paddle.y }, 0.5, { ease = "out_elastic" })
      end
    end,
    glow,
    view.Shape { width = bindings.get_width, height = height, radius = height / 2, color = color },
    shine,
  }
end

local data = require("data")

local view = moon.view

---Shows something on both sides of the nearest edges, so that it slides across them and never jumps.
---@param bindings { get_x: (fun(): number), get_y: (fun(): number) }
---@param build fun(): moon.View Makes one copy.
---@return moon.View
return function(bindings, build)
  local here, across, down, corner = build(), build(), build(), build()
  return view.Container {
    x = bindings.get_x,
    y = bindings.get_y,
    refresh = function(self)
      local dx = self.x < data.width / 2 and data.width or -data.width
      local dy = self.y < data.height / 2 and data.height or -data.height
      across.x, down.y, corner.x, corner.y = dx, dy, dx, dy
    end,
    here,
    across,
    down,
    corner,
  }
end

local tuning = require("data.tuning")

local view = moon.view

local GRID = 32

---The floor and the three sides.
---@return moon.View
return function()
  local left, right, top, bottom = tuning.court.left, tuning.court.right, tuning.court.top, tuning.height + 20
  local court = view.Container()
  ---@param points number[]
  ---@param stroke number
  ---@param alpha number
  local function line(points, stroke, alpha)
    court:add(view.Shape { kind = "polyline", points = points, stroke = stroke, color = "#9a7bff", alpha = alpha })
  end
  for x = left + GRID, right - 1, GRID do
    line({ x, top, x, bottom }, 1, 0.05)
  end
  for y = top + GRID, bottom, GRID do
    line({ left, y, right, y }, 1, 0.14 * y / bottom)
  end
  local sides = { left - 2, bottom, left - 2, top - 2, right + 2, top - 2, right + 2, bottom }
  line(sides, 12, 0.12)
  line(sides, 3, 1)
  return court
end

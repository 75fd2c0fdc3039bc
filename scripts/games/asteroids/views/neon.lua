local view = moon.view

---An outline with a glow around it.
---@param points number[]
---@param color string "#rrggbb"
---@return moon.View
return function(points, color)
  return view.Container {
    view.Shape { points = points, color = color, stroke = 11, alpha = 0.07 },
    view.Shape { points = points, color = color, stroke = 6, alpha = 0.16 },
    view.Shape { points = points, color = "#0d1026" },
    view.Shape { points = points, color = color, stroke = 2, fill = color .. "1c" },
  }
end

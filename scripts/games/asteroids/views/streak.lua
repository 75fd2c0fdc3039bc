local view = moon.view

---@class asteroids.StreakBindings
---@field get_x fun(): number
---@field get_y fun(): number
---@field get_angle fun(): number
---@field get_life? fun(): number It shrinks as this falls from 1 to 0.

---A glowing dash: a bullet, or a splinter.
---@param bindings asteroids.StreakBindings
---@param color moon.Color
---@return moon.View
return function(bindings, color)
  return view.Container {
    x = bindings.get_x,
    y = bindings.get_y,
    rotation = bindings.get_angle,
    scale = bindings.get_life,
    blend = "add",
    view.Shape { width = 20, height = 9, radius = 4.5, color = color, alpha = 0.18 },
    view.Shape { width = 13, height = 3, radius = 1.5, color = color },
  }
end

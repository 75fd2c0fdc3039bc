---@class breakout.ChipBindings
---@field get_x fun(): number
---@field get_y fun(): number
---@field get_life fun(): number
---@field get_color fun(): moon.Color

---@param bindings breakout.ChipBindings
---@return moon.View
return function(bindings)
  return moon.view.Shape {
    x = bindings.get_x,
    y = bindings.get_y,
    scale = bindings.get_life,
    rotation = function()
      return bindings.get_x() / 8
    end,
    width = 12,
    height = 9,
    radius = 2,
    color = bindings.get_color,
  }
end

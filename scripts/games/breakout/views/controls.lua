local input = moon.input

---The keys and the mouse. The mouse steers only while it moves, so that it does not fight the keys.
---@param bindings { on_controls: fun(controls: breakout.Controls) }
---@return moon.View
return function(bindings)
  local last_x = input.mouse()
  return moon.view.Container {
    update = function()
      local x = input.mouse()
      local left, right = input.down("left") or input.down("a"), input.down("right") or input.down("d")
      bindings.on_controls {
        move = (right and 1 or 0) - (left and 1 or 0),
        goal = x ~= last_x and x or nil,
        serve = input.pressed("space") or input.pressed("enter") or input.pressed("mouse_left"),
      }
      last_x = x
    end,
  }
end

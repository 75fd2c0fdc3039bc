local down, pressed = moon.input.down, moon.input.pressed

---@param bindings { on_controls: fun(controls: asteroids.Controls), on_start: fun() }
---@return moon.View
return function(bindings)
  return moon.view.Container {
    update = function()
      bindings.on_controls {
        turn = ((down("right") or down("d")) and 1 or 0) - ((down("left") or down("a")) and 1 or 0),
        thrust = down("up") or down("w"),
        fire = down("space"),
      }
      if pressed("space") or pressed("enter") then
        bindings.on_start()
      end
    end,
  }
end

local data = require("data")
local scatter = require("views.scatter")

local view = moon.view

local STARS = 110

---@return moon.View
return function()
  local sky = view.Container()
  for star = 1, STARS do
    sky:add(view.Shape {
      x = scatter(star) * data.width,
      y = scatter(-star / 3) * data.height,
      radius = 0.6 + (star / STARS) ^ 4,
      color = "#c4d0ff",
      alpha = function()
        return 0.45 + 0.25 * math.sin(moon.time() * 1.5 + star)
      end,
    })
  end
  return sky
end

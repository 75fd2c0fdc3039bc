-- `moon.ScreenFollow`: keeps an entity's Transform at the point of the screen where another entity is seen.

local camera = require("moon.draw.api").camera
local component = require("moon.world.component")
local entity = require("moon.world.entity")
local family = require("moon.world.family")
local query = require("moon.world.query")

local follow = {}

component.define("ScreenFollow", {
  { name = "target", default = 0 },
  { name = "offset_x", default = 0 },
  { name = "offset_y", default = 0 },
  { name = "outlive", default = false },
})
local ScreenFollow, Transform = component.builtin.ScreenFollow, component.builtin.Transform

function follow.update()
  if query.count(ScreenFollow) == 0 then
    return
  end
  for id, link, at in query.iterate(ScreenFollow, Transform) do
    if entity.alive(link.target) then
      if entity.has(link.target, Transform) then
        local x, y = family.world_transform(link.target)
        x, y = camera.to_screen(x, y)
        at.x, at.y = x + link.offset_x, y + link.offset_y
      end
    elseif link.target ~= 0 and not link.outlive then
      entity.destroy(id)
    end
  end
end

return follow

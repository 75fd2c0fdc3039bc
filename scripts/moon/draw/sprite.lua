-- `moon.Sprite`.

local color = require("moon.draw.color")
local component = require("moon.world.component")
local images = require("moon.draw.image")

---@param value any
---@param what string
---@return integer
local function image_id(value, what)
  return value and images.record_of(value, what).id or 0
end

component.define("Sprite", {
  { name = "width", default = 0 },
  { name = "height", default = 0 },
  { name = "layer", default = 0 },
  { name = "alpha", default = 1 },
  { name = "color", default = "#ffffff", convert = color.pack },
  { name = "image", convert = image_id },
  { name = "visible", default = true },
}, 1)

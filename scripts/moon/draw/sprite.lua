-- `moon.Sprite`.

local color = require("moon.draw.color")
local component = require("moon.world.component")
local layer = require("moon.draw.layer")
local sheet = require("moon.draw.sheet")
local words = require("moon.draw.words")

return component.define("Sprite", {
  { name = "width", default = 0 },
  { name = "height", default = 0 },
  { name = "alpha", default = 1 },
  { name = "anchor_x", default = 0.5 },
  { name = "anchor_y", default = 0.5 },
  { name = "frame", default = 1 },
  { name = "color", default = "#ffffff", convert = color.pack },
  { name = "image", convert = sheet.id_of },
  { name = "layer", default = 0, convert = layer.word },
  { name = "blend", default = "alpha", convert = words.blend },
  { name = "filter", convert = words.filter },
  { name = "visible", default = true },
  { name = "flip_x", default = false },
  { name = "flip_y", default = false },
}, 1)

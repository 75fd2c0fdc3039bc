-- `moon.draw`: things drawn for one frame, from a system in the draw phase.

local check = require("moon.core.check")
local color = require("moon.draw.color")
local frame = require("moon.draw.frame")
local host = require("moon.core.host")
local images = require("moon.draw.image")

local draw = {}

local H, draw_rect, draw_image = host.address, host.draw_rect, host.draw_image
local pack, check_call, overflow = color.pack, frame.check_call, frame.overflow

local COLOR = "string, number or table"
local IMAGE_OPTIONS = { width = "number", height = "number", rotation = "number", color = COLOR }

---@param x number
---@param y number
---@param width number
---@param height number
---@param fill? any
function draw.rect(x, y, width, height, fill)
  check_call("moon.draw.rect", x, y)
  check.type(width, "number", "moon.draw.rect: the width")
  check.type(height, "number", "moon.draw.rect: the height")
  if
    draw_rect(H, x, y, width, height, fill == nil and color.WHITE or pack(fill, "moon.draw.rect: the colour")) == 0
  then
    overflow()
  end
end

---@param image any
---@param x number
---@param y number
---@param options? table
function draw.image(image, x, y, options)
  check_call("moon.draw.image", x, y)
  local record = images.record_of(image, "moon.draw.image: the image")
  options = check.options(options, IMAGE_OPTIONS, "moon.draw.image")
  local width = options.width or record.width * (options.height or record.height) / record.height
  local height = options.height or record.height * width / record.width
  local tint = options.color and pack(options.color, "moon.draw.image: color") or color.WHITE
  if draw_image(H, record.id, x, y, width, height, options.rotation or 0, tint) == 0 then
    overflow()
  end
end

---@param layer? number
function draw.layer(layer)
  check_call("moon.draw.layer", 0, 0)
  check.number(layer or 0, "moon.draw.layer: the layer")
  host.set_layer(H, layer or math.huge)
end

return draw

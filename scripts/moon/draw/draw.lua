-- `moon.draw`: things drawn for one frame, from a system in the draw phase.

local check = require("moon.core.check")
local checker = require("moon.draw.options")
local color = require("moon.draw.color")
local ffi = require("ffi")
local frame = require("moon.draw.frame")
local host = require("moon.core.host")
local layer = require("moon.draw.layer")
local native = require("moon.native")
local points = require("moon.draw.points")
local sheet = require("moon.draw.sheet")
local words = require("moon.draw.words")

local draw = {}

local H, draw_rect, draw_rounded, draw_line, draw_image, frame_side =
  host.address, host.draw_rect, host.draw_rounded, host.draw_line, host.draw_image, host.frame_side
local pack, check_call, overflow = color.pack, frame.check_call, frame.overflow

local COLOR = "string, number or table"
local rect_options = checker({ radius = "number", stroke = "number", fill = COLOR }, "moon.draw.rect")
local circle_options = checker({ stroke = "number", fill = COLOR }, "moon.draw.circle")
local polygon_options = checker({ stroke = "number", fill = COLOR }, "moon.draw.polygon")
local polyline_options = checker({ stroke = "number" }, "moon.draw.polyline")
local line_options = checker({ stroke = "number", round = "boolean" }, "moon.draw.line")
local image_options = checker({
  width = "number",
  height = "number",
  rotation = "number",
  color = COLOR,
  alpha = "number",
  anchor_x = "number",
  anchor_y = "number",
  flip_x = "boolean",
  flip_y = "boolean",
  filter = "string",
  frame = "number",
  region = "table",
}, "moon.draw.image")

---`Stamp` in the host.
---@type any
local stamp = ffi.new("struct { double x, y, rotation, left, top, width, height, frame; uint16_t region[4]; }")

---@param room integer
local function check_room(room)
  if room == 0 then
    overflow()
  end
end

---@param value any
---@param default integer
---@param what string
---@return integer
local function color_or(value, default, what)
  return value == nil and default or pack(value, what)
end

---@param value? number
---@param default number
---@param what string
---@return number
local function length_or(value, default, what)
  if value and not (value >= 0 and value < math.huge) then
    check.number(value, what, 0)
  end
  return value or default
end

---@param x number
---@param y number
---@param width number
---@param height number
---@param ink? any
---@param options? table
function draw.rect(x, y, width, height, ink, options)
  check_call("moon.draw.rect", x, y)
  check.type(width, "number", "moon.draw.rect: the width")
  check.type(height, "number", "moon.draw.rect: the height")
  ink = color_or(ink, color.WHITE, "moon.draw.rect: the colour")
  if options == nil then
    check_room(draw_rect(H, x, y, width, height, ink))
    return
  end
  options = rect_options(options)
  local radius = length_or(options.radius, 0, "moon.draw.rect: radius")
  local stroke = length_or(options.stroke, 0, "moon.draw.rect: stroke")
  local fill = color_or(options.fill, 0, "moon.draw.rect: fill")
  check_room(draw_rounded(H, x, y, width, height, radius, ink, stroke, fill))
end

---@param x number
---@param y number
---@param radius number
---@param ink? any
---@param options? table
function draw.circle(x, y, radius, ink, options)
  check_call("moon.draw.circle", x, y)
  check.type(radius, "number", "moon.draw.circle: the radius")
  ink, options = color_or(ink, color.WHITE, "moon.draw.circle: the colour"), circle_options(options)
  local stroke = length_or(options.stroke, 0, "moon.draw.circle: stroke")
  local fill = color_or(options.fill, 0, "moon.draw.circle: fill")
  if radius > 0 then
    check_room(draw_rounded(H, x - radius, y - radius, 2 * radius, 2 * radius, radius, ink, stroke, fill))
  end
end

---@param x1 number
---@param y1 number
---@param x2 number
---@param y2 number
---@param ink? any
---@param options? table
function draw.line(x1, y1, x2, y2, ink, options)
  check_call("moon.draw.line", x1, y1)
  check.type(x2, "number", "moon.draw.line: the second x")
  check.type(y2, "number", "moon.draw.line: the second y")
  ink, options = color_or(ink, color.WHITE, "moon.draw.line: the colour"), line_options(options)
  local stroke = length_or(options.stroke, 1, "moon.draw.line: stroke")
  check_room(draw_line(H, x1, y1, x2, y2, ink, stroke, options.round and 1 or 0))
end

---@param list number[]
---@param ink? any
---@param options? table
function draw.polygon(list, ink, options)
  check_call("moon.draw.polygon", 0, 0)
  ink, options = color_or(ink, color.WHITE, "moon.draw.polygon: the colour"), polygon_options(options)
  local stroke = length_or(options.stroke, 0, "moon.draw.polygon: stroke")
  local fill = color_or(options.fill, 0, "moon.draw.polygon: fill")
  check_room(host.draw_path(H, points.buffer, points.read(list, "moon.draw.polygon: the points"), 1, ink, stroke, fill))
end

---@param list number[]
---@param ink? any
---@param options? table
function draw.polyline(list, ink, options)
  check_call("moon.draw.polyline", 0, 0)
  ink = color_or(ink, color.WHITE, "moon.draw.polyline: the colour")
  local stroke = length_or(polyline_options(options).stroke, 1, "moon.draw.polyline: stroke")
  local count = points.read(list, "moon.draw.polyline: the points")
  if stroke > 0 then
    check_room(host.draw_path(H, points.buffer, count, 0, ink, stroke, 0))
  end
end

---@param region any Nil gives zeros.
---@param record any
---@return integer x
---@return integer y
---@return integer width
---@return integer height
local function read_region(region, record)
  if not region then
    return 0, 0, 0, 0
  end
  local x, y, across, down = region[1] or region.x, region[2] or region.y, record.width, record.height
  local width, height = region[3] or region.width, region[4] or region.height
  if not across then
    check.fail("moon.draw.image: a region is part of an image; for a sheet, give a frame")
  elseif not record.usable then
    return 0, 0, across, down
  end
  check.integer(x, "moon.draw.image: the region's x", 0, (across - 1) --[[@as integer]])
  check.integer(y, "moon.draw.image: the region's y", 0, (down - 1) --[[@as integer]])
  check.integer(width, "moon.draw.image: the region's width", 1, (across - x) --[[@as integer]])
  check.integer(height, "moon.draw.image: the region's height", 1, (down - y) --[[@as integer]])
  return x, y, width, height
end

---@param image any
---@param x number
---@param y number
---@param options? table
function draw.image(image, x, y, options)
  check_call("moon.draw.image", x, y)
  local record = sheet.art_of(image, "moon.draw.image: the image")
  options = image_options(options)
  local number, left, top, across, down = options.frame or 1, read_region(options.region, record)
  local own_width = across > 0 and across or record.width or frame_side(H, record.id, number, 0)
  local own_height = down > 0 and down or record.height or frame_side(H, record.id, number, 1)
  local width = options.width or own_width * (options.height or own_height) / own_height
  local height = options.height or own_height * width / own_width
  local anchor_x, anchor_y = options.anchor_x or 0.0, options.anchor_y or 0.0
  if not (options.anchor_x or options.anchor_y) then
    x, y, anchor_x, anchor_y = x + width / 2, y + height / 2, 0.5, 0.5
  end
  local wide, high = options.flip_x and -width or width, options.flip_y and -height or height
  local tint = color_or(options.color, color.WHITE, "moon.draw.image: color")
  local filter, rotation = words.filter(options.filter, "moon.draw.image: filter"), options.rotation or 0
  if options.alpha then
    tint = color.fade(tint, options.alpha)
  end
  stamp.x, stamp.y, stamp.rotation, stamp.frame = x, y, rotation, number
  stamp.left, stamp.top, stamp.width, stamp.height = -anchor_x * wide, -anchor_y * high, wide, high
  stamp.region[0], stamp.region[1], stamp.region[2], stamp.region[3] = left, top, across, down
  check_room(draw_image(H, record.id, stamp, filter, tint))
end

---@param which? number|string
function draw.layer(which)
  check_call("moon.draw.layer", 0, 0)
  host.pen_layer(H, which == nil and layer.TOP or layer.word(which, "moon.draw.layer: the layer"))
end

---@param x? number
---@param y? number
---@param rotation? number
---@param scale? number
---@param alpha? number
function draw.push(x, y, rotation, scale, alpha)
  x, y, rotation, scale, alpha = x or 0, y or 0, rotation or 0, scale or 1, alpha or 1
  check_call("moon.draw.push", x, y)
  check.type(rotation, "number", "moon.draw.push: the rotation")
  check.type(scale, "number", "moon.draw.push: the scale")
  check.type(alpha, "number", "moon.draw.push: the alpha")
  if host.pen_push(H, x, y, rotation, scale, alpha) == 0 then
    check.fail("moon.draw.push: at most %d can be open at once (is a moon.draw.pop missing?)", native.MAX_PUSHES)
  end
end

function draw.pop()
  check_call("moon.draw.pop", 0, 0)
  if host.pen_pop(H) == 0 then
    check.fail("moon.draw.pop has no moon.draw.push to undo")
  end
end

---@param mode? string
function draw.blend(mode)
  check_call("moon.draw.blend", 0, 0)
  host.pen_blend(H, words.blend(mode, "moon.draw.blend: the mode"))
end

---@param x number
---@param y number
---@param width number
---@param height number
function draw.clip(x, y, width, height)
  check_call("moon.draw.clip", x, y)
  check.type(width, "number", "moon.draw.clip: the width")
  check.type(height, "number", "moon.draw.clip: the height")
  host.pen_clip(H, x, y, width, height)
end

return draw

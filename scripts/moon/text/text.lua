-- `moon.draw.text` and `moon.draw.measure`.

local check = require("moon.core.check")
local checker = require("moon.draw.options")
local color = require("moon.draw.color")
local fonts = require("moon.text.fonts")
local frame = require("moon.draw.frame")
local host = require("moon.core.host")
local request = require("moon.text.request")

local draw = {}

local H, draw_text, measure_text = host.address, host.draw_text, host.measure_text
local pack, check_call, overflow = color.pack, frame.check_call, frame.overflow
local fields, RANGES = request.fields, request.RANGES

local OUTLINE_COLOR, SHADOW_COLOR = pack(request.OUTLINE_COLOR, ""), pack(request.SHADOW_COLOR, "")
local COLOR = "string, number or table"
local OPTIONS = {
  family = "string or table",
  weight = "string or number",
  style = "string",
  color = COLOR,
  alpha = "number",
  align = "string",
  bitmap = "boolean",
  outline_color = COLOR,
  shadow = "number or table",
  shadow_color = COLOR,
}
for name in pairs(RANGES) do
  OPTIONS[name] = "number"
end

---What errors call the text and each option. They are made once, so that no call joins strings.
---@param what string
---@return table<string, string>
local function titles_for(what)
  local titles = { text = what .. ": the text" }
  for name in pairs(OPTIONS) do
    titles[name] = what .. ": " .. name
  end
  return titles
end

local DRAW, draw_options = titles_for("moon.draw.text"), checker(OPTIONS, "moon.draw.text")
local MEASURE, measure_options = titles_for("moon.draw.measure"), checker(OPTIONS, "moon.draw.measure")

---@param value? number
---@param range number[]
---@param what string
---@return number number 0 if it is not given.
local function number(value, range, what)
  if value == nil then
    return 0
  elseif not (value >= range[1] and value <= range[2]) then
    check.number(value, what, range[1], range[2])
  end
  return value
end

---Checks a style's values, and makes it the request.
---@param given table
---@param titles table<string, string>
local function fill(given, titles)
  local family, shadow = fonts.resolve(given.family or "sans", titles.family), given.shadow
  local anchor_x = given.anchor_x and number(given.anchor_x, RANGES.anchor_x, titles.anchor_x)
  request.check_shadow(shadow, titles.shadow)
  fields.anchor_y = number(given.anchor_y, RANGES.anchor_y, titles.anchor_y)
  fields.size = number(given.size, RANGES.size, titles.size)
  fields.letter_spacing = number(given.letter_spacing, RANGES.letter_spacing, titles.letter_spacing)
  fields.line_height = number(given.line_height, RANGES.line_height, titles.line_height)
  fields.wrap = number(given.wrap, RANGES.wrap, titles.wrap)
  fields.max_width = number(given.max_width, RANGES.max_width, titles.max_width)
  fields.max_lines = number(given.max_lines, RANGES.max_lines, titles.max_lines)
  fields.resolution = number(given.resolution, RANGES.resolution, titles.resolution)
  fields.outline = number(given.outline, RANGES.outline, titles.outline)
  fields.shadow_blur = number(given.shadow_blur, RANGES.shadow_blur, titles.shadow_blur)
  fields.weight = request.weight(given.weight or "normal", titles.weight)
  fields.italic = request.style(given.style or "normal", titles.style) == 1
  fields.align = request.align(given.align or "left", titles.align)
  fields.color = given.color and pack(given.color, titles.color) or color.WHITE
  fields.outline_color = given.outline_color and pack(given.outline_color, titles.outline_color) or OUTLINE_COLOR
  fields.shadow_color = given.shadow_color and pack(given.shadow_color, titles.shadow_color) or SHADOW_COLOR
  fields.alpha, fields.bitmap = given.alpha or 1, given.bitmap or false
  request.finish(family, anchor_x, shadow)
end

---@param text string|number
---@param x number
---@param y number
---@param options? table
function draw.text(text, x, y, options)
  check_call("moon.draw.text", x, y)
  local bytes = request.text(text, DRAW.text)
  fill(draw_options(options), DRAW)
  if draw_text(H, bytes, #bytes, x, y, fields) == 0 then
    overflow()
  end
end

---@param text string|number
---@param options? table
---@return number width
---@return number height
---@return integer lines
function draw.measure(text, options)
  local bytes = request.text(text, MEASURE.text)
  fill(measure_options(options), MEASURE)
  measure_text(H, bytes, #bytes, fields)
  return fields.width, fields.height, fields.lines
end

return draw

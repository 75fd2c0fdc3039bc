-- A text's style as the host reads it (engine/script/api/text.rs), and the checks that all ways to give one share.

local check = require("moon.core.check")
local ffi = require("ffi")
local native = require("moon.native")
local words = require("moon.draw.words")

local request = {}

---@type any
local fields = ffi.new([[struct {
  double size, letter_spacing, line_height, wrap, max_width, max_lines, resolution, alpha;
  double outline, shadow_x, shadow_y, shadow_blur, anchor_x, anchor_y, width, height, lines;
  int32_t font, weight, align, color, outline_color, shadow_color;
  bool mono, italic, bitmap;
}]])
assert(ffi.sizeof(fields) == native.TEXT_REQUEST_BYTES, "the host must agree on a request's size")

request.fields = fields
request.OUTLINE_COLOR, request.SHADOW_COLOR = "#000000", "#000000a0"

local MAX_BYTES, MAX_SIZE, MAX_EFFECT, FAR = native.MAX_TEXT_BYTES, native.MAX_TEXT_SIZE, native.MAX_TEXT_EFFECT, 1e6

---The least and most of each number.
---@type table<string, number[]>
request.RANGES = {
  size = { 1, MAX_SIZE },
  letter_spacing = { -MAX_SIZE, MAX_SIZE },
  line_height = { 0.1, 100 },
  wrap = { 1, FAR },
  max_width = { 1, FAR },
  max_lines = { 1, FAR },
  resolution = { native.MIN_TEXT_RESOLUTION, native.MAX_TEXT_RESOLUTION },
  outline = { 0, MAX_EFFECT },
  shadow_blur = { 0, MAX_EFFECT },
  anchor_x = { -FAR, FAR },
  anchor_y = { -FAR, FAR },
}

---@type table<any, integer>
local WEIGHTS = { thin = 100, light = 300, normal = 400, medium = 500, semibold = 600, bold = 700, black = 900 }
local STYLES, ALIGNMENTS = { normal = 0, italic = 1 }, { left = 0, center = 1, right = 2 }

---@param value any
---@param what string
---@return string
function request.text(value, what)
  if type(value) == "number" then
    return (tostring(value))
  elseif type(value) ~= "string" then
    check.wrong(what, "a string or a number", value)
  elseif #value > MAX_BYTES then
    check.fail("%s is %d bytes long, and the limit is %d", what, #value, MAX_BYTES)
  end
  return value
end

request.style, request.align = words.converter(STYLES), words.converter(ALIGNMENTS)

---@param value any
---@param what string
---@return integer
function request.weight(value, what)
  if type(value) == "number" then
    check.number(value, what, 1, 1000)
    return (math.floor(value + 0.5))
  elseif not WEIGHTS[value] then
    check.choice(value, WEIGHTS, what)
  end
  return WEIGHTS[value]
end

---A table's two numbers. Nil where it has none: a component's table can change after it was checked.
---@param point table
---@return number? x
---@return number? y
local function pair(point)
  local x, y = rawget(point, 1) or rawget(point, "x"), rawget(point, 2) or rawget(point, "y")
  return type(x) == "number" and x or nil, type(y) == "number" and y or nil
end

---@param value any
---@param what string
function request.check_shadow(value, what)
  if type(value) == "number" then
    check.number(value, what, -FAR, FAR)
  elseif value ~= nil then
    local x, y = pair(type(value) == "table" and value or {})
    if not (x and y and math.abs(x) <= FAR and math.abs(y) <= FAR) then
      check.wrong(what, "an offset: a number, or { x, y }", value)
    end
  end
end

---Fills in the fields that follow from others, once `size`, `align`, `bitmap` and `resolution` are in. It cannot fail.
---@param family moonlet.Family
---@param anchor_x? number
---@param shadow any
function request.finish(family, anchor_x, shadow)
  fields.font, fields.mono = family.font, family.mono
  if fields.size == 0 then
    fields.size = family.size
  end
  if family.baked then
    fields.bitmap, fields.resolution = true, family.baked / fields.size
  end
  fields.anchor_x = anchor_x or fields.align / 2
  local x, y = shadow, shadow
  if type(shadow) == "table" then
    x, y = pair(shadow)
  end
  fields.shadow_x, fields.shadow_y = x or 0, y or 0
end

return request

-- Colours, packed as the host takes them: 0xRRGGBBAA in a signed 32-bit number.

local check = require("moon.core.check")

local color = {}

local bor, lshift, rshift, band = bit.bor, bit.lshift, bit.rshift, bit.band

color.WHITE = -1

local FORMS = '"#rrggbb", "#rrggbbaa", 0xrrggbb or { r, g, b, a } in 0..1'
local MAX_REMEMBERED = 4096

local parsed, remembered = {}, 0

---@param text string
---@param what string
---@return integer
local function parse(text, what)
  local digits = text:match("^#(%x+)$") or ""
  if #digits == 3 or #digits == 4 then
    digits = digits:gsub(".", "%0%0")
  elseif #digits ~= 6 and #digits ~= 8 then
    check.wrong(what, FORMS, text)
  end
  if remembered == MAX_REMEMBERED then
    parsed, remembered = {}, 0
  end
  local packed = bor(lshift(tonumber(digits:sub(1, 6), 16) --[[@as integer]], 8), tonumber(digits:sub(7), 16) or 255)
  parsed[text], remembered = packed, remembered + 1
  return packed
end

---@param value any
---@param what string
---@return integer
local function channel(value, what)
  -- A little beyond the range is an overshooting tween; far beyond it is a colour written in 0..255.
  if type(value) ~= "number" or not (value >= -1 and value < 2) then
    check.fail("%s should be %s, but has the channel %s", what, FORMS, check.describe(value))
  end
  return math.floor(math.min(math.max(value, 0), 1) * 255 + 0.5)
end

---@param value any
---@param what string
---@return integer
function color.pack(value, what)
  if type(value) == "string" then
    return parsed[value] or parse(value, what)
  elseif type(value) == "number" and value >= 0 and value <= 0xffffff and value % 1 == 0 then
    return bor(lshift(value --[[@as integer]], 8), 255)
  elseif type(value) ~= "table" or check.label(value) then
    check.wrong(what, FORMS, value)
  elseif not (value[1] or value.r) and next(value) then
    check.fail("%s should be %s, got a table without `r` (options come after the colour)", what, FORMS)
  end
  local red, green = channel(value[1] or value.r, what), channel(value[2] or value.g, what)
  local blue, alpha = channel(value[3] or value.b, what), channel(value[4] or value.a or 1, what)
  return bor(lshift(red, 24), lshift(green, 16), lshift(blue, 8), alpha)
end

---@param packed integer
---@param alpha number
---@return integer
function color.fade(packed, alpha)
  return bor(band(packed, -256), math.floor(band(packed, 255) * (alpha > 0 and math.min(alpha, 1) or 0) + 0.5))
end

---@param from any
---@param to any
---@param amount number
---@return number[] color
function color.mix(from, to, amount)
  local a, b, mixed = color.pack(from, "the colour"), color.pack(to, "the colour"), {}
  for index = 1, 4 do
    local shift = 32 - 8 * index
    local start, goal = band(rshift(a, shift), 255), band(rshift(b, shift), 255)
    mixed[index] = math.min(math.max((start + (goal - start) * amount) / 255, 0), 1)
  end
  return mixed
end

return color

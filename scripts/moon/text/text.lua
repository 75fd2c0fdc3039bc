-- `moon.draw.text` and `moon.draw.measure`.

local check = require("moon.core.check")
local color = require("moon.draw.color")
local frame = require("moon.draw.frame")
local host = require("moon.core.host")
local native = require("moon.native")

local draw = {}

local H, draw_text, pack, check_call, overflow =
  host.address, host.draw_text, color.pack, frame.check_call, frame.overflow

local COLOR = "string, number or table"
local TEXT_OPTIONS =
  { color = COLOR, size = "number", align = "string", wrap = "number", family = "string", weight = "string" }
-- The bits of the host's text flags.
local WEIGHTS, FAMILIES, ALIGNMENTS =
  { normal = 0, bold = 1 }, { sans = 0, mono = 2 }, { left = 0, center = 4, right = 8 }

---@param options table
---@param key string
---@param bits table<string, integer>
---@param what string
---@return integer
local function flag(options, key, bits, what)
  local value = options[key]
  if value and not bits[value] then
    check.choice(value, bits, what .. ": " .. key)
  end
  return value and bits[value] or 0
end

---@param text any
---@param options table
---@param what string
---@return string text
---@return number size
---@return number wrap
---@return integer flags
local function text_style(text, options, what)
  if type(text) == "number" then
    text = tostring(text)
  elseif type(text) ~= "string" then
    check.wrong(what .. ": the text", "a string or a number", text)
  elseif #text > native.MAX_TEXT_BYTES then
    check.fail("%s: the text is %d bytes long, and the limit is %d", what, #text, native.MAX_TEXT_BYTES)
  end
  local size, wrap = options.size or 16, options.wrap
  if not (size >= 1 and size <= native.MAX_TEXT_SIZE) then
    check.number(size, what .. ": size", 1, native.MAX_TEXT_SIZE)
  elseif wrap and not (wrap >= 1 and wrap <= 1e6) then
    check.number(wrap, what .. ": wrap", 1, 1e6)
  end
  local flags = flag(options, "weight", WEIGHTS, what) + flag(options, "family", FAMILIES, what)
  return text, size, wrap or 0, flags + flag(options, "align", ALIGNMENTS, what)
end

---@param text string|number
---@param x number
---@param y number
---@param options? table
function draw.text(text, x, y, options)
  check_call("moon.draw.text", x, y)
  options = check.options(options, TEXT_OPTIONS, "moon.draw.text")
  local bytes, size, wrap, flags = text_style(text, options, "moon.draw.text")
  local fill = options.color and pack(options.color, "moon.draw.text: color") or color.WHITE
  if draw_text(H, bytes, #bytes, x, y, fill, size, wrap, flags) == 0 then
    overflow()
  end
end

---@param text string|number
---@param options? table
---@return number width
---@return number height
function draw.measure(text, options)
  options = check.options(options, TEXT_OPTIONS, "moon.draw.measure")
  return native.measure_text(text_style(text, options, "moon.draw.measure"))
end

return draw

-- `moon.draw`: things drawn for one frame, from a system in the draw phase.

local assets = require("moon.assets")
local check = require("moon.core.check")
local color = require("moon.draw.color")
local context = require("moon.core.context")
local host = require("moon.core.host")
local native = require("moon.native")

local draw = {}

local H, draw_rect, draw_image, draw_text = host.address, host.draw_rect, host.draw_image, host.draw_text
local pack, type = color.pack, type

local COLOR = "string, number or table"
local IMAGE_OPTIONS = { width = "number", height = "number", rotation = "number", color = COLOR }
local TEXT_OPTIONS =
  { color = COLOR, size = "number", align = "string", wrap = "number", family = "string", weight = "string" }
-- The bits of the host's text flags.
local WEIGHTS, FAMILIES, ALIGNMENTS =
  { normal = 0, bold = 1 }, { sans = 0, mono = 2 }, { left = 0, center = 4, right = 8 }

---@param what string
---@param x any
---@param y any
local function check_call(what, x, y)
  if context.locked ~= "draw" then
    check.fail('%s works only in the draw phase. Give this system phase = "draw"', what)
  elseif type(x) ~= "number" then
    check.wrong(what .. ": x", "a number", x)
  elseif type(y) ~= "number" then
    check.wrong(what .. ": y", "a number", y)
  end
end

local function overflow()
  check.fail("too much is drawn in one frame: the limits are %d calls and 4 MB of text", native.MAX_DRAWS)
end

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
  local record = assets.image_record(image, "moon.draw.image: the image")
  options = check.options(options, IMAGE_OPTIONS, "moon.draw.image")
  local width = options.width or record.width * (options.height or record.height) / record.height
  local height = options.height or record.height * width / record.width
  local tint = options.color and pack(options.color, "moon.draw.image: color") or color.WHITE
  if draw_image(H, record.id, x, y, width, height, options.rotation or 0, tint) == 0 then
    overflow()
  end
end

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

---@param layer? number
function draw.layer(layer)
  check_call("moon.draw.layer", 0, 0)
  check.number(layer or 0, "moon.draw.layer: the layer")
  host.set_layer(H, layer or math.huge)
end

return draw

-- What widgets are drawn with: boxes, pictures and text.

local color = require("moon.draw.color")
local ffi = require("ffi")
local frame = require("moon.draw.frame")
local host = require("moon.core.host")
local native = require("moon.native")
local props = require("moon.ui.props")
local request = require("moon.text.request")
local text = require("moon.text.text")

local ink = {}

local H, fields = host.address, request.fields
local Request = ffi.typeof(fields)
---`Stamp` in the host.
---@type any
local stamp = ffi.new("struct { double x, y, rotation, left, top, width, height, frame; uint16_t region[4]; }")
local SHAPING = { "family", "size", "weight", "style", "bitmap", "letter_spacing", "line_height", "outline", "shadow" }

---@param x number
---@param y number
---@param width number
---@param height number
---@param radius number
---@param fill? integer
---@param border? number
---@param border_color? integer
function ink.box(x, y, width, height, radius, fill, border, border_color)
  local room = 1
  if border and border > 0 then
    room = host.draw_rounded(H, x, y, width, height, radius, border_color or color.WHITE, border, fill or 0)
  elseif fill and radius > 0 then
    room = host.draw_rounded(H, x, y, width, height, radius, fill, 0, 0)
  elseif fill then
    room = host.draw_rect(H, x, y, width, height, fill)
  end
  if room == 0 then
    frame.overflow()
  end
end

---A node's own background and border.
---@param node moonlet.UiNode
---@param x number
---@param y number
---@param fill? integer
---@param border_color? integer
function ink.surface(node, x, y, fill, border_color)
  local look = node.look
  border_color = border_color or look.border_color or node.root.theme.border
  ink.box(x, y, node.width, node.height, look.radius or 0, fill or look.background, look.border, border_color)
end

---Two strokes that meet at the second point, as in a tick or an arrow's head.
---@param x number
---@param y number
---@param points number[] Three, as shares of `size`.
---@param size number
---@param packed integer
function ink.mark(x, y, points, size, packed)
  local middle_x, middle_y = x + points[3] * size, y + points[4] * size
  host.draw_line(H, x + points[1] * size, y + points[2] * size, middle_x, middle_y, packed, size / 9, 1)
  host.draw_line(H, middle_x, middle_y, x + points[5] * size, y + points[6] * size, packed, size / 9, 1)
end

---@param art table
---@param number? integer The frame.
---@return number width
---@return number height
function ink.size_of(art, number)
  return art.width or host.frame_side(H, art.id, number or 1, 0),
    art.height or host.frame_side(H, art.id, number or 1, 1)
end

---@param art table
---@param x number
---@param y number
---@param width number
---@param height number
---@param tint? integer
---@param number? integer
function ink.picture(art, x, y, width, height, tint, number)
  stamp.x, stamp.y, stamp.width, stamp.height, stamp.frame = x, y, width, height, number or 1
  host.draw_image(H, art.id, stamp, 0, tint or color.WHITE)
end

---@param index integer Which of the four lines that cut a side.
---@param size number
---@param before number
---@param after number
---@return number
local function cut(index, size, before, after)
  local scale = math.min(1, size / math.max(before + after, 1e-9))
  return index == 0 and 0 or index == 1 and before * scale or index == 2 and size - after * scale or size
end

---Stretches an image over a node, keeping the corners that `slice` marks at their own size.
---@param node moonlet.UiNode
---@param x number
---@param y number
---@param art table
---@param tint? integer
function ink.sliced(node, x, y, art, tint)
  local slice = node.look.slice
  if not (slice and art.width and art.usable) then
    return ink.picture(art, x, y, node.width, node.height, tint)
  end
  local top, right, bottom, left, region = slice[1], slice[2], slice[3], slice[4], stamp.region
  for row = 0, 2 do
    local from, to = cut(row, node.height, top, bottom), cut(row + 1, node.height, top, bottom)
    region[1] = cut(row, art.height, top, bottom)
    region[3] = cut(row + 1, art.height, top, bottom) - region[1]
    for column = 0, 2 do
      local first, last = cut(column, node.width, left, right), cut(column + 1, node.width, left, right)
      region[0] = cut(column, art.width, left, right)
      region[2] = cut(column + 1, art.width, left, right) - region[0]
      if region[2] > 0 and region[3] > 0 then
        ink.picture(art, x + first, y + from, last - first, to - from, tint)
      end
    end
  end
  region[0], region[1], region[2], region[3] = 0, 0, 0, 0
end

---@param theme table
---@param more table
---@return table defaults The theme's font, and `more`.
function ink.with_font(theme, more)
  return props.join({ color = theme.text, family = theme.family, size = theme.size, bitmap = theme.bitmap }, more)
end

---@param look table
---@param more table
---@return table values The font of `look`, and `more`, for a Text that is part of a widget.
function ink.font_of(look, more)
  for name in pairs(props.FONT) do
    if more[name] == nil then
      more[name] = look[name]
    end
  end
  return more
end

---@param look table
---@param line string
---@return any font The request that draws in this look, whose `width` and `height` are those of `line`.
function ink.font(look, line)
  local options = { shadow_blur = look.shadow_blur, max_lines = look.max_lines }
  for _, name in ipairs(SHAPING) do
    options[name] = look[name]
  end
  text.measure(line, options)
  ---@type any
  local font = Request(fields)
  font.color, font.align = look.color, look.text_align or 0
  font.anchor_x = font.align / 2
  font.outline_color, font.shadow_color =
    look.outline_color or font.outline_color, look.shadow_color or font.shadow_color
  return font
end

---@param font any
---@param line string
---@param x number
---@param y number
function ink.text(font, line, x, y)
  if host.draw_text(H, line, #line, x, math.floor(y + 0.5), font) == 0 then
    frame.overflow()
  end
end

---@param line string
---@return string line Valid UTF-8 with no control characters.
function ink.one_line(line)
  line = native.valid_text(line):gsub("\r\n", " "):gsub("[\t\r\n]", " "):gsub("\226\128[\168\169]", " ")
  return (line:gsub("[%z\1-\31\127]", ""):gsub("\194[\128-\159]", ""))
end

return ink

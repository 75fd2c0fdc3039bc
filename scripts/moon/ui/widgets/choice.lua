-- One of several: RadioGroup and Select.

local box = require("moon.ui.box")
local element = require("moon.ui.element")
local ink = require("moon.ui.ink")
local props = require("moon.ui.props")
local state = require("moon.ui.state")
local themes = require("moon.ui.theme")

local kinds, part = element.kinds, element.part
local CHOICE = props.join(props.FONT, { options = props.options, value = props.any, on_change = props.callback })
local ARROW = { 0.28, 0.4, 0.5, 0.62, 0.72, 0.4 }
local MAX_ROWS, INSET = 8, 4

---@param node moonlet.UiNode
---@return integer?
local function chosen(node)
  for index, option in ipairs(node.look.options) do
    if rawequal(option.value, node.value) then
      return index
    end
  end
end

local Radio = {
  name = "Radio",
  solid = true,
  labelled = true,
  paint = function(node, x, y)
    local theme, side = node.root.theme, node.look.size + 4
    local top, hover = y + math.floor((node.height - side) / 2), state.hover == node
    if node.look.chosen then
      ink.box(x, top, side, side, side, theme.on_accent, side * 0.3, theme.accent)
    else
      ink.box(x, top, side, side, side, theme.field, 1.5, hover and theme.focus or theme.muted)
    end
  end,
  click = function(node)
    state.change(node.outer, node.look.option.value)
  end,
}

element.define({
  name = "RadioGroup",
  control = true,
  value = "value",
  props = props.join(props.FLEX, CHOICE),
  defaults = function(theme, given)
    return ink.with_font(theme, { options = {}, gap = given.direction == 1 and 16 or 8 })
  end,
  parts = function(node)
    local look, parts, current = node.look, {}, chosen(node)
    for index, option in ipairs(look.options) do
      local values = { direction = 1, align = 2, min_height = look.size + 4, padding = { 0, 0, 0, look.size + 12 } }
      values.size, values.option, values.chosen = look.size, option, index == current
      parts[index] = part(Radio, values, { part(kinds.Text, ink.font_of(look, { text = option.text })) })
    end
    return parts
  end,
  navigate = function(node, direction)
    local across = (node.look.direction or 0) % 2 == 1
    local step = direction == (across and "right" or "down") and 1 or direction == (across and "left" or "up") and -1
    local option = step and node.look.options[(chosen(node) or 0) + step]
    if option then
      state.change(node, option.value)
    end
    return option
  end,
})

local Select

---Where the open list is, in the space of the root's layer: below the widget, or above it if only that fits.
---@param node moonlet.UiNode
---@return number x
---@return number y
---@return number row_height
---@return integer rows
local function list_area(node)
  local x, y, _, height = box.bounds(node)
  local row_height, screen = math.ceil(node.font.height) + 10, node.root.height
  local room = math.max(y, screen - y - height) - 3 * INSET
  local rows = math.min(#node.look.options, MAX_ROWS, math.max(math.floor(room / row_height), 1))
  local needed = rows * row_height + 3 * INSET
  local above = y + height + needed > screen and y >= needed
  return x, above and y - needed + INSET or y + height + 2 * INSET, row_height, rows
end

---@param node moonlet.UiNode
---@param index integer
local function highlight(node, index)
  local rows = select(4, list_area(node))
  node.highlighted = math.min(math.max(index, 1), #node.look.options)
  node.skipped = math.max(math.min(node.skipped, node.highlighted - 1), node.highlighted - rows)
end

---@param node moonlet.UiNode
local function open(node)
  if node.look.options[1] then
    state.open, node.skipped = node, 0
    highlight(node, chosen(node) or 1)
  end
end

Select = element.define({
  name = "Select",
  control = true,
  value = "value",
  props = props.join(CHOICE, { placeholder = props.text }),
  defaults = function(theme, given)
    local y = given.height and 0 or 8
    return ink.with_font(theme, {
      options = {},
      placeholder = "",
      direction = 1,
      align = 2,
      min_width = not given.width and 140 or nil,
      padding = { y, 32, y, 12 },
      radius = theme.radius,
      background = theme.control,
    })
  end,
  prepare = function(node)
    node.font = ink.font(node.look, "")
    if state.open == node then
      node.skipped = math.max(math.min(node.skipped, #node.look.options - MAX_ROWS), 0)
    end
  end,
  parts = function(node)
    local look = node.look
    local option = look.options[chosen(node)]
    local values = { text = option and option.text or look.placeholder, truncate = true }
    values.color = not option and node.root.theme.muted or nil
    return { part(kinds.Text, ink.font_of(look, values)) }
  end,
  paint = function(node, x, y)
    local look = node.look
    ink.surface(node, x, y, (state.hover == node or state.open == node) and themes.shade(look.background, 0.12) or nil)
    ink.mark(x + node.width - 28, y + node.height / 2 - 9, ARROW, 18, look.color)
  end,
  click = open,
  accept = open,
  list_area = list_area,
})

---@param node moonlet.UiNode
function Select.paint_list(node)
  local theme, options, font, width = node.root.theme, node.look.options, node.font, node.width
  local x, y, row_height, rows = list_area(node)
  ink.box(x - 1, y - INSET + 2, width + 2, rows * row_height + 2 * INSET + 2, theme.radius + 2, 0x50)
  ink.box(x, y - INSET, width, rows * row_height + 2 * INSET, theme.radius, theme.surface, 1, theme.border)
  font.max_width = math.max(width - 24, 1)
  for index = node.skipped + 1, math.min(node.skipped + rows, #options) do
    local top, lit = y + (index - node.skipped - 1) * row_height, index == node.highlighted
    local fill = lit and theme.accent or rawequal(options[index].value, node.value) and theme.control or nil
    ink.box(x + INSET, top, width - 2 * INSET, row_height, theme.radius * 0.7, fill)
    font.color = lit and theme.on_accent or node.look.color
    ink.text(font, options[index].text, x + 12, top + 5)
  end
  if #options > rows then
    local length = math.max(rows * row_height * rows / #options, 12)
    local along = (rows * row_height - length) * node.skipped / (#options - rows)
    ink.box(x + width - 5, y + along, 3, length, 2, theme.muted)
  end
end

---Highlights the option at a point of the layer.
---@param node moonlet.UiNode
---@param x number
---@param y number
---@return boolean found
function Select.point_at(node, x, y)
  local left, top, row_height, rows = list_area(node)
  local row = math.floor((y - top) / row_height) + 1
  local found = x >= left and x < left + node.width and row >= 1 and row <= rows
  node.highlighted = found and node.skipped + row or node.highlighted
  return found
end

---@param node moonlet.UiNode
---@param rows number
function Select.scroll_list(node, rows)
  local most = #node.look.options - select(4, list_area(node))
  node.skipped = math.max(math.min(node.skipped + (rows > 0 and math.ceil(rows) or math.floor(rows)), most), 0)
end

---@param node moonlet.UiNode
---@param direction string
function Select.navigate_list(node, direction)
  local option = node.look.options[node.highlighted]
  if direction == "up" or direction == "down" then
    highlight(node, node.highlighted + (direction == "up" and -1 or 1))
  elseif direction ~= "left" and direction ~= "right" then
    state.open = false
    if direction == "accept" and option then
      state.change(node, option.value)
    end
  end
end

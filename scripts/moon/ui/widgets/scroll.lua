-- ScrollBox, and List, which has only the rows that can be seen.

local box = require("moon.ui.box")
local check = require("moon.core.check")
local color = require("moon.draw.color")
local element = require("moon.ui.element")
local ink = require("moon.ui.ink")
local props = require("moon.ui.props")
local state = require("moon.ui.state")
local tree = require("moon.ui.tree")

local scroll = {}

local ROW = { name = "Row" }
local BAR, GRIP, LEAST_THUMB = 5, 10, 24
-- Rows beyond each edge, so that the focus has somewhere to go.
local SPARE_ROWS, MAX_ROWS = 1, 2000
-- Up to here the layout's numbers are exact.
local MAX_EXTENT = 2 ^ 24

---@param node moonlet.UiNode
---@param x number
---@param y number
---@return boolean moved
function scroll.to(node, x, y)
  x = math.min(math.max(x, 0), box.place(node).most_x)
  y = math.min(math.max(y, 0), node.most_y)
  local moved = x ~= node.scroll_x or y ~= node.scroll_y
  node.scroll_x, node.scroll_y = x, y
  return moved
end

---@param node moonlet.UiNode
---@return moonlet.UiNode? box The nearest around it that scrolls.
function scroll.around(node)
  local outer = node.outer
  while outer and not outer.kind.scrolls do
    outer = outer.outer
  end
  return outer
end

---@param node moonlet.UiNode
---@return boolean Whether it has scrolled out of sight.
function scroll.hides(node)
  local outer = scroll.around(node)
  if not outer then
    return false
  end
  local x, y, width, height = box.bounds(node)
  local left, top, across, down = box.bounds(outer)
  return x >= left + across or y >= top + down or x + width <= left or y + height <= top
end

---Scrolls the boxes around a node until it can be seen.
---@param node moonlet.UiNode
function scroll.reveal(node)
  local outer = node.outer
  while outer do
    if outer.kind.scrolls then
      local x, y, width, height = box.bounds(node)
      local left, top, across, down = box.bounds(outer)
      local by_x = math.min(x - left - 4, math.max(x + width + 4 - left - across, 0))
      local by_y = math.min(y - top - 4, math.max(y + height + 4 - top - down, 0))
      scroll.to(outer, outer.scroll_x + by_x, outer.scroll_y + by_y)
    end
    outer = outer.outer
  end
end

---@param node moonlet.UiNode
---@param right number Where the content ends.
---@param bottom number
local function set_extent(node, right, bottom)
  -- A box that is hidden has no size, and keeps its place for when it is back.
  if node.width > 0 or node.height > 0 or not node.most_x then
    node.most_x = math.max(math.floor(right + node.pad_right - node.width), 0)
    node.most_y = math.max(math.floor(bottom + node.pad_bottom - node.height), 0)
    scroll.to(node, node.scroll_x, node.scroll_y)
  end
end

---@param size number
---@param most number
---@return number length
---@return number travel
local function thumb(size, most)
  local length = math.min(math.max((size - 4) * size / (size + most), LEAST_THUMB), size - 4)
  return length, math.max(size - 4 - length, 1)
end

local SHARED = { scrolls = true, solid = true }

---@param node moonlet.UiNode
---@param x number
---@param y number
---@return string|false axis
function SHARED.on_bar(node, x, y)
  return node.most_y > 0 and x >= node.width - GRIP and "y" or node.most_x > 0 and y >= node.height - GRIP and "x"
end

---@param node moonlet.UiNode
---@param x number
---@param y number
function SHARED.paint_over(node, x, y)
  local shade = color.fade(node.root.theme.muted, state.pressed == node and node.grip and 1 or 0.55)
  if node.most_y > 0 then
    local length, travel = thumb(node.height, node.most_y)
    ink.box(x + node.width - BAR - 2, y + 2 + travel * node.scroll_y / node.most_y, BAR, length, BAR, shade)
  end
  if node.most_x > 0 then
    local length, travel = thumb(node.width, node.most_x)
    ink.box(x + 2 + travel * node.scroll_x / node.most_x, y + node.height - BAR - 2, length, BAR, BAR, shade)
  end
end

---@param node moonlet.UiNode
---@param x number
---@param y number
function SHARED.drag(node, x, y)
  if node.grip and node.axis == "y" then
    scroll.to(node, node.scroll_x, (y - node.grip) / select(2, thumb(node.height, node.most_y)) * node.most_y)
  elseif node.grip then
    scroll.to(node, (x - node.grip) / select(2, thumb(node.width, node.most_x)) * node.most_x, node.scroll_y)
  end
end

---@param node moonlet.UiNode
---@param x number
---@param y number
function SHARED.press(node, x, y)
  node.axis, node.grip = SHARED.on_bar(node, x, y), false
  if node.axis then
    local down = node.axis == "y"
    local most = down and node.most_y or node.most_x
    local length, travel = thumb(down and node.height or node.width, most)
    local within = (down and y or x) - travel * (down and node.scroll_y or node.scroll_x) / most
    node.grip = within >= 0 and within <= length and within or length / 2
    SHARED.drag(node, x, y)
  end
end

element.define(props.join(SHARED, {
  name = "ScrollBox",
  container = true,
  props = props.FLEX,
  defaults = function()
    return { clip = true }
  end,
  placed = function(node)
    local kids, right, bottom = node.kids, 0.0, 0.0
    -- In a long, plain column or row the last child tells.
    for index = node.ordered and math.max(#kids - box.FEW, 1) or 1, #kids do
      local kid = box.place(kids[index])
      local margin = kid.look.margin
      right = math.max(right, kid.x + kid.width + (margin and tonumber(margin[2]) or 0))
      bottom = math.max(bottom, kid.y + kid.height + (margin and tonumber(margin[3]) or 0))
    end
    set_extent(node, right, bottom)
  end,
}))

---@param given { row: function, index: integer }
---@return any
local function row(given)
  return (given.row(given.index))
end

element.define(props.join(SHARED, {
  name = "List",
  props = { count = props.range(0, 1e6, true), row_height = props.range(1, 1e4), row = props.callback },
  verify = function(read)
    if not (read.count and read.row_height and read.row) then
      check.fail("moon.ui.List needs count, row_height and row")
    elseif read.count * read.row_height > MAX_EXTENT then
      check.fail("moon.ui.List: count times row_height can be at most %d", MAX_EXTENT)
    end
  end,
  defaults = function(_, given)
    return { clip = true, height = not given.grow and 200 or nil, min_width = not given.width and 120 or nil }
  end,
  prepare = function(node)
    node.stamp = nil
  end,
  placed = function(node)
    set_extent(node, 0, node.pad_top + node.look.count * node.look.row_height)
  end,
  review = function(node)
    local look, top = node.look, node.scroll_y - node.pad_top
    local first = math.max(math.floor(top / look.row_height) + 1 - SPARE_ROWS, 1)
    local last = math.min(math.ceil((top + node.height) / look.row_height) + SPARE_ROWS, first + MAX_ROWS)
    local inset = node.pad_top + node.pad_left + node.pad_right
    if first ~= node.first or last ~= node.last or inset ~= node.inset then
      node.first, node.last, node.inset = first, last, inset
      tree.invalidate(node)
    end
  end,
  parts = function(node)
    local look, parts = node.look, {}
    for index = node.first or 1, math.min(node.last or 0, look.count) do
      local values = { key = index, position = true, left = node.pad_left, right = node.pad_right, justify = 2 }
      values.top, values.height = node.pad_top + (index - 1) * look.row_height, look.row_height
      local content = { fn = row, given = { row = look.row, index = index } }
      parts[#parts + 1] = element.part(ROW, values, { content })
    end
    return parts
  end,
}))

return scroll

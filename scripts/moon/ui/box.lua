-- A widget's box: what the host is told of it (engine/ui), and where the host has put it.

local ffi = require("ffi")
local host = require("moon.core.host")
local native = require("moon.native")

local box = {}

local H, floor = host.address, math.floor

---@type any
local spec = ffi.new([[struct {
  struct { float value; bool share; } lengths[20];
  float grow, shrink, aspect;
  uint8_t direction, align, align_self, justify;
  bool wrap, absolute, hidden, clips;
}]])
assert(ffi.sizeof(spec) == native.UI_SPEC_BYTES, "the host must agree on a spec's size")
---@type any
local placed = ffi.new("float[8]")

-- Each property's place in `lengths`.
local LENGTHS = { width = 0, height = 1, min_width = 2, min_height = 3, max_width = 4, max_height = 5 }
LENGTHS.top, LENGTHS.right, LENGTHS.bottom, LENGTHS.left, LENGTHS.gap, LENGTHS.basis = 14, 15, 16, 17, 18, 19
local PADDING, MARGIN = 6, 10
local NO_SIDES = { 0, 0, 0, 0 }

---@param index integer
---@param value? number|string
local function set_length(index, value)
  local length = spec.lengths[index]
  if type(value) == "string" then
    length.value, length.share = (tonumber(value:sub(1, -2)) or 0) / 100, true
  else
    length.value, length.share = value or 0 / 0, false
  end
end

---@param number integer
---@param look table
function box.style(number, look)
  for name, index in pairs(LENGTHS) do
    set_length(index, look[name])
  end
  for side = 1, 4 do
    set_length(PADDING + side - 1, (look.padding or NO_SIDES)[side])
    set_length(MARGIN + side - 1, (look.margin or NO_SIDES)[side])
  end
  local exact = type(look.width) == "number" or type(look.height) == "number"
  spec.grow, spec.shrink, spec.aspect = look.grow or 0, look.shrink or exact and 0 or 1, look.aspect or 0
  spec.direction, spec.justify = look.direction or 0, look.justify or 0
  spec.align, spec.align_self = look.align or 0, look.align_self or 0
  spec.wrap, spec.absolute = look.wrap or false, look.position or false
  spec.hidden, spec.clips = look.visible == false, look.clip or false
  host.ui_style(H, number, spec)
end

---Brings a node's `x`, `y`, `width` and `height` up to date. Most nodes of a long list are never asked.
---@param node moonlet.UiNode
---@return moonlet.UiNode node
function box.place(node)
  if node.stamp ~= node.root.stamp then
    host.ui_placed(H, node.box, placed)
    node.stamp, node.x, node.y = node.root.stamp, floor(placed[0] + 0.5), floor(placed[1] + 0.5)
    node.width, node.height = floor(placed[2] * 1000 + 0.5) / 1000, floor(placed[3] * 1000 + 0.5) / 1000
    node.pad_top, node.pad_right, node.pad_bottom, node.pad_left = placed[4], placed[5], placed[6], placed[7]
    if node.kind.placed then
      node.kind.placed(node)
    end
  end
  return node
end

---A node's rectangle in the space of its root's layer.
---@param node moonlet.UiNode
---@return number x
---@return number y
---@return number width
---@return number height
function box.bounds(node)
  local x, y, outer = box.place(node).x + node.root.x, node.y + node.root.y, node.outer
  while outer do
    x, y, outer = x + box.place(outer).x - outer.scroll_x, y + outer.y - outer.scroll_y, outer.outer
  end
  return x, y, node.width, node.height
end

---@param kids moonlet.UiNode[]
---@param axis string
---@param at number
---@return integer index Of the last that begins at or before `at`; else 1.
local function search(kids, axis, at)
  local low, high = 1, #kids
  while low < high do
    local middle = math.ceil((low + high) / 2)
    if box.place(kids[middle])[axis] <= at then
      low = middle
    else
      high = middle - 1
    end
  end
  return low
end

-- So few children are all visited, which also shows what they let overflow.
box.FEW = 32

---Which of a node's children can touch a rectangle, given in the space of those children.
---@param node moonlet.UiNode
---@param left number
---@param top number
---@param right number
---@param bottom number
---@return integer first
---@return integer last
function box.within(node, left, top, right, bottom)
  local kids = node.kids
  if #kids <= box.FEW or not node.ordered then
    return 1, #kids
  elseif node.look.direction == 1 then
    return search(kids, "x", left), search(kids, "x", right)
  end
  return search(kids, "y", top), search(kids, "y", bottom)
end

return box

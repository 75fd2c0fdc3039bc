-- Draws a root, and finds what is under a point. Both visit only what can be seen.

local box = require("moon.ui.box")
local camera = require("moon.draw.api").camera
local host = require("moon.core.host")
local ink = require("moon.ui.ink")
local roots = require("moon.ui.root")
local state = require("moon.ui.state")
local tree = require("moon.ui.tree")

local paint = {}

local H, place, max, min = host.address, box.place, math.max, math.min
local DISABLED_ALPHA, RING = 0.45, 3

-- Compiled recursion through so many kinds of widget would be traced anew for every tree.
jit.off(true, true)

---@param node moonlet.UiNode
---@param x number Its parent's top left, less what that has scrolled.
---@param y number
---@param left number The edges of what can be seen.
---@param top number
---@param right number
---@param bottom number
local function draw(node, x, y, left, top, right, bottom)
  local look, kind = place(node).look, node.kind
  x, y = x + node.x, y + node.y
  local outside = x > right or y > bottom or x + node.width < left or y + node.height < top
  local contained = look.clip or not node.kids[1] or node.outer and #node.outer.kids > box.FEW
  if look.visible == false or node.broken or outside and contained then
    return
  end
  tree.counts.painted = tree.counts.painted + 1
  local alpha = (look.alpha or 1) * (look.disabled and not node.styles_disabled and DISABLED_ALPHA or 1)
  if alpha < 1 then
    host.pen_push(H, 0, 0, 0, 1, alpha)
  end
  (kind.paint or ink.surface)(node, x, y)
  if look.clip then
    host.pen_push(H, 0, 0, 0, 1, 1)
    host.pen_clip(H, x, y, node.width, node.height)
    left, top, right, bottom = max(left, x), max(top, y), min(right, x + node.width), min(bottom, y + node.height)
  end
  local inner_x, inner_y = x - node.scroll_x, y - node.scroll_y
  local first, last = box.within(node, left - inner_x, top - inner_y, right - inner_x, bottom - inner_y)
  for index = first, last do
    draw(node.kids[index], inner_x, inner_y, left, top, right, bottom)
  end
  if look.clip then
    host.pen_pop(H)
  end
  if kind.paint_over then
    kind.paint_over(node, x, y)
  end
  if node == state.focus and not kind.types then
    local radius, ring = (look.radius or node.root.theme.radius) + RING, node.root.theme.focus
    ink.box(x - RING, y - RING, node.width + 2 * RING, node.height + 2 * RING, radius, nil, 2, ring)
  end
  if alpha < 1 then
    host.pen_pop(H)
  end
end

---@param root table
function paint.root(root)
  local left, top, width, height = 0.0, 0.0, root.width, root.height
  if root.settings.in_world then
    left, top, width, height = camera.view(root.settings.layer)
  end
  roots.lay_out(root)
  host.reset_pen(H)
  host.pen_layer(H, root.settings.word)
  draw(root.top, root.x, root.y, left, top, left + width, top + height)
end

---@param node moonlet.UiNode
---@param x number Relative to the children of its parent.
---@param y number
---@return moonlet.UiNode?
local function hit(node, x, y)
  local look, kind = place(node).look, node.kind
  x, y = x - node.x, y - node.y
  local inside = x >= 0 and y >= 0 and x < node.width and y < node.height
  if look.visible == false or look.pass_through or node.broken or look.clip and not inside then
    return nil
  elseif kind.on_bar and kind.on_bar(node, x, y) then
    return node
  end
  x, y = x + node.scroll_x, y + node.scroll_y
  local first, last = box.within(node, x, y, x, y)
  for index = last, first, -1 do
    local found = hit(node.kids[index], x, y)
    if found then
      return found
    end
  end
  return inside and (kind.control or kind.solid or look.background or look.on_click) and node or nil
end

---The frontmost widget at a point of the screen that stops the pointer.
---@param root table
---@param x number
---@param y number
---@return moonlet.UiNode?
function paint.hit(root, x, y)
  x, y = roots.from_screen(root, x, y)
  return (hit(root.top, x - root.x, y - root.y))
end

return paint

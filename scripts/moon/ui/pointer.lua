-- The mouse and touch: hovering, pressing, dragging and the wheel.

local box = require("moon.ui.box")
local focus = require("moon.ui.focus")
local hooks = require("moon.core.hooks")
local paint = require("moon.ui.paint")
local roots = require("moon.ui.root")
local scroll = require("moon.ui.widgets.scroll")
local state = require("moon.ui.state")

local pointer = {}

-- How far one line of the wheel scrolls, and how far a finger moves before it drags rather than taps.
local LINE, SLOP = 40, 8

---The finger that is down on something that scrolls.
---@type table|false
local swipe = false
local last_x, last_y = 0.0, 0.0

---@param x number
---@param y number
---@return moonlet.UiNode?
local function hit(x, y)
  for index = #roots.list, 1, -1 do
    local root = roots.list[index]
    local node = focus.is_active(root) and paint.hit(root, x, y)
    if node then
      return node
    end
  end
end

---@param node any
---@return moonlet.UiNode|false node The nearest at or around it that answers to the pointer.
local function target_of(node)
  local first = node
  while node and not (node.kind.control or node.kind.labelled or node.look.on_click) do
    if node == first and node.kind.scrolls then
      break
    end
    node = node.outer
  end
  return focus.is_usable(node) and node
end

---@param node moonlet.UiNode
---@param x number
---@param y number
---@return number x
---@return number y
local function within(node, x, y)
  local left, top = box.bounds(node)
  x, y = roots.from_screen(node.root, x, y)
  return x - left, y - top
end

---@param x number
---@param y number
function pointer.move(x, y)
  local open, pressed = state.open, state.pressed
  local moved = x ~= last_x or y ~= last_y
  last_x, last_y = x, y
  if swipe and (swipe.dragging or math.abs(x - swipe.x) + math.abs(y - swipe.y) > SLOP) then
    swipe.dragging, state.pressed = true, false
    if swipe.list and open then
      open.skipped = swipe.from_y
      open.kind.scroll_list(open, (swipe.y - y) / select(3, open.kind.list_area(open)))
    elseif not swipe.list and not swipe.box.dead then
      scroll.to(swipe.box, swipe.from_x + swipe.x - x, swipe.from_y + swipe.y - y)
    end
  elseif open and moved then
    open.kind.point_at(open, roots.from_screen(open.root, x, y))
  elseif pressed and pressed.kind.drag and moved then
    pressed.kind.drag(pressed, within(pressed, x, y))
  end
  state.hover = not open and not (swipe and swipe.dragging) and target_of(hit(x, y))
end

---@param button string
---@param x number
---@param y number
---@param shift boolean
---@param touch boolean
---@return boolean taken
function pointer.press(button, x, y, shift, touch)
  local open, node = state.open, hit(x, y)
  swipe, last_x, last_y = false, x, y
  if open then
    state.open = open.kind.point_at(open, roots.from_screen(open.root, x, y)) and open
    state.picking = button == "mouse_left"
    swipe = touch and state.open and { list = true, x = x, y = y, from_y = open.skipped }
    return true
  elseif button ~= "mouse_left" then
    return node ~= nil
  end
  local target = target_of(node)
  -- A click leaves the keys to the game, except in a menu or where text is typed.
  local holds_keys = target and target.kind.control and (target.kind.types or target.root.settings.menu)
  state.pressed, state.picking = target, false
  focus.set(holds_keys and target or false)
  if target and target.kind.press and not target.dead then
    local across, down = within(target, x, y)
    target.kind.press(target, across, down, shift)
  end
  local around = touch and node and (node.kind.scrolls and node or scroll.around(node))
  if around and not (target and (target.grip or target.kind.name == "Slider")) then
    swipe = { box = around, x = x, y = y, from_x = around.scroll_x, from_y = around.scroll_y }
  end
  return node ~= nil
end

---@param x number
---@param y number
---@param cancelled boolean The window has lost the focus.
function pointer.release(x, y, cancelled)
  pointer.move(x, y)
  local open, pressed = state.open, state.pressed
  cancelled = cancelled or swipe and swipe.dragging
  state.pressed, swipe = false, false
  if cancelled then
    return
  elseif open and state.picking and open.kind.point_at(open, roots.from_screen(open.root, x, y)) then
    open.kind.navigate_list(open, "accept")
  elseif pressed and pressed == state.hover and pressed.kind.click then
    pressed.kind.click(pressed)
  end
end

---The innermost box that can still move that way takes the turn.
---@param x number
---@param y number
---@param across number
---@param down number
---@return boolean taken
function pointer.wheel(x, y, across, down)
  if state.open then
    state.open.kind.scroll_list(state.open, -down)
    return true
  end
  local first = hit(x, y)
  local node = first and (first.kind.scrolls and first or scroll.around(first))
  while node do
    local sideways = box.place(node).most_y == 0 and across + down or across
    if scroll.to(node, node.scroll_x - sideways * LINE, node.scroll_y - down * LINE) then
      break
    end
    node = scroll.around(node)
  end
  return first ~= nil
end

table.insert(hooks.reset, function()
  swipe, last_x, last_y = false, 0, 0
end)

return pointer

-- The focus, and moving it with keys or any other device.

local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local roots = require("moon.ui.root")
local scenes = require("moon.scene.stack")
local scroll = require("moon.ui.widgets.scroll")
local state = require("moon.ui.state")

local focus = {}

local VECTORS = { up = { 0, -1 }, down = { 0, 1 }, left = { -1, 0 }, right = { 1, 0 } }
local LINE = 40

---What had the focus when another scene was pushed over it, by its scene.
local kept = {}

---@param root table
---@return boolean
function focus.is_active(root)
  return not root.dead and not root.failed and roots.home(root) == scenes.top()
end

---@param node any
---@return boolean Whether the player can use it now.
function focus.is_usable(node)
  if not node or node.dead or node.broken or not focus.is_active(node.root) then
    return false
  end
  while node and not node.look.disabled and node.look.visible ~= false do
    node = node.outer
  end
  return not node
end

---@param node moonlet.UiNode|false
function focus.set(node)
  local old = state.focus
  if old ~= node then
    state.focus, state.ticks = node, 0
    if old and not old.dead then
      old.composing = old.composing and ""
      state.call(old, "on_blur")
    end
    if node and not node.dead then
      roots.lay_out(node.root)
      scroll.reveal(node)
      state.call(node, "on_focus")
    end
  end
end

---@param only? table A root.
---@return moonlet.UiNode[]
local function candidates(only)
  local found = {}
  for _, root in ipairs(only and { only } or roots.list) do
    if focus.is_active(root) and root.settings.keyboard ~= false then
      roots.walk(root.top, function(node)
        found[#found + 1] = node.kind.control and focus.is_usable(node) and node or nil
      end)
    end
  end
  return found
end

---Takes the focus from a widget that has gone, and gives it to one that has asked.
function focus.review()
  local current, scene = state.focus, scenes.top()
  if current and not focus.is_usable(current) then
    if not current.dead and not focus.is_active(current.root) then
      kept[roots.home(current.root)] = current
    end
    current.root.wants_focus = current.root.settings.menu
    focus.set(false)
  end
  if kept[scene] then
    current, kept[scene] = kept[scene], nil
    focus.set(state.focus or focus.is_usable(current) and current)
  end
  for _, root in ipairs(roots.list) do
    if (root.autofocus or root.wants_focus) and focus.is_active(root) then
      local asked = focus.is_usable(root.autofocus) and root.autofocus
      local first = root.wants_focus and not (state.focus and state.focus.root == root) and candidates(root)[1]
      root.autofocus, root.wants_focus = false, false
      focus.set(asked or first or state.focus)
    end
  end
  state.open = focus.is_usable(state.open) and state.open
  state.pressed = focus.is_usable(state.pressed) and state.pressed
end

---@param from moonlet.UiNode
---@param vector number[]
---@return moonlet.UiNode?
local function nearest(from, vector)
  local a, best, least = roots.on_screen(from), nil, math.huge
  for _, node in ipairs(candidates()) do
    local b = roots.on_screen(node)
    local gap_x = math.max(b.x - a.x - a.width, a.x - b.x - b.width)
    local gap_y = math.max(b.y - a.y - a.height, a.y - b.y - b.height)
    local dx, dy = b.x + b.width / 2 - a.x - a.width / 2, b.y + b.height / 2 - a.y - a.height / 2
    local along, aside = gap_y, gap_x
    if vector[1] ~= 0 then
      along, aside = gap_x, gap_y
    end
    local cost = along + 4 * math.max(aside + 1, 0) + (math.abs(dx) + math.abs(dy)) / 1000
    -- What has scrolled out of a box is reached only from inside it.
    cost = cost + (scroll.around(node) == scroll.around(from) and 0 or scroll.hides(node) and math.huge or 1000)
    if dx * vector[1] + dy * vector[2] > 0 and along > -2 and cost < least then
      best, least = node, cost
    end
  end
  return best
end

---@param step integer
---@return boolean
local function cycle(step)
  local nodes, at = candidates(), step > 0 and 0 or 1
  for index, node in ipairs(nodes) do
    at = node == state.focus and index or at
  end
  focus.set(nodes[1] and nodes[(at + step - 1) % #nodes + 1] or state.focus)
  return nodes[1] ~= nil
end

---@param field string
---@return table? root The frontmost active one that has this option.
local function front_with(field)
  for index = #roots.list, 1, -1 do
    local root = roots.list[index]
    if root.settings[field] and focus.is_active(root) then
      return root
    end
  end
end

---@return boolean
local function cancel()
  local current, root = state.focus, front_with("on_cancel")
  if current and current.kind.types then
    focus.set(false)
    return true
  elseif root then
    guard.call(root, root.on_cancel)
  elseif current and not current.root.settings.menu then
    focus.set(false)
  end
  return root ~= nil
end

---All navigation, from any device, comes through here, between a tick's input and its systems.
---@param direction "up"|"down"|"left"|"right"|"next"|"previous"|"accept"|"cancel"
---@return boolean taken Whether the UI used it, so that the game should not.
function focus.navigate(direction)
  focus.review()
  local current, vector = state.focus, VECTORS[direction]
  if state.open then
    state.open.kind.navigate_list(state.open, direction)
  elseif direction == "next" or direction == "previous" then
    return cycle(direction == "next" and 1 or -1)
  elseif direction == "cancel" then
    return cancel()
  elseif not current then
    local menu = vector and front_with("menu")
    focus.set(menu and candidates(menu)[1] or false)
    return state.focus ~= false
  elseif direction == "accept" then
    if current.kind.accept then
      current.kind.accept(current)
    end
  elseif not (current.kind.navigate and current.kind.navigate(current, direction)) then
    local target, around = nearest(current, vector), scroll.around(current)
    if target then
      focus.set(target)
    elseif around then
      scroll.to(around, around.scroll_x + vector[1] * LINE, around.scroll_y + vector[2] * LINE)
    end
  end
  return true
end

table.insert(hooks.leave_scene, function(scene)
  kept[scene] = nil
end)

table.insert(hooks.reset, function()
  kept = {}
end)

return focus

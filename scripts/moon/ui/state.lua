-- Which widget the player is on, and telling scripts what the player did.

local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local tree = require("moon.ui.tree")

---`hover`, `pressed`, `focus` and `open`, the Select whose list is showing, are each a node or false. `ticks` counts
---from the caret's last move.
---@type table<string, any>
local state = {}

local function reset()
  state.hover, state.pressed, state.focus, state.open, state.ticks = false, false, false, false, 0
end
reset()
table.insert(hooks.reset, reset)

---Calls one of a widget's callbacks, if it has that one. An error turns off this widget's callbacks only.
---@param node moonlet.UiNode
---@param name string
---@param value? any
function state.call(node, name, value)
  local fn = node.look[name]
  node.boundary = node.boundary or { label = "This " .. node.kind.name, scene = node.root.scene }
  if fn and not node.boundary.failed and not node.root.dead then
    guard.call(node.boundary, fn, value)
  end
end

---The player has changed a widget's value. A component that gave both a value and `on_change` has the last word.
---@param node moonlet.UiNode
---@param value any
function state.change(node, value)
  if value == node.value then
    return
  end
  local described, name = node.element, node.kind.value
  node.value = value
  if described.author and described.values[name] ~= nil and described.values.on_change then
    tree.invalidate(described.author)
  end
  if not described.author then
    described.values[name], node.given_value = value, value
  end
  if node.kind.parts then
    tree.invalidate(node)
  end
  state.call(node, "on_change", value)
end

return state

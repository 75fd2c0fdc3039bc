-- What the UI adds to `moon`.

require("moon.ui.widgets.basic")
require("moon.ui.widgets.button")
require("moon.ui.widgets.choice")
require("moon.ui.widgets.scroll")
require("moon.ui.widgets.text_input")
require("moon.ui.methods")
require("moon.ui.loop")

local check = require("moon.core.check")
local element = require("moon.ui.element")
local focus = require("moon.ui.focus")
local props = require("moon.ui.props")
local roots = require("moon.ui.root")
local state = require("moon.ui.state")

local ui = props.join(require("moon.ui.use").api, {
  mount = roots.mount,
  component = element.component,
  pause_menu = require("moon.ui.pause"),
})

for name, kind in pairs(element.kinds) do
  ui[name] = function(given)
    return (element.create(kind, given))
  end
end

---@param id string|number
---@return table? widget
function ui.find(id)
  props.name(id, "moon.ui.find: the id")
  for index = #roots.list, 1, -1 do
    local found = roots.walk(roots.list[index].top, function(node)
      return node.look.id == id and node.element.handle
    end, true)
    if found then
      return found
    end
  end
end

function ui.blur()
  check.unlocked("moon.ui.blur")
  focus.set(false)
end

---@return boolean
function ui.focused()
  return state.focus ~= false
end

return { ui = ui, test = props.join(require("moon.ui.testing"), { snapshot = require("moon.test.snapshot") }) }

-- What the UI adds to `moon.test`.

local check = require("moon.core.check")
local context = require("moon.core.context")
local host = require("moon.core.host")
local input = require("moon.input")
local loop = require("moon.ui.loop")
local native = require("moon.native")
local props = require("moon.ui.props")
local roots = require("moon.ui.root")
local scenes = require("moon.scene.stack")
local state = require("moon.ui.state")
local tree = require("moon.ui.tree")
local values = require("moon.core.values")

local test = {}

local H, driver = host.address, context.test_api

---@param node moonlet.UiNode
---@return moonlet.UiNode node The control that a text is the label of, or else the text.
local function labelled(node)
  local outer = node
  while outer and not (outer.kind.control or outer.kind.labelled) do
    outer = outer.outer
  end
  return outer or node
end

---@param node moonlet.UiNode
---@return string?
local function text_of(node)
  if node.kind.types then
    return node.value ~= "" and node.value or node.look.placeholder
  end
  return node.look.text
end

---@param wanted any
---@return table?
local function find_option(wanted)
  local open = state.open
  if open then
    local x, y, row_height, rows = open.kind.list_area(open)
    for row = 1, rows do
      local option = open.look.options[open.skipped + row]
      if option and option.text == wanted then
        y = y + (row - 1) * row_height
        return { x = x, y = y, width = open.width, height = row_height, kind = "Option", text = wanted }
      end
    end
  end
end

---@param wanted any
---@param what string
---@return table? found
---@return table seen
local function find(wanted, what)
  props.name(wanted, what .. ": the text or id")
  loop.flush(true)
  local seen, option = {}, find_option(wanted)
  local function visit(node)
    local text = text_of(node)
    seen[text or ""], seen[node.look.id or ""] = true, true
    return node.look.id == wanted and node or text == tostring(wanted) and labelled(node)
  end
  for level = #scenes.list, option and math.huge or 1, -1 do
    for index = #roots.list, 1, -1 do
      local root = roots.list[index]
      local node = roots.home(root) == scenes.list[level] and roots.walk(root.top, visit)
      if node then
        local found = roots.on_screen(node)
        found.kind, found.id, found.text, found.value = node.kind.name, node.look.id, text_of(node), node.value
        found.focused, found.disabled = state.focus == node, node.look.disabled or false
        if found.value == nil then
          found.value = node.look.value
        end
        return found, seen
      end
    end
  end
  seen[""] = nil
  return option, seen
end

---@param wanted string|number
---@return table?
function test.find_widget(wanted)
  return (find(wanted, "moon.test.find_widget"))
end

---@param wanted string|number
---@return table
function test.widget(wanted)
  local found, seen = find(wanted, "moon.test.widget")
  if not found then
    check.fail("moon.test.widget: no widget has the text or id %s%s", check.describe(wanted), check.hint(wanted, seen))
  end
  return found --[[@as table]]
end

---@param wanted string|number
function test.click_widget(wanted)
  local found = test.widget(wanted)
  driver.click(found.x + found.width / 2, found.y + found.height / 2)
end

---@param wanted string|number
---@param lines number
function test.scroll_widget(wanted, lines)
  check.number(lines, "moon.test.scroll_widget: the lines")
  local found = test.widget(wanted)
  driver.move_mouse(found.x + found.width / 2, found.y + found.height / 2)
  driver.scroll(0, lines)
  driver.frames(1)
end

for name, kind in pairs({ type = "text", compose = "compose" }) do
  test[name] = function(text)
    check.type(text, "string", "moon.test." .. name .. ": the text")
    native.inject_text(kind, text)
    driver.frames(1)
  end
end

---@param text? string
---@return string
function test.clipboard(text)
  if text ~= nil then
    check.type(text, "string", "moon.test.clipboard: the text")
    native.inject_text("clipboard", text)
  end
  return text or native.clipboard()
end

---@param key string
function test.repeat_key(key)
  host.inject_repeat(H, input.key_index(key, "moon.test.repeat_key"))
end

---@param x number
---@param y number
---@param to_x? number
---@param to_y? number
function test.touch(x, y, to_x, to_y)
  check.number(to_x or x, "moon.test.touch: x")
  check.number(to_y or y, "moon.test.touch: y")
  driver.move_mouse(x, y)
  host.inject_touch(H, true)
  driver.press("mouse_left")
  driver.frames(1)
  driver.move_mouse(to_x or x, to_y or y)
  driver.release("mouse_left")
  driver.frames(1)
  host.inject_touch(H, false)
end

---@return table
function test.ui_counts()
  return values.shallow_copy(tree.counts)
end

return test

-- The imperative way: a widget's methods.

local box = require("moon.ui.box")
local check = require("moon.core.check")
local context = require("moon.core.context")
local element = require("moon.ui.element")
local props = require("moon.ui.props")
local reload = require("moon.ui.reload")
local roots = require("moon.ui.root")
local scroll = require("moon.ui.widgets.scroll")
local state = require("moon.ui.state")
local tree = require("moon.ui.tree")
local values = require("moon.core.values")

local Widget = element.class
local methods = Widget.methods

---@param self any
---@param what string
---@return table element
---@return moonlet.UiNode? node Nil unless it is mounted.
local function open(self, what)
  local record = Widget.of(self, what)
  if not record.kind then
    check.fail("%s works on widgets, not on a component", what)
  end
  local node = record.node
  return record, node and not node.dead and not node.root.dead and node or nil
end

---@param node? moonlet.UiNode
---@return moonlet.UiNode? node Nil if being brought up to date has ended it.
local function settled(node)
  if node and not context.locked then
    roots.flush(node.root)
  end
  return node and not node.dead and node or nil
end

---@param self table
---@param changes table
function methods.set(self, changes)
  local record, node = open(self, "widget:set")
  check.not_drawing("widget:set")
  local read, has_children = element.read(record.kind, changes)
  if has_children or read.key then
    check.fail("widget:set cannot change %s", has_children and "children; use add, remove and clear" or "the key")
  end
  local merged = props.join(record.values, read)
  if record.kind.verify then
    record.kind.verify(merged)
  end
  local value = read[record.kind.value]
  if values.shallow_equal(merged, record.values) and not (node and value ~= nil and value ~= node.value) then
    return
  end
  record.values, record.given = merged, props.join(record.given, values.shallow_copy(changes))
  reload.note(record)
  if node and node.element == record then
    if value ~= nil then
      node.value = value
    end
    tree.update(node, record, true)
    tree.commit(node.root)
  end
end

---@param self table
---@param name string
---@return any
function methods.get(self, name)
  local record, node = open(self, "widget:get")
  check.choice(name, record.kind.props, "widget:get: the property")
  if name == record.kind.value and node then
    return node.value
  end
  return record.given[name]
end

---@param self table
---@param what string
---@return table element Whose children may be changed.
local function open_children(self, what)
  local record, node = open(self, what)
  check.not_drawing(what)
  if not record.kind.container then
    check.fail("%s: a %s has no children", what, record.kind.name)
  elseif not record.taken then
    record.children, record.slots, record.taken =
      values.shallow_copy(record.children), values.shallow_copy(record.slots), {}
    for _, slot in ipairs(record.slots) do
      record.taken[slot] = true
    end
  end
  record.rearranged = context.locked ~= "load"
  if node then
    tree.invalidate(node)
  end
  return record
end

---@param self table
---@param child any
---@param position? integer
---@return any child
function methods.add(self, child, position)
  local record, added = open_children(self, "widget:add"), element.of(child, "widget:add: the child")
  local slot, last = element.slot(added, added), #record.children + 1
  check.integer(position or last, "widget:add: the position", 1, math.min(last, element.MAX_WIDGETS))
  if record.taken[slot] then
    check.fail("widget:add: it has %s already", added.identity and "a child with that key" or "that child")
  end
  record.taken[slot] = true
  table.insert(record.children, position or last, added)
  table.insert(record.slots, position or last, slot)
  if not added.handle then
    reload.note(record)
  end
  return child
end

---@param self table
---@param child table
function methods.remove(self, child)
  local record, removed = open_children(self, "widget:remove"), Widget.of(child, "widget:remove: the child")
  for index = #record.children, 1, -1 do
    if record.children[index] == removed then
      table.remove(record.children, index)
      record.taken[table.remove(record.slots, index)] = nil
    end
  end
end

---@param self table
function methods.clear(self)
  local record = open_children(self, "widget:clear")
  record.children, record.slots, record.taken = {}, {}, {}
end

---@param self table
---@return table?
function methods.bounds(self)
  local node = settled(select(2, open(self, "widget:bounds")))
  return node and roots.on_screen(node)
end

---@param self table
function methods.focus(self)
  local record, node = open(self, "widget:focus")
  check.not_drawing("widget:focus")
  if not record.kind.control then
    check.fail("widget:focus: a %s cannot have the focus", record.kind.name)
  elseif node then
    node.root.autofocus = node
  end
end

---@param self table
---@return boolean
function methods.focused(self)
  local _, node = open(self, "widget:focused")
  return node ~= nil and (node.root.autofocus or state.focus) == node
end

---@param self table
---@param what string
---@return moonlet.UiNode?
local function open_scrolling(self, what)
  local record, node = open(self, what)
  if not record.kind.scrolls then
    check.fail("%s: a %s does not scroll", what, record.kind.name)
  end
  node = settled(node)
  return node and box.place(node)
end

---@param self table
---@return number x
---@return number y
function methods.scroll(self)
  local node = open_scrolling(self, "widget:scroll")
  return node and node.scroll_x or 0, node and node.scroll_y or 0
end

---@param self table
---@param x number
---@param y number
function methods.scroll_to(self, x, y)
  check.not_drawing("widget:scroll_to")
  check.number(x, "widget:scroll_to: x")
  check.number(y, "widget:scroll_to: y")
  local node = open_scrolling(self, "widget:scroll_to")
  if node then
    scroll.to(node, x, y)
  end
end

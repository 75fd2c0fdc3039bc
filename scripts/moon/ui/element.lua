-- Elements: the checked descriptions that `moon.ui.Panel { ... }` and its like return.

local check = require("moon.core.check")
local handle = require("moon.core.handle")
local props = require("moon.ui.props")
local reload = require("moon.ui.reload")
local values = require("moon.core.values")

local element = {}

---A kind of widget. Its functions take the node first; those that take `x` and `y` get its top left.
---@class moonlet.WidgetKind
---@field name string
---@field props table<string, moonlet.Reader>
---@field container? boolean It takes children.
---@field control? boolean It can have the focus.
---@field value? string The property that the player changes.
---@field defaults? fun(theme: table, given: table): table
---@field prepare? fun(node: moonlet.UiNode) Its look has changed.
---@field parts? fun(node: moonlet.UiNode): table Children that it makes for itself, ahead of any given.
---@field paint? fun(node: moonlet.UiNode, x: number, y: number) In place of the plain background.
---@field [string] any

local Widget = handle.class("widget")
Widget.given, Widget.begin, Widget.adopt, Widget.retire = reload.given, reload.begin, reload.adopt, reload.retire
element.class = Widget

---@type table<string, moonlet.WidgetKind>
element.kinds = {}
---The component that is rendering.
---@type moonlet.UiNode|false
element.author = false
element.MAX_WIDGETS = 200000

local MAX_LIST_DEPTH = 16
local NONE = {}

---@param kind moonlet.WidgetKind|table
---@return moonlet.WidgetKind
function element.define(kind)
  kind.props = props.join(props.COMMON, kind.control and props.CONTROL or NONE, kind.props)
  kind.title, kind.titles = "moon.ui." .. kind.name, {}
  for name in pairs(kind.props) do
    kind.titles[name] = kind.title .. ": " .. name
  end
  element.kinds[kind.name] = kind
  return kind
end

---Checks the named properties in `given`.
---@param kind moonlet.WidgetKind
---@param given any
---@return table read
---@return boolean has_children
function element.read(kind, given)
  if not values.is_table(given) then
    check.wrong(kind.title .. ": the properties", "a table", given)
  end
  local read, has_children = {}, false
  for name, value in next, given do
    local reader = kind.props[name]
    if reader then
      read[name] = reader(value, kind.titles[name])
    elseif type(name) == "number" then
      has_children = true
    else
      check.fail("%s has no property %s%s", kind.title, check.quote(name), check.hint(name, kind.props))
    end
  end
  return read, has_children
end

---An element of the engine's own, from values that have been read already.
---@param kind moonlet.WidgetKind|table
---@param read table
---@param children? table[]
---@return table element
function element.part(kind, read, children)
  return { kind = kind, given = read, values = read, identity = read.key, children = children or NONE, slots = NONE }
end

---@param child any
---@param what string
---@return table element
function element.of(child, what)
  local record = handle.record(child)
  if record and record.class == Widget then
    return record
  elseif type(child) == "function" then
    return { fn = child, given = NONE }
  elseif type(child) ~= "string" and type(child) ~= "number" then
    check.wrong(what, "a widget, a function or text", child)
  end
  return element.part(element.kinds.Text, { text = props.text(child, what) })
end

---What tells a child from its siblings: its key, or else where it was written.
---@param child table
---@param position any
---@return any
function element.slot(child, position)
  return child.identity and "=" .. child.identity or position
end

---@param record table
---@param list table
---@param path string|false
---@param depth integer
---@param seen table
local function gather(record, list, path, depth, seen)
  local what, last = record.kind.title, 0
  for index in next, list do
    if type(index) == "number" then
      check.integer(index, what .. ": a child's position", 1, element.MAX_WIDGETS)
      last = math.max(last, index --[[@as integer]])
    elseif path then
      check.fail("%s: a list of children has the key %s (is a widget's name missing?)", what, check.quote(index))
    end
  end
  seen.count = seen.count + last
  if depth > MAX_LIST_DEPTH or seen.count > element.MAX_WIDGETS then
    check.fail("%s takes %d children, in lists nested %d deep, at most", what, element.MAX_WIDGETS, MAX_LIST_DEPTH)
  end
  for index = 1, last do
    local child, position = rawget(list, index), path and path .. index or index
    if values.is_table(child) then
      gather(record, child, position .. ".", depth + 1, seen)
    elseif child then
      child = element.of(child, what .. ": each child")
      local slot = element.slot(child, position)
      if seen[slot] then
        check.fail("%s has two children with the key %s", what, check.describe(child.identity))
      end
      seen[slot] = true
      record.children[#record.children + 1], record.slots[#record.slots + 1] = child, slot
    end
  end
end

---@param record table
---@return table widget
local function publish(record)
  Widget.new(record)
  reload.note(record)
  return record.handle
end

---@param kind moonlet.WidgetKind
---@param given any
---@return table widget
function element.create(kind, given)
  local read, has_children = element.read(kind, given == nil and NONE or given)
  local record = element.part(kind, read)
  record.given, record.author = {}, element.author
  for name in pairs(read) do
    record.given[name] = rawget(given, name)
  end
  if has_children and not kind.container then
    check.fail("%s takes no children%s", kind.title, kind.props.text and '; write text = "..."' or "")
  elseif has_children then
    record.children, record.slots = {}, {}
    gather(record, given, false, 1, { count = 0 })
  end
  if kind.verify then
    kind.verify(read)
  end
  return (publish(record))
end

---@param fn function
---@param given? table
---@return table widget
function element.component(fn, given)
  check.type(fn, "function", "moon.ui.component: the component")
  if given ~= nil and not values.is_table(given) then
    check.wrong("moon.ui.component: the properties", "a table", given)
  end
  given = values.shallow_copy(given or NONE)
  local key = given.key ~= nil and props.name(given.key, "moon.ui.component: key") or nil
  return (publish({ fn = fn, given = given, identity = key }))
end

return element

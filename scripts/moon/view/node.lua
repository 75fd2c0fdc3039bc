-- The nodes of a view tree. A node is a plain table of its fields, so scripts can read, set and tween them.

local check = require("moon.core.check")
local context = require("moon.core.context")
local guard = require("moon.core.guard")
local stack = require("moon.core.stack")
local values = require("moon.core.values")

local node = {}

---@class moonlet.NodeKind
---@field name string
---@field kinds table<string, string> The Lua types of its fields.
---@field defaults table<string, any>
---@field meta table

local COLOR = "string, number or table"
local MAX_DEPTH = 100

---By metatable.
---@type table<any, moonlet.NodeKind>
local KINDS = {}

local COMMON = { x = 0, y = 0, rotation = 0, scale = 1, alpha = 1, visible = true }
---Functions that are called as they are. Any other field that is given a function is bound to it.
local CALLBACKS = { refresh = true, update = true, items = true, view = true }

-- Keys that are not fields: a node's bindings, the items that a list shows, where the node was made, and the value
-- of `stirrings` at which neither it nor any descendant had work for a tick.
local BINDINGS, SHOWN, PLACE, IDLE_AT = true, false, 0.5, 1.5
node.PLACE = PLACE

local methods = {}

---Counts the changes that may have given an idle branch something to do.
local stirrings = 0

---@param value any
---@param what string
---@return moonlet.NodeKind
function node.kind_of(value, what)
  local kind = type(value) == "table" and KINDS[debug.getmetatable(value)]
  if not kind then
    check.wrong(what, "a view, such as moon.view.Container {}", value)
  end
  return kind --[[@as moonlet.NodeKind]]
end

---@param value any
---@param key any
---@return boolean Whether it is a node, and that field is bound to a function.
function node.is_bound(value, key)
  if KINDS[debug.getmetatable(value)] then
    for _, binding in ipairs(value[BINDINGS]) do
      if binding.key == key then
        return true
      end
    end
  end
  return false
end

---Calls a function that makes a view. It runs again after each reload, so it takes the draw phase's random stream.
---@param fn function
---@param what string
---@param item? any
---@return table view
function node.build(fn, what, item)
  local outer = context.cosmetic
  context.cosmetic = true
  local ok, made = guard.try(fn, item)
  context.cosmetic = outer
  if not ok then
    error(made, 0)
  end
  node.kind_of(made, what)
  return made
end

---@param kind moonlet.NodeKind
---@param key any
---@param value any
local function check_field(kind, key, value)
  local wanted = kind.kinds[key]
  if not wanted then
    check.fail("%s has no field %s%s", kind.name, check.quote(key), check.hint(key, kind.kinds))
  elseif
    (value ~= nil or type(COMMON[key]) == "number")
    and wanted ~= type(value)
    and not wanted:find(type(value), 1, true)
  then
    check.wrong(("%s.%s"):format(kind.name, key), "a " .. wanted, value)
  end
end

---Assigning to a field that is already set runs no check, so a node is checked again before it is drawn.
---@param self table
---@param kind moonlet.NodeKind
function node.check_common(self, kind)
  if
    type(self.x) ~= "number"
    or type(self.y) ~= "number"
    or type(self.rotation) ~= "number"
    or type(self.scale) ~= "number"
    or type(self.alpha) ~= "number"
  then
    for _, key in ipairs(check.names(COMMON)) do
      check_field(kind, key, self[key])
    end
  end
end

---A field that need not be set, checked again for the same reason.
---@param self table
---@param key string
---@param wanted string Its Lua type.
---@return any
local function optional(self, key, wanted)
  local value = rawget(self, key)
  if value and type(value) ~= wanted then
    check_field(KINDS[debug.getmetatable(self)], key, value)
  end
  return value
end
node.optional = optional

---@param self table
---@return table[]
local function children_of(self)
  local children = rawget(self, "children")
  if type(children) ~= "table" then
    check.wrong(KINDS[debug.getmetatable(self)].name .. ".children", "a list of views", children)
  end
  return children
end
node.children_of = children_of

---@param self table
---@param child table
---@return table child
function methods.add(self, child)
  node.kind_of(self, "add: what comes before the colon")
  node.kind_of(child, "add: the child")
  table.insert(children_of(self), child)
  stirrings = stirrings + 1
  return child
end

---@param self table
---@param child table
function methods.remove(self, child)
  node.kind_of(self, "remove: what comes before the colon")
  for index, other in ipairs(children_of(self)) do
    if rawequal(other, child) then
      table.remove(self.children, index)
      return
    end
  end
end

---@param self table
function methods.clear(self)
  node.kind_of(self, "clear: what comes before the colon")
  self.children = {}
end

---@param depth integer
function node.check_depth(depth)
  if depth > MAX_DEPTH then
    check.fail("views are nested more than %d deep: is one inside itself?", MAX_DEPTH)
  end
end

---@param self table
---@param name string
---@param depth integer
---@return table?
local function find(self, name, depth)
  node.check_depth(depth)
  for _, child in ipairs(children_of(self)) do
    node.kind_of(child, "each child of a view")
    local found = child.name == name and child or find(child, name, depth + 1)
    if found then
      return found
    end
  end
end

---@param self table
---@param name string
---@return table?
function methods.find(self, name)
  node.kind_of(self, "find: what comes before the colon")
  return (find(self, name, 1))
end

---A node with the defaults of `COMMON`, made in one piece so that it does not grow field by field.
---@return table
local function blank()
  return {
    x = 0,
    y = 0,
    rotation = 0,
    scale = 1,
    alpha = 1,
    visible = true,
    children = {},
    [BINDINGS] = {},
    [PLACE] = false,
    [IDLE_AT] = false,
  }
end

---@param short string
---@param kinds table<string, string> Its own fields.
---@return fun(fields?: table): table
local function define(short, kinds)
  local kind = { name = "view." .. short, kinds = kinds, defaults = COMMON, meta = { __metatable = "view" } }
  kinds.name, kinds.refresh, kinds.update, kinds.blend = "string", "function", "function", "string"
  for key, default in pairs(COMMON) do
    kinds[key] = type(default)
  end
  KINDS[kind.meta] = kind

  function kind.meta.__index(_, key)
    if kinds[key] == nil and methods[key] == nil and type(key) == "string" then
      check_field(kind, key, nil)
    end
    return methods[key]
  end

  function kind.meta.__newindex(self, key, value)
    check_field(kind, key, value)
    rawset(self, key, value)
    stirrings = stirrings + (key == "update" and 1 or 0)
  end

  return function(fields)
    check.type(fields or COMMON, "table", kind.name .. ": the fields")
    local made = blank()
    made[PLACE] = stack.direct_caller() or false
    made.color = kinds.color and "#ffffff"
    local positions = {}
    for key, value in next, fields or COMMON do
      if type(key) == "number" then
        positions[#positions + 1] = value and key or nil
      elseif type(value) == "function" and kinds[key] and not CALLBACKS[key] then
        table.insert(made[BINDINGS], { key = key, get = value })
      else
        check_field(kind, key, value)
        made[key] = value
      end
    end
    table.sort(positions)
    for index, position in ipairs(positions) do
      made.children[index] = rawget(fields or COMMON, position)
      node.kind_of(made.children[index], ("%s: child %d"):format(kind.name, position))
    end
    stirrings = stirrings + ((made.update or made.items) and 1 or 0)
    if short == "List" and not (made.items and made.view) then
      check.fail("view.List needs `items`, which gives a list, and `view`, which makes the view of one item")
    end
    return setmetatable(made, kind.meta)
  end
end

---@param numbers string
---@param others table<string, string>
---@return table<string, string>
local function with_numbers(numbers, others)
  for name in numbers:gmatch("%S+") do
    others[name] = "number"
  end
  return others
end

-- What each kind passes on as the options of its `moon.draw` function.
node.IMAGE_OPTIONS = with_numbers("width height anchor_x anchor_y frame", {
  color = COLOR,
  flip_x = "boolean",
  flip_y = "boolean",
  filter = "string",
  region = "table",
})
node.TEXT_OPTIONS = with_numbers(
  "size letter_spacing line_height anchor_x anchor_y wrap max_width max_lines outline shadow_blur resolution",
  {
    family = "string or table",
    weight = "string or number",
    style = "string",
    align = "string",
    shadow = "number or table",
    bitmap = "boolean",
    color = COLOR,
    outline_color = COLOR,
    shadow_color = COLOR,
  }
)

local sprite, text = values.shallow_copy(node.IMAGE_OPTIONS), values.shallow_copy(node.TEXT_OPTIONS)
sprite.image, text.text = "string or table", "string or number"

node.api = {
  Container = define("Container", {}),
  List = define("List", { items = "function", view = "function" }),
  Sprite = define("Sprite", sprite),
  Text = define("Text", text),
  Shape = define(
    "Shape",
    with_numbers(
      "width height radius stroke anchor_x anchor_y",
      { kind = "string", points = "table", color = COLOR, fill = COLOR }
    )
  ),
}

---Gives a list one child for each of its items, keeping the child of an item that it had before.
---@param list table
local function follow_items(list)
  local items, shown, children = list.items(), rawget(list, SHOWN) or {}, children_of(list)
  check.type(rawget(list, "view"), "function", "view.List.view")
  check.type(items, "table", "view.List: the result of `items`")
  local unchanged = #items == #shown and #children == #shown
  for index = 1, unchanged and #items or 0 do
    unchanged = unchanged and rawequal(items[index], shown[index])
  end
  if unchanged then
    return
  end
  -- Where each item was first, and from there where it was next.
  local spare, again, now, made = {}, {}, {}, {}
  for index = #shown, 1, -1 do
    again[index], spare[shown[index]] = spare[shown[index]], index
  end
  for index = 1, #items do
    local item = items[index]
    if item == nil or item ~= item then
      check.wrong(("view.List: item %d"):format(index), "a value that can be a table's key", item)
    end
    local kept = spare[item]
    now[index], spare[item] = item, kept and again[kept]
    made[index] = kept and children[kept] or node.build(list.view, "view.List: the result of `view`", item)
  end
  rawset(list, SHOWN, now)
  list.children = made
end

---@param self table
---@param kind moonlet.NodeKind
local function read_bindings(self, kind)
  for _, binding in ipairs(self[BINDINGS]) do
    local value = binding.get()
    check_field(kind, binding.key, value)
    rawset(self, binding.key, value)
  end
end

---Reads a node's bindings and calls its `refresh`; then, if it is visible, does the same for its children.
---@param self table
---@param depth integer
function node.refresh(self, depth)
  node.check_depth(depth)
  local kind = node.kind_of(self, "each child of a view")
  context.subject = self[PLACE]
  read_bindings(self, kind)
  if optional(self, "refresh", "function") then
    self.refresh(self)
  end
  if self.visible then
    if optional(self, "items", "function") then
      follow_items(self)
    end
    for _, child in ipairs(children_of(self)) do
      node.refresh(child, depth + 1)
    end
  end
end

---Calls every `update` in a tree, visible or not. A branch that was found to have none is passed over.
---@param self table
---@param dt number
---@param depth integer
---@return boolean idle
function node.update(self, dt, depth)
  node.check_depth(depth)
  local kind = node.kind_of(self, "each child of a view")
  local began = stirrings
  if self[IDLE_AT] == began then
    return true
  end
  context.subject = self[PLACE]
  local idle = not (rawget(self, "update") or rawget(self, "items"))
  if optional(self, "update", "function") then
    -- It must see the same whether or not a frame has been drawn since the last tick.
    read_bindings(self, kind)
    self.update(self, dt)
  end
  if optional(self, "items", "function") then
    follow_items(self)
  end
  for _, child in ipairs(children_of(self)) do
    idle = node.update(child, dt, depth + 1) and idle
  end
  self[IDLE_AT] = idle and began
  return idle
end

---Runs a walk over a tree, after which no node is to blame for what goes wrong.
---@param walk function
---@param ... any
function node.walk(walk, ...)
  walk(...)
  context.subject = false
end

return node

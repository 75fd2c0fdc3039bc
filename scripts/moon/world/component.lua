-- `moon.component`, and `moon.Transform`.

local check = require("moon.core.check")
local handle = require("moon.core.handle")
local layouts = require("moon.world.layout")
local native = require("moon.native")
local realm = require("moon.core.realm")
local storage = require("moon.world.storage")
local values = require("moon.core.values")

local component = {}

local Component = handle.class("component")
Component.given = { "defaults" }

local COLUMN, getmeta = storage.COLUMN, debug.getmetatable
local NO_FIELDS = {}

---@param self table
---@param given any
---@return table
function Component.call(self, given)
  local record = getmeta(self) --[[@as table]]
  if type(given) ~= "table" and given ~= nil then
    local column = storage.identify(given)
    if not column then
      check.wrong(record.name .. ": the fields", "a table, such as { x = 1 }", given)
    end
    given = storage.fields(column --[[@as moonlet.Column]], given)
  end
  return (record.construct(given or NO_FIELDS))
end

---@param record table
function Component.activate(record)
  storage.apply(record[COLUMN], record.layout)
end

---@param old table
---@param new table
function Component.adopt(old, new)
  old.layout, old.construct = new.layout, new.construct
  Component.activate(old)
end

---@param record table
---@return string
function Component.properties.name(record)
  return record.name
end

---@param layout moonlet.Layout
---@return table record
local function record_for(layout)
  local column = storage.column(layout.name)
  return {
    name = layout.name,
    layout = layout,
    [COLUMN] = column,
    construct = layouts.constructor(layout, column.part),
  }
end

---The built-in components' handles, by name. Each is also a field of `moon`.
---@type table<string, any>
component.builtin = {}

---Declares a component of the engine's own.
---@param name string
---@param fields moonlet.Field[]
---@param index? integer Its column, if the host reads it: see engine/world/builtin.rs for the layout.
---@return moonlet.Column
function component.define(name, fields, index)
  local record = record_for(layouts.new(name, fields))
  record.plain_construct = record.construct
  component.builtin[name] = Component.new(record)
  storage.apply(record[COLUMN], record.layout, index)
  return record[COLUMN]
end

component.define("Transform", {
  { name = "x", default = 0 },
  { name = "y", default = 0 },
  { name = "rotation", default = 0 },
  { name = "scale", default = 1 },
}, 0)

---A value with fields that a component has held in play. Some of the engine's own are stricter about what they are made
---with than about what is assigned later, and those checks are left out.
---@param which table
---@param fields table
---@return table
function component.held_value(which, fields)
  local record = getmeta(which) --[[@as table]]
  return ((record.plain_construct or record.construct)(fields))
end

---@param name any
---@return any component Its handle, which can be called, or nil.
function component.find(name)
  local record = realm.find("component", name)
  return record and record.handle or component.builtin[name]
end

component.view = handle.view("moon.components", component.find, function()
  local all = realm.all("component")
  for name, builtin in pairs(component.builtin) do
    all[name] = builtin
  end
  return check.names(all)
end)

---@param name string
---@param defaults? table
---@return table component
function component.declare(name, defaults)
  check.name(name, "moon.component: the name")
  if component.builtin[name] then
    check.fail("moon.component: '%s' is built in, as moon.%s; choose another name", name, name)
  elseif defaults ~= nil and not values.is_table(defaults) then
    check.wrong("moon.component: the defaults", "a table of fields", defaults)
  elseif not storage.exists(name) and storage.count >= native.MAX_COMPONENTS then
    check.fail("moon.component: there can be at most %d components", native.MAX_COMPONENTS)
  end
  local record = record_for(layouts.from_defaults(name, defaults or NO_FIELDS))
  record.defaults = defaults
  return (realm.declare(Component, name, record))
end

---The column of a component's handle.
---@param value any
---@param what string
---@return moonlet.Column
function component.column(value, what)
  local record = getmeta(value)
  if not record or record.class ~= Component then
    local named = type(value) == "string" and component.find(value)
    local hint = named and (" (write moon.components.%s)"):format(value) or value == nil and " (is a name misspelt?)"
    check.fail("%s needs a component, got %s%s", what, check.describe(value), hint or "")
  end
  ---@cast record -?
  return record[COLUMN]
end

component.class = Component

return component

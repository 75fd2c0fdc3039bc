-- Engine objects as scripts hold them.
--
-- A handle is an empty table. Its state is its metatable, the *record*, which scripts cannot reach: so a handle
-- needs no side table, and a reload can put another record behind it.

local check = require("moon.core.check")
local context = require("moon.core.context")

local handle = {}

local getmeta, setmeta = debug.getmetatable, debug.setmetatable

---What records of one kind have in common. The optional functions are the steps of a declaration's life: see realm.lua.
---@class moonlet.Class
---@field kind string
---@field methods table<string, function>
---@field properties table<string, fun(record: any): any>
---@field new fun(record: table, existing?: table): table Makes the record's handle, or points `existing` at it.
---@field of fun(value: any, what: string): any The record behind a handle of this class.
---@field call? function What calling a handle does.
---@field [string] any

---@type table<any, boolean>
local classes = {}

---@param value any
---@return any record Nil for anything but a handle.
function handle.record(value)
  local meta = type(value) == "table" and getmeta(value)
  return meta and classes[rawget(meta, "class")] and meta or nil
end

function check.label(value)
  local record = handle.record(value)
  if record then
    return record.name and ("%s '%s'"):format(record.class.kind, record.name) or "a " .. record.class.kind
  end
end

---@param self table
---@param key any
local function refuse_assignment(self, key)
  check.fail("cannot assign to %s of %s", check.quote(key), check.describe(self))
end

---@param kind string
---@return moonlet.Class
function handle.class(kind)
  local methods, properties = {}, {}
  local class = { kind = kind, methods = methods, properties = properties }
  classes[class] = true

  local function index(self, key)
    local method = methods[key]
    if method then
      return method
    elseif properties[key] then
      return properties[key](getmeta(self))
    elseif type(key) == "string" then
      local known = {}
      for _, members in ipairs({ methods, properties }) do
        for name in pairs(members) do
          known[name] = true
        end
      end
      check.fail("%s has no %s%s", check.describe(self), check.quote(key), check.hint(key, known))
    end
  end

  function class.new(record, existing)
    record.class, record.handle = class, existing or {}
    record.__index, record.__newindex, record.__call = index, refuse_assignment, class.call
    record.__tostring, record.__metatable = check.describe, kind
    setmeta(record.handle, record)
    return record.handle
  end

  function class.of(value, what)
    local meta = getmeta(value)
    if not meta or meta.class ~= class then
      local hint = what:find(":[%w_]+$") and " (call it with a colon)" or ""
      check.fail("%s needs a %s, got %s%s", what, kind, check.describe(value), hint)
    end
    return meta
  end

  return class
end

local View = handle.class("view")

---A read-only table whose entries are worked out on demand, such as `moon.signals`.
---@param name string
---@param get fun(key: any): any
---@param keys fun(): string[]
---@return table
function handle.view(name, get, keys)
  local record = { name = name }
  local view = View.new(record)
  function record.__index(_, key)
    local value = get(key)
    if value == nil and context.locked == "load" then
      -- If this fails the load, what it declared is gone by the time that the error is put into words.
      record.keys_at_miss = keys()
    end
    return value
  end
  function record.__pairs()
    local all, position = keys(), 0
    return function()
      position = position + 1
      local key = all[position]
      return key, key and get(key)
    end
  end
  return view
end

return handle

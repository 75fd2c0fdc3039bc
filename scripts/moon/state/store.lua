-- `moon.store`: a signal that holds a table of fields, set a few at a time.

local check = require("moon.core.check")
local context = require("moon.core.context")
local derived = require("moon.state.derived")
local graph = require("moon.state.graph")
local handle = require("moon.core.handle")
local realm = require("moon.core.realm")
local signal = require("moon.state.signal")
local values = require("moon.core.values")

local store = {}

local Store = handle.class("store")

---Each change makes a new table, so subscribers can compare it with the one before.
---@param record table
---@param changes any
---@param what string
local function set(record, changes, what)
  if not values.is_table(changes) then
    check.wrong(what .. ": the changes", "a table of fields", changes)
  end
  graph.check_writable(what)
  local state = record.value
  for key, value in next, changes do
    if not record.open and rawget(record.first, key) == nil then
      check.fail("%s has no field %s%s", record.title, check.quote(key), check.hint(key, record.first))
    elseif not values.same(rawget(state, key), value) then
      state = rawequal(state, record.value) and values.shallow_copy(state) or state
      state[key] = value
    end
  end
  signal.set(record, state, what)
end

-- A field that an edit takes away is kept, in memory and in the save, in case the edit was a slip.
signal.extend(Store, set, function(old, new, unchanged)
  old.open, old.dropped = new.open, old.dropped or {}
  local state = new.open and values.shallow_copy(old.value) or {}
  for key, value in next, new.open and {} or old.value do
    old.dropped[key] = old.dropped[key] or type(rawget(new.first, key)) ~= type(value) and { value } or nil
  end
  for key, initial in next, new.open and {} or new.first do
    local kept = type(rawget(old.first, key)) ~= type(initial) and old.dropped[key]
    if kept and type(kept[1]) == type(initial) then
      state[key], old.dropped[key] = kept[1], nil
    else
      state[key] = signal.carry(rawget(old.value, key), rawget(old.first, key), initial, unchanged)
    end
  end
  for key, kept in pairs(new.extra and old.dropped or {}) do
    if rawget(new.first, key) == nil then
      new.extra[key] = kept[1]
    end
  end
  return values.shallow_equal(state, old.value) and old.value or state
end)

---@param self table
---@return table
function Store.methods.get(self)
  local record = Store.of(self, "store:get")
  if context.tracker then
    graph.track(record)
  end
  return record.value
end

---@param self table
---@param changes table
function Store.methods.set(self, changes)
  set(Store.of(self, "store:set"), changes, "store:set")
end

---@param self table
---@param selector function
---@param options? table
---@return table derived
function Store.methods.select(self, selector, options)
  return (derived.create(selector, options, "store:select", Store.of(self, "store:select")))
end

---@param name string
---@param initial table
---@param options? table
---@return table store
function store.declare(name, initial, options)
  if not values.is_table(initial) then
    check.wrong("moon.store: the initial state", "a table of fields", initial)
  end
  local record = signal.record("store", name, initial, options)
  record.value, record.open = values.shallow_copy(record.first), next(initial) == nil
  return (realm.declare(Store, name, record))
end

return store

-- `moon.signal`: a named value that tells its subscribers when it changes.

local check = require("moon.core.check")
local context = require("moon.core.context")
local graph = require("moon.state.graph")
local handle = require("moon.core.handle")
local listener = require("moon.state.listener")
local persist = require("moon.save.persist")
local realm = require("moon.core.realm")
local values = require("moon.core.values")

local signal = {}

local Signal = handle.class("signal")
local of, same = Signal.of, values.same
local OPTIONS = { persist = "boolean", equals = "string or function" }
local EQUALITIES = { shallow = values.shallow_equal, deep = values.deep_equal }

---@param equals any
---@param what string
---@return (fun(a: any, b: any): boolean)?
function signal.equality(equals, what)
  if type(equals) == "string" then
    check.choice(equals, EQUALITIES, what .. ": equals")
  end
  return EQUALITIES[equals] or equals
end

---The record of a signal or a store.
---@param kind "signal"|"store"
---@param name any
---@param initial any
---@param options any
---@return table
function signal.record(kind, name, initial, options)
  local what = "moon." .. kind
  check.name(name, what .. ": the name")
  options = check.options(options, OPTIONS, what)
  local record = {
    name = name,
    title = ("%s '%s'"):format(kind, name),
    section = kind .. "s",
    value = initial,
    persist = options.persist or false,
    equals = signal.equality(options.equals, what) or false,
    listeners = {},
    listening = 0,
    watchers = {},
    watching = 0,
    touches = 0,
    queued = false,
    touched = false,
    react = graph.tell,
  }
  local source = handle.record(initial)
  if record.persist and source and source.derived then
    check.fail("%s: a derived signal cannot persist; persist the signals that it is worked out from", what)
  elseif record.persist then
    persist.load(record)
  end
  record.first = record.value
  return record
end

---Gives a class what signals and stores share.
---@param class moonlet.Class
---@param set fun(record: table, value: any, what: string)
---@param carry fun(old: table, new: table, same: function): any The value after a reload.
function signal.extend(class, set, carry)
  local kind = class.kind
  class.given, class.reloaded, class.activate = { "first", "equals" }, listener.recount, persist.activate

  function class.adopt(old, new, unchanged)
    listener.take_over(old, new)
    listener.recount(old)
    local undone = old.retyped
    local value, now_persists = carry(old, new, unchanged), new.persist and not old.persist
    if new.persist and realm.current.migrated then
      value = values.copy(new.value)
    end
    old.persist, old.default, old.extra = new.persist, new.default, new.extra
    if not same(value, old.value) then
      graph.write(old, value)
    end
    if now_persists or old.persist and undone and not old.retyped then
      persist.catch_up(old)
    end
  end

  function class.methods.subscribe(self, fn, options)
    local what = kind .. ":subscribe"
    return (listener.add(class.of(self, what), fn, options, what))
  end

  local what = kind .. ":update"
  function class.methods.update(self, fn)
    local record = class.of(self, what)
    check.type(fn, "function", "update: the callback")
    graph.check_writable(what)
    local value = record.value
    local result = fn(value)
    if type(value) == "table" and (result == nil or rawequal(result, value)) then
      if record.persist then
        persist.save(record, record.value)
      end
      graph.write(record, record.value, true)
    else
      set(record, result, what)
    end
  end

  function class.properties.name(record)
    return record.name
  end

  function class.properties.listeners(record)
    return record.listening
  end
end

---Sets a value unless it is unchanged.
---@param record table
---@param value any
---@param what string
local function set(record, value, what)
  graph.check_writable(what)
  local unchanged = same(record.value, value)
  if not unchanged and record.equals and record.equals(record.value, value) then
    return
  elseif record.persist and (not unchanged or type(value) == "table") then
    persist.save(record, value)
  end
  if not unchanged then
    graph.write(record, value)
  end
end
signal.set = set

---The running value stays. An edit to the initial one shows only while the game has not changed it, or if the
---running value is of the type that the edit did away with.
---@param running any
---@param old any
---@param new any
---@param unchanged function
---@return any
function signal.carry(running, old, new, unchanged)
  local retyped = new ~= nil and type(old) ~= type(new) and type(running) == type(old)
  if not unchanged(old, new) and (same(running, old) or retyped) then
    return new
  end
  return running
end

signal.extend(Signal, set, function(old, new, unchanged)
  if type(old.first) ~= type(new.first) then
    -- Kept in case the edit that retyped it was a slip.
    local before = old.retyped
    old.retyped = before or { value = old.value }
    if before and type(before.value) == type(new.first) then
      old.retyped = nil
      return before.value
    end
  end
  return signal.carry(old.value, old.first, new.first, unchanged)
end)

---@param self table
---@return any
function Signal.methods.get(self)
  local record = of(self, "signal:get")
  if context.tracker then
    graph.track(record)
  end
  return record.value
end

---@param self table
---@param value any
function Signal.methods.set(self, value)
  set(of(self, "signal:set"), value, "signal:set")
end

---@param name string
---@param initial any
---@param options? table
---@return table signal
function signal.declare(name, initial, options)
  return (realm.declare(Signal, name, signal.record("signal", name, initial, options)))
end

return signal

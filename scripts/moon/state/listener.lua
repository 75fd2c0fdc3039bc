-- Lists of callbacks, for signals, stores and events. Any callback may add or remove others while a list is called.

local check = require("moon.core.check")
local clock = require("moon.time.clock")
local context = require("moon.core.context")
local crowd = require("moon.core.crowd")
local guard = require("moon.core.guard")
local host = require("moon.core.host")
local owner = require("moon.core.owner")

local listener = {}

---Something that is listened to.
---@class moonlet.Source
---@field listeners any[] May hold dead ones.
---@field calls? any[] For `call_all`, two entries for each listener: its function, or false if its record must be
---read, and its site. Records are too large for thousands to stay in the processor's caches.
---@field listening integer How many are alive.
---@field title string Such as "signal 'score'".
---@field key? string Stands in for the title in the keys by which a reload matches listeners.
---@field on_silence? fun(source: any) Called when the last listener goes.

local H, prefetch = host.address, host.prefetch

local Listener = { kind = "listener", given = { "fn" } }
local OPTIONS = { owner = owner.OPTION, throttle = "number", debounce = "number" }
local MAX_NESTING = 100

---Fails when callbacks have called one another too deeply.
---@param cause string
function listener.check_nesting(cause)
  if context.depth > MAX_NESTING then
    check.fail("%s more than %d deep: is this a cycle?", cause, MAX_NESTING)
  end
end

---Drops the dead entries. The list is replaced, so a loop over the old one goes on undisturbed.
---@param list any[]
---@return any[]
function listener.living(list)
  local living = {}
  for _, item in ipairs(list) do
    if not item.dead then
      living[#living + 1] = item
    end
  end
  return living
end

---@param source moonlet.Source|table
---@param list any[]
local function replace_list(source, list)
  local calls = source.calls
  for at = 1, calls and #calls or 0, 2 do
    calls[at] = false
  end
  source.listeners, source.calls = list, nil
end

---@param item table
local function forget_call(item)
  local calls = item.source.calls
  if calls and item.position and item.source.listeners[item.position] == item and calls[2 * item.position] then
    calls[2 * item.position - 1] = false
  end
end

---@param item table
function listener.cancel(item)
  if item.dead then
    return
  end
  item.dead, item.latest = true, nil
  owner.release(item)
  clock.cancel(item)
  forget_call(item)
  local source = item.source
  source.listening = source.listening - 1
  if source.listening * 2 < #source.listeners then
    replace_list(source, listener.living(source.listeners))
  end
  if source.listening == 0 and source.on_silence then
    source.on_silence(source)
  end
end
Listener.retire = listener.cancel

---@param item table
---@param ... any
local function invoke(item, ...)
  if item.once then
    -- Not cancelled until it has succeeded, so that a fix can turn it back on.
    item.failed = true
    if guard.call(item, item.fn, ...) then
      listener.cancel(item)
    end
  else
    guard.call(item, item.fn, ...)
  end
end

---The end of a throttle's or a debounce's wait.
---@param item table
local function wake(item)
  local latest = item.latest
  item.latest = nil
  if latest and not item.failed then
    if item.throttle then
      clock.wake_in(item, item.throttle)
    end
    invoke(item, unpack(latest, 1, latest.n))
  end
end

---@param item table
---@param ... any
local function hold_back(item, ...)
  if item.throttle and not item.ticket then
    clock.wake_in(item, item.throttle)
    invoke(item, ...)
  else
    item.latest = table.pack(...)
    if item.debounce then
      clock.wake_in(item, item.debounce)
    end
  end
end

---@param item table
---@param ... any
function listener.call(item, ...)
  if item.dead or item.failed then
    return
  elseif item.plain then
    guard.call(item, item.fn, ...)
  elseif item.subject then
    item.fn(item.subject, ...)
  elseif (item.throttle or item.debounce) and context.locked ~= "load" then
    hold_back(item, ...)
  else
    invoke(item, ...)
  end
end

---Calls a signal's listeners. It must not be entered again for the same source meanwhile.
---@param source moonlet.Source|table
---@param value any
---@param previous any
function listener.call_all(source, value, previous)
  local list, calls = source.listeners, source.calls or {}
  source.calls = calls
  for position = #calls / 2 + 1, #list do
    local item = list[position]
    calls[2 * position - 1] = item.plain and not (item.dead or item.failed) and item.fn or false
    calls[2 * position], item.position = crowd.site(item), position
  end
  local address = crowd.address(calls, #list)
  for position = 1, #list do
    local fn = calls[2 * position - 1]
    if address then
      prefetch(H, address, 2 * position - 1, 2 * crowd.GAP)
    end
    if fn then
      local ok, fault = guard.attempt(calls[2 * position], fn, value, previous)
      if not ok and fault then
        calls[2 * position - 1] = false
        guard.disable(list[position], fault)
      end
    else
      listener.call(list[position], value, previous)
    end
  end
end

---@param source moonlet.Source|table
---@param item table
local function enlist(source, item)
  source.listeners[#source.listeners + 1] = item
  source.listening = source.listening + 1
end

---@param source moonlet.Source
---@param fn any
---@param options any
---@param what string
---@param item? table Fields for the new listener: `once`, `entity` or `scene_name`.
---@return fun() unsubscribe
function listener.add(source, fn, options, what, item)
  check.type(fn, "function", what .. ": the callback")
  options = check.options(options, OPTIONS, what)
  check.number(options.throttle or 0, what .. ": throttle", 0)
  check.number(options.debounce or 0, what .. ": debounce", 0)
  if options.throttle and options.debounce then
    check.fail("%s takes throttle or debounce, not both", what)
  end
  local new = item or {}
  new.class, new.source, new.fn, new.label = Listener, source, fn, "This listener of " .. source.title
  new.throttle, new.debounce, new.wake = options.throttle, options.debounce, wake
  new.plain = not (new.once or new.throttle or new.debounce)
  local key = context.locked and ("%s %s %s"):format(what, source.key or source.title, new.scene_name) or ""
  owner.attach(new, new.entity or options.owner, what, key)
  enlist(source, new)
  function new.handle()
    check.not_drawing("unsubscribing")
    listener.cancel(new)
  end
  return new.handle
end

---Adds a listener of the engine's own, called as `fn(subject, ...)`.
---@param source moonlet.Source|table
---@param scene any
---@param fn function
---@param subject table
---@return table
function listener.add_internal(source, scene, fn, subject)
  local item = { source = source, scene = scene, fn = fn, subject = subject }
  enlist(source, item)
  return item
end

---@param old table
---@param new table
function Listener.adopt(old, new)
  forget_call(old)
  old.throttle, old.debounce, old.plain = new.throttle, new.debounce, new.plain
  old.source, old.label = new.source, new.label
end

---On a reload: the listeners that top-level code just added take the place of those that it added before.
---@param old moonlet.Source|table
---@param new moonlet.Source|table
function listener.take_over(old, new)
  local list = {}
  for _, item in ipairs(new.listeners) do
    list[#list + 1] = item
  end
  for _, item in ipairs(old.listeners) do
    if not item.file_level then
      list[#list + 1] = item
    end
  end
  replace_list(old, list)
end

---After a reload, when it is known which listeners live on.
---@param source moonlet.Source|table
function listener.recount(source)
  replace_list(source, listener.living(source.listeners))
  source.listening = #source.listeners
end

return listener

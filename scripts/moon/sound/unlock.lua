-- Whether an output device is ready, and the callbacks that wait for one.

local check = require("moon.core.check")
local context = require("moon.core.context")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local listener = require("moon.state.listener")
local owner = require("moon.core.owner")

local unlock = {}

local H = host.address
local OPTIONS = { owner = owner.OPTION }
local Waiter = { kind = "on_unlock", given = { "fn" } }

---As the latest tick found it.
local unlocked = false
---The waiters, by their number from `first` to `last`. One that is cancelled leaves a hole.
---@type table<integer, any>
local waiting = {}
local first, last = 1, 0

---@param item table
local function enlist(item)
  last = last + 1
  waiting[last], item.number = item, last
end

---@param item table
function Waiter.retire(item)
  item.dead, waiting[item.number or 0] = true, nil
  owner.release(item)
end

---@param item table
local function fire(item)
  -- One from top-level code stays declared, so that a reload does not take it for a new one.
  if guard.call(item, item.fn) and not item.file_level then
    Waiter.retire(item)
  end
end

---@param item table
function Waiter.begin(item)
  if unlocked then
    fire(item)
  else
    enlist(item)
  end
end

---@return boolean
function unlock.is_unlocked()
  return unlocked
end

---@param fn function
---@param options? table
---@return fun() cancel
function unlock.on_unlock(fn, options)
  local what = "moon.audio.on_unlock"
  check.type(fn, "function", what .. ": the callback")
  listener.check_nesting("on_unlock callbacks are nested")
  local item = { class = Waiter, fn = fn, label = "This on_unlock callback", revive = enlist }
  owner.attach(item, check.options(options, OPTIONS, what).owner, what, "")
  function item.handle()
    check.not_drawing("cancelling an on_unlock")
    Waiter.retire(item)
  end
  if not item.file_level then
    Waiter.begin(item)
  end
  return item.handle
end

---Takes note of the device at the start of a tick.
function unlock.latch()
  unlocked = host.sound_device_ready(H)
  while unlocked and first <= last do
    local item = waiting[first]
    waiting[first], first = nil, first + 1
    if item then
      fire(item)
    end
  end
end

---@param ready boolean
function unlock.inject(ready)
  check.type(ready, "boolean", "moon.test.sound_device: the argument")
  host.inject_sound_device(H, ready)
end

table.insert(hooks.reset, function()
  -- The runner resets inside a guarded call. `moon.test.start` does so outside any, and keeps what its test chose.
  if context.testing and context.depth > 0 then
    unlock.inject(true)
  end
  unlocked, waiting, first, last = host.sound_device_ready(H), {}, 1, 0
end)

return unlock

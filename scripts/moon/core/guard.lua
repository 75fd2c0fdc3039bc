-- The error boundary. Every call from the engine into a script goes through here, so that an error, an endless loop
-- or runaway memory stops that one callback and nothing else.

local context = require("moon.core.context")
local failed = require("moon.core.failed")
local ffi = require("ffi")
local host = require("moon.core.host")
local meter = require("moon.core.meter")
local native = require("moon.native")
local stack = require("moon.core.stack")

---@class moonlet.Guard
local guard = {}

local H, over_memory_limit = host.address, host.over_memory_limit
local vm = ffi.cast("void *", native.vm)
-- The start of `Vitals` in watchdog.rs.
---@type any
local vitals = ffi.cast("struct { double latest, outermost; } *", native.vitals)

-- Engine code is let run to its end, so that its state stays whole, but not for more instructions than this.
local PATIENCE = 2e6
local MEGABYTE = 2 ^ 20

---@type { seconds: number, bytes: number, headroom: number }
local limits = { seconds = 2, bytes = 1024 * MEGABYTE, headroom = 0 }
local serial = 0
---Set from the moment a limit is passed until a callback has been blamed for it.
---@type { error: string, frames: moonlet.Frame[]?, halfway: number?, patience: number }|false
local alarm = false
---The error on its way out through `guard.try`, with the stack from where it was raised.
---@type moonlet.Fault|false
local passing = false

---@param seconds number
---@param megabytes number
function guard.set_limits(seconds, megabytes)
  limits.seconds, limits.bytes = seconds, megabytes * MEGABYTE
  limits.headroom = guard.making_room and limits.headroom or 0
  native.set_limits(seconds, limits.bytes, limits.headroom)
end

---Set during a reload that may take away a mod which has filled the memory.
guard.making_room = false

---How many callbacks have been stopped.
guard.stops = 0
---Whether stopped callbacks have left so much behind that the game cannot go on.
guard.exhausted = false

---@return number
function guard.time_limit()
  return limits.seconds
end

---Gives the running code a fresh allowance of time.
function guard.restart_timer()
  serial = serial + 1
  vitals.latest, vitals.outermost = serial, serial
end

---@return boolean
local function is_over_memory_limit()
  return native.live_memory() > limits.bytes + limits.headroom
end

local function check_memory()
  if not is_over_memory_limit() then
    return
  end
  -- Machine code keeps alive the tables that it was compiled for, though the script that made them may be gone.
  jit.flush()
  if is_over_memory_limit() then
    local text = "out of memory: the game may use %g MB (limits.memory_mb in moon.game)"
    alarm = { error = text:format(limits.bytes / MEGABYTE), patience = PATIENCE }
  end
end

-- The watchdog's hook, called before every instruction while it is set. What it returns is raised as an error, and
-- doing that each time gets past any `pcall`.
native.on_interrupt(function()
  local halfway = native.alarm()
  if not alarm and context.depth > 0 then
    if halfway then
      local text = "stopped after running for %g s: is this an endless loop? (limits.seconds in moon.game)"
      alarm = { error = text:format(limits.seconds), halfway = halfway, patience = PATIENCE }
    else
      check_memory()
    end
  end
  if not alarm then
    native.calm()
    return
  end
  alarm.patience = alarm.patience - 1
  -- The library functions that can run long call the hook too.
  ---@type any
  local info = debug.getinfo(2, "Sf")
  info = (info.what == "C" and debug.getinfo(3, "f") or info) --[[@as any]]
  if alarm.patience < 0 or stack.is_guest(info.func) or info.func == pcall or info.func == xpcall then
    alarm.patience, alarm.frames = PATIENCE, alarm.frames or stack.frames()
    return alarm.error
  end
end)

---@return boolean Whether the running script is being stopped.
function guard.stopping()
  return alarm ~= false
end

---Keeps the stack from where an error was raised, for when it is raised again further out.
---@param err any
---@param thread? thread The coroutine that died of it, if it is not the running one's.
---@return any err
local function remember(err, thread)
  if not (passing and rawequal(passing.error, err)) then
    passing = { error = err, frames = stack.frames(thread) }
  end
  return err
end
guard.remember = remember

---Keeps a fault's stack for when its error is raised again.
---@param fault moonlet.Fault
---@return any error
function guard.raise_again(fault)
  passing = fault
  return fault.error
end

---A `pcall` for engine code that must tidy up and then raise the error again. `fn` cannot yield.
---@param fn function
---@param ... any
---@return boolean ok
---@return any result
function guard.try(fn, ...)
  local depth = context.depth
  context.depth = depth + 1
  local ok, result = xpcall(fn, remember, ...)
  context.depth = depth
  return ok, result
end

---Ends an alarm. What the culprit left behind may still fill the memory, and the rest of the game needs room.
local function stand_down()
  guard.restart_timer()
  native.calm()
  limits.headroom = math.max(0, native.live_memory() + limits.bytes / 8 - limits.bytes)
  guard.stops, guard.exhausted = guard.stops + 1, limits.headroom > limits.bytes
  native.set_limits(limits.seconds, limits.bytes, limits.headroom)
  guard.restart_timer()
  -- Last, because the hook may run at any instruction above, and would raise a new alarm.
  alarm = false
end

local stringifying = false

---@param err any
---@return any
local function stringify(err)
  local meta = type(err) == "table" and debug.getmetatable(err)
  if meta and rawget(meta, "__tostring") and not stringifying then
    stringifying = true
    local ok, text = guard.protect(tostring, err)
    stringifying = false
    return ok and type(text) == "string" and text or err
  end
  return err
end

---@param fn function
---@param err any
---@param began number The callback's serial number.
---@return moonlet.Fault|false fault False when the callback is only the one that an outer, endless one was in.
local function diagnose(fn, err, began)
  local fault = passing and rawequal(passing.error, err) and passing or { error = err, frames = {} }
  passing = false
  if alarm and alarm.halfway and began > alarm.halfway and context.depth > 0 then
    return false
  elseif alarm then
    fault = { error = alarm.error, frames = alarm.frames or {}, limit = alarm.halfway and "time" or "memory" }
    stand_down()
  elseif err == "not enough memory" then
    fault.error, fault.limit = ("out of memory: the game may use %g MB"):format(limits.bytes / MEGABYTE), "memory"
    stand_down()
  end
  fault.error, fault.origin = stringify(fault.error), stack.definition(fn)
  fault.mod = stack.author_of(fn)
  return fault
end

---Calls a script's function within the limits.
---@param fn function
---@param ... any
---@return boolean ok
---@return any result The first result, or a moonlet.Fault, or false if the blame lies further out.
local function protect(fn, ...)
  local began, depth, tracker = serial + 1, context.depth, context.tracker
  serial, vitals.latest = began, began
  if depth == 0 then
    vitals.outermost = began
  end
  context.depth, context.tracker = depth + 1, false
  local ok, result = xpcall(fn, remember, ...)
  context.depth, context.tracker = depth, tracker
  if depth == 0 and not alarm and over_memory_limit(H, vm) then
    check_memory()
  end
  if ok and not alarm then
    return true, result
  end
  return false, diagnose(fn, result, began)
end
guard.protect, stack.boundary = protect, protect

local disable = failed.disable
guard.disable = disable

---Calls `fn` in a scene, and charges a mod for it.
---@param site { scene: any, mod: string|false?, fn: function? }
---@param fn function
---@param ... any
---@return boolean ok
---@return any result As for `protect`.
local function attempt(site, fn, ...)
  local outer, inner, payer = context.scene, site.scene, context.mod
  local switch = inner and inner ~= outer
  if switch then
    context.enter(inner)
  end
  if context.modded then
    meter.charge(site.mod or site.mod == nil and (stack.author_of(fn) or stack.author_of(site.fn)))
  end
  local ok, result = protect(fn, ...)
  if context.mod ~= payer then
    meter.charge(payer)
  end
  if switch then
    context.enter(outer)
  end
  return ok, result
end
guard.attempt = attempt

---Calls `fn` on behalf of `item`, in its scene. An error is reported, and marks the item as failed.
---@param item moonlet.Guarded|table
---@param fn function
---@param ... any
---@return boolean ok
---@return any result
function guard.call(item, fn, ...)
  local ok, result = attempt(item, fn, ...)
  if not ok and result then
    disable(item, result)
  end
  return ok, result
end

function guard.reset()
  guard.exhausted, passing = false, false
  failed.reset()
end

guard.set_limits(limits.seconds, limits.bytes / MEGABYTE)

return guard

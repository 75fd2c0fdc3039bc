-- `moon.after` and `moon.every`.

local check = require("moon.core.check")
local clock = require("moon.time.clock")
local crowd = require("moon.core.crowd")
local guard = require("moon.core.guard")
local process = require("moon.time.process")

local timer = {}

local AFTER_OPTIONS = process.options({})
local EVERY_OPTIONS = process.options({ loop = "number or boolean", on_done = "function" })

---@param p table
---@param fn function
---@param site table
---@return any # Nothing of use: it ends in a tail call.
local function beat(p, fn, site)
  local ok, fault = guard.attempt(site, fn)
  if ok and clock.go_on() then
    return
  end
  clock.cancel(p)
  if not ok and fault then
    guard.disable(p, fault)
  end
  if ok or not p.failed then
    return process.complete(p)
  end
end

---@type moonlet.Behaviour
local Timer = {
  label = "This timer",

  start = function(p)
    if p.round == 0 then
      p.origin = p.clock.now
      clock.wake_in(p, p.seconds)
    else
      -- Multiplied, not added up, so that it never drifts.
      clock.wake_at(p, p.origin + (p.round + 1) * p.seconds)
    end
    clock.keep_beat(p, beat, p.fn, crowd.site(p))
  end,

  wake = function(p)
    if not p.fn or guard.call(p, p.fn) or not p.failed then
      return process.complete(p)
    end
  end,

  -- The call that failed happens again; those missed since do not.
  revive = function(p)
    p.origin = p.clock.now - (p.round + 1) * p.seconds
    clock.wake_at(p, p.clock.now)
  end,

  adopt = function(old, new)
    clock.settle(old)
    if old.seconds ~= new.seconds and old.ticket then
      local due = math.max((old.ticket > 0 and old.due or old.clock.now) - old.seconds + new.seconds, old.clock.now)
      old.origin = due - (old.round + 1) * new.seconds
      clock.wake_at(old, due)
    end
    old.seconds, old.loops = new.seconds, new.loops
  end,
}

---A timer that only waits, for a group.
---@param seconds number
---@return table
function timer.pause(seconds)
  return process.new(Timer, { seconds = seconds, signature = "pause" })
end

---@param seconds number
---@param fn function
---@param options? table
---@return table process
function timer.after(seconds, fn, options)
  check.number(seconds, "moon.after: the delay in seconds", 0)
  check.type(fn, "function", "moon.after: the callback")
  options = check.options(options, AFTER_OPTIONS, "moon.after")
  local p = process.new(Timer, { seconds = seconds, fn = fn, signature = "after" })
  return (process.launch(p, options.owner, "moon.after"))
end

---@param seconds number
---@param fn function
---@param options? table
---@return table process
function timer.every(seconds, fn, options)
  check.number(seconds, "moon.every: the period in seconds", clock.SHORTEST)
  check.type(fn, "function", "moon.every: the callback")
  options = check.options(options, EVERY_OPTIONS, "moon.every")
  local loops = process.loops(options.loop == nil or options.loop, "moon.every")
  local p = process.new(Timer, { seconds = seconds, fn = fn, loops = loops, on_done = options.on_done })
  p.signature = "every"
  return (process.launch(p, options.owner, "moon.every"))
end

return timer

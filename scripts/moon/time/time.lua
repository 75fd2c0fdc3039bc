-- The game's count of ticks and seconds. Top-level code always sees them as they were at launch, so that what it
-- works out is the same on every reload.

local context = require("moon.core.context")
local host = require("moon.core.host")

local time = {}

time.MAX_SCALE = 1000

local frame, launched = 0, 0
-- Time is worked out from the last change of pace, not added up, so that 60 ticks are exactly one second.
---@type number, integer, number, number
local base, ticks, scale, rate = 0, 0, 1, 60

---@return integer
function time.frame()
  return context.locked == "load" and 0 or frame
end

---@return number
function time.seconds()
  return context.locked == "load" and 0 or base + ticks * scale / rate
end

---@return number seconds Since 1970.
function time.wall_clock()
  return context.locked == "load" and launched or host.clock(host.address)
end

---Begins a tick.
---@param new_scale number
---@param new_rate number
---@return number dt
function time.tick(new_scale, new_rate)
  if new_scale ~= scale or new_rate ~= rate then
    base, ticks, scale, rate = time.seconds(), 0, new_scale, new_rate
  end
  frame, ticks = frame + 1, ticks + 1
  return scale / rate
end

---@param seconds number
function time.skip(seconds)
  base = base + seconds
end

function time.reset()
  frame, base, ticks, launched = 0, 0, 0, host.clock(host.address)
end

return time

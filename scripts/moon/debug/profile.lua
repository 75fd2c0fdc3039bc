-- Where the time goes, measured only while the overlay is open.

local controls = require("moon.debug.controls")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local series = require("moon.debug.series")
local traces = require("moon.debug.traces")

local profile = {}

local H, milliseconds = host.address, host.milliseconds
local FRAMES, RUNS = 120, 30
---A system is hot if each of this many runs took this long, so that a hitch makes none so.
local HOT_RUNS, HOT_MILLISECONDS = 5, 1
---Code that is not compiled allocates each component reference. This much says that it is not only a rare branch.
local TELLING_KILOBYTES = 16

---@class moonlet.Timing
---@field times moonlet.Series Milliseconds in each tick or draw phase.
---@field garbage moonlet.Series Kilobytes.
---@field round integer The latest tick or draw phase in which it ran.

---By system, or by the name of a part of the engine.
---@type table<any, moonlet.Timing>
local timings
---How many ticks and draw phases have been measured.
local rounds = { tick = 0, draw = 0 }
---@type "tick"|"draw"
local stage = "tick"
---When the latest frame ended, and how long scripts have worked since.
---@type number?, number
local frame_ended, worked = nil, 0

local function forget()
  timings, frame_ended, worked = setmetatable({}, { __mode = "k" }), nil, 0
  ---Milliseconds: from each frame to the next, of those the ones in ticks and draw phases, and in each of those.
  profile.frames, profile.work = series.new(FRAMES), series.new(FRAMES)
  profile.tick, profile.draw = series.new(RUNS), series.new(RUNS)
end
forget()
table.insert(controls.on_forget, forget)

---When the tick or draw phase began; false while nobody is looking.
---@type number|false
profile.began = false

---@param which "tick"|"draw"
function profile.begin(which)
  profile.began = controls.state.open and not host.is_seeking(H) and milliseconds(H)
  if profile.began then
    stage, rounds[which] = which, rounds[which] + 1
  elseif frame_ended and not controls.state.open then
    forget()
  end
end

function profile.finish()
  if profile.began then
    local spent = milliseconds(H) - profile.began
    series.push(profile[stage], spent)
    profile.began, worked = false, worked + spent
  end
end

function profile.end_frame()
  local now = milliseconds(H)
  if frame_ended then
    series.push(profile.frames, now - frame_ended)
    series.push(profile.work, worked)
  end
  frame_ended, worked = now, 0
end

---Calls `fn`, and counts its time for `key` if anyone is looking.
---@param key any
---@param fn function
---@param first any
---@param second? any
function profile.call(key, fn, first, second)
  if not profile.began then
    fn(first, second)
    return
  end
  local memory, began = collectgarbage("count"), milliseconds(H)
  fn(first, second)
  local spent, garbage = milliseconds(H) - began, math.abs(collectgarbage("count") - memory)
  local timing = timings[key] or { times = series.new(RUNS), garbage = series.new(RUNS), round = 0 }
  if timing.round == rounds[stage] then
    -- A draw system runs once for each visible scene.
    timing.times[timing.times.last] = timing.times[timing.times.last] + spent
  else
    series.push(timing.times, spent)
    series.push(timing.garbage, garbage)
  end
  timings[key], timing.round = timing, rounds[stage]
end

---@param key any
---@param which "tick"|"draw"
---@return number? milliseconds The average; nil unless it ran in the latest tick or draw phase.
function profile.time(key, which)
  local timing = timings[key]
  return timing and timing.round == rounds[which] and series.summary(timing.times) or nil
end

---@param system table
---@return moonlet.Failure? failure Why its loop did not compile, if it is hot enough for that to matter.
function profile.uncompiled(system)
  local timing, failure = timings[system], traces.failure(system)
  if not (timing and failure) or timing.times.count < HOT_RUNS then
    return nil
  end
  for age = 0, HOT_RUNS - 1 do
    if series.at(timing.times, age) < HOT_MILLISECONDS then
      return nil
    end
  end
  return (failure.certain or series.summary(timing.garbage) >= TELLING_KILOBYTES) and failure or nil
end

table.insert(hooks.reset, function()
  profile.began, traces.system = false, false
end)

jit.off(true, true)

return profile

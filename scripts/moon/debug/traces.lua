-- Notes why a system's loop did not compile, from LuaJIT's trace events.
--
-- It listens from the start, since the compiler gives up on a loop for good long before anyone opens the overlay.
-- Events come only while something is being compiled. The handler runs in the middle of that, on a thread of its own,
-- and so asks `debug.getinfo` for nothing that would go through the game's stack.

local controls = require("moon.debug.controls")
local hooks = require("moon.core.hooks")

---@type any
local util = require("jit.util")

local traces = {}

---The system that is running, which loop.lua sets.
---@type any
traces.system = false

---@class moonlet.Failure
---@field place string The author's file and line.
---@field reason string
---@field certain boolean False if it may concern only a branch that is seldom taken.

---By system, and then by where the trace began.
---@type table<table, table<string, { aborts: integer, failure: moonlet.Failure?, candidate: moonlet.Failure? }>>
local attempts = setmetatable({}, { __mode = "k" })

-- The compiler gives up on a branch after 4 tries, and on a loop after 11, ever further apart. A few tell
-- enough, unless they have met an inner loop: those end when that one is compiled.
local TRIES, INNER_LOOP_TRIES = 4, 10
local GENERATED = "=[moon.generated]"
local MAIN = coroutine.running() --[[@as thread]]

local FNEW = bit.band(
  util.funcbc(function()
    return function() end
  end, 1),
  255
)
local UCLO = FNEW - 1

local CLOSURE = "it creates a function each time round; define the function once, outside the loop"
local TOO_MUCH = "it does too much each time round; split it into smaller systems"
local INNER = "it has a loop inside it that runs only a few times; write that one out, or give it a system of its own"
local UNSTABLE = "a variable changes its type from one time round to the next"

---By the position, from 0, of each error in LuaJIT's lj_traceerr.h. Those left out say nothing of the author's code.
local REASONS = {
  [0] = "an error is raised inside it",
  [2] = TOO_MUCH,
  [3] = "its calls go too deep",
  [4] = TOO_MUCH,
  [7] = "it uses a construct that the compiler lacks, such as `...` in an unusual place",
  [9] = INNER,
  [10] = INNER,
  [11] = "a built-in function gets an argument of the wrong type",
  [12] = "it calls a part of the engine that is not compiled",
  [13] = "it calls a recursive function",
  [15] = "it calls a built-in function in a way that the compiler lacks",
  [17] = "it stores under a key that is nil or NaN",
  [20] = "it indexes a table that has both a list and scattered numbers for keys",
  [25] = TOO_MUCH,
  [26] = UNSTABLE,
  [28] = TOO_MUCH,
  [30] = TOO_MUCH,
}
local BLACKLISTED, MISSING_BYTECODE, LEAVING_LOOP, INNER_LOOP, UNROLLED_LOOP = 5, 7, 8, 9, 10

---@type table<function, string>
local LIBRARY_NAMES = {}
for _, library in ipairs({ "string", "table", "math", "coroutine", "_G" }) do
  for name, fn in pairs(_G[library]) do
    LIBRARY_NAMES[fn] = (library == "_G" and "" or library .. ".") .. name
  end
end

---The trace that is being recorded, if it begins at a loop or a branch.
---@type { key: string, branch: boolean, generated: boolean }|false
local current = false

---The innermost line of a script's that is running, and the name by which it has called a function.
---@return string? place
---@return string? callee
local function script_line()
  local callee
  for level = 0, 30 do
    local info = debug.getinfo(MAIN, level, "Sln")
    -- Below the engine's loop there is only a test.
    if not info or info.source == "=[moon.loop]" then
      break
    elseif info.source:sub(1, 1) == "@" and info.currentline > 0 then
      return info.source:sub(2) .. ":" .. info.currentline, callee
    end
    callee = info.name
  end
end

---@param fn function
---@param position integer
---@param code any
---@param detail any
---@return string? place
---@return string? reason
local function explain_abort(fn, position, code, detail)
  local reason = REASONS[code]
  ---@cast current -false
  if reason == INNER and current.branch then
    -- A branch that finds its way back to its own loop gets this too.
    return nil
  end
  if code == MISSING_BYTECODE and (detail == FNEW or detail == UCLO) then
    -- What closes a function's variables comes after the line that makes it.
    while position > 1 and bit.band(util.funcbc(fn, position), 255) ~= FNEW do
      position = position - 1
    end
    reason = CLOSURE
  end
  local info = util.funcinfo(fn, position)
  if (info.source or ""):sub(1, 1) == "@" then
    return info.source:sub(2) .. ":" .. info.currentline, reason
  end
  local place, callee = script_line()
  if reason and reason ~= TOO_MUCH and callee and not callee:find("^__") then
    reason = ("it calls `%s`, which the compiler cannot follow"):format(callee)
  end
  return place, reason
end

---@return table
local function attempt()
  ---@cast current -false
  local of_system = attempts[traces.system] or {}
  attempts[traces.system] = of_system
  of_system[current.key] = of_system[current.key] or { aborts = 0 }
  return of_system[current.key]
end

---@type any
local on = {}

---@param _ integer
---@param fn function
---@param position integer
---@param parent? integer
---@param exit? integer -1 for the rest of a trace that had to leave compiled code.
function on.start(_, fn, position, parent, exit)
  local info = position > 0 and exit ~= -1 and util.funcinfo(fn, position)
  current = info
    and (parent ~= nil or info.source == GENERATED or info.source:sub(1, 1) == "@")
    and {
      key = ("%s:%d:%d:%d"):format(info.source, info.linedefined, position, exit or -1),
      branch = parent ~= nil,
      generated = info.source == GENERATED,
    }
end

---@param _ integer
---@param fn function
---@param position integer
---@param code any
---@param detail any
function on.abort(_, fn, position, code, detail)
  ---@cast current -false
  local tried, place, reason = attempt(), explain_abort(fn, position, code, detail)
  if code == BLACKLISTED and not tried.candidate then
    reason = "it calls a function that could not be compiled"
  end
  if place and reason then
    tried.candidate = { place = place, reason = reason, certain = not current.branch }
  end
  tried.aborts = tried.aborts + 1
  local about_loops = code == LEAVING_LOOP or code == INNER_LOOP or code == UNROLLED_LOOP
  if tried.aborts >= (about_loops and INNER_LOOP_TRIES or TRIES) then
    tried.failure = tried.candidate
  end
end

---@param trace integer
---@param fn function Where it ended.
function on.stop(trace, fn)
  ---@cast current -false
  local link = util.traceinfo(trace).linktype
  if link == "interpreter" then
    return
  end
  local tried = attempt()
  tried.aborts, tried.failure, tried.candidate = 0, nil, nil
  if (link == "stitch" or link == "return") and not util.funcinfo(fn).source then
    local place, callee = script_line()
    local name = LIBRARY_NAMES[fn] or callee or "a function"
    local reason = ("it calls `%s`, which leaves compiled code each time"):format(name)
    tried.failure = place and { place = place, reason = reason, certain = not (current.branch or current.generated) }
  end
end

---@param event string
---@param ... any
local function listen(event, ...)
  if traces.system and (event == "start" or current and on[event]) then
    on[event](...)
  else
    current = false
  end
end

if controls.available then
  (jit --[[@as table]]).attach(listen, "trace")
end

---@param system table
---@return moonlet.Failure? failure The surest, and of those the first by place.
function traces.failure(system)
  ---@type any
  local best
  for _, tried in pairs(attempts[system] or {}) do
    local found = tried.failure
    if found and (not best or found.certain and not best.certain) then
      best = found
    elseif found and found.certain == best.certain and found.place < best.place then
      best = found
    end
  end
  return best
end

table.insert(hooks.new_code, function()
  attempts = setmetatable({}, { __mode = "k" })
end)

return traces

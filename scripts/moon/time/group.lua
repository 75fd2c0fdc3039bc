-- `moon.sequence` and `moon.parallel`. A group takes over the processes that it is given, and starts them itself.

local check = require("moon.core.check")
local clock = require("moon.time.clock")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local owner = require("moon.core.owner")
local process = require("moon.time.process")
local timer = require("moon.time.timer")

local group = {}

local OPTIONS = process.options({ loop = "number or boolean", on_done = "function" })
local MAX_NESTING = 100

---A function as a step. If it returns a process, the step lasts as long as that does.
---@type moonlet.Behaviour
local Call = {
  label = "This step",

  start = function(p)
    local ok, result = guard.call(p, p.fn)
    local started = ok and handle.record(result)
    if started and started.class == process.class and not started.dead and not started.group then
      if p.dead then
        process.cancel(started)
      else
        p.awaited, started.waiters = started, started.waiters or {}
        table.insert(started.waiters, p)
      end
    elseif not p.failed then
      return process.complete(p)
    end
  end,

  wake = function(p)
    local finished = p.awaited.done
    p.awaited = nil
    if finished then
      return process.complete(p)
    end
    process.cancel(p)
  end,

  stop = function(p)
    local started = p.awaited
    p.awaited = nil
    if started then
      process.cancel(started)
    end
  end,

  revive = process.start,
}

---Starts steps until one has to be waited for. A loop, so that any number of instant steps takes no stack.
---@param p table
---@return any # Nothing of use: it ends in a tail call.
local function proceed(p)
  p.proceeding = true
  while not p.dead and p.started < #p.steps and (p.together or p.finished == p.started) do
    p.started = p.started + 1
    process.start(p.steps[p.started])
  end
  p.proceeding = false
  if p.finished < #p.steps or p.dead then
    return
  elseif p.round + 1 < p.loops and p.began == p.clock.now then
    -- A round that took no time would be repeated without end.
    clock.wake_in(p, 0)
  else
    return process.complete(p)
  end
end

---@type moonlet.Behaviour
local Group = {
  label = "This group",

  start = function(p)
    p.started, p.finished, p.began = 0, 0, p.clock.now
    return proceed(p)
  end,

  wake = function(p)
    if p.started then
      return process.complete(p)
    end
    return process.start(p)
  end,

  stop = function(p)
    for _, step in ipairs(p.steps) do
      process.stop(step)
    end
  end,

  step_done = function(p)
    p.finished = p.finished + 1
    if not p.proceeding then
      return proceed(p)
    end
  end,
}

---@param item any
---@param what string
---@return table
local function step_for(item, what)
  if type(item) == "number" then
    check.number(item, what .. ", a pause in seconds,", 0)
    return timer.pause(item)
  elseif type(item) == "function" then
    return process.new(Call, { fn = item, signature = "call" })
  end
  local step = handle.record(item)
  if not step or step.class ~= process.class then
    check.wrong(what, "a process, a function or a number of seconds", item)
  elseif step.is_coroutine then
    check.fail("%s is a coroutine, which has begun to run; give a function that returns it", what)
  elseif step.dead or step.group then
    check.fail("%s has ended, or is a step already", what)
  end
  return step
end

---@param step table
---@param p table
local function follow_clock(step, p)
  step.clock, step.scene = p.clock, p.scene
  for _, inner in ipairs(step.steps or {}) do
    follow_clock(inner, p)
  end
end

---@param what string
---@param items any
---@param options any
---@return table process
local function create(what, items, options)
  options = check.options(options, OPTIONS, what)
  local p = { steps = {}, together = what == "moon.parallel", nesting = 1, on_done = options.on_done }
  p.loops = process.loops(options.loop, what)
  local signatures, listed = { what, p.loops }, {}
  for index = 1, check.list(items, what .. ": the steps") do
    local step = step_for(items[index], ("%s: step %d"):format(what, index))
    if listed[step] then
      check.fail("%s: step %d is a step already", what, index)
    end
    p.steps[index], listed[step], signatures[#signatures + 1] = step, true, step.signature
    p.nesting = math.max(p.nesting, (step.nesting or 0) + 1)
    p.home = p.home or step.home or step.owner and step.owner.id and step.owner.scene
  end
  if p.nesting > MAX_NESTING then
    check.fail("%s: groups can be nested at most %d deep", what, MAX_NESTING)
  end
  p.signature = "(" .. table.concat(signatures, " ") .. ")"
  process.new(Group, p)
  -- A group that moves an entity is in that entity's scene.
  owner.attach(p, options.owner or p.home, what, p.signature)
  for _, step in ipairs(p.steps) do
    process.stop(step)
    if step.owner and not step.owner.id then
      owner.release(step)
    end
    step.group = p
    follow_clock(step, p)
  end
  -- Not at once: it may be about to become a step of another group, and a function step cannot be taken back.
  if not p.file_level then
    clock.wake_soon(p)
  end
  return p.handle
end

---@param items any[]
---@param options? table
---@return table process
function group.sequence(items, options)
  return (create("moon.sequence", items, options))
end

---@param items any[]
---@param options? table
---@return table process
function group.parallel(items, options)
  return (create("moon.parallel", items, options))
end

return group

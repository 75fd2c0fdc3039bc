-- What timers, tweens, groups and coroutines have in common: starting, looping, ending and being cancelled.

local check = require("moon.core.check")
local clock = require("moon.time.clock")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local owner = require("moon.core.owner")

local process = {}

---What makes one kind of process differ from the others. Results mean nothing: they allow tail calls.
---@class moonlet.Behaviour
---@field label string
---@field start fun(p: any): any Begins one round.
---@field wake fun(p: any): any
---@field stop? fun(p: any) Undoes `start`, apart from the wait on the clock.
---@field revive? fun(p: any) Goes on after an error has been fixed; `wake` by default.
---@field adopt? fun(old: any, new: any)
---@field step_done? fun(p: any, step: any): any

local Process = handle.class("process")
process.class = Process
Process.given = { "fn", "on_done", "target", "ease" }

---The options that every process takes, and `more`.
---@param more table<string, string>
---@return table<string, string>
function process.options(more)
  more.owner = owner.OPTION
  return more
end

---@param loops any
---@param what string
---@return number
function process.loops(loops, what)
  if loops == true or loops == math.huge then
    return math.huge
  elseif loops then
    check.integer(loops, what .. ": loop", 1, 2 ^ 53)
  end
  return loops or 1
end

---@param p table
function process.start(p)
  if p.orphaned then
    return process.cancel(p)
  end
  p.round, p.done = 0, false
  p.behaviour.start(p)
end

---Halts a process in a way that `start` can undo.
---@param p table
function process.stop(p)
  clock.cancel(p)
  if p.behaviour.stop then
    p.behaviour.stop(p)
  end
end

---@param p table
local function close(p)
  p.dead = true
  process.stop(p)
  owner.release(p)
  for _, step in ipairs(p.steps or {}) do
    if not step.dead then
      close(step)
    end
  end
  for _, waiter in ipairs(p.waiters or {}) do
    if waiter.awaited == p then
      clock.wake_soon(waiter)
    end
  end
  p.waiters = nil
end

---Cancelling a step cancels its whole group.
---@param p table
function process.cancel(p)
  while not p.dead and p.group do
    p = p.group
  end
  if not p.dead then
    close(p)
  end
end

---Ends a round: the process begins its next, or is done.
---@param p table
---@return any # Nothing of use: it ends in tail calls, which keep the stack flat.
function process.complete(p)
  p.round = p.round + 1
  if p.dead then
    return
  elseif p.round < p.loops then
    return p.behaviour.start(p)
  end
  p.done = true
  if p.group then
    process.stop(p)
  else
    close(p)
  end
  if p.on_done then
    guard.call({ label = "This on_done", scene = p.scene }, p.on_done)
  end
  if p.group and not p.dead then
    return p.group.behaviour.step_done(p.group, p)
  end
end

---Makes `p` a process that nobody owns and that has not started: a step that a group makes for itself.
---@param behaviour moonlet.Behaviour
---@param p table
---@return table p
function process.new(behaviour, p)
  p.behaviour, p.label, p.wake = behaviour, behaviour.label, behaviour.wake
  p.revive, p.loops = behaviour.revive or behaviour.wake, p.loops or 1
  Process.new(p)
  return p
end

---Gives a process its owner and starts it; one made by top-level code starts once the game has.
---@param p table
---@param requested any
---@param what string
---@return table handle
function process.launch(p, requested, what)
  owner.attach(p, requested, what, p.signature)
  if not p.file_level then
    process.start(p)
  end
  return p.handle
end

---@param p table
function Process.begin(p)
  if not p.group then
    process.start(p)
  end
end

---A step that is done holds its group up only if its turn comes again.
---@param p table
function Process.retire(p)
  if p.group and p.done then
    p.orphaned = true
  else
    process.cancel(p)
  end
end

---@param old table
---@param new table
function Process.adopt(old, new)
  if old.behaviour.adopt then
    old.behaviour.adopt(old, new)
  end
end

---@param self table
function Process.methods.cancel(self)
  local p = Process.of(self, "process:cancel")
  check.not_drawing("process:cancel")
  process.cancel(p)
end

---@param p table
---@return boolean
function Process.properties.running(p)
  return not p.dead
end

---@param p table
---@return boolean
function Process.properties.done(p)
  return p.done == true
end

return process

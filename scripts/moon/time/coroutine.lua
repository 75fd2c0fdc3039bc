-- `moon.coroutine` and `moon.wait`.

local check = require("moon.core.check")
local clock = require("moon.time.clock")
local context = require("moon.core.context")
local event = require("moon.state.event")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local listener = require("moon.state.listener")
local process = require("moon.time.process")
local threads = require("moon.guest.threads")

local coroutines = {}

local OPTIONS = process.options({ on_done = "function" })

---The innermost process that is running its coroutine.
---@type any
local running = false
---Every process that has a coroutine, by that coroutine.
local by_thread = setmetatable({}, { __mode = "kv" })
local starts = 0

---@param p table
---@param ... any What `moon.wait` returns.
local function run(p, ...)
  p.depth = context.depth
  threads.call(p.thread, ...)
end

---@param p table
local function stop_waiting(p)
  if p.subscription then
    listener.cancel(p.subscription)
  end
  p.subscription, p.condition, p.awaited = nil, nil, nil
end

---@param p table
---@param ... any
---@return any # Nothing of use: it ends in a tail call.
local function resume(p, ...)
  stop_waiting(p)
  local outer, thread = running, p.thread
  running, p.waiting = p, false
  local ok = guard.call(p, run, p, ...)
  running = outer
  if not ok or p.dead then
    return
  elseif coroutine.status(thread) == "dead" then
    return process.complete(p)
  elseif not p.waiting then
    clock.wake_in(p, 0)
  end
end

---@param p table
local function restart(p)
  process.stop(p)
  p.failed = false
  process.start(p)
end

---@type moonlet.Behaviour
local Coroutine = {
  label = "This coroutine",

  start = function(p)
    starts = starts + 1
    p.thread, p.start_order = coroutine.create(p.fn), starts
    by_thread[p.thread] = p
    return resume(p)
  end,

  wake = function(p)
    if not p.condition then
      return resume(p, p.awaited and p.awaited.done == true)
    end
    local ok, result = guard.call(p, p.condition)
    if p.dead or p.failed then
      return
    elseif ok and result then
      return resume(p, result)
    end
    clock.wake_in(p, 0)
  end,

  stop = function(p)
    stop_waiting(p)
    p.thread = nil
  end,

  -- A coroutine that died cannot go on from where it was, but one whose condition failed can.
  revive = function(p)
    if p.condition then
      clock.wake_in(p, 0)
    else
      restart(p)
    end
  end,
}

---@param fn function
---@param options? table
---@return table process
function coroutines.start(fn, options)
  check.type(fn, "function", "moon.coroutine: the body")
  options = check.options(options, OPTIONS, "moon.coroutine")
  listener.check_nesting("coroutines start one another")
  local p = process.new(Coroutine, { fn = fn, on_done = options.on_done, is_coroutine = true, signature = "coroutine" })
  return (process.launch(p, options.owner, "moon.coroutine"))
end

---@async
---@param what any
---@return any ...
function coroutines.wait(what)
  local p = running
  if not (p and p.depth == context.depth and (p.dead or p.thread == coroutine.running())) then
    check.fail("moon.wait works only in the function given to moon.coroutine, and in what that calls directly")
  end
  local record = handle.record(what)
  if p.dead then
    return coroutine.yield()
  elseif what == nil or type(what) == "number" then
    check.number(what or 0, "moon.wait: the seconds", 0)
    clock.wake_in(p, what or 0)
  elseif type(what) == "function" then
    local result = what()
    if result then
      return result
    end
    p.condition = what
    clock.wake_in(p, 0)
  elseif record and record.class == event.class then
    p.subscription = listener.add_internal(record, p.scene, resume, p)
  elseif record and record.class == process.class then
    if record.dead then
      return record.done == true
    end
    p.awaited, record.waiters = record, record.waiters or {}
    table.insert(record.waiters, p)
  else
    check.wrong("moon.wait: what to wait for", "seconds, an event, a process or a function", what)
  end
  p.waiting = true
  return coroutine.yield()
end

---Starts again from their tops, in the order in which they were started, those of the coroutines that are processes
---which a change of scene would leave running.
---@param chosen table<any, any> Its keys include the coroutines.
function coroutines.restart(chosen)
  local list = {}
  for thread, p in pairs(by_thread) do
    list[#list + 1] = chosen[thread] and not p.scene and p.thread == thread and p or nil
  end
  table.sort(list, function(a, b)
    return a.start_order < b.start_order
  end)
  for _, p in ipairs(list) do
    if not p.dead then
      restart(p)
    end
  end
end

return coroutines

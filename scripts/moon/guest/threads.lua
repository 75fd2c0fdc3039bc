-- The `coroutine` library for scripts. It bounds nesting, which takes native stack, and refuses a yield that would
-- leave the engine half-way through calling a script.

local check = require("moon.core.check")
local context = require("moon.core.context")
local guard = require("moon.core.guard")
local realm = require("moon.core.realm")

local threads = {}

local MAX_NESTING = 1000

local nesting = 0
---The depth of callbacks at which the running coroutine was resumed.
local resumed_at = -1

---@param outer integer
---@param ... any
---@return any ...
local function resumed(outer, ...)
  nesting, resumed_at = nesting - 1, outer
  return ...
end

---@param thread thread
---@param ... any
---@return boolean ok
---@return any ...
local function resume(thread, ...)
  check.type(thread, "thread", "coroutine.resume: the first argument")
  if nesting >= MAX_NESTING then
    return false, ("stack overflow: coroutines are nested more than %d deep"):format(MAX_NESTING)
  end
  local outer = resumed_at
  nesting, resumed_at = nesting + 1, context.depth
  return resumed(outer, coroutine.resume(thread, ...))
end

---@param thread thread
---@param ok boolean
---@param ... any
---@return any ...
local function unwrap(thread, ok, ...)
  if not ok then
    error(guard.remember((...), thread), 0)
  end
  return ...
end

---Resumes a coroutine, and raises its error with its own stack.
---@param thread thread
---@param ... any
---@return any ...
function threads.call(thread, ...)
  return unwrap(thread, resume(thread, ...))
end

---Lets a reload tell that top-level code made the same coroutine as before.
---@param made any
---@param fn function
---@return any made
local function note(made, fn)
  if context.locked == "load" then
    realm.current.threads[made] = fn
  end
  return made
end

threads.library = {
  resume = resume,
  running = coroutine.running,
  status = coroutine.status,
  isyieldable = coroutine.isyieldable,

  create = function(fn)
    check.type(fn, "function", "coroutine.create: the body")
    return note(coroutine.create(fn), fn)
  end,

  wrap = function(fn)
    check.type(fn, "function", "coroutine.wrap: the body")
    local thread = coroutine.create(fn)
    return note(function(...)
      return threads.call(thread, ...)
    end, fn)
  end,

  ---@async
  yield = function(...)
    if context.depth ~= resumed_at then
      check.fail("coroutine.yield works only inside a coroutine, and not from a system, listener or other callback")
    end
    return coroutine.yield(...)
  end,
}

return threads

-- Runs scripts' code outside a tick, with a fresh allowance of time, and then makes the changes that it asked for.

local context = require("moon.core.context")
local guard = require("moon.core.guard")
local loop = require("moon.loop")

---@param work fun()
return function(work)
  context.busy = true
  guard.restart_timer()
  work()
  if loop.running then
    loop.settle(0)
  end
  context.busy = false
end

-- What the logger and the development tools add to `moon`.

local check = require("moon.core.check")
local contributors = require("moon.debug.contributors")
local controls = require("moon.debug.controls")
local inspect = require("moon.debug.inspect")
local log = require("moon.debug.log")
local overlay = require("moon.debug.overlay")
local stats = require("moon.debug.stats")

local state = controls.state

local tools = {
  available = controls.available,
  contributor = contributors.declare,
  flag = contributors.flag,
  set_flag = contributors.set_flag,
  stats = stats.api,
}

for name, open in pairs({ open = true, close = false }) do
  tools[name] = function()
    if controls.listening() then
      controls.set_open(open)
    end
  end
end

for name, paused in pairs({ pause = true, resume = false }) do
  tools[name] = function()
    if controls.listening() then
      state.paused = paused
    end
  end
end

---@param ticks? integer
function tools.step(ticks)
  check.integer(ticks == nil and 1 or ticks, "moon.debug.step: the number of ticks", 1, 3600)
  if controls.listening() then
    controls.step(ticks or 1)
  end
end

---@return boolean
function tools.is_open()
  return state.open
end

---@return boolean
function tools.is_paused()
  return state.paused
end

return { log = log.api, debug = tools, inspect = inspect.api, test = { overlay = overlay.describe } }

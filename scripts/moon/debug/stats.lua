-- `moon.debug.stats`: a game's own rolling figures. They work in a packed game too, since a script can read them.

local check = require("moon.core.check")
local controls = require("moon.debug.controls")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local realm = require("moon.core.realm")
local series = require("moon.debug.series")

local stats, api = {}, {}

local MAX_NAMES = 256

---@type table<string, moonlet.Series>
stats.by_name = {}
---In the order of their first samples.
---@type string[]
stats.names = {}

---@param name any
---@param what string
---@return moonlet.Series
local function begin(name, what)
  check.name(name, what .. ": the name")
  if #stats.names == MAX_NAMES then
    check.fail("%s: there can be at most %d statistics", what, MAX_NAMES)
  end
  stats.names[#stats.names + 1], stats.by_name[name] = name, series.new(controls.settings().samples)
  return stats.by_name[name]
end

---@param name string
---@param value number
function api.push(name, value)
  check.number(value, "moon.debug.stats.push: the value")
  if not realm.current.rehearsal then
    series.push(stats.by_name[name] or begin(name, "moon.debug.stats.push"), value)
  end
end

---@param samples moonlet.Series
---@param began number
---@param ... any
---@return any ...
local function finish_timing(samples, began, ...)
  series.push(samples, host.milliseconds(host.address) - began)
  return ...
end

---@param name string
---@param fn function
---@param ... any
---@return any ...
function api.time(name, fn, ...)
  check.type(fn, "function", "moon.debug.stats.time: the callback")
  local samples = stats.by_name[name] or begin(name, "moon.debug.stats.time")
  return finish_timing(samples, host.milliseconds(host.address), fn(...))
end

---@param name string
---@return number?
function api.latest(name)
  check.name(name, "moon.debug.stats.latest: the name")
  local samples = stats.by_name[name]
  return samples and samples[samples.last]
end

for position, key in ipairs({ "average", "min", "max" }) do
  local what = ("moon.debug.stats.%s: the name"):format(key)
  api[key] = function(name)
    check.name(name, what)
    local samples = stats.by_name[name]
    return samples and samples.count > 0 and select(position, series.summary(samples)) or nil
  end
end

table.insert(hooks.configure, function(config)
  for name, samples in pairs(stats.by_name) do
    if samples.size ~= config.debug.samples then
      stats.by_name[name] = series.resized(samples, config.debug.samples)
    end
  end
end)

table.insert(hooks.reset, function()
  stats.by_name, stats.names = {}, {}
end)

stats.api = api

return stats

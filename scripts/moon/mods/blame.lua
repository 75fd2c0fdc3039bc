-- Charges errors and time to mods.
--
-- A mod's own callback that fails is turned off alone, as the game's would be. Where that is not enough for the game
-- to play on, the whole mod is suspended: at the end of the tick the scripts load again without it, and whatever of
-- the game's had failed is turned back on.

local Trial = require("moon.mods.trial")
local contributors = require("moon.debug.contributors")
local game = require("moon.game")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local meter = require("moon.core.meter")
local realm = require("moon.core.realm")
local stack = require("moon.core.stack")

local blame = {}

-- How much of the way each tick moves the time that is shown.
local SMOOTHING = 0.1
-- Each costs the player a frozen window for as long as the limit.
local MAX_OVERRUNS = 2

---The mods to suspend at the end of this tick.
---@type table<string, moonlet.Failure>
blame.suspended = {}

---@type table<string, integer>, table<string, number>
local overruns, milliseconds = {}, {}

---@param item table
---@param fault moonlet.Fault
---@return string|false mod Whose callback it is.
local function owner_of(item, fault)
  if item.mod ~= nil then
    return item.mod
  end
  return fault.mod or stack.author_of(item.fn)
end

---@param fault moonlet.Fault
---@return string|false mod The innermost whose code was running.
local function culprit_of(fault)
  for _, frame in ipairs(fault.frames) do
    if frame.mod then
      return frame.mod
    end
  end
  return fault.mod or false
end

---@param mod string
---@param fault moonlet.Fault
local function suspend(mod, fault)
  if not blame.suspended[mod] then
    local failure = Trial.failure(fault)
    blame.suspended[mod], failure.in_play, failure.lasting = failure, true, true
  end
  guard.exhausted = false
end

function guard.blame(item, fault, title)
  local owner = owner_of(item, fault)
  local mod = owner or culprit_of(fault)
  if not realm.current.mods[mod] then
    return title
  end
  ---@cast mod string
  overruns[mod] = (overruns[mod] or 0) + (fault.limit == "time" and 1 or 0)
  if not owner or item.vital or fault.limit == "memory" or overruns[mod] >= MAX_OVERRUNS then
    overruns[mod] = nil
    return suspend(mod, fault)
  end
  return ("Mod '%s': %s"):format(mod, title)
end

table.insert(hooks.after_tick, function()
  for _, mod in ipairs(realm.current.mods) do
    local shown = milliseconds[mod.id] or 0
    milliseconds[mod.id], meter.spent[mod.id] = shown + ((meter.spent[mod.id] or 0) - shown) * SMOOTHING, 0
  end
end)

table.insert(hooks.configure, function()
  -- Loading is no part of a frame.
  meter.spent = {}
end)

table.insert(hooks.new_code, function()
  overruns = {}
end)

table.insert(hooks.reset, function()
  blame.suspended, overruns, milliseconds = {}, {}, {}
end)

contributors.builtin("mods", {
  hud = function(hud)
    for _, mod in ipairs(realm.current.mods) do
      local spent = milliseconds[mod.id] or 0
      hud:row(mod.id, ("%.2f ms"):format(spent), math.min(spent * game.config().tick_rate / 1000, 1))
    end
  end,
})

return blame

-- Charges errors and time to mods.
--
-- A mod's own callback that fails is turned off alone, as the game's would be. Where that is not enough for the game
-- to play on, the whole mod is suspended: at the end of the tick the scripts load again without it, and whatever of
-- the game's had failed is turned back on.

local Trial = require("moon.mods.trial")
local catalogue = require("moon.mods.catalogue")
local contributors = require("moon.debug.contributors")
local failed = require("moon.core.failed")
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
---@type table<string, moonlet.ModFailure>
blame.suspended = {}
---While set, an error of the game's `start` or `enter` that no mod's code had a part in is not reported, but noted.
blame.probing = false
---@type moonlet.ModFailure|false
blame.unexplained = false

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
  -- Listeners that wake one another without end fail in whoever woke the first.
  local cycle = type(fault.error) == "string" and fault.error:find("each other in a cycle", 1, true)
  return fault.mod or cycle and meter.latest or false
end

---@param fault moonlet.Fault
---@return moonlet.ModFailure
local function failure_of(fault)
  local failure = Trial.failure(fault)
  failure.in_play, failure.lasting = true, true
  return failure
end

---@return string
local function running_mods()
  local ids = realm.mod_ids()
  return table.concat(ids, ", ", 1, math.min(#ids, 8)) .. (#ids > 8 and ", ..." or "")
end

function failed.blame(item, fault, title)
  local owner = owner_of(item, fault)
  local mod = owner or culprit_of(fault)
  if not mod and item.vital and blame.probing and not fault.limit then
    if not blame.unexplained then
      blame.unexplained = failure_of(fault)
    end
    return nil
  elseif not realm.current.mods[mod] then
    return ("%s; mods: %s"):format(title, running_mods())
  end
  ---@cast mod string
  overruns[mod] = (overruns[mod] or 0) + (fault.limit == "time" and 1 or 0)
  if not owner or item.vital or fault.limit == "memory" or overruns[mod] >= MAX_OVERRUNS then
    blame.suspended[mod], overruns[mod], guard.exhausted = blame.suspended[mod] or failure_of(fault), nil, false
    return nil
  end
  return ("Mod '%s': %s"):format(mod, title)
end

---Empties `blame.suspended`.
---@return table<string, moonlet.ModFailure> failures The mods that stay out when others are switched.
function blame.take_failures()
  local failures = blame.suspended
  blame.suspended = {}
  for id, failure in pairs(realm.current.trial and realm.current.trial.failures or {}) do
    failures[id] = failure.lasting and catalogue.is_enabled(id) and failure or failures[id]
  end
  return failures
end

table.insert(hooks.after_tick, function()
  meter.latest = false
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
  blame.suspended, blame.unexplained, overruns, milliseconds = {}, false, {}, {}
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

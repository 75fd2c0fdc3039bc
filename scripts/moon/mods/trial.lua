-- One load's verdicts on the mods. A mod that fails is struck out and the whole load is tried again without it, so
-- that nothing which it declared or patched is left.

local catalogue = require("moon.mods.catalogue")
local check = require("moon.core.check")
local native = require("moon.native")
local overrides = require("moon.world.overrides")
local report = require("moon.core.report")
local values = require("moon.core.values")

---@class moonlet.ModFailure
---@field message string
---@field detail string
---@field in_play? boolean
---@field lasting? boolean Switching another mod does not give it a new chance.

---@class moonlet.Trial
---@field installed moonlet.Installed[]
---@field warnings string[]
---@field failures table<string, moonlet.ModFailure> By id.
---@field bad_edits table<string, moonlet.ModFailure> Of the mods that go on with the scripts that they had.
---@field skipped table<string, string> Why a mod's needs are not met, worded to follow "it".
---@field heard table<string|false, boolean> Whose top-level code has had its turn to print.
---@field suspects table<string, boolean> Mods that are left out to see whether their assets are what the game fails on.
---@field notes table<string, string[]> What else the player should know of a mod.
---@field told table<any, boolean> What has been reported.
---@field latest? { id: string, failure: moonlet.ModFailure } The last suspect, and how the game failed with it.
local Trial = {}
Trial.__index = Trial

---@param before? moonlet.Trial That of the running game.
---@param failures? table<string, moonlet.ModFailure> Mods that are not to be tried.
---@return moonlet.Trial
function Trial.new(before, failures)
  local installed, warnings = catalogue.survey(before ~= nil)
  return setmetatable({
    installed = installed,
    warnings = warnings,
    failures = values.shallow_copy(failures or {}),
    bad_edits = {},
    skipped = {},
    heard = {},
    suspects = {},
    notes = {},
    told = before and before.told or {},
  }, Trial)
end

---@return moonlet.Installed[] order The mods to load.
function Trial:plan()
  local absent, by_id = {}, {}
  for _, mod in ipairs(self.installed) do
    by_id[mod.id] = mod
    absent[mod.id] = mod.hidden and "is missing"
      or not catalogue.is_enabled(mod.id) and "is switched off"
      or (self.failures[mod.id] or self.suspects[mod.id] or not mod.version) and "is broken"
      or nil
  end
  local order
  order, self.skipped = native.plan_mods(absent)
  for index, id in ipairs(order) do
    order[index] = by_id[id]
  end
  return order
end

---@param fault moonlet.Fault
---@return moonlet.ModFailure
function Trial.failure(fault)
  local message, detail = report.format(fault)
  return { message = message, detail = detail, lasting = fault.limit ~= nil }
end

---@param id string
---@param live? moonlet.Realm
---@param staged moonlet.Realm
---@return boolean
local function was_edited(id, live, staged)
  local folder = ("mods/%s/"):format(id)
  for path, text in pairs(live and live.mods[id] and live.sources or {}) do
    if path:sub(1, #folder) == folder and text ~= (staged.sources[path] or native.read_text(path)) then
      return true
    end
  end
  return false
end

---A running mod whose edit is broken gets another try with the scripts that it had.
---@param id string
---@param fault moonlet.Fault
---@param live? moonlet.Realm
---@param staged moonlet.Realm
function Trial:strike(id, fault, live, staged)
  fault.origin = fault.origin or ("mods/%s/main.lua:1"):format(id)
  if not self.bad_edits[id] and was_edited(id, live, staged) then
    self.bad_edits[id] = Trial.failure(fault)
  else
    self.failures[id], self.bad_edits[id] = self.bad_edits[id] or Trial.failure(fault), nil
  end
end

---The game itself has failed. Leaves out the last mod that replaces one of its assets, if any is left.
---@param fault moonlet.Fault
---@param order moonlet.Installed[]
---@return boolean again
function Trial:suspect(fault, order)
  local replacing = {}
  for _, ids in pairs(order[1] and native.mod_overrides() or {}) do
    replacing[ids[#ids]] = true
  end
  for index = #order, 1, -1 do
    if replacing[order[index].id] then
      self.suspects[order[index].id], self.latest = true, { id = order[index].id, failure = Trial.failure(fault) }
      return true
    end
  end
  return false
end

---The game has loaded. If that is for the want of a suspect, the latest is guilty and the others get another try.
---@return boolean again
function Trial:acquit()
  local latest = self.latest
  if latest then
    latest.failure.message = "the game does not load with its assets: " .. latest.failure.message
    self.failures[latest.id], self.suspects, self.latest = latest.failure, {}, nil
  end
  return latest ~= nil
end

---@param mod moonlet.Installed
---@return string? problem Why it is not running, though it is switched on.
function Trial:problem(mod)
  local failure = self.failures[mod.id]
  return not mod.version and mod.flaw
    or failure and failure.message
    or self.skipped[mod.id] and "It " .. self.skipped[mod.id]
    or nil
end

---@return moonlet.ModFailure? failure Of the first mod whose files are not the ones that run.
function Trial:bad_edit()
  for _, mod in ipairs(self.installed) do
    if self.bad_edits[mod.id] or mod.version and mod.flaw then
      return self.bad_edits[mod.id] or { message = ("%s/%s"):format(mod.place, mod.flaw), detail = "" }
    end
  end
end

---@param current moonlet.Realm
---@return table<string, string[]> clashes For each thing that several mods replace, their ids in load order.
local function clashes(current)
  local found = current.mods[2] and native.mod_overrides() or {}
  for name, list in pairs(current.mods[2] and overrides.in_force(current) or {}) do
    local ids = {}
    for _, override in ipairs(list) do
      ids[#ids + 1] = override.replaces and override.mod ~= ids[#ids] and override.mod or nil
    end
    found[("system '%s'"):format(name)] = ids
  end
  return found
end

---Reports what is new since the last load; after an edit, errors are reported again.
---@param current moonlet.Realm
---@param edited boolean
function Trial:announce(current, edited)
  local before, told = self.told, {}
  local function warn(text)
    if not (before[text] or told[text]) then
      report.warning(text)
    end
    told[text] = true
  end
  for _, text in ipairs(self.warnings) do
    warn(text)
  end
  for _, mod in ipairs(self.installed) do
    ---@type string, moonlet.ModFailure?
    local id, failure = mod.id, self.failures[mod.id]
    if mod.hidden or not catalogue.is_enabled(id) then
      failure = nil
    elseif not mod.version then
      warn(("mod '%s' is skipped: %s: %s"):format(id, mod.place, mod.flaw))
    elseif self.skipped[id] then
      warn(("mod '%s' is skipped: it %s"):format(id, self.skipped[id]))
    end
    for _, text in ipairs(current.mods[id] and mod.warnings or {}) do
      warn(("mod '%s': %s"):format(id, text))
    end
    if failure then
      local key = failure.in_play and failure or id .. failure.message
      local title = ("Mod '%s' is %s"):format(id, failure.in_play and "off until you save a fix" or "skipped")
      if edited or not before[key] then
        report.problem(failure.in_play and "play" or "mod", title, failure.message, failure.detail)
      end
      told[key] = true
    end
  end
  local found = clashes(current)
  for _, what in ipairs(check.names(found)) do
    local ids = found[what]
    for index = 1, #ids - 1 do
      warn(("mods '%s' and '%s' both replace %s; '%s' wins"):format(ids[index], ids[#ids], what, ids[#ids]))
      self.notes[ids[index]] = self.notes[ids[index]] or {}
      table.insert(self.notes[ids[index]], ("'%s' also replaces %s, and wins"):format(ids[#ids], what))
    end
  end
  self.told = told
end

return Trial

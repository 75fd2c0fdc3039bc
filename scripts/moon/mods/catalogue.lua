-- The mods that are installed, and what the player has chosen for each. The choices are part of the game's saves, so
-- that a recording's starting save and input say which mods run when.

local assets = require("moon.assets")
local check = require("moon.core.check")
local hooks = require("moon.core.hooks")
local native = require("moon.native")
local persist = require("moon.save.persist")
local realm = require("moon.core.realm")
local values = require("moon.core.values")

local catalogue = {}

---@class moonlet.Setting
---@field name string
---@field label string
---@field default boolean|number|string
---@field min? number With `max` and `step`, for a number.
---@field max? number
---@field step? number
---@field choices? string[]

---@class moonlet.Installed
---@field id string
---@field name string
---@field version? string Nil if it has no manifest that can be read.
---@field description string
---@field place string Where it lies.
---@field flaw? string What is wrong with its manifest.
---@field warnings string[]
---@field spare boolean It lies beside the mod under test, and loads only if it is needed.
---@field hidden boolean It takes no part in this run.
---@field depends string[]
---@field optional string[]
---@field settings moonlet.Setting[]

local MAX_TEXT_BYTES = 1000

---If set, the only mods to load, with those that they depend on.
---@type string[]?
catalogue.only = nil
---Whether the choices have changed since the scripts loaded.
catalogue.outdated = false

---Finds the mods anew.
---@param running boolean
---@return moonlet.Installed[] installed Sorted by id.
---@return string[] warnings
function catalogue.survey(running)
  local found, warnings = native.find_mods(running)
  local by_id, wanted = {}, {}
  local function want(id)
    if by_id[id] and not wanted[id] then
      wanted[id] = true
      for _, other in ipairs(by_id[id].depends) do
        want(other)
      end
    end
  end
  for _, mod in ipairs(found) do
    by_id[mod.id] = mod
  end
  for _, id in ipairs(catalogue.only or {}) do
    want(id)
  end
  for _, mod in ipairs(catalogue.only and {} or found) do
    want(not mod.spare and mod.id)
  end
  for _, mod in ipairs(found) do
    mod.hidden = not wanted[mod.id]
  end
  return found, warnings
end

---@return moonlet.Installed[] installed As of the last load, sorted by id.
function catalogue.list()
  local list = {}
  for _, mod in ipairs(realm.current.trial and realm.current.trial.installed or {}) do
    list[#list + 1] = not mod.hidden and mod or nil
  end
  return list
end

---@param id any
---@return moonlet.Installed
function catalogue.find(id)
  local ids = {}
  for _, mod in ipairs(catalogue.list()) do
    ids[mod.id] = mod
  end
  return ids[id] or check.fail("there is no mod %s%s", check.quote(id), check.hint(id, ids))
end

---@param id string
---@return { off: boolean?, settings: table }
local function choices(id)
  local saved = native.save_get(persist.CHOICES, id, assets.restore)
  saved = values.is_table(saved) and saved or {}
  return { off = saved.off == true or nil, settings = values.is_table(saved.settings) and saved.settings or {} }
end

---@param id string
---@param chosen table
local function store(id, chosen)
  if not values.deep_equal(chosen, choices(id)) then
    chosen.settings = next(chosen.settings) and chosen.settings or nil
    persist.write(persist.CHOICES, id, next(chosen) and chosen or nil)
    catalogue.outdated = true
  end
end

---@param id string
---@return boolean
function catalogue.is_enabled(id)
  return not choices(id).off
end

---@param id string
---@param enabled boolean
function catalogue.set_enabled(id, enabled)
  local chosen = choices(id)
  chosen.off = not enabled or nil
  store(id, chosen)
end

---@param setting moonlet.Setting
---@param value any
---@return string? expected What it should be, if it is not.
local function misfit(setting, value)
  if setting.min then
    local fits = type(value) == "number" and value >= setting.min and value <= setting.max
    return not fits and ("a number from %g to %g"):format(setting.min, setting.max) or nil
  elseif type(value) ~= type(setting.default) or type(value) == "string" and #value > MAX_TEXT_BYTES then
    return type(setting.default) == "string" and ("a string of at most %d bytes"):format(MAX_TEXT_BYTES) or "a boolean"
  end
  for _, choice in ipairs(setting.choices or { value }) do
    if choice == value then
      return nil
    end
  end
  return "one of " .. table.concat(setting.choices --[[@as string[] ]], ", ")
end

---@param mod moonlet.Installed
---@return table<string, any> settings A saved one that no longer fits gives way to the default.
function catalogue.settings(mod)
  local saved, settings = choices(mod.id).settings, {}
  for _, setting in ipairs(mod.settings) do
    settings[setting.name] = saved[setting.name]
    if misfit(setting, saved[setting.name]) then
      settings[setting.name] = setting.default
    end
  end
  return settings
end

---@param mod moonlet.Installed
---@param name any
---@param value any Nil for the default.
function catalogue.set(mod, name, value)
  local by_name, chosen = {}, choices(mod.id)
  for _, setting in ipairs(mod.settings) do
    by_name[setting.name] = setting
  end
  local setting = by_name[name]
    or check.fail("mod '%s' has no setting %s%s", mod.id, check.quote(name), check.hint(name, by_name))
  local expected = value ~= nil and misfit(setting, value)
  if expected then
    check.wrong(("setting '%s' of mod '%s'"):format(name, mod.id), expected, value)
  end
  chosen.settings[name] = value
  store(mod.id, chosen)
end

table.insert(hooks.reset, function()
  catalogue.only, catalogue.outdated = nil, false
end)

return catalogue

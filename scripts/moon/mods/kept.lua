-- What a save slot holds for mods that are not running. It is kept aside, written into the next slot, and given back
-- when the mod returns.
--
-- Such a mod's entities live on with no name and no components, which keeps their ids from being used again.

local assets = require("moon.assets")
local check = require("moon.core.check")
local entity = require("moon.world.entity")
local hooks = require("moon.core.hooks")
local native = require("moon.native")
local realm = require("moon.core.realm")
local report = require("moon.core.report")
local values = require("moon.core.values")

local kept = {}

---The mods that are not running and may have left something: true if that is all of the mod's state, and false if it
---was switched off, and only its components on others' entities are left.
---@type table<string, boolean>
local absent = {}
---Parts of saved entities, by id and then by mod.
---@type table<number, table<string, table>>
local parts = {}
---@type table<string, any>
local services = {}

---@param mod string
---@return string name Of the component that marks the entities which a mod has spawned.
function kept.marker(mod)
  return mod .. ":*"
end

---@param name any
---@param mods table<string, any>
---@return string? mod The one of those that a name belongs to.
local function owner_among(name, mods)
  local mod = type(name) == "string" and name:match("^([^:]+):")
  return mod and mods[mod] ~= nil and mod or nil
end

---@param mod string
function kept.note_departure(mod)
  absent[mod] = false
end

---@param mod string
---@return boolean
function kept.has_state_of(mod)
  return absent[mod] == true
end

---Takes off a slot's stack the first scene of a mod that is not running, and those above it.
---@param content table Not yet checked.
function kept.cut_scenes(content)
  local scenes, mods = content.scenes, content.mods
  content.cut = nil
  for index = values.is_table(scenes) and values.is_table(mods) and #scenes or 0, 2, -1 do
    local mod = values.is_table(scenes[index]) and owner_among(scenes[index].name, mods)
    if mod and not realm.current.mods[mod] then
      content.cut = scenes[index]
      content.scenes = { unpack(scenes, 1, index - 1) }
    end
  end
end

---A slot is being loaded.
---@param content table
---@return table<string, boolean> started The mods whose state it has.
function kept.begin(content)
  local started = {}
  absent, parts, services = {}, {}, {}
  for _, mod in ipairs(values.is_table(content.mods) and check.names(content.mods) or {}) do
    started[mod] = content.mods[mod] == true
    if not realm.current.mods[mod] then
      absent[mod] = started[mod]
    end
  end
  for name, data in pairs(content.services) do
    services[name] = owner_among(name, absent) and data or nil
  end
  return started
end

---@param item table A saved entity.
---@return table item What is left of it for now.
function kept.set_aside(item)
  if next(absent) == nil then
    return item
  end
  for mod in pairs(absent) do
    if item.components[kept.marker(mod)] then
      parts[item.id] = { [mod] = item }
      return { id = item.id, components = {} }
    end
  end
  for name, fields in pairs(item.components) do
    local mod = owner_among(name, absent)
    if mod then
      local by_mod = parts[item.id] or {}
      by_mod[mod] = by_mod[mod] or { id = item.id, components = {}, unset = item.unset }
      parts[item.id], by_mod[mod].components[name], item.components[name] = by_mod, fields, nil
    end
  end
  return item
end

---@param item table An entity that is being saved.
function kept.add_to(item)
  for _, part in pairs(parts[item.id] or {}) do
    item.name = item.name or part.name
    for name, fields in pairs(part.components) do
      item.components[name] = fields
    end
    for title in pairs(part.unset or {}) do
      if type(title) == "string" and part.components[title:match("^(.*)%.") or ""] then
        item.unset = item.unset or {}
        item.unset[title] = true
      end
    end
  end
end

---@param content table A slot that is being written.
function kept.complete(content)
  local mods = values.shallow_copy(absent)
  for _, mod in ipairs(realm.current.mods) do
    mods[mod.id] = true
  end
  content.mods = next(mods) and mods
  for name, data in pairs(services) do
    content.services[name] = data
  end
end

---Leaves out of a slot what mods have put there that cannot be saved, so that the game's own state still is.
---@param content table
---@return boolean dropped
function kept.drop_unsavable(content)
  if not content.mods then
    return false
  end
  local dropped = {}
  local function sift(named, all)
    for name, data in pairs(named) do
      local problem = (all or owner_among(name, content.mods)) and native.save_check(name, data, assets.identify)
      if problem then
        named[name], dropped[problem] = nil, true
      end
    end
  end
  sift(content.services)
  for _, scene in ipairs(content.scenes) do
    sift(scene.services)
    for _, item in ipairs(scene.entities) do
      local spawned_by_mod = false
      for mod in pairs(content.mods) do
        spawned_by_mod = spawned_by_mod or item.components[kept.marker(mod)] ~= nil
      end
      sift(item.components, spawned_by_mod)
    end
  end
  for _, problem in ipairs(check.names(dropped)) do
    report.warning(problem .. "; the slot is written without it")
  end
  return next(dropped) ~= nil
end

---@param mod string It has returned.
---@return table[] items Its parts of the entities that are still alive, by id.
---@return table<string, any> services
function kept.take(mod)
  local items, taken = {}, {}
  absent[mod] = nil
  for id, by_mod in pairs(parts) do
    items[#items + 1] = entity.alive(id) and by_mod[mod] or nil
    by_mod[mod] = nil
  end
  table.sort(items, function(a, b)
    return a.id < b.id
  end)
  -- An entity may carry the components of another mod, which is still away.
  for index, item in ipairs(items) do
    items[index] = kept.set_aside(item)
  end
  for name, data in pairs(services) do
    if owner_among(name, { [mod] = true }) then
      taken[name], services[name] = data, nil
    end
  end
  return items, taken
end

---The game has begun a new round, to which nothing that is kept belongs.
function kept.forget()
  absent, parts, services = {}, {}, {}
end

table.insert(hooks.reset, kept.forget)

return kept

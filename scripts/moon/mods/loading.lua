-- Runs a mod's scripts into the realm that the game's have just run into.

local assets = require("moon.assets")
local catalogue = require("moon.mods.catalogue")
local component = require("moon.world.component")
local context = require("moon.core.context")
local kept = require("moon.mods.kept")
local loader = require("moon.guest.loader")
local modules = require("moon.guest.modules")
local native = require("moon.native")
local realm = require("moon.core.realm")
local sandbox = require("moon.guest.sandbox")
local surface = require("moon.mods.surface")
local values = require("moon.core.values")

local loading = {}

---@class moonlet.Mod: moonlet.Home
---@field id string
---@field name string
---@field version string
---@field installed moonlet.Installed
---@field settings table<string, any>
---@field circle string[] Its own id, and those of the mods that it depends on or may.
---@field names table<string, string> The full name for each that it gives.
---@field borrowed table<string, { mod: string|false, name: string }> The modules of others that it has required.

---Lays these mods' assets over the game's, and tells the host that they are the ones running.
---@param mods { id: string, version: string? }[]
function loading.use(mods)
  assets.refresh(native.use_mods(mods), true)
end

---@param installed moonlet.Installed
---@param settings table<string, any>
---@return moonlet.Mod
local function move_in(installed, settings)
  local id, current = installed.id, realm.current
  ---@type any
  local mod = { id = id, name = installed.name, version = installed.version, installed = installed, borrowed = {} }
  mod.folder, mod.settings, mod.names = ("mods/%s/"):format(id), settings, surface.names(id)
  mod.circle = { id, unpack(installed.depends) }
  table.move(installed.optional, 1, #installed.optional, #mod.circle + 1, mod.circle)
  sandbox.furnish_mod(mod, surface.api(id))
  -- A test puts the list back as it was by keeping the old one.
  current.mods = values.shallow_copy(current.mods)
  current.mods[#current.mods + 1], current.mods[id], context.modded = mod, mod, true
  return mod
end

---@param installed moonlet.Installed
---@param settings? table<string, any> By default, those that are saved.
function loading.run(installed, settings)
  local mod = move_in(installed, settings or catalogue.settings(installed))
  local earlier = loader.earlier(mod.id)
  local path, refusal = native.locate(mod.folder .. "main.lua")
  if earlier then
    path = earlier.paths[modules.key(mod.id, "main")] or not (earlier.mods[mod.id] or realm.current.rehearsal) and path
  elseif refusal then
    error(refusal, 0)
  end
  if path then
    component.declare(kept.marker(mod.id))
    loader.load_module(path, "main", mod)
  end
  realm.validate()
end

function modules.subject_home()
  for _, installed in ipairs((catalogue.survey(false))) do
    if installed.id == native.SUBJECT_MOD then
      return move_in(installed, catalogue.settings(installed))
    end
  end
  error("the mod under test is gone", 0)
end

return loading

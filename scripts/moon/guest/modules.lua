-- `require`: which file a name means. A mod looks in its own folder, then in those of the mods that it depends on,
-- and then in the game's.

local check = require("moon.core.check")
local context = require("moon.core.context")
local handle = require("moon.core.handle")
local loader = require("moon.guest.loader")
local native = require("moon.native")
local realm = require("moon.core.realm")
local stack = require("moon.core.stack")

local modules = {}

---Makes the home of the mod under test, for a test that requires its files before any game has started.
---Set by mods/loading.lua.
---@type fun(): moonlet.Mod
modules.subject_home = nil

---@param mod? string|false
---@param name string
---@return string key Under which a reload remembers what a name meant.
function modules.key(mod, name)
  return (mod or "") .. "\0" .. name
end

---@param name string
---@return string
local function stem_of(name)
  -- The dots of "../" are not separators, and are left for the host to judge.
  return (name:gsub("%.lua$", ""):gsub("([^./\\])%.%f[^./\\%z]", "%1/"))
end

---@param candidate string
---@param home moonlet.Home
---@return string? path
---@return string? refusal
local function locate(candidate, home)
  if home.id and not native.is_inside(candidate) then
    return nil, candidate .. ": the path leads out of the mod's folder"
  end
  local path, refusal = native.locate(home.folder .. candidate)
  local folder = path and not home.id and path:match("^[^/]+/[^/]+/")
  if folder and folder:lower():find("^mods/") and native.locate(folder .. "mod.toml") then
    return nil, path .. " is a mod's file"
  end
  return path, refusal
end

---@param name string
---@param home moonlet.Home
---@return string? path
---@return string? refusal
local function find(name, home)
  local earlier = loader.earlier(home.id)
  local remembered = earlier and earlier.paths[modules.key(home.id, name)]
  if remembered then
    return remembered
  end
  local stem, search, tried = stem_of(name), rawget(home.package, "path"), {}
  local candidates = name:find("%.lua$") and { (name:gsub("%.", "/")) .. ".lua" } or {}
  search = (type(search) == "string" and search or "") .. (loader.for_test and ";" .. loader.for_test.path or "")
  for template in ("?.lua;?/init.lua;" .. search):gmatch("[^;]+") do
    candidates[#candidates + 1] = template:gsub("%?", (stem:gsub("%%", "%%%%")))
  end
  local refusal
  for _, candidate in ipairs(candidates) do
    if not tried[candidate] then
      local path, problem = locate(candidate, home)
      if path then
        return path
      end
      tried[candidate], refusal = true, refusal or problem
    end
  end
  return nil, refusal
end

---@param name string
---@param home moonlet.Home
---@return any module Nil if there is none.
---@return string? refusal
local function look_in(name, home)
  local loaded = rawget(home.loaded, name)
  if loaded then
    return loaded
  end
  local preload = rawget(home.package, "preload")
  if type(preload) == "table" and preload[name] then
    local value = preload[name](name)
    rawset(home.loaded, name, value == nil and (rawget(home.loaded, name) or true) or value)
    return rawget(home.loaded, name)
  end
  local path, refusal = find(name, home)
  if not path then
    return nil, refusal
  end
  return (loader.load_module(path, name, home))
end

---The globals that the game's scripts have made, without those that it began with.
local GAME_GLOBALS = handle.view("the game's globals", function(key)
  if not realm.current.provided[key] then
    return rawget(realm.current.globals, key)
  end
end, function()
  local names = {}
  for _, name in ipairs(check.names(realm.current.globals)) do
    names[#names + 1] = not realm.current.provided[name] and name or nil
  end
  return names
end)

handle.record(GAME_GLOBALS).__newindex = function(_, key, value)
  if realm.current.provided[key] then
    check.fail("a mod cannot change the game's %s", check.quote(key))
  end
  rawset(realm.current.globals, key, value)
end

---Looks in another's home, which keeps its libraries to itself.
---@param name string
---@param home moonlet.Home
---@return any module
---@return string? refusal
local function borrow(name, home)
  if name == "_G" and not home.id then
    return GAME_GLOBALS
  elseif type(home.provided[name]) == "table" then
    return nil, "each mod has its own"
  end
  return look_in(name, home)
end

---@param name string
---@param mod moonlet.Mod
---@return moonlet.Home? home The other's that a name points to by how it begins.
---@return string name Within that.
local function addressee(name, mod)
  local current = realm.current
  for _, id in ipairs(mod.circle) do
    if current.mods[id] and name:sub(1, #id) == id and (name == id or name:find("^[:./]", #id + 1)) then
      return current.mods[id], name == id and "main" or name:sub(#id + 2)
    end
  end
  return name:find("^game:") and current or nil, name:sub(6)
end

---@param name string
---@param mod moonlet.Mod
---@return any module
---@return string? refusal
local function look_as_mod(name, mod)
  local known = mod.borrowed[name]
  if known then
    return borrow(known.name, realm.current.mods[known.mod] or realm.current)
  end
  local value, refusal
  if not name:find(":", 1, true) then
    value, refusal = look_in(name, mod)
  end
  if value ~= nil or refusal then
    return value, refusal
  end
  local home, inner = addressee(name, mod)
  if not home then
    home, inner = realm.current, name
  end
  value, refusal = borrow(inner, home)
  mod.borrowed[name] = value ~= nil and { mod = home.id or false, name = inner } or nil
  local other = name:match("^[^:./]+")
  if value == nil and realm.current.mods[other or false] and home.id ~= other and other ~= mod.id then
    refusal = ("name '%s' under depends or optional in mod.toml, so that it is sure to load first"):format(other)
  end
  return value, refusal
end

---@return moonlet.Mod? mod The one under test, if it is its test file that is calling.
local function tested_mod()
  local id = context.testing and native.SUBJECT_MOD
  if id and (stack.caller() or ""):sub(1, #id + 6) == ("mods/%s/"):format(id) then
    return realm.current.mods[id] or modules.subject_home()
  end
end

---@param name string
---@param home moonlet.Home
---@return any
function modules.require(name, home)
  check.type(name, "string", "require: the module's name")
  local mod = home.id and home or not home.provided[name] and tested_mod()
  local value, refusal
  if mod then
    value, refusal = look_as_mod(name, mod --[[@as moonlet.Mod]])
  else
    value, refusal = look_in(name, home)
  end
  if value ~= nil then
    return value
  end
  local stem, folder = stem_of(name), mod and mod.folder or ""
  local nearest = not refusal and native.suggest(folder .. stem .. ".lua")
  nearest = nearest and nearest:sub(1, #folder) == folder and nearest:sub(#folder + 1) or nearest
  local hint = nearest
    and nearest:find("%.lua$")
    and (" (did you mean '%s'?)"):format(nearest:sub(1, -5):gsub("/", "."))
  local missing = ("there is no %s.lua in the %s"):format(stem, mod and "mod or the game" or "game")
  check.fail("module '%s' not found: %s%s", name, refusal or missing, hint or "")
end

return modules

-- The `moon` table of a mod. It differs from the game's where it matters whose a name, an entity or a save is.

local assets = require("moon.assets")
local check = require("moon.core.check")
local component = require("moon.world.component")
local entity = require("moon.world.entity")
local handle = require("moon.core.handle")
local kept = require("moon.mods.kept")
local life = require("moon.mods.life")
local realm = require("moon.core.realm")
local save = require("moon.save.save")
local values = require("moon.core.values")

local surface = {}

---The functions that declare something under the name that they are given first.
local DECLARERS = { "system", "signal", "store", "event", "service", "layer", "action", "axis", "bitmap_font" }
---The tables in which declarations are looked up.
local VIEWS =
  { "components", "systems", "signals", "stores", "events", "services", "scenes", "layers", "actions", "axes" }
---What would let a mod halt the game, or hide what it does.
local GAMES_ONLY = {
  debug = { "pause", "resume", "step" },
  log = { "clear", "set_level", "set_categories" },
}
-- Each takes a column or a layer for the life of the VM, and the game needs some too.
local MAX_OF_A_KIND = 256

---Both last as long as the VM, so that a reload sees no change in them.
---@type table<string, table<string, string>>, table<string, table>
local names, apis = {}, {}

---@param id string
---@return table<string, string> names The full name for any that the mod gives.
function surface.names(id)
  names[id] = names[id]
    or setmetatable({}, {
      __index = function(known, name)
        known[name] = name:sub(1, #id + 1) == id .. ":" and name or id .. ":" .. name
        return known[name]
      end,
    })
  return names[id]
end

---@param id string
---@param declare function
---@return function
local function under_own_name(id, declare)
  local full = surface.names(id)
  return function(name, ...)
    return (declare(type(name) == "string" and name ~= "" and full[name] or name, ...))
  end
end

---@param declare function
---@param what string
---@return function
local function rationed(declare, what)
  local met, count = {}, 0
  return function(name, ...)
    if type(name) == "string" and not met[name] then
      if count == MAX_OF_A_KIND then
        check.fail("a mod can declare at most %d %s", MAX_OF_A_KIND, what)
      end
      met[name], count = true, count + 1
    end
    return (declare(name, ...))
  end
end

---@param id string
---@param view table
---@return table view The same, but a name means the mod's own declaration if it has one.
local function own_first(id, view)
  local full = surface.names(id)
  return handle.view(handle.record(view).name, function(name)
    return type(name) == "string" and view[full[name]] or view[name]
  end, function()
    local all = {}
    for name in pairs(view) do
      local owner, given = realm.split(name)
      all[owner == id and given or name] = true
    end
    return check.names(all)
  end)
end

---@param what string
---@param advice string
---@return function
local function refused(what, advice)
  return function()
    check.fail("%s is the game's to call, not a mod's%s", what, advice)
  end
end

---@param id string
---@return function
local function spawner(id)
  local name, marker = kept.marker(id), nil
  return function(...)
    local made = entity.spawn(...)
    marker = marker or component.find(name)
    if marker then
      entity.add(made, marker)
    end
    return made
  end
end

---@param area table
---@param changes table
---@return table
local function with(area, changes)
  local copy = values.shallow_copy(area)
  for key, value in pairs(changes) do
    copy[key] = value
  end
  return setmetatable(copy, getmetatable(area))
end

---@param id string
---@param game table The game's `moon`.
---@return table
local function make(id, game)
  local api = with(game, {
    game = refused("moon.game", "; a mod's `start` goes in moon.mod { start = function() ... end }"),
    quit = refused("moon.quit", ""),
    spawn = spawner(id),
    save = save.for_mod(id),
    assets = {},
    audio = with(game.audio, {}),
  })
  for _, name in ipairs(DECLARERS) do
    api[name] = under_own_name(id, game[name])
  end
  api.component, api.layer = rationed(under_own_name(id, game.component), "components"), rationed(api.layer, "layers")
  for _, name in ipairs(VIEWS) do
    api[name] = own_first(id, game[name])
  end
  api.debug = with(game.debug, { contributor = under_own_name(id, game.debug.contributor) })
  api.log = with(game.log, {})
  for area, functions in pairs(GAMES_ONLY) do
    for _, name in ipairs(functions) do
      api[area][name] = refused(("moon.%s.%s"):format(area, name), "")
    end
  end
  api.map = with(game.map, { spawner = under_own_name(id, game.map.spawner) })
  function api.map.spawn(...)
    local made = game.map.spawn(...)
    entity.add(made, component.find(kept.marker(id)))
    return made
  end

  local declare_scene = under_own_name(id, game.scene)
  api.scene = setmetatable(values.shallow_copy(game.scene), {
    __call = function(_, ...)
      return (declare_scene(...))
    end,
  })
  api.mod = setmetatable(values.shallow_copy(game.mod), {
    __call = function(_, spec)
      life.declare(id, spec)
      return game.mods[id]
    end,
  })
  for _, name in ipairs({ "enable", "disable", "set" }) do
    api.mod[name] = refused("moon.mod." .. name, "")
  end

  for kind, load in pairs(game.assets) do
    api.assets[kind] = function(path, ...)
      return (load(type(path) == "string" and assets.meant_by(id, path) or path, ...))
    end
  end
  for _, name in ipairs({ "play", "play_once", "play_random" }) do
    api.audio[name] = function(sound, options)
      local voice = game.audio[name](sound, options)
      if options and options.loop then
        life.note_loop(id, voice)
      end
      return voice
    end
  end
  return api
end

---@param id string
---@return table api
function surface.api(id)
  local game = require("moon.api")
  apis[id] = apis[id] or make(id, game)
  apis[id].test = game.test
  return apis[id]
end

return surface

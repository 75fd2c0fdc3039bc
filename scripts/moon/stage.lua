-- Runs the scripts of a game and its mods into a fresh realm, without touching the game that may be running.

local Trial = require("moon.mods.trial")
local api = require("moon.api")
local assets = require("moon.assets")
local check = require("moon.core.check")
local context = require("moon.core.context")
local correct = require("moon.reload.rehearsal")
local game = require("moon.game")
local guard = require("moon.core.guard")
local loader = require("moon.guest.loader")
local loading = require("moon.mods.loading")
local modules = require("moon.guest.modules")
local native = require("moon.native")
local patches = require("moon.mods.patches")
local persist = require("moon.save.persist")
local realm = require("moon.core.realm")
local report = require("moon.core.report")
local sandbox = require("moon.guest.sandbox")
local stack = require("moon.core.stack")
local values = require("moon.core.values")

local stage = {}

---@class moonlet.Load
---@field main string
---@field globals? table The table to use for the game's globals.
---@field live? moonlet.Realm The running game's, which is current again if the load fails.
---@field prepare? fun(globals: table)
---@field failures? table<string, moonlet.ModFailure> The mods that are not to be tried.
---@field trial? moonlet.Trial That of a load which is being repeated.
---@field as_running? boolean Use the scripts that are running, and not those on disk.
---@field quiet? boolean The scripts have run before and not been edited, so their top-level code does not print again.

report.api = api

---@param current moonlet.Realm
function stage.enter(current)
  realm.current, report.sources, context.modded = current, current.sources, current.mods[1] ~= nil
end

---The modules that play has required, in that order. The new top-level code may not ask for them, but they are in use.
---@param live? moonlet.Realm
---@return moonlet.Module[]
local function late_modules(live)
  local list = {}
  for _, module in pairs(live and live.modules or {}) do
    list[#list + 1] = module.late and module or nil
  end
  table.sort(list, function(a, b)
    return a.late < b.late
  end)
  return list
end

---@param module moonlet.Module
---@param home moonlet.Home
local function require_again(module, home)
  for _, name in ipairs(module.names) do
    local _ = rawget(home.loaded, name) or loader.load_module(module.path, name, home)
  end
end

---@param module moonlet.Module
---@param order integer
local function run_late(module, order)
  local staged = realm.current
  local home = module.mod and staged.mods[module.mod] or staged
  local exists = loader.earlier(module.mod) or native.locate(module.path)
  if staged.rehearsal then
    -- One that fails here is pinned.
    local _ = module.pinned or guard.try(require_again, module, home)
  elseif exists and module.pinned and not staged.modules[module.path] then
    loader.pin(module, home)
  elseif exists then
    require_again(module, home)
  end
  local loaded = staged.modules[module.path] or {}
  loaded.late, staged.late_loads = order, order
end

---An editor that is caught saving, or a full disk, leaves a file that is valid Lua and would remove everything.
---@param live? moonlet.Realm
local function refuse_emptied(live)
  local sources = realm.current.sources
  for _, path in ipairs(live and check.names(sources) or {}) do
    if live and path:find("%.lua$") and not sources[path]:find("%S") and (live.sources[path] or ""):find("%S") then
      error(path .. ":1: the file is empty (if it is meant to be, put a comment in it)", 0)
    end
  end
end

-- What stands in for each of LÖVE's callbacks.
local CALLBACKS = {
  load = "moon.game { start = fn }",
  update = 'moon.system("update", { run = fn })',
  draw = 'moon.system("draw", { phase = "draw", run = fn })',
  keypressed = "moon.input.pressed in a system",
  mousepressed = "moon.input.pressed in a system",
}

---Nothing would call them, and the window would stay black.
---@param globals table
local function refuse_callbacks(globals)
  local moon = rawget(globals, "moon")
  for _, name in ipairs(type(moon) == "table" and check.names(CALLBACKS) or {}) do
    local fn = rawget(moon, name)
    if type(fn) == "function" then
      local place = stack.definition(fn)
      error(("%smoon.%s is not a callback: use %s"):format(place and place .. ": " or "", name, CALLBACKS[name]), 0)
    end
  end
end

---Runs the game's scripts, then each mod's, then the modules that play has required. Each has the time limit to itself.
---@param main string
---@param order moonlet.Installed[]
---@param live? moonlet.Realm
---@param heard table<string|false, boolean> Who has printed in an earlier try. It is added to.
---@return moonlet.Fault|false fault
---@return string|false? mod Whose it is.
local function run_scripts(main, order, live, heard)
  local staged, late, spoken = realm.current, late_modules(live), values.shallow_copy(heard)
  local function step(mod, fn, ...)
    staged.muted, heard[mod] = spoken[mod], true
    local ok, fault = guard.protect(function(...)
      fn(...)
      refuse_emptied(live)
    end, ...)
    staged.muted = nil
    return not ok and fault
  end

  local fault = step(false, function()
    loader.load_module(native.locate(main) or main, (main:gsub("%.lua$", "")), staged)
    refuse_callbacks(staged.globals)
    local _ = order[1] and realm.validate()
  end)
  local signals = order[1] and not fault and patches.read_signals()
  for _, mod in ipairs(fault and {} or order) do
    fault = step(mod.id, loading.run, mod, staged.rehearsal and live and live.mods[mod.id].settings)
    if fault then
      return fault, mod.id
    end
  end
  if signals then
    patches.note_signals(signals)
  end
  for position, module in ipairs(fault and {} or late) do
    fault = (not module.mod or staged.mods[module.mod] or false) and step(module.mod, run_late, module, position)
    if fault then
      return fault, module.mod or fault.frames[1] and fault.frames[1].mod
    end
  end
  return fault or step(false, realm.validate), false
end

---What a load needs in order to use the running scripts, and not those on disk.
---@param live moonlet.Realm
---@param all? boolean
---@param mods table<string, any> The mods for which it does, if not for all.
---@return table
local function as_running(live, all, mods)
  local paths = {}
  for path, module in pairs(live.modules) do
    for _, name in ipairs(module.names) do
      paths[modules.key(module.mod, name)] = path
    end
  end
  return { sources = live.sources, paths = paths, all = all, mods = mods }
end

---@param load moonlet.Load
---@param order moonlet.Installed[]
---@param fields table For the new realm.
---@return moonlet.Fault|false fault
---@return string|false? mod
local function try_once(load, order, fields)
  if realm.current ~= load.live then
    realm.abandon(0)
  end
  loading.use(order)
  local fresh = sandbox.realm(api, load.globals or {})
  for key, value in pairs(fields) do
    fresh[key] = value
  end
  if load.prepare then
    load.prepare(fresh.globals)
  end
  stage.enter(fresh)
  context.locked = "load"
  local fault, mod = run_scripts(load.main, order, load.live, fresh.trial and fresh.trial.heard or {})
  context.locked, fresh.earlier = false, nil
  return fault, mod
end

---Loads the game with every mod that it can be loaded with.
---@param load moonlet.Load
---@return moonlet.Fault|false fault The game's own.
local function attempt(load)
  local live = load.live
  local trial = load.trial or Trial.new(live and live.trial, load.failures)
  for _, mod in ipairs(load.quiet and (live and live.mods or trial.installed) or {}) do
    trial.heard[mod.id] = true
  end
  trial.heard[false] = trial.heard[false] or load.quiet
  while true do
    local order = trial:plan()
    local earlier = live
      and (load.as_running or next(trial.bad_edits))
      and as_running(live, load.as_running, trial.bad_edits)
    local fault, mod = try_once(load, order, { trial = trial, earlier = earlier or nil })
    if fault and mod then
      trial:strike(mod, fault, live, realm.current)
    elseif fault and not trial:suspect(fault, order) or not fault and not trial:acquit() then
      return fault
    end
  end
end

---Takes back a load, and makes the running game's realm current again.
---@param live moonlet.Realm
function stage.discard(live)
  realm.abandon(0)
  stage.enter(live)
  loading.use({ unpack(live.mods) })
end

---Corrects the running game's record of what its files gave: see reload/rehearsal.lua.
---@param load moonlet.Load
---@param live moonlet.Realm
local function rehearse(load, live)
  local order = {}
  for index, mod in ipairs(live.mods) do
    order[index] = mod.installed
  end
  if not try_once(load, order, { rehearsal = true, earlier = as_running(live, true, {}) }) then
    correct(live, realm.current)
  end
  stage.discard(live)
  live.unrehearsed = false
end

---@return boolean
local function save_is_older()
  return game.declared() and (native.save_version() or math.huge) < game.config().version
end

---Loads the scripts, leaving their realm current. Saved data from an older version of the game is migrated, and the
---scripts are then run again, since top-level code may have read it before `moon.game` said what version this is.
---@param load moonlet.Load
---@return moonlet.Fault|false fault
---@return boolean migrated
local function load_and_migrate(load)
  local fault = attempt(load)
  if fault and not game.declared() and native.save_version() and next(persist.first_reads) then
    -- The data's old shape may be what stopped the script from getting that far.
    local failed = realm.current
    persist.substitute = persist.blank()
    if attempt(load) or not save_is_older() then
      report.sources = failed.sources
      return fault, false
    end
  elseif not save_is_older() then
    return fault, false
  end
  context.locked = "load"
  local ok, data = guard.protect(persist.migrated, game.config())
  context.locked = false
  if not ok then
    return fault or data, false
  end
  persist.substitute = data
  return attempt(load), true
end

---@param load moonlet.Load
---@return string? message What went wrong.
---@return string? detail
function stage.load(load)
  local live, first_reads = load.live, {}
  for section, reads in pairs(persist.first_reads) do
    first_reads[section] = values.shallow_copy(reads)
  end
  if live and live.unrehearsed then
    rehearse(load, live)
  end
  local fault, migrated = load_and_migrate(load)
  local data = persist.substitute
  persist.substitute = false
  if not fault then
    if migrated then
      native.save_migrate(game.config().version, data, assets.identify)
    end
    native.save_set_version(game.config().version)
    realm.current.migrated = migrated
    return nil
  end
  fault.origin = fault.origin or load.main .. ":1"
  local message, detail = report.format(fault)
  persist.first_reads = first_reads
  if live then
    stage.discard(live)
  else
    realm.abandon(0)
  end
  return message, detail
end

return stage

-- Runs a game's scripts into a fresh realm, without touching the game that may be running.

local api = require("moon.api")
local assets = require("moon.assets")
local check = require("moon.core.check")
local context = require("moon.core.context")
local correct = require("moon.reload.rehearsal")
local game = require("moon.game")
local guard = require("moon.core.guard")
local loader = require("moon.guest.loader")
local native = require("moon.native")
local persist = require("moon.save.persist")
local realm = require("moon.core.realm")
local report = require("moon.core.report")
local sandbox = require("moon.guest.sandbox")
local values = require("moon.core.values")

local stage = {}

report.api = api

---@param current moonlet.Realm
function stage.enter(current)
  realm.current, report.sources = current, current.sources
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
local function require_again(module)
  for _, name in ipairs(module.names) do
    local _ = rawget(realm.current.loaded, name) or loader.load_module(module.path, name)
  end
end

---@param main string
---@param live? moonlet.Realm
local function run_scripts(main, live)
  local staged = realm.current
  loader.load_module(native.locate(main) or main, (main:gsub("%.lua$", "")))
  for order, module in ipairs(late_modules(live)) do
    if staged.rehearsal then
      -- One that fails here is pinned.
      local _ = module.pinned or guard.try(require_again, module)
    elseif native.locate(module.path) and module.pinned and not staged.modules[module.path] then
      loader.pin(module)
    elseif native.locate(module.path) then
      require_again(module)
    end
    local loaded = staged.modules[module.path] or {}
    loaded.late, staged.late_loads = order, order
  end
  -- An editor that is caught saving, or a full disk, leaves a file that is valid Lua and would remove everything.
  for _, path in ipairs(check.names(staged.sources)) do
    if not staged.sources[path]:find("%S") and live and (live.sources[path] or ""):find("%S") then
      error(path .. ":1: the file is empty (if it is meant to be, put a comment in it)", 0)
    end
  end
  realm.validate()
end

---@param main string
---@param new_realm fun(): moonlet.Realm
---@param live? moonlet.Realm
---@return moonlet.Fault|false
local function attempt(main, new_realm, live)
  if realm.current ~= live then
    realm.abandon(0)
  end
  stage.enter(new_realm())
  context.locked = "load"
  local ok, fault = guard.protect(run_scripts, main, live)
  context.locked = false
  return not ok and fault
end

---Corrects the running game's record of what its files gave: see reload/rehearsal.lua.
---@param main string
---@param new_realm fun(): moonlet.Realm
---@param live moonlet.Realm
local function rehearse(main, new_realm, live)
  local paths = {}
  for path, module in pairs(live.modules) do
    for _, name in ipairs(module.names) do
      paths[name] = path
    end
  end
  local fault = attempt(main, function()
    local fresh = new_realm()
    fresh.rehearsal, fresh.sources = paths, values.shallow_copy(live.sources)
    return fresh
  end, live)
  if not fault then
    correct(live, realm.current)
  end
  realm.abandon(0)
  stage.enter(live)
  live.unrehearsed = false
end

---@return boolean
local function save_is_older()
  return game.declared() and (native.save_version() or math.huge) < game.config().version
end

---Loads the scripts, leaving their realm current. Saved data from an older version of the game is migrated, and the
---scripts are then run again, since top-level code may have read it before `moon.game` said what version this is.
---@param main string
---@param new_realm fun(): moonlet.Realm
---@param live? moonlet.Realm
---@return moonlet.Fault|false fault
---@return boolean migrated
local function load_and_migrate(main, new_realm, live)
  local fault = attempt(main, new_realm, live)
  if fault and not game.declared() and native.save_version() and next(persist.first_reads) then
    -- The data's old shape may be what stopped the script from getting that far.
    local failed = realm.current
    persist.substitute = persist.blank()
    if attempt(main, new_realm, live) or not save_is_older() then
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
  return attempt(main, new_realm, live), true
end

---@param main string
---@param globals? table The table to use for the scripts' globals.
---@param live? moonlet.Realm The running game's, which is current again if the load fails.
---@param prepare? fun(globals: table)
---@return string? message What went wrong.
---@return string? detail
function stage.load(main, globals, live, prepare)
  local first_reads = {}
  for section, reads in pairs(persist.first_reads) do
    first_reads[section] = values.shallow_copy(reads)
  end
  local function new_realm()
    local fresh = sandbox.realm(api, globals or {})
    if prepare then
      prepare(fresh.globals)
    end
    return fresh
  end
  if live and live.unrehearsed then
    rehearse(main, new_realm, live)
  end
  local fault, migrated = load_and_migrate(main, new_realm, live)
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
  fault.origin = fault.origin or main .. ":1"
  local message, detail = report.format(fault)
  realm.abandon(0)
  persist.first_reads = first_reads
  if live then
    stage.enter(live)
  end
  return message, detail
end

return stage

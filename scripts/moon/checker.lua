-- `moonlet check`: loads one thing, and says what it is or what is wrong with it.

local assets = require("moon.assets")
local catalogue = require("moon.mods.catalogue")
local check = require("moon.core.check")
local context = require("moon.core.context")
local game = require("moon.game")
local guard = require("moon.core.guard")
local loader = require("moon.guest.loader")
local loading = require("moon.mods.loading")
local native = require("moon.native")
local realm = require("moon.core.realm")
local report = require("moon.core.report")
local session = require("moon.session")
local stage = require("moon.stage")

---@type table<string, fun(path: string): string>
local SUMMARIES = {}

function SUMMARIES.game()
  local config = game.config()
  if config.preload then
    config.preload()
  end
  return ("the game '%s', %d x %d"):format(config.title, config.width, config.height)
end

function SUMMARIES.mod()
  local id, replaced = native.SUBJECT_MOD, 0
  for _, ids in pairs(native.mod_overrides()) do
    replaced = replaced + (ids[#ids] == id and 1 or 0)
  end
  local replacing = replaced > 0 and (", replacing %d of its assets"):format(replaced) or ""
  return ("the mod '%s' %s, for '%s'%s"):format(id, realm.current.mods[id].version, game.config().title, replacing)
end

function SUMMARIES.script(path)
  loader.compile(path, {})
  return "a script that compiles"
end

function SUMMARIES.image(path)
  local image = assets.api.image(path)
  return ("an image, %d x %d"):format(image.width, image.height)
end

function SUMMARIES.sheet(path)
  local sheet = assets.api.sheet(path)
  return ("a sheet of %d frames and %d animations"):format(sheet.frames, #sheet.animations)
end

function SUMMARIES.map(path)
  local map = assets.api.map(path)
  return ("a map of %d x %d tiles, %d layers and %d objects"):format(map.width, map.height, #map.layers, #map.objects)
end

function SUMMARIES.font(path)
  return ("the font '%s'"):format(assets.api.font(path).family)
end

function SUMMARIES.shader(path)
  return ("a shader with %d uniforms"):format(#assets.api.shader(path).uniforms)
end

function SUMMARIES.sound(path)
  return ("a sound of %.3f s"):format(assets.api.sound(path).duration)
end

---@param message string
---@param detail? string
---@return boolean ok
---@return string problem
local function refuse(message, detail)
  return false, message .. (detail and detail ~= "" and "\n" .. detail or "")
end

---@return string? problem What is wrong with the mod that is being checked, now that its game has loaded.
local function mod_problem()
  local trial, id, lines = realm.current.trial, native.SUBJECT_MOD, {}
  lines[1] = trial.skipped[id] and "it " .. trial.skipped[id]
  for _, other in ipairs(check.names(trial.failures)) do
    local failure = trial.failures[other]
    lines[#lines + 1] = select(2, refuse(failure.message, failure.detail))
  end
  if trial.failures[id] then
    lines[#lines + 1] = ("(checked against '%s'; `game` in mod.toml names the game)"):format(game.config().title)
  end
  local warnings = catalogue.find(id).warnings
  return (lines[1] or warnings[1]) and table.concat(table.move(warnings, 1, #warnings, #lines + 1, lines), "\n")
end

---@param kind string A key of SUMMARIES.
---@param path string
---@return boolean ok
---@return string text
return function(kind, path)
  session.clear(1)
  -- A game is checked without its mods, and a mod with just those that it needs.
  catalogue.only = { native.SUBJECT_MOD }
  if kind == "game" or kind == "mod" then
    local message, detail = stage.load({ main = path, globals = session.globals })
    message = message or kind == "mod" and mod_problem() or nil
    if message then
      return refuse(message, detail)
    end
    realm.settle()
  elseif native.SUBJECT_MOD then
    loading.use({ { id = native.SUBJECT_MOD, version = "" } })
  end
  context.locked, realm.current.sources = "load", realm.current.sources or {}
  report.sources = realm.current.sources
  local ok, result = guard.protect(SUMMARIES[kind], path)
  if not ok then
    return refuse(report.format(result))
  end
  return true, result
end

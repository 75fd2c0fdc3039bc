-- `moonlet check`: loads one thing, and says what it is or what is wrong with it.

local assets = require("moon.assets")
local context = require("moon.core.context")
local game = require("moon.game")
local guard = require("moon.core.guard")
local loader = require("moon.guest.loader")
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

---@param kind string A key of SUMMARIES.
---@param path string
---@return boolean ok
---@return string text
return function(kind, path)
  session.clear(1)
  if kind == "game" then
    local message, detail = stage.load(path, session.globals)
    if message then
      return refuse(message, detail)
    end
    realm.settle()
  end
  context.locked, realm.current.sources = "load", realm.current.sources or {}
  report.sources = realm.current.sources
  local ok, result = guard.protect(SUMMARIES[kind], path)
  if not ok then
    return refuse(report.format(result))
  end
  return true, result
end

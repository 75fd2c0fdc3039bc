-- `moon.game`: the game's settings.

local check = require("moon.core.check")
local color = require("moon.draw.color")
local context = require("moon.core.context")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local hooks = require("moon.core.hooks")
local native = require("moon.native")
local realm = require("moon.core.realm")
local stack = require("moon.core.stack")

local game = {}

local Game = handle.class("game")
Game.given = { "preload", "start", "after_restore", "migrations", "slot_migrations" }

local OPTIONS = {
  title = "string",
  width = "number",
  height = "number",
  background = "string, number or table",
  tick_rate = "number",
  pause_on_blur = "boolean",
  limits = "table",
  description = "string",
  thumbnail_time = "number",
  preload = "function",
  start = "function",
  after_restore = "function",
  version = "number",
  migrations = "table",
  slot_migrations = "table",
}
local LIMITS = { seconds = "number", memory_mb = "number" }
local MAX_SIDE = 8192

local DEFAULTS = {
  title = "Moonlet",
  description = "",
  thumbnail_time = 3,
  width = 800,
  height = 600,
  background = color.pack("#000000", ""),
  tick_rate = 60,
  pause_on_blur = false,
  version = 1,
  seconds = 2,
  memory_mb = 1024,
}

---For the options that other parts of the engine add: what checks each, and gives what is kept.
---@type table<string, fun(value: any): any>
local readers = {}

---Adds an option to `moon.game`. Its value is then in `game.config()`, and follows reloads.
---@param key string
---@param kinds string Its Lua types.
---@param read fun(value: any): any Called with nil too, for the default.
function game.add_option(key, kinds, read)
  OPTIONS[key], readers[key], DEFAULTS[key] = kinds, read, read(nil)
end

---@param record table
---@param key string
local function check_migrations(record, key)
  for version, migrate in next, record[key] or {} do
    check.integer(version, ("moon.game: each key of %s, the version that it leads to,"):format(key), 2, record.version)
    check.type(migrate, "function", ("moon.game: %s[%d]"):format(key, version))
  end
end

---@param spec table
function game.declare(spec)
  if context.locked ~= "load" then
    check.fail("moon.game belongs in a file's top-level code")
  end
  check.type(spec, "table", "moon.game: the description")
  check.options(spec, OPTIONS, "moon.game")
  local limits = check.options(spec.limits, LIMITS, "moon.game: limits")
  ---@type table<string, any>
  local record = {}
  for key in pairs(OPTIONS) do
    record[key] = spec[key]
  end
  record.background = spec.background and color.pack(spec.background, "moon.game: background")
  record.seconds, record.memory_mb = limits.seconds, limits.memory_mb
  for key, default in pairs(DEFAULTS) do
    if readers[key] then
      record[key] = readers[key](record[key])
    elseif record[key] == nil then
      record[key] = default
    end
  end
  check.integer(record.width, "moon.game: width", 1, MAX_SIDE)
  check.integer(record.height, "moon.game: height", 1, MAX_SIDE)
  check.number(record.tick_rate, "moon.game: tick_rate", 1, 1000)
  check.number(record.thumbnail_time, "moon.game: thumbnail_time", 0, 60)
  check.integer(record.version, "moon.game: version", 1, 1e6)
  check.number(record.seconds, "moon.game: limits.seconds", 0.1, 3600)
  check.number(record.memory_mb, "moon.game: limits.memory_mb", 16, 65536)
  check_migrations(record, "migrations")
  check_migrations(record, "slot_migrations")
  local early = realm.current.sized_early
  if early and (record.width ~= DEFAULTS.width or record.height ~= DEFAULTS.height) then
    error(early .. ": moon.size is called before moon.game has said what the size is; call moon.game first", 0)
  end
  realm.declare(Game, "game", record)
  guard.set_limits(record.seconds, record.memory_mb)
end

---@param old table
---@param new table
function Game.adopt(old, new)
  for key in pairs(DEFAULTS) do
    old[key] = new[key]
  end
end

---@param record table
function Game.retire(record)
  record.dead = true
end

---@return table
function game.config()
  return realm.find("game", "game") or DEFAULTS
end

---@return boolean
function game.declared()
  return game.config() ~= DEFAULTS
end

---Gives the host the current settings.
function game.apply()
  local config = game.config()
  native.configure(config)
  guard.set_limits(config.seconds, config.memory_mb)
  hooks.run(hooks.configure, config)
end

---@return number width
---@return number height
function game.size()
  if context.locked == "load" and not game.declared() then
    realm.current.sized_early = stack.caller()
  end
  return game.config().width, game.config().height
end

return game

-- `moon.log`. The entries are the host's (engine/debug/log.rs); their data, and the filters, are here.

local check = require("moon.core.check")
local game = require("moon.game")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local native = require("moon.native")
local plain = require("moon.debug.plain")
local realm = require("moon.core.realm")
local report = require("moon.core.report")
local values = require("moon.core.values")

local log, api = {}, {}

-- A declaration of its own, so that a reload gives the new function the old one's locals.
local Sink = handle.class("log")
Sink.given = { "fn" }

---@param record table
function Sink.retire(record)
  record.dead = true
end

local H = host.address
local RANKS = { debug = 1, info = 2, warn = 3, error = 4, none = 5 }
local OPTIONS = { level = "string", categories = "table", entries = "number", sink = "function" }
local MAX_ENTRIES, MAX_TEXT_BYTES, MAX_DATA_VALUES = native.MAX_LOG_ENTRIES, 4000, 200

---What `set_level` and `set_categories` have put in the place of the game's settings.
---@type { level: string?, categories: (table<string, boolean>|false)? }
local overrides = {}
---The data of the entry with a serial number, at that number modulo the buffer's size.
---@type table<number, { serial: integer, data: any }>
local kept = {}
local capacity = 1
---The serial number of the latest entry that the sink has had its chance at, and whether it is running.
local delivered, sinking = 0, false

---@param names any
---@param what string
---@return table<string, boolean>|false set False lets all through.
local function read_categories(names, what)
  local set = {}
  for index = 1, names == nil and 0 or check.list(names, what) do
    check.name(names[index], what .. ": each")
    set[names[index]] = true
  end
  return next(set) ~= nil and set
end

game.add_option("log", "table", function(given)
  given = check.options(given, OPTIONS, "moon.game: log")
  check.choice(given.level or "info", RANKS, "moon.game: log.level")
  check.integer(given.entries or 500, "moon.game: log.entries", 1, MAX_ENTRIES)
  local categories = read_categories(given.categories, "moon.game: log.categories")
  if given.sink then
    realm.declare(Sink, "sink", { label = "The log's sink", fn = given.sink })
  end
  return { level = given.level or "info", categories = categories, entries = given.entries or 500 }
end)

---@param rank integer
---@param category string
---@return boolean
local function passes(rank, category)
  ---@type any, any
  local settings, categories = game.config().log, overrides.categories
  if categories == nil then
    categories = settings.categories
  end
  return rank >= RANKS[overrides.level or settings.level] and (not categories or categories[category] == true)
end

---@param entry table As the host gives it.
---@return table
local function for_script(entry)
  local held = kept[entry.serial % capacity]
  local data = { level = entry.level, category = entry.category, message = entry.message }
  data.frame, data.time, data.text = entry.frame, entry.time, entry.line
  if held and held.serial == entry.serial then
    data.data = values.copy(held.data)
  end
  return data
end

---@return any record
local function working_sink()
  local sink = realm.find("log", "sink")
  return sink and not (sink.failed or sinking) and sink or nil
end

---Gives the sink the engine's own entries. They may differ from run to run, so call it in the draw phase.
function log.deliver()
  local latest = host.log_serial(H)
  if latest == delivered then
    return
  end
  local sink = working_sink()
  for _, entry in ipairs(sink and native.log_after(delivered) or {}) do
    if entry.engine and passes(RANKS[entry.level], entry.category) then
      sinking = true
      local ok, fault = guard.protect(sink.fn, for_script(entry))
      sinking = false
      -- Turning it off would change the ticks that follow.
      if not ok and fault then
        report.warning(
          report.format(fault) .. " (in the log's sink, which gets the engine's entries in the draw phase)"
        )
        break
      end
    end
  end
  delivered = host.log_serial(H)
end

---@param level string
---@param category string
---@param message string|number
---@param data any
local function write(level, category, message, data)
  if realm.current.rehearsal then
    return
  end
  data = plain.copy(data, MAX_DATA_VALUES)
  local text = plain.cut(type(message) == "number" and plain.number(message) or tostring(message), MAX_TEXT_BYTES)
  local shown = data == nil and "" or plain.cut(plain.show(data), MAX_TEXT_BYTES)
  local sink = working_sink()
  local serial = native.log_entry(level, category, text, shown, not sink)
  kept[serial % capacity] = data ~= nil and { serial = serial, data = data } or nil
  if sink then
    sinking = true
    guard.call(sink, sink.fn, for_script(native.log_after(serial - 1)[1]))
    sinking = false
  end
end

for level, rank in pairs(RANKS) do
  local category_title, message_title =
    "moon.log." .. level .. ": the category", "moon.log." .. level .. ": the message"
  api[level] = level ~= "none"
      and function(category, message, data)
        check.name(category, category_title)
        if type(message) ~= "string" and type(message) ~= "number" then
          check.wrong(message_title .. ", which follows the category,", "a string", message)
        elseif passes(rank, category) then
          write(level, category, message, data)
        end
      end
    or nil
end

---@param count any
---@param what string
---@return table[]
local function latest(count, what)
  if count ~= nil then
    check.integer(count, what .. ": the count", 0, 2 ^ 53)
  end
  return native.log_after(math.max(host.log_serial(H) - (count or MAX_ENTRIES), 0))
end

---@param count? integer
---@return table[]
function api.recent(count)
  local entries = latest(count, "moon.log.recent")
  for index, entry in ipairs(entries) do
    entries[index] = for_script(entry)
  end
  return entries
end

---@param count? integer
---@return string
function api.format(count)
  local lines = {}
  for index, entry in ipairs(latest(count, "moon.log.format")) do
    lines[index] = entry.line
  end
  return table.concat(lines, "\n")
end

function api.clear()
  host.clear_log(H)
  kept = {}
end

---@param level string
function api.set_level(level)
  check.choice(level, RANKS, "moon.log.set_level: the level")
  overrides.level = level
end

---@param names? string[]
function api.set_categories(names)
  overrides.categories = read_categories(names, "moon.log.set_categories: the categories")
end

---The settings as they last took effect. An edit to a filter wins over what the game has set since.
local applied = game.config().log

table.insert(hooks.configure, function(config)
  local settings = config.log
  if applied and applied.level ~= settings.level then
    overrides.level = nil
  end
  if applied and not values.shallow_equal(applied.categories, settings.categories) then
    overrides.categories = nil
  end
  applied = settings
  if capacity ~= settings.entries then
    local old = kept
    kept, capacity = {}, settings.entries
    for _, held in pairs(old) do
      if held.serial > host.log_serial(H) - capacity then
        kept[held.serial % capacity] = held
      end
    end
    host.set_log_capacity(H, capacity)
  end
end)

table.insert(hooks.reset, function()
  api.clear()
  host.set_log_time(H, 0, 0)
  overrides, applied, sinking, delivered = {}, nil, false, host.log_serial(H)
end)

log.api = api

return log

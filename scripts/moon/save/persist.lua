-- Saved signals, stores and values, and migrating them from an older version of the game.

local assets = require("moon.assets")
local check = require("moon.core.check")
local context = require("moon.core.context")
local host = require("moon.core.host")
local native = require("moon.native")
local realm = require("moon.core.realm")
local report = require("moon.core.report")
local values = require("moon.core.values")

local persist = {}

---The section that says, by id, which mods are switched off and what their settings are.
persist.CHOICES = "mods"

local SECTIONS = { "signals", "stores", "values" }
local MAX_MOD_BYTES = 4 * 2 ^ 20

---What top-level code has read, by section and key. It reads the same on every reload, so that a saved value does not
---look like an edit.
---@type table<string, table<string, { value: any }>>
persist.first_reads = {}
---While scripts are loaded against data that is not, or not yet, what the host has: all of it, by section.
---@type table<string, table>|false
persist.substitute = false

---For the section of each mod that has written: the bytes of each value, and under `true` their sum.
---@type table<string, table<string|true, number>>
local weights = {}

---The section that holds all that a mod saves. The game's migrations never see it.
---@param mod string
---@return string
function persist.section_of(mod)
  return "mod." .. mod
end

---Refuses a value that would take a mod past its share of the file, which the game must be able to write.
---@param section string
---@param key string
---@param value any
local function check_share(section, key, value)
  local function weigh(name, held)
    return held ~= nil and #name + native.save_weigh(held, assets.identify) or 0
  end
  if not weights[section] then
    local all = { [true] = 0 }
    for _, name in ipairs(native.save_keys(section)) do
      all[name] = weigh(name, native.save_get(section, name, assets.restore))
      all[true] = all[true] + all[name]
    end
    weights[section] = all
  end
  local all, weight = weights[section], weigh(key, value)
  local sum = all[true] - (all[key] or 0) + weight
  if sum > MAX_MOD_BYTES and sum > all[true] then
    check.fail("a mod can save at most %d MB", MAX_MOD_BYTES / 2 ^ 20)
  end
  all[true], all[key] = sum, weight > 0 and weight or nil
end

---@param key any
---@param what string
function persist.check_key(key, what)
  check.name(key, what)
  if not native.is_utf8(key) then
    check.fail("%s should be text in UTF-8", what)
  end
end

---@param section string
---@param key string
---@return any
function persist.read(section, key)
  if context.locked ~= "load" then
    return native.save_get(section, key, assets.restore)
  end
  local reads = persist.first_reads[section] or {}
  persist.first_reads[section] = reads
  if persist.substitute then
    local data = (persist.substitute --[[@as table]])[section]
    reads[key] = { value = data and data[key] }
    if not data then
      reads[key].value = native.save_get(section, key, assets.restore)
    end
  elseif not reads[key] then
    reads[key] = { value = native.save_get(section, key, assets.restore) }
  end
  return values.copy(reads[key].value)
end

---@param section string
---@param key string
---@param value any
function persist.write(section, key, value)
  if section:sub(1, 4) == "mod." then
    check_share(section, key, value)
  end
  local problem = native.save_set(section, key, value, assets.identify)
  if problem then
    check.fail("%s", problem)
  end
end

---@param name string
---@param value any
local function check_savable(name, value)
  local problem = value ~= nil and native.save_check(name, value, assets.identify)
  if problem then
    check.fail("%s", problem)
  end
end

local warned = {}

---@param title string
---@param saved any
---@param default any
function persist.warn_of_type(title, saved, default)
  if not warned[title] then
    warned[title] = true
    local text = "the saved %s is %s, but should be a %s; using the default"
    report.warning(text:format(title, check.describe(saved), type(default)))
  end
end

---@param record table
---@param name string
---@param saved any
---@param default any
---@return any
local function saved_or_default(record, name, saved, default)
  if saved == nil then
    return default
  elseif default ~= nil and type(saved) ~= type(default) then
    -- Not said yet, because a migration may be about to put it right.
    record.warnings[#record.warnings + 1] = { name, saved, default }
    return default
  end
  return saved
end

---@param record table
---@return string section
---@return string key
local function place_of(record)
  local mod, name = realm.split(record.name)
  if mod then
    record.mod_section, record.mod_key = persist.section_of(mod), record.section .. "." .. name
  end
  return record.mod_section or record.section, record.mod_key or record.name
end

---Gives a new signal or store its saved value.
---@param record table
function persist.load(record)
  local name, default = record.name, record.value
  persist.check_key(name, "the name of what persists")
  check_savable(name, default)
  record.default, record.warnings = values.copy(default), {}
  local saved = saved_or_default(record, record.title, persist.read(place_of(record)), default)
  if record.section == "signals" or next(default) == nil then
    record.value = saved
    return
  end
  record.value, record.extra = {}, {}
  for key, value in next, default do
    local title = ("field %s of %s"):format(check.quote(key), record.title)
    record.value[key] = saved_or_default(record, title, rawget(saved, key), value)
  end
  -- A field that is not declared today may be tomorrow.
  for key, value in next, saved do
    if rawget(default, key) == nil then
      record.extra[key] = value
    end
  end
end

---A value of another type would be dropped at the next launch.
---@param title string
---@param value any
---@param default any
local function check_type(title, value, default)
  if default ~= nil and type(value) ~= type(default) then
    check.fail(
      "%s persists as a %s, the type of its initial value, and cannot be set to %s",
      title,
      type(default),
      check.describe(value)
    )
  end
end

---Saves a value that a signal or store is about to take, or refuses it.
---@param record table
---@param value any
function persist.save(record, value)
  check_type(record.title, value, record.default)
  if record.extra then
    local fields = values.shallow_copy(record.extra)
    for key, field in next, value do
      check_type(("field %s of %s"):format(check.quote(key), record.title), field, rawget(record.default, key))
      fields[key] = field
    end
    value = fields
  end
  if not record.active then
    check_savable(record.name, value)
    record.unsaved = true
  elseif record.mod_section then
    persist.write(record.mod_section, record.mod_key, value)
  elseif type(value) == "number" then
    host.save_signal(host.address, record.name, #record.name, value)
  else
    persist.write(record.section, record.name, value)
  end
end

---Saves the value that a signal has already, outside any script's call.
---@param record table
function persist.catch_up(record)
  local ok, problem = pcall(persist.save, record, record.value)
  if not ok then
    report.warning(tostring(problem))
  end
end

---@param record table
function persist.activate(record)
  record.active = true
  for _, warning in ipairs(record.warnings or {}) do
    persist.warn_of_type(unpack(warning))
  end
  if record.unsaved then
    persist.catch_up(record)
  end
end

---Runs a game's migrations, from the version after `from` up to its own.
---@param data table
---@param from integer
---@param to integer
---@param migrations? table<integer, function>
function persist.migrate(data, from, to, migrations)
  for version = from + 1, migrations and to or 0 do
    ---@cast migrations -?
    if migrations[version] then
      local result = migrations[version](data)
      if values.is_table(result) then
        values.assign(data, result)
      end
    end
  end
end

---@return table<string, table> data An empty save.
function persist.blank()
  return { signals = {}, stores = {}, values = {} }
end

---The saved data brought up to a game's version, without changing what is stored.
---@param config table
---@return table<string, table>
function persist.migrated(config)
  local data = persist.blank()
  for _, section in ipairs(SECTIONS) do
    for _, key in ipairs(native.save_keys(section)) do
      data[section][key] = native.save_get(section, key, assets.restore)
    end
  end
  persist.migrate(data, native.save_version(), config.version, config.migrations)
  local result = {}
  for _, section in ipairs(SECTIONS) do
    check.type(data[section], "table", ("after the migrations, save.%s"):format(section))
    for key, value in next, data[section] do
      persist.check_key(key, ("after the migrations, each key of save.%s"):format(section))
      check_savable(("the migrated save.%s.%s"):format(section, key), value)
    end
    result[section] = data[section]
  end
  return result
end

---Removes all that the game and its mods have saved, apart from the player's choice of mods and their settings.
function persist.wipe()
  local choices = {}
  for _, id in ipairs(native.save_keys(persist.CHOICES)) do
    choices[id] = native.save_get(persist.CHOICES, id, assets.restore)
  end
  native.save_wipe()
  weights = {}
  for id, choice in pairs(choices) do
    persist.write(persist.CHOICES, id, choice)
  end
end

function persist.reset()
  persist.first_reads, persist.substitute, warned, weights = {}, false, {}, {}
end

return persist

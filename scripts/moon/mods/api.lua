-- What mods add to `moon`.

local catalogue = require("moon.mods.catalogue")
local check = require("moon.core.check")
local context = require("moon.core.context")
local handle = require("moon.core.handle")
local realm = require("moon.core.realm")
local start_options = require("moon.test.options")

local Mod = handle.class("mod")

---One for each id, for the life of the VM.
---@type table<string, table>
local handles = {}

---@param record table
---@return moonlet.Mod
local function running(record)
  return realm.current.mods[record.name] or check.fail("mod '%s' is not running", record.name)
end

for _, key in ipairs({ "id", "name", "version" }) do
  Mod.properties[key] = function(record)
    return running(record)[key]
  end
end

---@param record table
---@return any
function Mod.properties.exports(record)
  local value = rawget(running(record).loaded, "main")
  return value ~= true and value or nil
end

---@param record table
---@return table
function Mod.properties.settings(record)
  record.settings = record.settings
    or handle.view(("the settings of mod '%s'"):format(record.name), function(name)
      local settings = running(record).settings
      if settings[name] == nil then
        check.fail("mod '%s' has no setting %s%s", record.name, check.quote(name), check.hint(name, settings))
      end
      return settings[name]
    end, function()
      return check.names(running(record).settings)
    end)
  return record.settings
end

local view = handle.view("moon.mods", function(id)
  if type(id) == "string" and realm.current.mods[id] then
    handles[id] = handles[id] or Mod.new({ name = id })
    return handles[id]
  end
end, realm.mod_ids)

local mod = {}

---@return table[]
function mod.list()
  local list, current = {}, realm.current
  for index, installed in ipairs(context.locked ~= "load" and catalogue.list() or {}) do
    local id = installed.id
    local enabled = catalogue.is_enabled(id)
    list[index] = {
      id = id,
      name = installed.name,
      version = installed.version,
      description = installed.description,
      enabled = enabled,
      running = current.mods[id] ~= nil,
      problem = enabled and current.trial:problem(installed) or nil,
      clashes = { unpack(current.trial.notes[id] or {}) },
      settings = catalogue.settings(installed),
    }
  end
  return list
end

for name, enabled in pairs({ enable = true, disable = false }) do
  mod[name] = function(id)
    check.unlocked("moon.mod." .. name)
    catalogue.set_enabled(catalogue.find(id).id, enabled)
  end
end

---@param id string
---@param name string
---@param value any
function mod.set(id, name, value)
  check.unlocked("moon.mod.set")
  catalogue.set(catalogue.find(id), name, value)
end

start_options.add("mods", "table or boolean", function(ids, what)
  catalogue.only = ids == false and {} or nil
  if type(ids) == "table" then
    local installed = {}
    for _, found in ipairs((catalogue.survey(false))) do
      installed[found.id] = true
    end
    for index = 1, check.list(ids, what .. ": mods") do
      if not installed[ids[index]] then
        local text = "%s: mod %s is not installed%s; see --mods"
        check.fail(text, what, check.quote(ids[index]), check.hint(ids[index], installed))
      end
    end
    catalogue.only = { unpack(ids) }
  end
end)

return {
  mod = setmetatable(mod, {
    __call = function()
      check.fail("moon.mod is for a mod's scripts; a game has moon.game")
    end,
  }),
  mods = view,
}

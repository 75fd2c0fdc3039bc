-- `moon.service`: a script's own table, under a name by which any system can reach it.

local check = require("moon.core.check")
local context = require("moon.core.context")
local handle = require("moon.core.handle")
local realm = require("moon.core.realm")
local scene = require("moon.scene.stack")
local values = require("moon.core.values")

local service = {}

local Service = handle.class("service")
Service.given = { "state" }

---@param name any
---@return table?
local function find(name)
  for index = context.locked ~= "load" and context.scene.index + 1 or 0, 1, -1 do
    local instance = scene.list[index]
    if instance and instance.services[name] then
      return instance.services[name]
    end
  end
  local record = realm.find("service", name)
  return record and record.state
end

---The game's own services, by name.
---@return table<string, table>
function service.of_game()
  local states = {}
  for name, record in pairs(realm.all("service")) do
    states[name] = record.state
  end
  return states
end

service.view = handle.view("moon.services", find, function()
  local all = service.of_game()
  for _, instance in ipairs(scene.list) do
    for name in pairs(instance.services) do
      all[name] = find(name)
    end
  end
  return check.names(all)
end)

---What a save slot keeps of a service.
---@param state table
---@return any
function service.serialize(state)
  if type(state.serialize) == "function" then
    return (state:serialize())
  end
  local data = {}
  for key, value in next, state do
    if type(value) ~= "function" then
      data[key] = value
    end
  end
  return data
end

---Gives a table the saved data in place, at every depth, so that inner objects keep their identity and their methods.
---@param target table
---@param data table
---@param met table<table, boolean>
local function fill(target, data, met)
  met[target] = true
  for key, value in next, target do
    if type(value) == "function" then
      data[key] = value
    elseif values.is_table(value) and values.is_table(data[key]) and type(key) ~= "number" and not met[value] then
      fill(value, data[key], met)
      data[key] = value
    end
  end
  values.assign(target, data)
end

---@param state table
---@param data any
function service.hydrate(state, data)
  if type(state.hydrate) == "function" then
    state:hydrate(data)
  elseif values.is_table(data) then
    fill(state, data, {})
  end
end

---@param name string
---@param state table
---@return table state
function service.register(name, state)
  check.name(name, "moon.service: the name")
  if not values.is_table(state) then
    check.wrong("moon.service: the state", "a table", state)
  end
  if context.locked or context.starting then
    realm.declare(Service, name, { state = state })
    return state
  end
  local instance = context.scene
  local saved = instance.restored and instance.restored[name]
  instance.services[name] = state
  if saved ~= nil and not rawequal(saved, state) then
    instance.restored[name] = nil
    service.hydrate(state, saved)
  end
  return state
end

return service

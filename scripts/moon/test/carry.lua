-- Keeps spies and stubs in place when a game starts, which gets its own copy of every library and module.

local baseline = require("moon.test.baseline")
local session = require("moon.session")
local spies = require("moon.test.assert.spies")
local values = require("moon.core.values")

local carry = {}

---@alias moonlet.Carried { plant: moonlet.Plant, path: string[]? }[]

---@return moonlet.Carried carried Those that are in place, each with the path of its table if that is a library.
function carry.collect()
  local carried, paths = {}, { [session.globals] = {} }
  if spies.plants[1] then
    baseline.each_library(function(library, path)
      paths[library] = path
    end)
  end
  for _, plant in ipairs(spies.plants) do
    if rawequal(rawget(plant.target, plant.key), plant.spy) then
      carried[#carried + 1] = { plant = plant, path = paths[plant.target] }
    end
  end
  return carried
end

---Call before any script runs.
---@param carried moonlet.Carried
---@param globals table
function carry.into_libraries(carried, globals)
  for _, item in ipairs(carried) do
    ---@type moonlet.Plant, any
    local plant, library = item.plant, item.path and globals
    for _, key in ipairs(item.path or {}) do
      library = values.is_table(library) and rawget(library, key)
    end
    if values.is_table(library) and not plant.uprooted and not rawequal(rawget(library, plant.key), plant.spy) then
      spies.plant(plant.spy, library, plant.key)
    end
  end
end

---Call after `baseline.follow_game`, which has pointed each plant at the game's copy of its module.
---@param carried moonlet.Carried
function carry.into_modules(carried)
  for _, item in ipairs(carried) do
    local plant = item.plant
    local own = rawget(plant.target, plant.key)
    if not item.path and type(own) == "function" then
      if rawequal(plant.spy.callback, plant.own) then
        plant.spy.callback = own
      end
      plant.own = own
      rawset(plant.target, plant.key, plant.spy)
    end
  end
end

return carry

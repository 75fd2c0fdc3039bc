-- `moon.map.spawner`: a map's objects become entities, each once, and again only when an edit changes it.

local check = require("moon.core.check")
local entity = require("moon.world.entity")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local realm = require("moon.core.realm")
local shown = require("moon.map.shown")
local space = require("moon.map.space")
local values = require("moon.core.values")

local objects = {}

local Spawner = handle.class("spawner")

---@param old table
---@param new table
function Spawner.adopt(old, new)
  old.fn = new.fn
end

---@param class string
---@param fn function
function objects.declare(class, fn)
  check.name(class, "moon.map.spawner: the class")
  check.type(fn, "function", "moon.map.spawner: the function")
  realm.declare(Spawner, class, { fn = fn })
end

---A script's own copy of an object, measured in the world.
---@param state moonlet.ShownMap
---@param item table
---@return table
function objects.placed(state, item)
  local object, _, _, rotation, scale = values.copy(item.object), space.pose(state.slot)
  object.x, object.y = space.to_world(state.slot, object.x, object.y)
  object.width, object.height, object.rotation = object.width * scale, object.height * scale, object.rotation + rotation
  for index, value in ipairs(object.points or {}) do
    object.points[index] = value * scale
  end
  return object
end

---@param state moonlet.ShownMap
---@param item table
local function spawn(state, item)
  local object = item.object
  local spawner = realm.find("spawner", object.class ~= "" and object.class or object.name)
    or realm.find("spawner", "*")
  if not spawner or state.failures[spawner] then
    return
  end
  local call = { label = ("Spawner '%s'"):format(spawner.name), scene = state.scene }
  local ok, id = guard.call(call, spawner.fn, objects.placed(state, item), state.id)
  id = ok and type(id) == "number" and entity.alive(id) and id or nil
  if state.dead then
    entity.destroy(id or 0)
  elseif ok then
    state.spawned[item.key] = { digest = item.digest, id = id }
    state.stale_solids = state.stale_solids or id ~= nil
  else
    state.failures[spawner] = true
  end
end

---Destroys the entities of objects that are gone or changed, and offers each new one to its spawner.
---@param state moonlet.ShownMap
function objects.update(state)
  local digests, list, facts = {}, state.objects, state.facts
  state.stale_objects, state.failures = false, {}
  for _, item in ipairs(list) do
    digests[item.key] = digests[item.key] or item.digest
  end
  for _, key in ipairs(check.names(state.spawned)) do
    local entry = state.spawned[key]
    if entry and entry.digest ~= digests[key] then
      state.spawned[key] = nil
      entity.destroy(entry.id or 0)
    end
  end
  for _, item in ipairs(list) do
    if not state.spawned[item.key] and not state.dead and state.facts == facts then
      spawn(state, item)
    end
  end
  shown.hide_taken(state)
end

return objects

-- A map's solid outlines as entities. Only those that change are made again, so contacts with the rest go on.

local check = require("moon.core.check")
local column = require("moon.map.component")
local component = require("moon.world.component")
local entity = require("moon.world.entity")
local native = require("moon.native")
local report = require("moon.core.report")
local space = require("moon.map.space")

local colliders = {}

---@type table<string, any>
local builtin = component.builtin
local sides = column.sides

---@param given? table|false
---@return string[]? names
local function choice(given)
  if given == nil then
    return nil
  end
  local names = {}
  for _, entry in next, given or {} do
    -- The list may have been changed since it was checked.
    local name = (type(entry) == "string" or type(entry) == "number") and (entry .. ""):match("^[^%z]*")
    names[#names + 1] = name and native.is_utf8(name) and name or nil
  end
  return names
end

---Has the host work out afresh what is solid, if the map or the game's choice has changed.
---@param state moonlet.ShownMap
function colliders.choose(state)
  local given, solid, one_way = state.given, sides.solid[state.slot], sides.one_way[state.slot]
  if state.stale_solids or solid ~= given.solid or one_way ~= given.one_way then
    state.stale_solids, state.stale_outlines, given.solid, given.one_way = false, true, solid, one_way
    native.map_choose_solids(state.key, choice(solid), choice(one_way == nil and solid == false and {} or one_way))
  end
end

---@param state moonlet.ShownMap
---@param problem string
local function complain(state, problem)
  report.fault("asset", "Its colliders are incomplete", { error = state.record.path .. ": " .. problem, frames = {} })
end

---@param state moonlet.ShownMap
---@param outline table
---@return number? id Nil if physics cannot take it.
local function spawn(state, outline)
  local fields = { shape = "chain", points = outline.points, loop = not outline.one_way, one_way = outline.one_way }
  local ok, collider = pcall(builtin.Collider, fields)
  if not ok then
    complain(state, "an outline of what is solid is too large: " .. tostring(collider):gsub("^%S+:%d+: ", ""))
    return nil
  end
  return (entity.spawn(builtin.Transform(state.pose), collider))
end

---@param state moonlet.ShownMap
---@param outlines table[]
local function replace(state, outlines)
  local old, new = state.colliders, {}
  state.colliders = new
  for _, outline in ipairs(outlines) do
    local digest = outline.digest
    new[digest], old[digest] = new[digest] or old[digest] or spawn(state, outline), nil
  end
  for _, digest in ipairs(check.names(old)) do
    entity.destroy(old[digest])
  end
end

---@param state moonlet.ShownMap
function colliders.update(state)
  colliders.choose(state)
  local pose, x, y, rotation, scale = state.pose or {}, space.pose(state.slot)
  if x ~= pose.x or y ~= pose.y or rotation ~= pose.rotation or scale ~= pose.scale then
    state.pose = { x = x, y = y, rotation = rotation, scale = scale }
    for _, id in pairs(state.colliders) do
      if entity.has(id, builtin.Transform) then
        local at = entity.get(id, builtin.Transform)
        at.x, at.y, at.rotation, at.scale = x, y, rotation, scale
      end
    end
  end
  if state.stale_outlines then
    state.stale_outlines = false
    local outlines, problem = native.map_outlines(state.key, state.colliders)
    if problem then
      complain(state, problem)
    elseif outlines then
      replace(state, outlines)
    end
  end
end

return colliders

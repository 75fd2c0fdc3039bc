-- `moon.map`.

local asset = require("moon.map.asset")
local check = require("moon.core.check")
local colliders = require("moon.map.colliders")
local component = require("moon.world.component")
local context = require("moon.core.context")
local entity = require("moon.world.entity")
local host = require("moon.core.host")
local native = require("moon.native")
local objects = require("moon.map.objects")
local shown = require("moon.map.shown")
local space = require("moon.map.space")
local upkeep = require("moon.map.upkeep")
local values = require("moon.core.values")

require("moon.map.paint")

local map = { spawner = objects.declare }

---@type table<string, any>
local builtin = component.builtin
local H, floor, MAX_TILE = host.address, math.floor, native.MAX_TILE
local FLIP_X, FLIP_Y, FLIP_DIAGONAL, FAR = 2 ^ 31, 2 ^ 30, 2 ^ 29, 1e9
local FLIPS = { flip_x = "boolean", flip_y = "boolean", flip_diagonal = "boolean" }
local PLACE = { "x", "y", "rotation", "scale" }
local OPTIONS = {
  x = "number",
  y = "number",
  rotation = "number",
  scale = "number",
  alpha = "number",
  level = "string",
  layer = "number or string",
  layers = "table",
  solid = "table or boolean",
  one_way = "table or boolean",
  filter = "string",
  visible = "boolean",
}

---@param id any
---@param what string
---@return moonlet.ShownMap
local function state_of(id, what)
  local state = shown.by_entity[id]
  if not state then
    entity.slot(id, what)
    check.fail("%s: entity %s has no Map", what, tostring(id))
  end
  ---@cast state -?
  shown.refresh(state)
  return state
end

---@param state moonlet.ShownMap
---@param name any
---@param what string
---@return integer
local function tile_layer(state, name, what)
  local index = state.tile_indexes[name]
  if not index then
    check.fail("%s: %s", what, shown.no_layer(state, name, state.tile_indexes, "tile layer"))
  end
  return index
end

---@param column any
---@param row any
---@param what string
local function check_place(column, row, what)
  if not (type(column) == "number" and column % 1 == 0 and column >= -FAR and column <= FAR) then
    check.wrong(what .. ": the column", "a whole number (moon.map.to_tile finds it for a position)", column)
  elseif not (type(row) == "number" and row % 1 == 0 and row >= -FAR and row <= FAR) then
    check.wrong(what .. ": the row", "a whole number (moon.map.to_tile finds it for a position)", row)
  end
end

---@param source string|table
---@param options? table
---@return number id
function map.spawn(source, options)
  check.unlocked("moon.map.spawn")
  local record = asset.record_of(source, "moon.map.spawn: the map")
  local fields, place = values.shallow_copy(check.options(options, OPTIONS, "moon.map.spawn")), {}
  for _, key in ipairs(PLACE) do
    place[key], fields[key] = fields[key], nil
    check.number(place[key] or 1, "moon.map.spawn: " .. key, key == "scale" and 0.001 or -FAR, FAR)
  end
  local _, problem = asset.level(record, fields.level)
  if problem and record.usable then
    check.fail("moon.map.spawn: %s", problem)
  end
  fields.map = source
  local id = entity.spawn(builtin.Transform(place), builtin.Map(fields))
  upkeep.settle(assert(shown.by_entity[id]))
  return id
end

---@param id number
---@param layer string
---@param column integer
---@param row integer
---@return number? tile
---@return boolean? flip_x
---@return boolean? flip_y
---@return boolean? flip_diagonal
function map.tile(id, layer, column, row)
  local state = state_of(id, "moon.map.tile")
  check_place(column, row, "moon.map.tile")
  local cell = host.map_cell(H, state.key, tile_layer(state, layer, "moon.map.tile"), column, row)
  if cell < 0 then
    return nil
  end
  return cell % (MAX_TILE + 1), cell >= FLIP_X, floor(cell / FLIP_Y) % 2 == 1, floor(cell / FLIP_DIAGONAL) % 2 == 1
end

---@param id number
---@param layer string
---@param column integer
---@param row integer
---@param tile integer
---@param options? table
function map.set_tile(id, layer, column, row, tile, options)
  if context.locked then
    check.unlocked("moon.map.set_tile")
  end
  local state = state_of(id, "moon.map.set_tile")
  local index, cell = tile_layer(state, layer, "moon.map.set_tile"), tile
  check_place(column, row, "moon.map.set_tile")
  check.integer(tile, "moon.map.set_tile: the tile", 0, MAX_TILE)
  if options ~= nil and check.options(options, FLIPS, "moon.map.set_tile") and tile ~= 0 then
    cell = tile + (options.flip_x and FLIP_X or 0) + (options.flip_y and FLIP_Y or 0)
    cell = cell + (options.flip_diagonal and FLIP_DIAGONAL or 0)
  end
  if host.map_cell(H, state.key, index, column, row) < 0 then
    check.fail("moon.map.set_tile: column %d, row %d is outside layer '%s'", column, row, layer)
  elseif host.map_set(H, state.key, index, column, row, cell) == 0 then
    local kind = state.layers[index + 1].kind == "values" and "IntGrid value" or "tile"
    check.fail("moon.map.set_tile: %s has no %s %d", state.record.path, kind, tile)
  end
  state.stale_outlines = true
end

---@param id number
---@param x number
---@param y number
---@param layer? string
---@return integer column
---@return integer row
function map.to_tile(id, x, y, layer)
  local state = state_of(id, "moon.map.to_tile")
  check.number(x, "moon.map.to_tile: x")
  check.number(y, "moon.map.to_tile: y")
  local index = layer ~= nil and tile_layer(state, layer, "moon.map.to_tile") or -1
  x, y = space.to_map(state.slot, x, y)
  return host.map_place(H, state.key, index, x, y, 0), (host.map_place(H, state.key, index, x, y, 1))
end

---@param id number
---@param column integer
---@param row integer
---@param layer? string
---@return number x
---@return number y
function map.to_world(id, column, row, layer)
  local state = state_of(id, "moon.map.to_world")
  check_place(column, row, "moon.map.to_world")
  local key, index = state.key, layer ~= nil and tile_layer(state, layer, "moon.map.to_world") or -1
  local x, y = host.map_middle(H, key, index, column, row, 0), host.map_middle(H, key, index, column, row, 1)
  x, y = space.to_world(state.slot, x, y)
  return x, y
end

---@param id number
---@param x number
---@param y number
---@return boolean solid
---@return boolean one_way
function map.solid(id, x, y)
  local state = state_of(id, "moon.map.solid")
  check.number(x, "moon.map.solid: x")
  check.number(y, "moon.map.solid: y")
  colliders.choose(state)
  x, y = space.to_map(state.slot, x, y)
  local footing = host.map_footing(H, state.key, x, y)
  return footing == 1, footing == 2
end

---@param id number
---@param layer string
---@param visible boolean
function map.show(id, layer, visible)
  check.unlocked("moon.map.show")
  local state = state_of(id, "moon.map.show")
  check.type(visible, "boolean", "moon.map.show: the last argument")
  if not state.indexes[layer] then
    check.fail("moon.map.show: %s", shown.no_layer(state, layer, state.indexes, "layer"))
  end
  shown.sweep(state)
  state.showing[layer] = visible
end

---@param id number
---@param name? string
---@return table[]
function map.objects(id, name)
  local state, found = state_of(id, "moon.map.objects"), {}
  if name ~= nil then
    check.type(name, "string", "moon.map.objects: the class or name")
  end
  for _, item in ipairs(state.objects) do
    if name == nil or item.object.class == name or item.object.name == name then
      found[#found + 1] = objects.placed(state, item)
    end
  end
  return found
end

---@param id number
---@param object number|string
---@return number? id
function map.entity(id, object)
  local state = state_of(id, "moon.map.entity")
  if type(object) ~= "number" and type(object) ~= "string" then
    check.wrong("moon.map.entity: the object", "an object's id", object)
  end
  local entry = state.spawned[tostring(object)]
  return entry and entity.alive(entry.id) and entry.id or nil
end

return { map = map }

-- What the engine keeps for each entity that shows a map, and how that follows the component and the file.

local asset = require("moon.map.asset")
local assets = require("moon.assets")
local check = require("moon.core.check")
local column = require("moon.map.component")
local entity = require("moon.world.entity")
local handle = require("moon.core.handle")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local layer = require("moon.draw.layer")
local native = require("moon.native")
local owner = require("moon.core.owner")
local report = require("moon.core.report")

local shown = {}

---@class moonlet.ShownMap
---@field id number
---@field slot integer
---@field key integer The host's number for it.
---@field given table The component's fields, as they were last acted on.
---@field layers table[]
---@field indexes table<string, integer> Of the layers, from 0, by each name that they answer to.
---@field tile_indexes table<string, integer> The same for the layers that have cells.
---@field words table<integer, integer|false> The engine's layer for each of the map's; false for the component's own.
---@field targets table<integer, number|string|false> The same, as the game gave it.
---@field showing table<string, boolean> What `moon.map.show` was told.
---@field objects table[]
---@field spawned table<string, { digest: string, id: number? }> The objects that a spawner has had, by key.
---@field colliders table<string, number> By the digest of their outline.
---@field [string] any

local H, sides = host.address, column.sides
local Shown, serial = {}, 0

---Oldest first.
---@type moonlet.ShownMap[]
shown.list = {}
---@type table<number, moonlet.ShownMap?>
shown.by_entity = {}

---Destroys the entities that were made for a map.
---@param state moonlet.ShownMap
local function clear(state)
  local spawned, colliders = state.spawned, state.colliders
  state.spawned, state.colliders, state.showing = {}, {}, {}
  for _, key in ipairs(check.names(spawned)) do
    entity.destroy(spawned[key].id or 0)
  end
  for _, digest in ipairs(check.names(colliders)) do
    entity.destroy(colliders[digest])
  end
end

---@param state moonlet.ShownMap
function Shown.retire(state)
  owner.release(state)
  native.map_close(state.key)
  local others = {}
  for _, other in ipairs(shown.list) do
    others[#others + 1] = other ~= state and other or nil
  end
  state.dead, shown.by_entity[state.id], shown.list = true, nil, others
  -- A map that outlives its state is one that a loading slot has spared, with its entities.
  if not entity.alive(state.id) then
    clear(state)
  end
end

---@param id number
local function remove(id)
  local state = shown.by_entity[id]
  if state then
    Shown.retire(state)
    clear(state)
  end
end

column.on_remove = remove

function column.on_add(id)
  remove(id)
  serial = serial + 1
  local state = { class = Shown, id = id, slot = host.slot(H, id), key = serial, given = {}, words = {} }
  state.layers, state.indexes, state.tile_indexes, state.objects = {}, {}, {}, {}
  state.spawned, state.colliders, state.showing, state.targets = {}, {}, {}, {}
  owner.attach(state, id, "moon.Map", "")
  shown.by_entity[id], shown.list[#shown.list + 1] = state, state
end

---@param problem string
local function complain(problem)
  report.fault("asset", "The map is shown without it", { error = problem, frames = {} })
end

---The tiles that play has set, by their layer's full name: an edit to the file may renumber the layers.
---@param state moonlet.ShownMap
---@return table<string, number[]> edits A column, a row and a cell for each.
function shown.edits(state)
  local flat, edits = native.map_edits(state.key), {}
  for at = 1, #flat, 4 do
    local path = state.layers[flat[at] + 1].path
    local list = edits[path] or {}
    edits[path], list[#list + 1], list[#list + 2], list[#list + 3] = list, flat[at + 1], flat[at + 2], flat[at + 3]
  end
  return edits
end

---@param state moonlet.ShownMap
---@param edits table<string, number[]>
function shown.apply(state, edits)
  for path, list in pairs(edits) do
    for at = 1, state.tile_indexes[path] and #list - 2 or 0, 3 do
      host.map_set(H, state.key, state.tile_indexes[path], list[at], list[at + 1], list[at + 2])
    end
  end
end

---@param state moonlet.ShownMap
local function index_layers(state)
  local counts = {}
  state.indexes, state.tile_indexes = {}, {}
  for index, item in ipairs(state.layers) do
    local parts = { unpack(item.groups) }
    parts[#parts + 1] = item.level
    parts[#parts + 1] = item.name
    local path = table.concat(parts, "/")
    counts[path] = (counts[path] or 0) + 1
    item.path = counts[path] > 1 and path .. "#" .. counts[path] or path
    item.names = { item.path, item.name, unpack(item.groups) }
    for position, name in ipairs(item.names) do
      state.indexes[name] = state.indexes[name] or index - 1
      if position <= 2 and (item.kind == "tiles" or item.kind == "values") then
        state.tile_indexes[name] = state.tile_indexes[name] or index - 1
      end
    end
  end
end

---@param state moonlet.ShownMap
---@param edits table<string, number[]>
local function open(state, edits)
  local record = state.record
  local level, problem = asset.level(record, state.given.level)
  if problem and record.usable then
    complain(problem)
  end
  state.facts = record.facts
  state.layers, state.objects = native.map_open(state.key, problem and 0 or record.id, level, asset.images(record))
  index_layers(state)
  shown.apply(state, edits)
  state.stale_objects, state.stale_solids = true, true
  for _, item in ipairs(state.objects or {}) do
    local texts = state.layers[item.layer].texts or {}
    texts[#texts + 1], state.layers[item.layer].texts = item.object.text and item or nil, texts
  end
  shown.hide_taken(state)
end

---Tells the host which objects have become entities.
---@param state moonlet.ShownMap
function shown.hide_taken(state)
  local taken = {}
  for key, entry in pairs(state.spawned) do
    taken[#taken + 1] = entry.id and key or nil
  end
  native.map_take(state.key, taken)
end

---What a table by names of layers and groups says about a layer. The layer's own name counts before its groups'.
---@param item table
---@param by_name table
---@return any
function shown.look_up(item, by_name)
  for _, name in ipairs(item.names) do
    if rawget(by_name, name) ~= nil then
      return rawget(by_name, name)
    end
  end
end

---@param state moonlet.ShownMap
---@param name any
---@param known table
---@param kind string
---@return string
function shown.no_layer(state, name, known, kind)
  local path = state.record and state.record.path or "an empty Map"
  return ("%s has no %s %s%s"):format(path, kind, check.quote(name), check.hint(name, known))
end

---@param state moonlet.ShownMap
local function assign_layers(state)
  local given, level = state.given.layers or {}, nil
  ---@type any, any
  local word, target = false, false
  for _, name in ipairs(check.names(given)) do
    if not state.indexes[name] and state.layers[1] then
      complain("Map.layers: " .. shown.no_layer(state, name, state.indexes, "layer"))
    end
  end
  for index, item in ipairs(state.layers) do
    local wanted = shown.look_up(item, given) or false
    local named, found = pcall(layer.word, wanted, "")
    if named or item.level ~= level then
      word, target = named and found, named and wanted
    end
    state.words[index], state.targets[index], level = word, target, item.level
  end
end

---@param state moonlet.ShownMap
local function follow(state)
  local slot, given = state.slot, state.given
  local map, level = sides.map[slot], sides.level[slot]
  local record = map and handle.record(type(map) == "string" and assets.restore("map", map) or map) or nil
  local other = record ~= state.record or level ~= given.level
  -- The draw phase may be the first to notice, and must not destroy anything.
  state.replaced = state.replaced or other and state.record ~= nil
  state.record, given.map, given.level, given.layers = record, map, level, sides.layers[slot]
  if not record then
    native.map_close(state.key)
    state.facts, state.layers, state.objects = nil, {}, {}
    index_layers(state)
  elseif other or record.facts ~= state.facts then
    open(state, other and {} or shown.edits(state))
  end
  assign_layers(state)
end

---Catches up with the component's fields and the file. It changes no entity, so any phase may call it.
---@param state moonlet.ShownMap
function shown.refresh(state)
  local slot, given, record = state.slot, state.given, state.record
  if
    sides.map[slot] ~= given.map
    or sides.level[slot] ~= given.level
    or sides.layers[slot] ~= given.layers
    or record and record.facts ~= state.facts
  then
    follow(state)
  end
end

---Destroys what is left of the map that the entity showed before.
---@param state moonlet.ShownMap
function shown.sweep(state)
  if state.replaced then
    state.replaced = false
    clear(state)
    shown.hide_taken(state)
  end
end

table.insert(hooks.reset, function()
  for _, state in ipairs(shown.list) do
    native.map_close(state.key)
  end
  shown.list, shown.by_entity = {}, {}
end)

return shown

-- `moon.assets.map`.

local assets = require("moon.assets")
local check = require("moon.core.check")
local handle = require("moon.core.handle")
local native = require("moon.native")
local values = require("moon.core.values")

local asset = {}

local FACTS = { "width", "height", "tile_width", "tile_height", "first_column", "first_row", "orientation" }
local TABLES = { "background", "bounds", "properties", "layers", "levels" }

---Where the image with a transparent colour that is being loaded comes from.
local keyed_map, keyed_index = 0, 0

-- Everything in the host's library needs a record here, but scripts cannot ask for one of these.
local keyed_record = assets.define("keyed image", function(name)
  return native.map_keyed_image(keyed_map, keyed_index, name)
end, {}, function() end)
assets.api["keyed image"] = nil

asset.record_of, asset.class = assets.define("map", native.load_map, FACTS, function(record)
  -- A broken edit leaves the map as it was.
  if record.facts and record.problem then
    return
  end
  record.facts = native.map_describe(record.id)
  for _, key in ipairs(FACTS) do
    record[key] = record.facts[key]
  end
end)

---The library's id for each of a map's images.
---@param record table
---@return integer[]
function asset.images(record)
  local ids = {}
  for index, image in ipairs(record.facts.images) do
    keyed_map, keyed_index = record.id, index - 1
    local loaded = image.keyed and keyed_record(image.keyed .. ".keyed", "")
      or handle.record(assets.restore("image", image.path))
    ids[index] = loaded.id
  end
  return ids
end

for _, key in ipairs(TABLES) do
  asset.class.properties[key] = function(record)
    return (values.copy(record.facts[key]))
  end
end

---@param record table
---@return table[]
function asset.class.properties.objects(record)
  return native.map_objects(record.id)
end

---@param self table
---@param tile integer
---@return table?
function asset.class.methods.tile(self, tile)
  local record = asset.class.of(self, "map:tile")
  check.integer(tile, "map:tile: the tile", 0, native.MAX_TILE)
  return native.map_tile_data(record.id, tile)
end

---@param record table
---@param name? string
---@return integer? index From 0.
---@return string? problem
function asset.level(record, name)
  local names = {}
  for index, level in ipairs(record.facts.levels) do
    names[level.name] = names[level.name] or index - 1
  end
  if name and not names[name] then
    return nil, ("%s has no level %s%s"):format(record.path, check.quote(name), check.hint(name, names))
  end
  return name and names[name]
end

return asset

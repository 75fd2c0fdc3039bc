-- What the tests of maps share.

local pictures = require("pictures")

local maps = {}

-- Tiles 1 to 4 are red, green, blue and white, and fill a cell.
maps.TILESET = [[<tileset name="four" tilewidth="1" tileheight="1" tilerendersize="grid">
  <image source="four.png"/>%s</tileset>]]

-- Tiles 1 to 4, in base64 by compression.
maps.PACKED = {
  [""] = "AQAAAAIAAAADAAAABAAAAA==",
  zlib = "eJxjZGBgYAJiZiBmAWIAAGAACw==",
  gzip = "H4sIAAAAAAACA2NkYGBgAmJmIGYBYgDv1AWvEAAAAA==",
  zstd = "KLUv/SAQgQAAAQAAAAIAAAADAAAABAAAAA==",
}

function maps.layer(name, width, height, cells, inside)
  local text = '<layer name="%s" width="%d" height="%d">%s<data encoding="csv">%s</data></layer>'
  return text:format(name, width, height, inside or "", cells)
end

-- A map with cells of 10 by 10.
function maps.tmx(width, height, body, attributes)
  local text = '<map %s width="%d" height="%d" tilewidth="10" tileheight="10">%s%s</map>'
  local tileset = '<tileset firstgid="1" source="four.tsx"/>'
  return text:format(attributes or 'orientation="orthogonal"', width, height, tileset, body)
end

-- Starts a game that has `level.tmx`, and spawns that.
function maps.start(text, options, top, tiles)
  pictures.start(top, { ["level.tmx"] = text, ["four.tsx"] = maps.TILESET:format(tiles or "") })
  return moon.map.spawn("level.tmx", options)
end

return maps

local maps = require("map_support")
local pictures = require("pictures")
local support = require("support")

local function load(text, files)
  pictures.start("", files)
  moon.test.edit("four.tsx", maps.TILESET:format(""))
  moon.test.edit("level.tmx", text)
  moon.test.start()
  return moon.assets.map("level.tmx")
end

local function cells(map)
  local id, found = moon.map.spawn(map), {}
  for index = 0, 3 do
    found[index + 1] = moon.map.tile(id, "A", map.first_column + index % 2, map.first_row + math.floor(index / 2))
  end
  return table.concat(found)
end

local function with_data(data)
  return maps.tmx(2, 2, '<layer name="A" width="2" height="2">' .. data .. "</layer>")
end

local JSON = [[{ "orientation": "orthogonal", "width": 2, "height": 2, "tilewidth": 10, "tileheight": 10,
  "tilesets": [{ "firstgid": 1, "source": ".\\FOUR.tsx" }], "properties": [{ "name": "g", "type": "int", "value": 9 }],
  "layers": [{ "type": "tilelayer", "name": "A", "width": 2, "height": 2, "data": [1, 2, 3, 4] }] }]]

local LDTK = [[{ "defaultGridSize": 10, "worldLayout": "LinearHorizontal", "defs": {
  "tilesets": [{ "uid": 1, "relPath": "four.png", "tileGridSize": 1 }],
  "layers": [{ "uid": 2, "intGridValues": [{ "value": 1, "identifier": "wall", "color": "#0000ff" }] }] },
  "levels": [{ "identifier": "One", "pxWid": 20, "pxHei": 10, "__bgColor": "#ffffff", "layerInstances": [] },
    { "identifier": "Two", "pxWid": 20, "pxHei": 10, "layerInstances": null, "externalRelPath": "w/two.ldtkl" }] }]]
local LEVEL = [[{ "identifier": "Two", "layerInstances": [
  { "__identifier": "Things", "__type": "Entities", "entityInstances": [{ "__identifier": "Door", "iid": "d",
    "px": [10, 10], "__pivot": [0.5, 1], "width": 4, "height": 8,
    "fieldInstances": [{ "__identifier": "to", "__type": "EntityRef", "__value": { "entityIid": "e" } }] }] },
  { "__identifier": "Art", "__type": "AutoLayer", "__gridSize": 10, "__cWid": 2, "__cHei": 1, "__tilesetDefUid": 1,
    "autoLayerTiles": [{ "px": [0, 0], "t": 0, "f": 0 }, { "px": [3, 0], "t": 1, "f": 0 }] },
  { "__identifier": "Walls", "__type": "IntGrid", "layerDefUid": 2, "__gridSize": 10, "__cWid": 2, "__cHei": 1,
    "intGridCsv": [0, 1] }] }]]

describe("a map's file", function()
  for compression, data in pairs(maps.PACKED) do
    it("may be base64 " .. compression, function()
      local text = with_data(('<data encoding="base64" compression="%s"> %s </data>'):format(compression, data))
      assert.equal("1234", cells(load(text)))
    end)
  end

  for name, text in pairs({
    elements = with_data('<data><tile gid="1"/><tile gid="2"/><tile gid="3"/><tile gid="4"/></data>'),
    chunks = with_data('<data encoding="csv"><chunk x="-4" y="-2" width="2" height="2">1,2,3,4</chunk></data>'),
    JSON = JSON,
    ["from Windows"] = "\239\187\191" .. JSON:gsub("\n", "\r\n"),
    ["UTF-16"] = "\255\254" .. with_data('<data encoding="csv">1,2,3,4</data>'):gsub(".", "%0\0"),
  }) do
    it("may be " .. name, function()
      assert.equal("1234", cells(load(text)))
    end)
  end

  it("gives objects what their templates have", function()
    local template = [[<template><tileset firstgid="5" source="../four.tsx"/><object type="Coin" gid="6" width="8"
      height="8"><properties><property name="worth" type="int" value="1"/><property name="tint" type="color"
      value="#80ff0000"/></properties></object></template>]]
    local body = [[<objectgroup><object id="1" template="t\coin.tx" x="0" y="8"><properties>
      <property name="worth" type="int" value="5"/></properties></object></objectgroup>]]
    local coin = load(maps.tmx(1, 1, body), { ["t/coin.tx"] = template }).objects[1]
    assert.same({ "Coin", 2, 2, 4, 4 }, { coin.class, coin.tile, coin.frame, coin.x, coin.y })
    assert.same({ worth = 5, tint = "#ff000080" }, coin.properties)
  end)

  it("may be an LDtk world, shown whole or by level", function()
    pictures.start("", { ["world.ldtk"] = LDTK, ["w/two.ldtkl"] = LEVEL })
    assert.equal(4, moon.assets.map("world.ldtk").width)
    moon.map.spawn("world.ldtk")
    local id = moon.map.spawn("world.ldtk", { level = "Two", y = 50 })
    pictures.expect(5, 5, "#ffffff", 35, 5, "#0000ff", 15, 55, "#0000ff", 0, 50, "#ff0000", 3, 50, "#00ff00")
    local door = moon.map.objects(id, "Door")[1]
    assert.same({ 10, 56, "e", 1 }, { door.x, door.y, door.properties.to, (moon.map.tile(id, "Walls", 1, 0)) })
  end)

  for cause, text in pairs({
    ["the file is empty"] = "",
    ["the XML is damaged"] = "<map",
    ["is not a Tiled map"] = "{}",
    ["'width' should be a whole number from 1"] = maps.tmx(-1, 1, ""),
    ["at most 33554432 cells"] = maps.tmx(60000, 60000, maps.layer("A", 60000, 60000, "1")),
    ["holds 1 of its 4 tiles"] = with_data('<data encoding="csv">1</data>'),
    ["'lz4' is not supported"] = with_data('<data encoding="base64" compression="lz4">AAAA</data>'),
    ["'x' should be a number"] = maps.tmx(1, 1, '<objectgroup><object x="NaN"/></objectgroup>'),
    ["nested more than"] = maps.tmx(1, 1, ("<group>"):rep(50000) .. ("</group>"):rep(50000)),
    ["gone.png: no such file"] = maps.tmx(1, 1, '<imagelayer><image source="gone.png"/></imagelayer>'),
  }) do
    it("is refused: " .. cause, function()
      support.fails(function()
        load(text)
      end, "level.tmx: ", cause)
    end)
  end

  it("loads or is refused, however it is damaged", function()
    local swaps = { "0", "-1", "1e9", "4294967295", "65536", "null", '""', "[]", "{}", "0.5" }
    local tmx = maps.tmx(2, 2, maps.layer("A", 2, 2, "1,2,3,4") .. '<objectgroup><object gid="1" x="2"/></objectgroup>')
    pictures.start("", { ["four.tsx"] = maps.TILESET:format("") })
    for round = 1, 400 do
      local function damage(text)
        return (
          text:gsub("%d+", function()
            return math.random(14) == 1 and swaps[math.random(#swaps)] or nil
          end)
        )
      end
      moon.test.edit(round .. "/four.png", pictures.FOUR)
      moon.test.edit(round .. "/four.tsx", damage(maps.TILESET:format("")))
      moon.test.edit(round .. "/w/two.ldtkl", damage(LEVEL))
      moon.test.edit(round .. "/map", damage(({ tmx, JSON:lower(), LDTK })[round % 3 + 1]))
      local ok, result = pcall(moon.map.spawn, round .. "/map")
      if ok then
        moon.test.frames(1)
        moon.destroy(result)
      else
        support.contains(result, round .. "/map: ")
      end
    end
  end)
end)

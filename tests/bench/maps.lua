local measure = require("measure")

local PIXEL = (
  "89504e470d0a1a0a0000000d4948445200000002000000020802000000fdd49a73000000124944415478da63f8cfc0c000c2"
  .. "0cff8100001fee05fbf1abba770000000049454e44ae426082"
):gsub("..", function(pair)
  return string.char(tonumber(pair, 16))
end)

local MAP = [[<map orientation="orthogonal" width="SIDE" height="SIDE" tilewidth="16" tileheight="16">
  <tileset firstgid="1" tilewidth="1" tileheight="1" tilerendersize="grid"><image source="tiles.png"/></tileset>
  <layer name="Ground" width="SIDE" height="SIDE"><data encoding="csv">%s</data></layer></map>]]

for _, side in ipairs({ 100, 1000 }) do
  it("drawing a map", function()
    moon.test.edit("tiles.png", PIXEL)
    moon.test.edit("level.tmx", MAP:gsub("SIDE", side):format(("1,2,3,4,"):rep(side * side / 4)))
    measure.start("")
    moon.map.spawn("level.tmx")
    moon.camera.x, moon.camera.y = side * 8, side * 8
    measure.report("map " .. side, 1, moon.test.frames)
  end)
end

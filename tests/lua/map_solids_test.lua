local maps = require("map_support")

local SOLID = '<properties><property name="solid" type="bool" value="true"/></properties>'

-- The number of corners of each collider, in order; negative for a one-way one.
local function corners()
  local found = {}
  for _, collider in moon.query(moon.Collider) do
    found[#found + 1] = collider.points and #collider.points / (collider.one_way and -2 or 2)
  end
  table.sort(found)
  return found
end

describe("solid tiles", function()
  it("merge across cells and layers, and follow set tiles and edits", function()
    local body = maps.layer("A", 3, 3, "1,1,1,1,1,1,1,1,0", SOLID) .. maps.layer("B", 3, 3, "1,0,0,0,0,0,0,0,1", SOLID)
    local id = maps.start(maps.tmx(3, 3, body))
    assert.same({ 4 }, corners())
    moon.map.set_tile(id, "A", 1, 1, 0)
    moon.test.frames(1)
    assert.same({ 4, 4 }, corners())
    assert.same({ true, false }, { moon.map.solid(id, 5, 5), (moon.map.solid(id, 15, 15)) })
    moon.test.edit("level.tmx", "1,0,0,0,0,0,0,0,1", "1,0,0,0,0,0,0,0,0")
    assert(moon.test.reload())
    moon.test.frames(1)
    assert.same({ 10 }, corners())
  end)

  it("take their shapes from the tileset, flipped with the tile", function()
    local slope = '<tile id="1"><objectgroup><object><polygon points="0,1 1,0 1,1"/></object></objectgroup></tile>'
    local tiles = slope .. '<tile id="0">' .. SOLID .. '</tile><tile id="2" type="one_way"/>'
    maps.start(maps.tmx(6, 1, maps.layer("A", 6, 1, "2,1,2147483650,4,3,3")), nil, nil, tiles)
    assert.same({ -2, 4 }, corners())
  end)

  it("are the game's choice, and are not doubled by a slot", function()
    local id = maps.start(maps.tmx(3, 1, maps.layer("A", 3, 1, "1,2,1", SOLID)), { solid = { 1 } })
    moon.save.write_slot("a")
    moon.save.load_slot("a")
    moon.test.frames(2)
    assert.same({ 4, 4 }, corners())
    moon.get(id, moon.Map).solid = false
    moon.test.frames(1)
    assert.same({}, corners())
  end)

  it("cannot be chosen by a name that is not text", function()
    local id = maps.start(maps.tmx(3, 1, maps.layer("A", 3, 1, "1,2,1", SOLID)))
    local names = { 1, "\255" }
    require("support").fails(function()
      moon.get(id, moon.Map).solid = names
    end, "map_solids_test.lua:", "Map.solid: each entry should be a name in UTF-8")
    names[2] = nil
    moon.get(id, moon.Map).solid = names
    names[2] = "\255"
    moon.test.frames(1)
    assert.same({ 4, 4 }, corners())
  end)

  it("enclose exactly the solid cells after any changes", function()
    local id, area = maps.start(maps.tmx(8, 8, maps.layer("A", 8, 8, ("0,"):rep(64), SOLID))), 0
    for _ = 1, 300 do
      local column, row, tile = math.random(0, 7), math.random(0, 7), math.random(0, 1)
      area = area + (tile - moon.map.tile(id, "A", column, row)) * 100
      moon.map.set_tile(id, "A", column, row, tile)
      moon.test.frames(1)
      local sum = 0
      for _, collider in moon.query(moon.Collider) do
        local p = collider.points
        for at = 1, #p, 2 do
          sum = sum + (p[at] * p[(at + 2) % #p + 1] - p[at + 1] * p[(at + 1) % #p + 1]) / 2
        end
      end
      assert.equal(area, sum)
    end
  end)

  for _, choice in ipairs({ "solid", "one_way" }) do
    it("let a box slide over their seams when " .. choice, function()
      maps.start(maps.tmx(60, 1, maps.layer("A", 60, 1, ("1,2,"):rep(30))), { y = 50, scale = 2, [choice] = { "A" } })
      local collider = moon.Collider { shape = "box", width = 8, height = 8, friction = 0 }
      local box = moon.spawn(moon.Transform { x = 700, y = 45 }, moon.Body { kind = "dynamic" }, collider)
      local body, at = moon.get(box, moon.Body), moon.get(box, moon.Transform)
      for _ = 1, 120 do
        body.velocity_x, body.velocity_y = 100, 30
        moon.test.frames(1)
      end
      assert(at.x > 895 and math.abs(at.y - 46) < 0.6 and math.abs(at.rotation) < 0.01, at.x .. ", " .. at.y)
    end)
  end
end)

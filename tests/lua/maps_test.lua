local maps = require("map_support")
local pictures = require("pictures")
local support = require("support")

local RED, GREEN, BLUE, WHITE, BLACK = "#ff0000", "#00ff00", "#0000ff", "#ffffff", "#000000"
local SQUARE = maps.tmx(2, 2, maps.layer("Ground", 2, 2, "1,2,3,4"))

local function edit(path, ...)
  moon.test.edit(path, ...)
  assert(moon.test.reload())
  moon.test.frames(1)
end

describe("drawing a map", function()
  it("shows its tiles at its entity, under sprites unless a layer is raised", function()
    local body = maps.layer("Ground", 2, 1, "1,1") .. maps.layer("Roof", 2, 1, "0,2")
    local id = maps.start(maps.tmx(2, 1, body), { x = 10, layers = { Roof = 5 } })
    moon.spawn(moon.Transform { x = 20, y = 0 }, moon.Sprite { width = 40, height = 10 })
    pictures.expect(15, 2, WHITE, 15, 8, RED, 25, 2, GREEN, 5, 8, BLACK)
    moon.map.show(id, "Roof", false)
    pictures.expect(25, 2, WHITE)
  end)

  it("flips tiles as Tiled does", function()
    local id = maps.start(maps.tmx(1, 1, maps.layer("Ground", 1, 1, "1")))
    edit("four.tsx", 'tilewidth="1" tileheight="1"', 'tilewidth="2" tileheight="2"')
    for _, case in ipairs({
      { { flip_x = true }, GREEN, RED },
      { { flip_y = true }, BLUE, WHITE },
      { { flip_diagonal = true }, RED, BLUE },
      { { flip_diagonal = true, flip_x = true }, BLUE, RED },
      { { flip_diagonal = true, flip_y = true }, GREEN, WHITE },
    }) do
      moon.map.set_tile(id, "Ground", 0, 0, 1, case[1])
      pictures.expect(2, 2, case[2], 7, 2, case[3])
    end
    assert.same({ 1, false, true, true }, { moon.map.tile(id, "Ground", 0, 0) })
  end)

  it("has no seams and no bleeding under a zoomed camera", function()
    maps.start(maps.tmx(20, 20, maps.layer("Ground", 20, 20, ("1,536870913,"):rep(200))), { filter = "smooth" })
    for step = 1, 3 do
      moon.camera.x, moon.camera.y, moon.camera.zoom = 100 + step * 0.37, 100 - step * 0.21, 0.7 + step * 0.317
      for at = 40, 60 do
        pictures.expect(at, at, RED)
      end
    end
  end)

  it("animates by game time", function()
    local frames = '<frame tileid="1" duration="100"/><frame tileid="2" duration="100"/>'
    maps.start(SQUARE, nil, nil, '<tile id="0"><animation>' .. frames .. "</animation></tile>")
    pictures.expect(5, 5, GREEN)
    moon.test.frames(6)
    pictures.expect(5, 5, BLUE)
  end)

  it("applies groups' offsets, tints and parallax, and repeats images", function()
    local group = '<group name="G" offsetx="10" tintcolor="#00ffff" parallaxx="0">%s</group>'
    local sky = '<imagelayer name="Sky" offsety="90" repeatx="1"><image source="four.png"/></imagelayer>'
    maps.start(maps.tmx(1, 1, group:format(maps.layer("Ground", 1, 1, "4")) .. sky))
    moon.camera.x = 5050
    pictures.expect(65, 5, "#00ffff", 40, 90, RED, 41, 91, WHITE)
  end)

  it("clears a transparent colour, and follows an edited image", function()
    maps.start(SQUARE)
    edit("four.tsx", "<image", '<image trans="ff0000"')
    pictures.expect(5, 5, BLACK, 15, 5, GREEN)
    edit("four.png", pictures.THREE)
    pictures.expect(5, 5, "#ffff00")
  end)
end)

describe("tiles", function()
  for _, attributes in ipairs({
    'orientation="orthogonal"',
    'orientation="isometric"',
    'orientation="oblique" skewx="4" skewy="2"',
    'orientation="staggered" staggeraxis="y" staggerindex="odd"',
    'orientation="staggered" staggeraxis="x" staggerindex="even"',
    'orientation="hexagonal" hexsidelength="4" staggeraxis="x" staggerindex="odd"',
    'orientation="hexagonal" hexsidelength="6" staggeraxis="y" staggerindex="even"',
  }) do
    it("convert to positions and back with " .. attributes, function()
      local id = maps.start(maps.tmx(4, 4, "", attributes), { x = 7, y = -3, scale = 2, rotation = 0.3 })
      for _ = 1, 200 do
        local column, row = math.random(-9, 9), math.random(-9, 9)
        local x, y = moon.map.to_world(id, column, row)
        assert.same({ column, row }, { moon.map.to_tile(id, x + math.random(-4, 4), y + math.random(-4, 4)) })
      end
    end)
  end

  it("are set for one entity only, and outlast an edit and a slot", function()
    local id = maps.start(SQUARE)
    local other = moon.spawn(moon.Transform { x = 50 }, moon.Map { map = "level.tmx" })
    moon.map.set_tile(id, "Ground", 0, 0, 4)
    edit("level.tmx", "1,2,3,4", "1,3,3,4")
    pictures.expect(5, 5, WHITE, 15, 5, BLUE, 55, 5, RED)
    moon.save.write_slot("a")
    moon.map.set_tile(id, "Ground", 1, 1, 0)
    moon.save.load_slot("a")
    moon.test.frames(1)
    pictures.expect(5, 5, WHITE, 15, 15, WHITE)
    assert.equal(1, (moon.map.tile(other, "Ground", 0, 0)))
    assert.equal(nil, (moon.map.tile(id, "Ground", 2, 0)))
  end)

  it("refuse bad arguments", function()
    local id = maps.start(SQUARE)
    for text, call in pairs({
      ["did you mean 'Ground'"] = { "tile", id, "Grund", 0, 0 },
      ["the column"] = { "tile", id, "Ground", 0 / 0, 0 },
      ["the row"] = { "to_world", id, 0, 1e300 },
      ["outside layer"] = { "set_tile", id, "Ground", 2, 0, 1 },
      ["has no tile 5"] = { "set_tile", id, "Ground", 0, 0, 5 },
      ["finite"] = { "to_tile", id, math.huge, 0 },
      ["has no Map"] = { "objects", moon.spawn() },
      ["entity's id"] = { "solid", "map", 0, 0 },
      ["has no level"] = { "spawn", "level.tmx", { level = "One" } },
      ["scale"] = { "spawn", "level.tmx", { scale = 0 } },
      ["Map.solid"] = { "spawn", "level.tmx", { solid = true } },
    }) do
      support.fails(function()
        moon.map[call[1]](unpack(call, 2))
      end, text)
    end
    moon.destroy(id)
    support.fails(function()
      moon.map.tile(id, "Ground", 0, 0)
    end, "destroyed")
  end)
end)

describe("objects", function()
  local COINS = maps.tmx(
    9,
    9,
    [[<objectgroup name="Things">
    <object id="1" name="hero" type="Thing" x="10" y="20" width="4" height="6"/>
    <object id="2" name="a" type="Thing" gid="1" x="30" y="30" width="10" height="10"/>
    <object id="3" name="b" type="Thing" x="50" y="50"/></objectgroup>]]
  )
  local SPAWNER = [[moon.map.spawner("Thing", function(object)
    return moon.spawn(object.name, moon.Transform { x = object.x, y = object.y }) end)]]

  it("become entities, which die with the map", function()
    local id = maps.start(COINS, { x = 1 }, SPAWNER)
    assert.same({ 13, 23, 0, 1 }, { moon.world_transform(moon.find("hero")) })
    assert.equal(moon.find("a"), moon.map.entity(id, 2))
    pictures.expect(35, 25, BLACK)
    moon.destroy(id)
    assert.equal(0, moon.count(moon.Transform))
  end)

  it("are drawn until a spawner takes them", function()
    maps.start(COINS, nil, "-- none")
    pictures.expect(35, 25, RED)
    edit("main.lua", "-- none", SPAWNER)
    pictures.expect(35, 25, BLACK)
  end)

  it("are made again only where an edit touched them, after a slot too", function()
    maps.start(COINS, nil, SPAWNER)
    local hero = moon.find("hero")
    moon.destroy(moon.find("a"))
    moon.save.write_slot("a")
    moon.save.load_slot("a")
    moon.test.frames(2)
    edit("level.tmx", 'name="b" type="Thing" x="50"', 'name="c" type="Thing" x="60"')
    assert.same({ hero, false, false }, { moon.find("hero"), moon.find("a") or false, moon.find("b") or false })
    assert.equal(60, moon.get(moon.find("c"), moon.Transform).x)
    assert.equal(3, moon.count(moon.Transform))
  end)

  it("go when the entity is given another map", function()
    local id = maps.start(COINS, nil, SPAWNER)
    moon.test.edit("other.tmx", SQUARE)
    moon.get(id, moon.Map).map = "other.tmx"
    moon.test.frames(1)
    assert.equal(1, moon.count(moon.Transform))
  end)

  it("stay with their scene while another covers it, and survive a broken edit", function()
    local id = maps.start(COINS, nil, SPAWNER .. ' moon.scene("pause", {})')
    moon.scene.push("pause")
    moon.test.frames(1)
    edit("level.tmx", 'name="b"', 'name="c"')
    assert.equal(0, moon.count(moon.Transform))
    moon.scene.pop()
    moon.test.frames(2)
    support.reports(function()
      moon.test.edit("level.tmx", "<map")
      moon.test.reload()
      moon.test.frames(1)
    end, "level.tmx: the XML is damaged")
    assert.equal(moon.find("c"), assert(moon.map.entity(id, 3)))
  end)

  it("may destroy their own map, or be given a hopeless place", function()
    maps.start(
      COINS,
      nil,
      'moon.map.spawner("*", function(_, map) moon.destroy(map) return moon.spawn(moon.Transform) end)'
    )
    assert.equal(0, moon.count(moon.Transform))
    local id = maps.start(SQUARE)
    for _, value in ipairs({ 0, 0 / 0, math.huge, -1, 1e-300, 1e300 }) do
      moon.add(id, moon.Transform { x = value, rotation = value, scale = value })
      moon.map.to_tile(id, 1e300, -1e300)
      moon.test.frames(1)
    end
  end)

  it("report a failing spawner once, and get another try when it is mended", function()
    support.reports(function()
      maps.start(COINS, nil, (SPAWNER:gsub("return", "error('oops') return")))
      moon.test.frames(2)
    end, "oops")
    edit("main.lua", "error('oops')", "")
    assert.equal(4, moon.count(moon.Transform))
  end)
end)

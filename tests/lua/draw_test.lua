local pictures = require("pictures")
local support = require("support")

local expect, Transform, Sprite, Shape = pictures.expect, moon.Transform, moon.Sprite, moon.Shape
local RED, GREEN, BLUE, WHITE, BLACK = "#ff0000", "#00ff00", "#0000ff", "#ffffff", "#000000"

local function partly(x, y)
  local color = moon.test.pixel(x, y)
  assert(color ~= BLACK and color ~= WHITE, color)
end

describe("sprites", function()
  it("flip about their anchor", function()
    pictures.start()
    local id =
      moon.spawn(Transform { x = 50, y = 50 }, Sprite { image = "four.png", width = 20, anchor_x = 0, anchor_y = 1 })
    expect(50, 30, RED, 69, 49, WHITE, 49, 40, BLACK, 60, 50, BLACK)
    moon.get(id, Sprite).flip_x = true
    expect(49, 30, RED, 30, 30, GREEN, 50, 40, BLACK)
  end)

  it("choose their own filter and blend mode", function()
    pictures.start()
    local sprite =
      moon.get(moon.spawn(Transform { x = 50, y = 50 }, Sprite { image = "four.png", width = 100 }), Sprite)
    expect(49, 0, RED)
    sprite.filter = "smooth"
    assert(moon.test.pixel(49, 0) ~= RED)
    local over = moon.get(moon.spawn(Transform, Sprite { color = "#808000", blend = "add" }), Sprite)
    expect(0, 0, "#ff8000")
    over.blend = "multiply"
    expect(0, 0, "#800000")
    over.blend, over.color = "screen", BLUE
    expect(0, 0, "#ff00ff")
    support.fails(function()
      over.blend = "ad"
    end, "Sprite.blend", "did you mean 'add'")
  end)

  it("change places as soon as their layer does", function()
    pictures.start()
    local older = moon.get(moon.spawn(Transform, Sprite { color = RED }), Sprite)
    moon.spawn(Transform, Sprite { color = GREEN })
    for _, layer in ipairs({ 0, 0, 1, -1, -1, -1, 2 }) do
      older.layer = layer
      expect(0, 0, layer > 0 and RED or GREEN)
    end
  end)

  it("have smooth edges once a plain one is turned", function()
    pictures.start()
    moon.spawn(Transform { x = 50, y = 50, rotation = math.pi / 4 }, Sprite { width = 40, height = 40 })
    partly(63, 64)
  end)
end)

describe("shapes", function()
  it("are exact on whole pixels, and smooth elsewhere", function()
    pictures.draw([[
      draw.rect(10, 10, 30, 30, "#fff", { stroke = 2, fill = "#f00" })
      draw.rect(50, 10, 30, 30, nil, { radius = 10 })
      draw.circle(30, 70, 20)
      draw.line(60, 60, 90, 60, "#00f", { stroke = 2 })]])
    expect(9, 20, BLACK, 10, 10, WHITE, 11, 20, WHITE, 12, 20, RED, 50, 10, BLACK, 50, 25, WHITE, 30, 70, WHITE)
    expect(60, 59, BLUE, 89, 60, BLUE, 90, 60, BLACK, 70, 61, BLACK)
    partly(15, 56)
  end)

  it("fill concave polygons of either winding, with no seams", function()
    for _, points in ipairs({ "10,10, 90,10, 90,90, 50,30, 10,90", "10,90, 50,30, 90,90, 90,10, 10,10" }) do
      pictures.draw(('draw.polygon({ %s }, "#ffffff80")'):format(points))
      expect(50, 60, BLACK, 50, 9, BLACK, 50, 10, "#808080", 29, 19, "#808080", 70, 19, "#808080", 10, 50, "#808080")
    end
  end)

  it("cover each pixel once with a translucent outline", function()
    pictures.draw('draw.polyline({ 10,10, 80,10, 80,50, 40,50, 40,2 }, "#ffffff80", { stroke = 6 })')
    expect(80, 10, "#808080", 78, 11, "#808080", 40, 10, "#808080", 8, 10, "#808080", 60, 30, BLACK)
  end)

  it("go on entities, and sort with sprites by age", function()
    pictures.start()
    moon.spawn(Transform { x = 50, y = 50 }, Sprite { width = 80, height = 80, color = RED })
    local disc = moon.spawn(Transform { x = 50, y = 50, scale = 2 }, Shape { radius = 15, color = GREEN })
    moon.spawn(Transform { x = 50, y = 50 }, Sprite { width = 10, height = 10, color = BLUE })
    moon.spawn(Transform { x = 90 }, Shape { points = { 0, 0, 10, 0, 10, 10 } })
    expect(12, 12, RED, 50, 23, GREEN, 50, 50, BLUE, 98, 2, WHITE)
    moon.get(disc, Shape).layer = 1
    expect(50, 50, GREEN)
  end)

  it("refuse bad arguments, and draw nothing for numbers that are not finite", function()
    for body, message in pairs({
      ["draw.polygon { 1, 2, 3 }"] = "flat list",
      ["draw.polygon { { 1, 2 }, { 3, 4 } }"] = "flat list",
      ["draw.circle(1, 1, 1, nil, { strok = 1 })"] = "did you mean 'stroke'",
      ["draw.line(1, 1, 2, 2, nil, { stroke = -1 })"] = "at least 0",
      ["draw.image('four.png', 0, 0, { region = { 1, 0, 2, 1 } })"] = "the region's width",
      ["draw.pop()"] = "no moon.draw.push",
      ["while true do draw.push() end"] = "at most 1024",
      ["draw.layer('nowhere')"] = "no layer 'nowhere'",
    }) do
      pictures.draw(body)
      support.reports(moon.test.frames, "main.lua:3", message)
    end
    pictures.draw([[for _, n in ipairs { 0 / 0, math.huge } do
      draw.circle(n, 5, 9) draw.circle(5, 5, n) draw.line(0, 0, n, 9) draw.polygon { 0,0, n,0, 9,9, 0,9 }
      draw.push(0, 0, n) draw.rect(0, 0, 9, 9) draw.pop()
      draw.push() draw.clip(0, 0, n, 9) draw.rect(0, 0, 9, 9) draw.pop()
    end]])
    expect(4, 5, BLACK)
  end)

  it("keep a script's loop compiled", function()
    pictures.draw(
      [[for i = 1, 5000 do
        draw.push(i, 0) draw.circle(0, 0, 1, 0xff, RING) draw.image(IMAGE, 0, 0, HALF) draw.pop()
      end]],
      'local RING, IMAGE, HALF = { stroke = 1 }, moon.assets.image("four.png"), { region = { 0, 0, 1, 2 } }'
    )
    assert(support.garbage(moon.test.frames) < 30)
  end)
end)

describe("the drawing state", function()
  it("nests transforms, alpha and clips, and ends with its system", function()
    pictures.draw(
      [[draw.rect(90, 90, 5, 5, "#00f") draw.image("four.png", 80, 90, { region = { 1, 0, 1, 1 }, width = 5 })]],
      [[moon.system("first", { phase = "draw", run = function()
        local draw = moon.draw
        draw.push(10, 10, 0, 2) draw.clip(0, 0, 20, 20)
        draw.push(10, 0, 0, 1, 0.5) draw.clip(0, 0, 50, 5) draw.rect(-99, -99, 999, 999) draw.pop()
        draw.rect(0, 15, 99, 99, "#f00")
        draw.blend("multiply")
      end })]]
    )
    expect(30, 10, "#808080", 49, 19, "#808080", 50, 10, BLACK, 30, 20, BLACK, 29, 10, BLACK)
    expect(10, 40, RED, 49, 49, RED, 49, 50, BLACK, 90, 90, BLUE, 84, 94, GREEN)
  end)

  it("applies to text", function()
    pictures.draw('draw.push(50, 0) draw.clip(0, 0, 10, 99) draw.text("█", -10, -30, { size = 100 })')
    expect(55, 20, WHITE, 45, 20, BLACK, 65, 20, BLACK)
  end)
end)

describe("layers", function()
  it("sort by y, and follow a reload", function()
    pictures.start('moon.layer("actors", { y_sort = true })')
    local low = moon.spawn(Transform { x = 50, y = 55 }, Sprite { color = RED, layer = "actors" })
    moon.spawn(Transform { x = 50, y = 50 }, Shape { radius = 20, color = GREEN, layer = "actors" })
    expect(50, 50, RED)
    moon.get(low, Transform).y = 45
    expect(50, 50, GREEN)
    moon.spawn(Transform { x = 50, y = 50 }, Sprite { color = BLUE, layer = 5 })
    expect(50, 50, BLUE)
    support.edit("y_sort = true", "order = 6")
    expect(50, 50, GREEN)
    assert.equal(6, moon.layers.actors.order)
    assert.equal("actors", moon.get(low, Sprite).layer)
  end)

  it("each have their own space", function()
    pictures.draw(
      [[draw.rect(40, 0, 5, 5, "#f00")
      draw.layer(0) draw.rect(40, 10, 5, 5, "#0f0")
      draw.layer("far") draw.rect(40, 20, 5, 5, "#00f")]],
      'moon.layer("far", { parallax = 0.5 }) moon.layer("ui", { space = "screen" })'
    )
    moon.spawn(Transform { x = 42, y = 80 }, Sprite { width = 4, height = 4, layer = "ui" })
    moon.camera.follow(moon.spawn(Transform { x = 70, y = 50 }))
    expect(40, 0, RED, 20, 10, GREEN, 30, 20, BLUE, 42, 80, WHITE)
    assert.same({ 30, 20 }, { moon.camera.to_screen(40, 20, "far") })
  end)
end)

local support = require("support")

local Transform, Text, measure = moon.Transform, moon.Text, moon.draw.measure
local fails, pixel = support.fails, moon.test.pixel

-- An opaque 1 by 1 PNG with one grey channel.
local function page(shade)
  local function word(n)
    return string.char(
      bit.band(bit.rshift(n, 24), 255),
      bit.band(bit.rshift(n, 16), 255),
      bit.band(bit.rshift(n, 8), 255),
      bit.band(n, 255)
    )
  end
  local function chunk(body)
    local crc = -1
    for index = 1, #body do
      crc = bit.bxor(crc, body:byte(index))
      for _ = 1, 8 do
        crc = bit.bxor(bit.rshift(crc, 1), bit.band(0xedb88320, -bit.band(crc, 1)))
      end
    end
    return word(#body - 4) .. body .. word(bit.bnot(crc))
  end
  local data = "\x78\1\1\2\0\xfd\xff\0" .. string.char(shade) .. word((shade + 2) * 65536 + shade + 1)
  return "\x89PNG\r\n\26\n"
    .. chunk("IHDR" .. word(1) .. word(1) .. "\8\0\0\0\0")
    .. chunk("IDAT" .. data)
    .. chunk("IEND")
end

-- "A" is one pixel, at the top left of a cell of 2 by 4.
local DOTS = [[
info face="Dots" size=4
common lineHeight=4 base=4
page id=0 file="dots.png"
char id=65 x=0 y=0 width=1 height=1 xoffset=0 yoffset=0 xadvance=2 page=0
]]

local function start(source)
  support.start(source, { ["fonts/dots.fnt"] = DOTS, ["fonts/dots.png"] = page(255) })
end

local function drawing(body)
  return ('moon.system("draw", { phase = "draw", run = function() %s end })'):format(body)
end

describe("text styles", function()
  it("measure width, height and lines", function()
    local cell = measure("a", { family = "mono", size = 20 })
    assert.same({ 0, 20, 1 }, { measure("") })
    assert.equal(measure("12"), (measure(12)))
    assert.near(3 * cell + 8, measure("abc", { family = "mono", size = 20, letter_spacing = 4 }), 0.01)
    assert.near(4 * cell, measure("abcdefg", { family = "mono", size = 20, max_width = 4.5 * cell }), 0.01)
    assert.same({ 60, 64, 2 }, { measure("three small words", { wrap = 60, max_lines = 2, line_height = 2 }) })
    assert.equal(measure("Go", { weight = "bold" }), (measure("Go", { weight = 800 })))
    assert.equal(measure("Go"), (measure("Go", { outline = 3, shadow = { 2, 2 }, bitmap = true, style = "italic" })))
  end)

  it("are checked", function()
    for message, options in pairs({
      ["did you mean 'outline'"] = { outlin = 1 },
      ["size should be a number from 1 to 1024"] = { size = 1e9 },
      ["outline should be a number from 0 to 64"] = { outline = 65 },
      ["wrap should be a number"] = { wrap = 0 / 0 },
      ["did you mean 'bold'"] = { weight = "blod" },
      ["did you mean 'mono'"] = { family = "momo" },
      ["did you mean 'center'"] = { align = "centre" },
      ["shadow should be an offset"] = { shadow = { 1 } },
      ["bitmap should be a boolean"] = { bitmap = "yes" },
      ["family should be a font's name"] = { family = {} },
      ["no such file"] = { family = "none.ttf" },
      ["the options should be a table"] = "big",
    }) do
      fails(function()
        measure("a", options)
      end, message, "text_test.lua")
    end
    fails(function()
      measure(("a"):rep(65537))
    end, "the limit is 65536")
  end)

  it("place text by its alignment or anchor", function()
    start(drawing([[
      moon.draw.text("A", 100, 100, { family = "fonts/dots.fnt", size = 40, align = "right", color = "#ff0000" })
      moon.draw.text("A", 200, 100,
        { family = "Dots", size = 40, anchor_x = 0.5, anchor_y = 0.5, shadow = { 0, 50 }, shadow_color = 0xff })
      moon.draw.text("A", 300, 100,
        { family = "dots", size = 40, outline = 10, outline_color = "#00ff00", alpha = 0.2 })]]))
    assert.same({ "#ff0000", "#000000" }, { pixel(80, 100), pixel(90, 100) })
    assert.same({ "#ffffff", "#0000ff" }, { pixel(190, 80), pixel(190, 130) })
    assert.same({ "#333333", "#003300" }, { pixel(305, 105), pixel(295, 105) })
  end)
end)

describe("fonts", function()
  it("go by handle, path or family", function()
    start('font = moon.assets.font("fonts/dots.fnt")')
    assert.same({ "fonts/dots.fnt", "Dots", 4 }, { _G.font.path, _G.font.family, _G.font.size })
    for _, family in ipairs({ _G.font, "fonts\\dots.fnt", "Dots" }) do
      assert.same({ 5, 4, 1 }, { measure("A A", { family = family }) })
    end
  end)

  it("do not outlast their game", function()
    start('moon.assets.font("fonts/dots.fnt")')
    start("")
    fails(function()
      measure("A", { family = "Dots" })
    end, 'family cannot be "Dots"')
  end)

  it("reload with their pages, and survive a broken save", function()
    start(drawing('moon.draw.text("AA", 0, 0, { family = "fonts/dots.fnt" })'))
    assert.equal("#ffffff", pixel(2, 0))
    moon.test.edit("fonts/dots.png", page(128))
    moon.test.edit("fonts/dots.fnt", "xadvance=2", "xadvance=5")
    assert.is_true((moon.test.reload()))
    assert.same({ "#000000", "#808080" }, { pixel(2, 0), pixel(5, 0) })
    moon.test.edit("fonts/dots.fnt", "nonsense")
    support.contains(moon.test.errors(moon.test.reload)[1], "fonts/dots.fnt: is not a TTF, OTF or BMFont")
    assert.equal(10, (measure("AA", { family = "Dots" })))
  end)

  it("are baked by a declaration that reloads", function()
    start(
      [[
      moon.bitmap_font("Pixel", { family = "mono", size = 8 })
      moon.game { start = function() moon.spawn(moon.Transform(), moon.Text { text = "a", family = "Pixel" }) end }]]
    )
    local width = measure("abc", { family = "mono", size = 8 })
    assert.equal(width, (measure("abc", { family = "Pixel" })))
    moon.test.edit("main.lua", "size = 8 })", "size = 16 }) oops()")
    assert.is_false((moon.test.reload()))
    assert.equal(width, (measure("abc", { family = "Pixel" })))
    moon.test.edit("main.lua", "oops()", "")
    assert.is_true((moon.test.reload()))
    assert.equal(2 * width, (measure("abc", { family = "Pixel" })))
    moon.test.edit("main.lua", 'font("Pixel"', 'font("Other"')
    assert.is_true((moon.test.reload()))
    moon.test.frames(1)
    fails(function()
      moon.bitmap_font("Huge", { size = 1000, resolution = 4 })
    end, "size times resolution")
  end)
end)

describe("moon.Text", function()
  local function spawn(at, fields)
    start('moon.assets.font("fonts/dots.fnt")')
    local id = moon.spawn(Transform(at), Text(fields))
    return id, moon.get(id, Text)
  end

  it("follows its Transform and its parent", function()
    local id = spawn({ x = 100, y = 100, rotation = math.pi / 2, scale = 10 }, { text = "AA", family = "Dots" })
    assert.same({ "#ffffff", "#000000", "#ffffff" }, { pixel(95, 105), pixel(95, 115), pixel(95, 125) })
    moon.set_parent(id, moon.spawn(Transform { x = 50 }))
    assert.same({ "#000000", "#ffffff" }, { pixel(95, 105), pixel(145, 105) })
  end)

  it("follows the camera, unless its layer is on the screen", function()
    start('moon.layer("hud", { space = "screen" })')
    for _, layer in ipairs({ 0, "hud" }) do
      moon.spawn(Transform { x = 410, y = 310 }, Text { text = "A", family = "fonts/dots.fnt", layer = layer })
    end
    moon.camera.zoom = 10 -- luacheck: ignore 122
    assert.same({ "#ffffff", "#000000", "#ffffff" }, { pixel(509, 409), pixel(510, 409), pixel(410, 310) })
  end)

  it("changes and tweens", function()
    local _, text = spawn({}, { text = "A", family = "Dots", size = 4 })
    moon.tween(text, { size = 40, color = "#ff0000", shadow = 20 }, 1)
    text.shadow_color = "#00ff00"
    moon.test.seconds(1.1)
    assert.same({ "#ff0000", "#00ff00", "#000000" }, { pixel(9, 9), pixel(25, 25), pixel(25, 5) })
    text.text = "AA"
    assert.equal("#ff0000", pixel(25, 5))
    text.visible = false
    assert.equal("#000000", pixel(9, 9))
  end)

  it("lies among sprites by layer", function()
    local _, text = spawn({}, { text = "A", family = "Dots", size = 40, layer = 1 })
    moon.spawn(Transform(), moon.Sprite { width = 40, height = 40, color = "#0000ff", layer = 2 })
    assert.equal("#0000ff", pixel(5, 5))
    text.layer = 3
    assert.equal("#ffffff", pixel(5, 5))
  end)

  it("refuses wrong values, and draws whatever numbers it is given", function()
    local _, text = spawn({}, { text = 12, shadow = { 1, 1 }, anchor_x = 0 })
    fails(function()
      Text { size = 5000 }
    end, "Text.size should be a number from 0 to 1024")
    for key, value in pairs({
      text = {},
      family = "Dost",
      align = "middle",
      weight = 0,
      anchor_x = "left",
      shadow = true,
    }) do
      fails(function()
        text[key] = value
      end, "Text." .. key)
    end
    text.shadow[1] = "left"
    for _, wild in ipairs({ 0 / 0, -1, math.huge }) do
      text.size, text.letter_spacing, text.line_height, text.resolution = wild, wild, wild, wild
      text.wrap, text.max_width, text.max_lines, text.outline, text.shadow_blur = wild, wild, wild, wild, wild
      pixel(0, 0)
      text.size, text.alpha, text.anchor_x, text.anchor_y = 16, wild, wild, wild
      pixel(0, 0)
      text.alpha, text.anchor_x, text.anchor_y = 1, 0, 0
    end
  end)

  it("draws a thousand from compiled code", function()
    start("")
    for index = 1, 1000 do
      moon.spawn(Transform { x = index }, Text { text = "Label", outline = 1, anchor_x = 0.5 })
    end
    assert.is_true(support.garbage(moon.test.frames) < 8)
  end)

  it("goes into a save slot", function()
    local id, text = spawn({}, { text = "A", family = "sans", size = 40, shadow = { 1, 1 } })
    text.family = moon.assets.font("fonts/dots.fnt")
    moon.save.write_slot("a")
    moon.destroy(id)
    moon.save.load_slot("a")
    moon.test.frames(1)
    assert.equal("#ffffff", pixel(9, 9))
  end)
end)

local pictures = require("pictures")
local support = require("support")

local expect, Transform, Sprite, Animation = pictures.expect, moon.Transform, moon.Sprite, moon.Animation

local PIXEL = '{ "frame": { "x": %d, "y": %d, "w": 1, "h": 1 }, "duration": %d }'
local JSON = ([[{ "frames": [%s, %s, %s,
  { "frame": { "x": 0, "y": 0, "w": 1, "h": 2 }, "rotated": true,
    "spriteSourceSize": { "x": 1, "y": 0, "w": 1, "h": 2 }, "sourceSize": { "w": 2, "h": 2 } }],
  "meta": { "image": "C:\\art\\four.png", "frameTags": [
    { "name": "walk", "from": 0, "to": 2 },
    { "name": "back", "from": 0, "to": 2, "direction": "reverse", "repeat": "1" },
    { "name": "bob", "from": 0, "to": 2, "direction": "pingpong", "repeat": "3" } ] } }]]):format(
  PIXEL:format(0, 0, 100),
  PIXEL:format(1, 0, 200),
  PIXEL:format(0, 1, 100)
)
local GRID = [[sheet = moon.assets.sheet("four.png", { width = 1, height = 1, animations = { blink = { 4, 1 } } })]]

local function spawn(image, animation)
  local id = moon.spawn(Transform { x = 50, y = 50 }, Sprite { image = image, width = 100 }, Animation(animation))
  return moon.get(id, Sprite), moon.get(id, Animation), id
end

-- The frame now, and after each tenth of a second.
local function film(sprite, count)
  local frames = { sprite.frame }
  for index = 2, count do
    moon.test.frames(6)
    frames[index] = sprite.frame
  end
  return table.concat(frames)
end

describe("an Aseprite sheet", function()
  before_each(function()
    pictures.start("", { ["hero.json"] = JSON })
  end)

  it("plays its tags with their durations, directions and repeats", function()
    assert.same({ "back", "bob", "walk" }, moon.assets.sheet("hero.json").animations)
    assert.equal("122312231", film(spawn("hero.json", { name = "walk" }), 9))
    assert.equal("322111", film(spawn("hero.json", { name = "back" }), 6))
    assert.equal("12232212233", film(spawn("hero.json", { name = "bob" }), 11))
    assert.equal("12121", film(spawn("hero.json", { name = "walk", speed = 2 }), 5))
    assert.near(1, moon.assets.sheet("hero.json"):duration("bob"), 1e-9)
  end)

  it("says when it has finished, and starts again under another name", function()
    local sprite, animation = spawn("hero.json", { name = "walk", loop = false })
    moon.test.frames(23)
    assert.equal(false, animation.done)
    moon.test.frames(1)
    assert.equal(true, animation.done)
    animation.name = "bob"
    moon.test.frames(1)
    assert.same({ 1, false }, { sprite.frame, animation.done })
    animation.name = "wlak"
    support.reports(moon.test.frames, "hero.json", "did you mean 'walk'")
  end)

  it("puts a trimmed, rotated frame where it was drawn", function()
    moon.spawn(Transform { x = 50, y = 50 }, Sprite { image = "hero.json", width = 100, frame = 4 })
    expect(25, 25, "#000000", 75, 25, "#00ff00", 75, 75, "#ff0000")
  end)

  it("follows its JSON, and keeps the last good one", function()
    spawn("hero.json", { paused = true })
    support.edit('"x": 0', '"x": 1', "hero.json")
    expect(50, 50, "#00ff00")
    support.reports(function()
      support.edit('"x": 1', '"x": 9', "hero.json")
    end, "hero.json: frame 1", "outside the image")
    expect(50, 50, "#00ff00")
  end)

  it("goes into a save slot in mid play", function()
    local sprite = spawn("hero.json", { name = "walk" })
    moon.test.frames(6)
    moon.save.write_slot("one")
    local played = film(sprite, 6)
    moon.save.load_slot("one")
    assert.equal(played, film(sprite, 6))
  end)
end)

describe("a grid", function()
  it("numbers frames row by row, and follows its image", function()
    pictures.start(GRID)
    local sprite, _, id = spawn(_G.sheet, { name = "blink" })
    assert.equal("414", film(sprite, 3))
    moon.remove(id, Animation)
    sprite.frame = 3
    expect(50, 50, "#0000ff")
    support.edit("4, 1", "3, 1")
    moon.test.edit("four.png", pictures.THREE)
    assert(moon.test.reload())
    assert.equal(3, _G.sheet.frames)
    expect(50, 50, "#ff00ff")
  end)

  it("takes new options from a reload, unless that fails", function()
    pictures.start(GRID)
    local sprite = spawn(_G.sheet, { name = "blink" })
    support.edit("4, 1", "2, 3")
    moon.test.frames(1)
    assert.equal(2, sprite.frame)
    moon.test.edit("main.lua", "2, 3 } } })", "1, 1 } } }) error()")
    assert(not moon.test.reload())
    moon.test.frames(1)
    assert.equal(2, sprite.frame)
  end)

  it("can be cut in two ways, and saved", function()
    pictures.start('a = moon.assets.sheet("x.png", { width = 1 })', { ["x.png"] = pictures.THREE })
    local spaced = moon.assets.sheet("x.png", { width = 1, spacing = 1 })
    assert.same({ 3, 2 }, { _G.a.frames, spaced.frames })
    local id = moon.spawn(Transform { x = 50, y = 50 }, Sprite { image = spaced, width = 9, frame = 2 })
    moon.save.write_slot("one")
    moon.destroy(id)
    moon.save.load_slot("one")
    expect(50, 50, "#ff00ff")
  end)

  it("names what is wrong with its options", function()
    pictures.start()
    for options, message in pairs({
      [{}] = "size of a frame",
      [{ width = 3 }] = "does not fit",
      [{ width = 0 }] = "whole number",
      [{ width = 1, animations = { a = { to = 3 } } }] = "animation 'a': to",
      [{ width = 1, animations = { a = { duration = { 1 } } } }] = "2 frames, but 1 durations",
    }) do
      support.fails(function()
        moon.assets.sheet("four.png", options)
      end, "four.png", message)
    end
    support.fails(function()
      moon.test.edit("plain.png", pictures.FOUR)
      moon.assets.sheet("plain.png")
    end, "is an image")
  end)

  it("is stepped without garbage", function()
    pictures.start(GRID)
    for _ = 1, 3000 do
      spawn(_G.sheet, { name = "blink" })
      moon.spawn(Transform, moon.Shape { radius = 1 })
    end
    assert(support.garbage(moon.test.frames) < 30)
  end)
end)

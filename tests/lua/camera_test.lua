local pictures = require("pictures")
local support = require("support")

local expect, camera, Transform = pictures.expect, moon.camera, moon.Transform

describe("the camera", function()
  it("changes nothing at first", function()
    pictures.start()
    assert.same({ 50, 50, 1, 0 }, { camera.x, camera.y, camera.zoom, camera.rotation })
    assert.same({ 0, 0, 100, 100 }, { camera.view() })
  end)

  it("converts points as it draws them", function()
    pictures.start()
    moon.spawn(Transform { x = 1010, y = -495 }, moon.Sprite { width = 2, height = 2 })
    camera.x, camera.y, camera.zoom, camera.rotation = 1000, -500, 3, 0.7
    local x, y = camera.to_screen(1010, -495)
    expect(x, y, "#ffffff", 50, 50, "#000000")
    assert.near(1010, (camera.to_world(x, y)), 1e-9)
  end)

  it("follows through a dead zone, smoothly and within bounds", function()
    pictures.start()
    local hero = moon.spawn(Transform { x = 200, y = 200 })
    local at = moon.get(hero, Transform)
    camera.follow(hero, { dead_zone = { 20, 20 } })
    at.x, at.y = 209, 230
    moon.test.frames(1)
    assert.same({ 200, 220 }, { camera.x, camera.y })
    camera.follow(hero, { smoothing = 0.5 })
    moon.test.seconds(0.5)
    assert.near(230 - 10 / math.exp(1), camera.y, 1e-6)
    camera.bounds = { width = 220, height = 60 }
    assert.same({ 170, 30 }, { camera.x, camera.y })
    moon.destroy(hero)
    moon.test.frames(1)
    assert.equal(nil, camera.target)
  end)

  it("shakes the picture alone, the same every time", function()
    local function run()
      pictures.draw("seen = moon.camera.x")
      camera.shake(10, 0.5)
      moon.test.frames(3)
      assert.equal(50, camera.x)
      return _G.seen, math.random()
    end
    local shaken, random = run()
    assert(shaken ~= 50 and math.abs(shaken - 50) <= 10)
    assert.equal(shaken, (run()))
    moon.test.seconds(0.6)
    assert.equal(50, _G.seen)
    pictures.start()
    assert.equal(random, math.random())
  end)

  it("belongs to its scene, tweens, and survives a reload", function()
    pictures.start('moon.scene("menu", {})')
    moon.tween(camera, { zoom = 3 }, 1)
    moon.test.seconds(0.5)
    moon.scene.push("menu")
    assert.equal(1, camera.zoom)
    moon.scene.pop()
    support.edit("menu", "pause")
    assert.near(2, camera.zoom, 1e-9)
    moon.test.seconds(1)
    assert.equal(3, camera.zoom)
  end)

  it("refuses what it cannot show", function()
    pictures.draw("moon.camera.x = 1")
    support.reports(moon.test.frames, "draw phase")
    for key, value in pairs({ zoom = 0, x = 0 / 0, bounds = { width = 1 }, zom = 1 }) do
      support.fails(function()
        camera[key] = value
      end, key)
    end
  end)
end)

it("lets each scene tween its own camera", function()
  moon.test.edit(
    "main.lua",
    [[moon.scene("room", { enter = function(goal)
      moon.camera.x = 0
      moon.tween(moon.camera, { x = 1 }, 9)
      moon.tween(moon.camera, { x = goal }, 1)
    end })]]
  )
  moon.test.start()
  for _, goal in ipairs({ 100, -50 }) do
    moon.scene.push("room", goal)
    moon.test.seconds(0.5)
  end
  moon.scene.pop()
  moon.test.seconds(2)
  assert.equal(100, moon.camera.x)
end)

-- luacheck: globals seen kept

local overlay = require("overlay_support")
local support = require("support")

local test, Transform, Sprite = moon.test, moon.Transform, moon.Sprite
local start, line = overlay.start, overlay.line

local WATCH = [[
  seen = {}
  moon.system("watch", { run = function()
    for _, key in ipairs({ "backquote", "period", "comma", "slash", "w", "f3", "mouse_left", "mouse_right" }) do
      seen[#seen + 1] = moon.input.pressed(key) and "+" .. key or nil
      seen[#seen + 1] = moon.input.released(key) and "-" .. key or nil
    end
  end })]]

describe("the overlay", function()
  it("opens and closes on the backquote key, which the game never sees", function()
    support.start('moon.game { background = "#ffffff" }' .. WATCH)
    assert.is_nil(test.overlay())
    test.tap("backquote")
    assert.is_true(test.pixel(14, 100) < "#400000")
    assert.equal("#ffffff", test.pixel(400, 300))
    test.tap("backquote")
    assert.equal("#ffffff", test.pixel(14, 100))
    assert.same({}, seen)
  end)

  it("takes other keys, or none", function()
    support.start('moon.game { debug = { toggle_key = "f3", step_key = false } }' .. WATCH)
    test.tap("backquote")
    test.tap("f3")
    test.tap("period")
    assert.is_true(moon.debug.is_open())
    assert.same({ "+backquote", "-backquote", "+period", "-period" }, seen)
  end)

  it("leaves the clock's keys to the game while it is closed", function()
    support.start(WATCH)
    test.tap("period")
    test.tap("backquote")
    test.tap("period")
    assert.is_true(moon.debug.is_paused())
    test.tap("comma")
    assert.is_false(moon.debug.is_paused())
    assert.same({ "+period", "-period" }, seen)
  end)

  it("never keeps the release of what the game saw pressed", function()
    support.start(WATCH)
    for _, key in ipairs({ "w", "period", "mouse_left" }) do
      test.press(key)
    end
    test.tap("backquote")
    test.tap("slash")
    for _, key in ipairs({ "w", "period", "mouse_left" }) do
      test.release(key)
    end
    test.frames(1)
    assert.same({ "+period", "+w", "+mouse_left", "-period", "-w", "-mouse_left" }, seen)
  end)

  it("shows the frame rate, entities, memory and each system's time", function()
    start('moon.system("move", { run = function() end }) moon.system("off", { enabled = false, run = print })')
    for _ = 1, 1200 do
      moon.spawn(Transform)
    end
    test.frames(3)
    assert.equal("Entities: 1,200", line("Entities"))
    assert.truthy(line("FPS"):find("^FPS: %d+$") and line("Lua memory"):find("%d MB$") and line("move"):find(" ms$"))
    assert.is_nil(line("off"))
  end)

  it("is spared the game's screen shaders and what its drawing leaves open", function()
    start([[moon.system("flood", { phase = "draw", run = function()
      moon.draw.screen_shader("flash")
      moon.draw.clip(0, 0, 1, 1)
      moon.draw.push(5000, 0)
    end })]])
    assert.equal("#ffffff", test.pixel(400, 300))
    assert.is_true(test.pixel(14, 100) < "#400000")
  end)

  it("keeps what the keys did through a reload, until its setting is edited", function()
    start("-- one", "paused = true")
    test.tap("comma")
    test.tap("backquote")
    support.edit("one", "two")
    assert.same({ false, false }, { moon.debug.is_open(), moon.debug.is_paused() })
    support.edit("open = true", "open = false")
    support.edit("open = false", "open = true")
    assert.is_true(moon.debug.is_open())
    moon.debug.set_flag("physics.colliders", false)
    moon.debug.pause()
  end)

  it("begins each test afresh", function()
    assert.same({ false, false }, { moon.debug.is_open(), moon.debug.is_paused() })
    assert.is_true(moon.debug.flag("physics.colliders"))
  end)

  it("folds on a click on its first row, and pauses on its button", function()
    start(WATCH)
    test.click(100, 25)
    test.click(50, 577)
    assert.equal(1, #test.overlay().lines)
    assert.is_true(moon.debug.is_paused())
    assert.same({}, seen)
  end)

  it("draws over a game of any size", function()
    for _, size in ipairs({ { 1, 1 }, { 320, 180 }, { 40, 2000 }, { 8192, 20 }, { 1920, 1080 } }) do
      start("", "", ("width = %d, height = %d"):format(size[1], size[2]))
      moon.spawn(Transform({ x = size[1] * 0.6, y = size[2] / 2 }))
      test.click(size[1] * 0.6, size[2] / 2)
      test.tap("slash")
      assert.equal("Entities: 1", line("Entities"))
    end
  end)

  it("changes nothing in the game", function()
    local function play(open)
      support.start([[
        moon.game { physics = { gravity = { 0, 300 } }, debug = { open = ]] .. tostring(open) .. [[ } }
        moon.debug.contributor("dice", { hud = function(hud) hud:line(math.random()) end })
        moon.every(0.05, function()
          moon.spawn(moon.Transform { x = math.random(380, 420), y = 250 }, moon.Body, moon.Collider { radius = 20 })
        end)]])
      for _ = 1, 60 do
        test.click(400, 270)
      end
      return { moon.inspect.entities(), math.random(), moon.spawn() }
    end
    assert.same(play(false), play(true))
  end)

  describe("outlines colliders", function()
    local function color(...)
      start("", "", 'background = "#000000"')
      moon.camera.zoom = 2
      local id = moon.spawn(Transform({ x = 400, y = 300 }), moon.Collider({ width = 100, height = 100 }), ...)
      return test.pixel(499, 300), id
    end

    it("in the colour of their kind", function()
      assert.equal("#3ddc6e", (color(moon.Body)))
      assert.equal("#a8adb8", (color()))
      assert.equal("#a8adb8", (color(moon.Body({ kind = "static" }))))
      assert.equal("#4d9fff", (color(moon.Body({ kind = "kinematic" }))))
      assert.equal("#4d9fff", (color(moon.Character)))
      local _, id = color()
      moon.set_parent(id, moon.spawn(Transform, moon.Body))
      assert.equal("#3ddc6e", test.pixel(499, 300))
      moon.get(id, moon.Collider).sensor = true
      assert.equal("#ffdc3d", test.pixel(499, 300))
      moon.debug.set_flag("physics.colliders", false)
      assert.equal("#000000", test.pixel(499, 300))
    end)

    it("of every shape, whatever their fields hold", function()
      start()
      local list = { -50, -50, 50, -50, 0, 50 }
      for _, fields in ipairs({
        { radius = 50 },
        { shape = "capsule", radius = 10, height = 100 },
        { points = list },
        { shape = "chain", points = list, loop = true },
      }) do
        local id = moon.spawn(Transform({ x = 400, y = 300 }), moon.Collider(fields))
        assert.is_true(test.pixel(400, 250) > "#400000")
        moon.destroy(id)
      end
      moon.spawn(Transform({ scale = 0 / 0 }), moon.Collider({ shape = "chain", points = list }))
      moon.spawn(moon.Collider({ shape = "polygon" }))
      moon.spawn(Transform({ x = 1 / 0 }), moon.Collider({ radius = -1 / 0 }))
      list[2] = "text"
      test.pixel(0, 0)
    end)
  end)

  describe("selects", function()
    local function click(x, y)
      test.click(x, y)
      test.frames(1)
      return test.overlay().selected
    end

    it("the entity that is clicked, and shows its components", function()
      start(WATCH .. 'moon.component("Enemy") moon.component("Health", { hp = 3, loot = { "a" } })')
      local id =
        moon.spawn("bat", Transform({ x = 400, y = 300 }), Sprite, moon.components.Enemy, moon.components.Health)
      assert.equal(id, click(410, 310))
      local text = table.concat(test.overlay().entity, "\n")
      support.contains(text, "bat #" .. id, "tag: Enemy", 'Health\nhp: 3\nloot: { "a" }', "Transform\nx: 400")
      moon.destroy(id)
      test.frames(1)
      assert.equal("It does not exist now", test.overlay().entity[2])
      assert.is_nil(click(300, 500))
      test.click(400, 300, "mouse_right")
      assert.same({ "+mouse_right", "-mouse_right" }, seen)
    end)

    it("the smallest first, and the others on further clicks", function()
      start()
      local small = moon.spawn(Transform({ x = 400, y = 300 }), moon.Shape({ radius = 10 }))
      local large = moon.spawn(Transform({ x = 400, y = 300 }), Sprite({ width = 200, height = 200 }))
      assert.same({ small, large, small }, { click(400, 300), click(400, 300), click(400, 300) })
    end)

    it("through the camera, on the screen, and turned", function()
      start('moon.layer("hud", { space = "screen" })')
      moon.camera.x, moon.camera.y, moon.camera.zoom = 5000, 0, 2
      local beam = moon.spawn(Transform({ x = 5000, rotation = math.pi / 2 }), Sprite({ width = 200, height = 10 }))
      local label = moon.spawn(Transform({ x = 260, y = 20 }), moon.Text({ text = "Score 100", layer = "hud" }))
      assert.equal(beam, click(400, 480))
      assert.is_nil(click(480, 300))
      assert.equal(label, click(300, 30))
    end)

    it("nothing once its flag is off, and the game gets the click", function()
      start(WATCH, 'flags = { ["entities.pick"] = false }')
      moon.spawn(Transform({ x = 400, y = 300 }), Sprite)
      assert.is_nil(click(400, 300))
      assert.equal("+mouse_left", seen[1])
    end)
  end)

  it("explains wrong settings", function()
    for settings, text in pairs({
      ['toggle_key = "backqoute"'] = "did you mean 'backquote'",
      ["toggle_key = true"] = "no key called true",
      ['step_key = "mouse_left"'] = "a key of the keyboard",
      ['toggle_key = "comma"'] = "are both 'comma'",
      ["max_shapes = 0 / 0"] = "a whole number from 0 to 100000",
      ["flags = { colliders = true }"] = "a contributor's name, a dot and a flag's",
      ['flags = { ["physics.collider"] = true }'] = "did you mean 'colliders'",
      ["opn = true"] = "did you mean 'open'",
    }) do
      support.fails(function()
        support.start("moon.game { debug = { " .. settings .. " } }")
      end, "main.lua:1:", text)
    end
  end)
end)

it("the overlay takes any input over entities with any fields", function()
  start(
    [[moon.layer("far", { parallax = 0 }) moon.debug.contributor("kept", { world = function(view) kept = view end })]],
    "",
    "width = 400, height = 300"
  )
  local odd = { 0, 1, -40, 90, 1e300, 0 / 0, 1 / 0 }
  local keys = { "backquote", "slash", "escape", "tab", "up", "down", "left", "right", "backspace", "delete", "comma" }
  local function any(list)
    return list[math.random(#list)]
  end
  for _ = 1, 60 do
    local size = { width = any(odd), height = any(odd), layer = any({ 0, "far" }) }
    local look = any({ Sprite(size), moon.Shape(size), moon.Text({ text = "a" }) })
    moon.spawn(Transform({ x = math.random(400), y = math.random(300), scale = any(odd), rotation = any(odd) }), look)
  end
  for _ = 1, 400 do
    moon.debug.open()
    test.type(any({ "", "é", "moon.", "$", "\255", "'" }))
    test.scroll(0, any({ 0, 1, -3, 1e300 }))
    any({ test.press, test.release })(any({ "left_ctrl", "mouse_left", any(keys) }))
    test.tap(any(keys))
    test.click(math.random(-10, 410), math.random(-10, 310))
  end
  support.fails(function()
    kept:circle(0, 0, 1)
  end, "only inside the callback")
end)

local support = require("support")
local fails, frames, start = support.fails, moon.test.frames, support.start

local GAME = [[
log = {}
local function hooks(name, options)
  for _, hook in ipairs { "preload", "enter", "exit", "pause", "resume" } do
    options[hook] = function(data)
      table.insert(log, name .. " " .. hook .. (data and " " .. data or ""))
      if hook == "enter" then
        moon.spawn(name, moon.Transform { x = 10, y = 10 },
          options.sprite and moon.Sprite { width = 20, height = 20 } or Tag)
      end
    end
  end
  return options
end
Tag = moon.component("Tag")
moon.game { width = 20, height = 20 }
moon.scene("play", hooks("play", {}))
moon.scene("shop", hooks("shop", {}))
moon.scene("hint", hooks("hint", { overlay = true }))
moon.scene("pause", hooks("pause", { overlay = true, modal = true }))
moon.system("drift", { query = { moon.Transform }, each = function(_, at) at.rotation = at.rotation + 1 end })
moon.scenes.play:system("count", { run = function() ticks = (ticks or 0) + 1 end })
moon.scenes.play:on(moon.event("coin"), function() moon.spawn("coin") end)
]]

describe("scenes", function()
  before_each(function()
    start(GAME)
  end)

  it("call their hooks in order", function()
    moon.scene.push("play", "level 1")
    moon.scene.push(moon.scenes.shop)
    assert.same({ "play", "shop" }, moon.scene.stack())
    moon.scene.pop("sword")
    moon.scene.replace("shop")
    assert.same({
      "play preload",
      "play enter level 1",
      "play pause",
      "shop preload",
      "shop enter",
      "shop exit",
      "play resume sword",
      "play exit",
      "shop preload",
      "shop enter",
    }, _G.log)
  end)

  it("own their entities, which stand still while another runs", function()
    moon.scene.push("play")
    local id = moon.find("play")
    frames(2)
    moon.scene.push("shop")
    frames(5)
    local shop = moon.find("shop")
    assert.same({ 1, 2, 2 }, { moon.count(moon.Transform), moon.get(id, moon.Transform).rotation, _G.ticks })
    assert.is_nil(moon.find("play"))
    moon.scene.pop()
    frames(1)
    assert.same({ false, 3, 3 }, { moon.alive(shop), moon.get(id, moon.Transform).rotation, _G.ticks })
  end)

  it("change at the end of the tick", function()
    local seen
    moon.system("ask", {
      run = function()
        return moon.frame() == 1 and moon.scene.push("play")
      end,
    })
    moon.system("look", {
      phase = "late",
      run = function()
        seen = { moon.scene.current(), moon.scene.changing() }
      end,
    })
    frames(1)
    assert.same({ { nil, true }, "play" }, { seen, moon.scene.current() })
  end)

  it("own their listeners and processes", function()
    local log, note = support.log()
    local score = moon.signal("score", 0)
    moon.scene.push("play")
    score:subscribe(note("subscriber"))
    moon.every(1, note("scene"))
    moon.every(1, note("game"), { owner = "game" })
    moon.scene.push("shop")
    moon.test.seconds(1)
    moon.scene.pop()
    moon.test.seconds(1)
    moon.scene.pop()
    score:set(1)
    moon.test.seconds(1)
    assert.same({ "game", "scene", "game", "game" }, log)
  end)

  it("hear events that they declared for, in their own scene, while on the stack", function()
    moon.events.coin:emit()
    moon.scene.push("play")
    moon.scene.push("shop")
    moon.events.coin:emit()
    moon.events.coin:emit_on(moon.find("shop"))
    assert.equal(1, moon.count())
    moon.scene.pop()
    assert.equal(2, moon.count())
    moon.scene.pop()
    assert.equal(0, moon.count())
  end)

  it("stop game-wide systems and processes too when modal", function()
    local log, note = support.log()
    moon.system("everywhere", { run = note("system") })
    moon.after(0.1, note("timer"), { owner = "game" })
    moon.scene.push("pause")
    moon.scene.push("shop")
    moon.test.seconds(1)
    assert.same({}, log)
  end)

  it("stay visible under an overlay only", function()
    moon.spawn(moon.Transform { x = 5, y = 5 }, moon.Sprite { color = "#ff0000", width = 10, height = 10, layer = 9 })
    moon.system("dots", {
      phase = "draw",
      query = { moon.Sprite },
      each = function()
        moon.draw.rect(15, 15, 5, 5, "#00ff00")
      end,
    })
    moon.scene.push("pause")
    assert.same({ "#ff0000", "#00ff00" }, { moon.test.pixel(5, 5), moon.test.pixel(17, 17) })
    moon.spawn(moon.Transform { x = 5, y = 5 }, moon.Sprite { color = "#0000ff", width = 2, height = 2 })
    assert.equal("#0000ff", moon.test.pixel(5, 5))
    moon.scene.replace("shop")
    assert.same({ "#000000", "#000000" }, { moon.test.pixel(5, 5), moon.test.pixel(17, 17) })
  end)

  it("change in the middle of a fade, once however often asked", function()
    moon.system("ask", {
      run = function()
        moon.scene.replace("play", nil, { fade = 1, color = "#ffffff" })
      end,
    })
    frames(15)
    assert.same({ "#808080", {} }, { moon.test.pixel(5, 5), moon.scene.stack() })
    frames(15)
    moon.systems.ask:disable()
    assert.same({ "#ffffff", "play" }, { moon.test.pixel(5, 5), moon.scene.current() })
    frames(30)
    assert.same({ "#000000", 2 }, { moon.test.pixel(5, 5), #_G.log })
  end)

  it("each have a time scale", function()
    local fired, step = false, 0
    moon.system("step", {
      run = function(dt)
        step = dt
      end,
    })
    moon.scene.set_time_scale(0.5)
    moon.after(1, function()
      fired = true
    end)
    frames(119)
    assert.same({ false, 1 / 120 }, { fired, step })
    frames(1)
    assert.same({ true, 1 }, { fired, moon.time() })
    moon.scene.push("play")
    frames(1)
    assert.equal(1 / 60, step)
  end)

  it("restart with the data that they were entered with", function()
    moon.scene.push("play", "level 2")
    moon.spawn()
    moon.scene.restart()
    assert.same({ 1, "play enter level 2" }, { moon.count(), _G.log[#_G.log] })
  end)

  it("have services that hide the game's and end with them", function()
    start([[moon.service("rules", { lives = 3 })
      moon.scene("hard", { enter = function() moon.service("rules", { lives = 1 }) end })
      moon.scene("menu")]])
    moon.scene.push("hard")
    moon.scene.push("menu")
    assert.equal(1, moon.services.rules.lives)
    moon.scene.pop()
    moon.scene.pop()
    assert.equal(3, moon.services.rules.lives)
  end)

  it("refuse what cannot be", function()
    fails(function()
      moon.scene.push("paly")
    end, "there is no scene 'paly' (did you mean 'play'?)")
    fails(moon.scene.pop, "no scene has been pushed")
    fails(function()
      for _ = 1, 100 do
        moon.scene.push("play")
      end
    end, "at most 63 scenes")
    support.reports(function()
      start([[moon.scene("a", { enter = function() moon.scene.replace("a") end })
        moon.game { start = function() moon.scene.push("a") end }]])
    end, "main.lua:1:", "more than 1000 times")
  end)
end)

describe("pause_on_blur", function()
  it("stops ticks while the window is not focused", function()
    start("moon.game { pause_on_blur = true }")
    moon.test.focus(false)
    frames(10)
    moon.test.focus(true)
    frames(1)
    assert.equal(1, moon.frame())
  end)
end)

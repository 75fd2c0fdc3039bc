-- What people who know other engines write first. None of it may do nothing in silence.

local support = require("support")

describe("a habit gets an error that says what to do:", function()
  for source, message in pairs({
    ["\nfunction moon.update(dt) end"] = 'main.lua:2: moon.update is not a callback: use moon.system("update"',
    ["function moon.draw() end"] = 'phase = "draw"',
    ["function love.draw() end"] = "Coming from LÖVE",
    ["moon.game { load = function() end }"] = "did you mean 'start'?",
  }) do
    it(source, function()
      support.fails(function()
        support.start(source)
      end, message)
    end)
  end

  for line, message in pairs({
    ['moon.input.down("a", "left")'] = "moon.input.down takes one key",
    ['moon.input.pressed("a", "left")'] = "moon.input.pressed takes one key",
    ['moon.input.released("a", "left")'] = "moon.input.released takes one key",
    ['moon.input.down("pad_a")'] = "in moon.pad",
    ["moon.has(moon.spawn(moon.Sprite), moon.Sprite, moon.Transform)"] = "moon.has takes one component",
    ["moon.remove(moon.spawn(moon.Sprite), moon.Sprite, moon.Transform)"] = "moon.remove takes one component",
    ['moon.draw.measure("a", { font = "mono" })'] = "did you mean 'family'?",
    ["moon.Sprite { color = { stroke = 1 } }"] = "options come after the colour",
    ['moon.test.click(1, 1, "right")'] = "mouse_right",
    ['moon.test.start { mods = { "rich" } }'] = "mod 'rich' is not installed",
  }) do
    it(line, function()
      support.start("")
      support.fails(assert(load(line, "@habits_test.lua")), message)
    end)
  end
end)

-- Asteroids: shoot the rocks, and then the pieces.
-- The numbers are in data.lua, the rules in models/, and the look and sound in views/. Edit any while you play.

local Game = require("models.game")
local GameView = require("views.game")
local data = require("data")

local best = moon.signal("best", 0, { persist = true })

moon.game {
  title = "Asteroids",
  description = "Turn, thrust and shoot your way through waves of rocks that split in two.",
  thumbnail_time = 7.1,
  width = data.width,
  height = data.height,
  background = "#080a18",
  start = function()
    local game = moon.service("game", Game.new { demo = true, best = best:get() })
    moon.view.mount(function()
      return GameView(game)
    end)
  end,
}

moon.ui.pause_menu()

moon.system("play", {
  run = function(dt)
    local game = moon.services.game
    game:update(dt)
    best:set(game.best)
  end,
})

-- Breakout: keep the ball up, and knock the wall down.
-- The numbers and walls are in data/, the rules in models/, and the look and sound in views/. Edit any while you play.

local Game = require("models.game")
local GameView = require("views.game")
local tuning = require("data.tuning")

local best = moon.signal("best", 0, { persist = true })

moon.game {
  title = "Breakout",
  description = "Knock down five walls of bricks, and catch what falls out of them.",
  thumbnail_time = 12.7,
  width = tuning.width,
  height = tuning.height,
  background = "#120d26",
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

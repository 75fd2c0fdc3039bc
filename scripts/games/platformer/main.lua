-- Moonhop: run, jump and ride to the rocket.
-- How it feels is in hero.lua. The levels are Tiled maps: save one there while you play.

local progress = require("progress")

moon.game {
  title = "Moonhop",
  description = "Run, jump and ride the lifts through two levels, to get back to your rocket.",
  thumbnail_time = 1,
  width = 960,
  height = 540,
  filter = "nearest",
  background = "#100e30",
  physics = { gravity = { 0, 900 }, meter = 16 },
  start = function()
    moon.audio.play_once("sounds/music.ogg", { channel = "music", loop = true, volume = 0.6, fade = 1 })
    progress.continue()
  end,
}

moon.ui.pause_menu()

require("hero")
require("slimes")
require("props")
require("display")

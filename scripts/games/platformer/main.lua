-- Foxfire: run, jump and light the lanterns on the way home.
-- Open levels/*.tmx in Tiled, or change a number in hero.lua, and save while you play.

moon.game {
  title = "Foxfire",
  description = "Run and jump over hills and ruins, and light the lanterns on the way home.",
  thumbnail_time = 1.25,
  width = 768,
  height = 432,
  filter = "nearest",
  background = "#0f0e2e",
  physics = { gravity = { y = 1000 }, meter = 16 },
  audio = { channels = { music = { volume = 0.6 } } },
  theme = { accent = "#f58a35", on_accent = "#2a1b35", surface = "#2a1b35e8", control = "#4a3560", muted = "#cdbce0" },
  start = function()
    moon.scene.push("title")
  end,
}

moon.ui.pause_menu()

require("hero")
require("creatures")
require("props")
require("flourishes")
require("journey")

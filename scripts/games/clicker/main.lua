-- Moon Miner: click the moon for dust, and spend it on machines that mine for you, even while the game is closed.
-- The rules are in model.lua, and the prices in upgrades.lua. Change one while you play, and save.

local model = require("model")
local sky = require("sky")
require("shop")

moon.game {
  title = "Moon Miner",
  description = "Click the moon for dust, and buy machines that mine it even while you are away.",
  width = 800,
  height = 600,
  background = "#14122e",
  start = function()
    sky.start()
    model.catch_up()
  end,
}

moon.ui.pause_menu()

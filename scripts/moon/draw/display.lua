-- The options of `moon.game` that say how pictures are shown.

local game = require("moon.game")
local hooks = require("moon.core.hooks")
local native = require("moon.native")
local words = require("moon.draw.words")

game.add_option("filter", "string", function(filter)
  words.filter(filter, "moon.game: filter")
  return filter or "smooth"
end)

game.add_option("integer_scale", "boolean", function(wanted)
  return wanted or false
end)

table.insert(hooks.configure, function(config)
  native.set_display(config.width, config.height, config.filter == "nearest", config.integer_scale)
end)

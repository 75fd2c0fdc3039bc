-- `moon.game { replay = ... }` and `moon.test.replay`. The host does the recording: see engine/replay.

local check = require("moon.core.check")
local game = require("moon.game")
local hooks = require("moon.core.hooks")
local native = require("moon.native")

local OPTIONS = { on_save = "boolean", rewind_seconds = "number" }

game.add_option("replay", "table", function(options)
  options = check.options(options, OPTIONS, "moon.game: replay")
  local seconds = options.rewind_seconds or 5
  check.number(seconds, "moon.game: replay.rewind_seconds", 0.01, 3600)
  return { on_save = options.on_save or false, rewind_seconds = seconds }
end)

-- The player can flip the switch too, so the game's word counts only when it changes.
local declared = false

table.insert(hooks.configure, function(config)
  native.set_rewind_seconds(config.replay.rewind_seconds)
  if game.declared() and config.replay.on_save ~= declared and not select(4, native.timeline()) then
    declared = config.replay.on_save
    native.replay_on_save(declared)
  end
end)

return {
  test = {
    ---@param path string
    ---@param options? table
    ---@return integer? tick
    replay = function(path, options)
      return (require("moon.replay.testing")(path, options))
    end,
  },
}

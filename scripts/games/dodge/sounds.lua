-- What the rules' events sound like.

local shared = require("shared")

---Plays a sound whenever an event happens, from the side of the screen that its entity is on.
---@param event moon.Event
---@param path string
local function play_on(event, path)
  local sound = moon.assets.sound(path)
  event:on(function(id)
    local width = moon.size()
    local side = moon.get(id, moon.Transform).x / width - 0.5
    moon.audio.play(sound, { pan = math.max(-1, math.min(side, 1)) })
  end)
end

play_on(shared.rock_grazed, "sounds/graze.wav")
play_on(shared.ship_damaged, "sounds/crash.wav")
play_on(shared.game_over, "sounds/over.wav")

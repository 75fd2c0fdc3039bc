-- What the player hears and feels. This view draws nothing.

local tuning = require("data.tuning")

local sound = moon.assets.sound
local bounce, clank = sound("sounds/bounce.wav"), sound("sounds/clank.wav")

local SCALE = { 0, 2, 4, 7, 9, 12, 14, 16 } -- the semitones that a combo climbs

---By the name of the event.
---@type table<string, { sound: moon.SoundAsset, speed: number?, shake: number?, climbs: boolean? }>
local CUES = {
  playing = { sound = bounce, speed = 1.25 },
  paddle = { sound = bounce },
  side = { sound = bounce, speed = 1.5 },
  clank = { sound = clank, speed = 0.6, shake = 2 },
  crack = { sound = clank, shake = 2 },
  ["break"] = { sound = sound("sounds/brick.wav"), shake = 3, climbs = true },
  power = { sound = sound("sounds/power.wav") },
  missed = { sound = sound("sounds/miss.wav"), shake = 10 },
  ["level-clear"] = { sound = sound("sounds/clear.wav") },
  ["game-over"] = { sound = sound("sounds/over.wav"), shake = 14 },
}

---@class breakout.CuesBindings
---@field get_events fun(): breakout.Event[]
---@field get_combo fun(): integer
---@field get_muted fun(): boolean

---@param bindings breakout.CuesBindings
---@return moon.View
return function(bindings)
  return moon.view.Container {
    update = function()
      for _, event in ipairs(bindings.get_events()) do
        local cue = CUES[event.name]
        if cue and not bindings.get_muted() then
          local semitones = cue.climbs and SCALE[math.min(bindings.get_combo(), #SCALE)] or 0
          local speed = (cue.speed or 1) * 2 ^ (semitones / 12)
          moon.audio.play(cue.sound, { speed = speed, pan = math.max(-1, math.min(event.x / tuning.width - 0.5, 1)) })
          if cue.shake then
            moon.camera.shake(cue.shake)
          end
        end
      end
    end,
  }
end

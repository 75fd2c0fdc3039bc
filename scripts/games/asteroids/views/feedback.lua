-- What the player hears and feels. This view draws nothing.

local data = require("data")

local sound = moon.assets.sound
local boom, chime = sound("sounds/boom.wav"), sound("sounds/chime.wav")
local beat, thrust = sound("sounds/beat.wav"), sound("sounds/thrust.wav")

local BEAT_SECONDS = 0.7

---By the name of the event.
---@type table<string, { sound: moon.SoundAsset, speed: number?, shake: number? }>
local CUES = {
  fire = { sound = sound("sounds/fire.wav") },
  large = { sound = boom, speed = 0.8, shake = 6 },
  medium = { sound = boom, speed = 1.2, shake = 3 },
  small = { sound = boom, speed = 1.8, shake = 1.5 },
  dying = { sound = boom, speed = 0.45, shake = 16 },
  respawning = { sound = sound("sounds/warp.wav") },
  ["wave-clear"] = { sound = chime },
  ["extra-life"] = { sound = chime, speed = 1.5 },
  ["game-over"] = { sound = sound("sounds/over.wav") },
}

---@class asteroids.FeedbackBindings
---@field get_events fun(): asteroids.Event[]
---@field get_thrusting fun(): boolean
---@field get_wave_time fun(): number Seconds for which the ship has been among rocks.
---@field get_muted fun(): boolean

---@param bindings asteroids.FeedbackBindings
---@return moon.View
return function(bindings)
  local poll = moon.view.watch {
    -- The heartbeat quickens as the wave goes on.
    beats = function()
      return math.floor((bindings.get_wave_time() / BEAT_SECONDS) ^ 1.1)
    end,
  }
  return moon.view.Container {
    update = function()
      local beats = poll().beats
      if bindings.get_muted() then
        return
      end
      for _, event in ipairs(bindings.get_events()) do
        local cue = CUES[event.name]
        if cue then
          moon.audio.play(cue.sound, { speed = cue.speed, pan = event.x / data.width - 0.5 })
          if cue.shake then
            moon.camera.shake(cue.shake)
          end
        end
      end
      if bindings.get_thrusting() then
        moon.audio.play_once(thrust)
      end
      if beats.previous and beats.value > beats.previous then
        moon.audio.play(beat, { channel = "music", speed = beats.value % 2 == 0 and 1 or 0.89 })
      end
    end,
  }
end

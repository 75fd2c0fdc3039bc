-- What sound adds to `moon`, and its part in a tick.

local channel = require("moon.sound.channel")
local emitters = require("moon.sound.component")
local game = require("moon.game")
local history = require("moon.sound.history")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local unlock = require("moon.sound.unlock")
local voice = require("moon.sound.voice")

table.insert(hooks.before_tick, function()
  voice.review()
  emitters.review()
  -- The device plays in real time, whatever the scene's time scale.
  host.advance_sound(host.address, 1 / game.config().tick_rate)
  emitters.report()
  unlock.latch()
end)
table.insert(hooks.after_late, emitters.review)

return {
  audio = {
    play = voice.play,
    play_once = voice.play_once,
    play_random = voice.play_random,
    channel = channel.get,
    master = channel.master,
    set_mute_on_blur = channel.set_mute_on_blur,
    mute_on_blur = channel.mute_on_blur,
    is_unlocked = unlock.is_unlocked,
    on_unlock = unlock.on_unlock,
  },
  test = { played = history.played, playing = history.playing, sound_device = unlock.inject },
}

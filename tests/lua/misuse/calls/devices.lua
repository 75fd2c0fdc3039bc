-- Right calls: input and sound.

local book = require("misuse.book")
local S = require("misuse.specimens").S

local call, each, nothing = book.call, book.each, book.nothing

each("moon.input.", "down pressed released", "space")
each("moon.input.", "mouse wheel focused listening reset_bindings")
call("moon.input.listen", nothing, { device = "keyboard", player = 1, cancel = { "escape" }, owner = S.body })
call("moon.input.assign_keyboard", 2)
each("moon.pad.", "down pressed released value", "pad_a", 1)
each("moon.pad.", "connected plugged unplugged name", 1)
call("moon.pad.stick", "left", 1)
call("moon.pad.list")

call("moon.action", S.name, { "space", "pad_a" }, { dead_zone = 0.1 })
each("action:", "down pressed released value", S.action, 1)
call("action:bindings", S.action, "keyboard")
call("action:rebind", S.action, { "x", "pad_b" })
call("action:reset", S.action)
call("moon.axis", S.name, { negative = "a", positive = { "d" }, stick = "left_x", dead_zone = 0.1 })
call("moon.axis", S.name, { left = "a", right = "d", up = "w", down = "s", stick = "left" })
call("axis:value", S.axis, 1)
call("axis:bindings", S.axis, "left", "keyboard")
call("axis:rebind", S.axis, "left", "x")
call("axis:reset", S.axis)

local SOUND = { channel = "music", volume = 0.5, speed = 2, pan = 0.5, loop = true, fade = 0.1, position = 0 }
local PLAY = book.join(SOUND, { owner = S.body })
call("moon.assets.sound", "beep.wav")
each("moon.audio.", "play play_once", S.sound, PLAY)
call("moon.audio.play_random", { S.sound, "beep.wav" }, PLAY)
call("moon.audio.channel", "sfx")
call("moon.audio.set_mute_on_blur", false)
each("moon.audio.", "mute_on_blur is_unlocked")
call("moon.audio.on_unlock", nothing, { owner = S.body })
book.component("Sound", book.join(SOUND, { sound = S.sound, playing = true, paused = false, muted = false }))
call("voice:stop", S.voice, 0.1)
call("channel:stop", S.channel, 0.1):with({ needs = S.voice })
book.assign("voice", S.voice, { volume = 0.5, speed = 2, pan = 0.5, paused = false, muted = true })
book.assign("channel", S.channel, { volume = 0.5, paused = false, muted = true }):with({ needs = S.voice })

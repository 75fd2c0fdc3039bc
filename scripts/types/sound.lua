---@meta

---@class moon.SoundAsset
---@field path string
---@field duration number In seconds.

---Loads a WAV, OGG, MP3 or FLAC. A missing or broken file fails top-level code; in play it is reported and is silent.
---@param path string
---@return moon.SoundAsset
function moon.assets.sound(path) end

---@class moon.ChannelOptions
---@field volume? number From 0 to 1. Default 1.
---@field muted? boolean

---@class moon.AudioOptions
---@field channels? table<string, moon.ChannelOptions> `sfx` and `music` always exist.
---@field volume? number Of all sound. Default 1.
---@field muted? boolean
---@field mute_on_blur? boolean Be silent while the window does not have the focus. Default true.

---@class (partial) moon.GameOptions
---@field audio? moon.AudioOptions

---A group of sounds. Assign to its fields to change them all.
---@class moon.Channel
---@field name string
---@field volume number From 0 to 1.
---@field muted boolean
---@field paused boolean
local Channel = {}

---Stops every sound on the channel.
---@param fade? number Seconds to fade out over.
function Channel:stop(fade) end

---One playing of a sound. Assign to `volume`, `speed`, `pan`, `paused` and `muted` to change it.
---@class moon.Voice
---@field volume number From 0 to 1.
---@field speed number From 0.05 to 8. It changes the pitch too.
---@field pan number From -1, the left, to 1.
---@field paused boolean
---@field muted boolean
---@field playing boolean True until it ends or has been stopped, also while it is paused or fading out.
---@field position number Seconds into the sound; 0 once it is over.
local Voice = {}

---Ends it for good.
---@param fade? number Seconds to fade out over.
function Voice:stop(fade) end

---@class moon.PlayOptions
---@field channel? string Default "sfx".
---@field volume? number From 0 to 1. Default 1.
---@field speed? number From 0.05 to 8. Default 1.
---@field pan? number From -1, the left, to 1. Default 0.
---@field loop? boolean
---@field fade? number Seconds to fade in over.
---@field position? number Seconds into the sound to begin at.
---@field owner? moon.Id|"scene"|"game" What it stops with, and stands still with. Default "game".

---Playing sounds. Whether one is still playing follows from the ticks, so it is the same with any device or none.
---@class moon.audio
---@field master moon.Channel All sound at once.
moon.audio = {}

---Plays a sound, over any that are playing already.
---@param sound string|moon.SoundAsset
---@param options? moon.PlayOptions
---@return moon.Voice
function moon.audio.play(sound, options) end

---Plays a sound, unless `play_once` is playing it on that channel already: then it gives that voice, unchanged.
---@param sound string|moon.SoundAsset
---@param options? moon.PlayOptions
---@return moon.Voice
function moon.audio.play_once(sound, options) end

---Plays one of a list. The choice follows the seed, and takes nothing from `math.random`.
---@param sounds (string|moon.SoundAsset)[]
---@param options? moon.PlayOptions
---@return moon.Voice
function moon.audio.play_random(sounds, options) end

---The channel with this name.
---@param name string "sfx", "music", or a channel that `moon.game` declares.
---@return moon.Channel
function moon.audio.channel(name) end

---Chooses whether the game is silent while the window does not have the focus.
---@param mute boolean
function moon.audio.set_mute_on_blur(mute) end

---Whether the game is silent while the window does not have the focus.
---@return boolean
function moon.audio.mute_on_blur() end

---Whether an output device was ready when this tick began. True in headless runs and tests.
---@return boolean
function moon.audio.is_unlocked() end

---Calls `fn` once: now if a device is ready, and else in the first tick that finds one.
---@param fn fun()
---@param options? { owner: moon.Id|"game" }
---@return fun() cancel
function moon.audio.on_unlock(fn, options) end

---A sound that stops with its entity, and stands still while the entity's scene is not running.
---@class moon.Sound
---@field sound? string|moon.SoundAsset
---@field playing boolean Default true, so it plays when added. Set it to start or stop; it turns false at the end.
---@field position number Seconds into the sound. Set it to seek.
---@field channel string Default "sfx".
---@field loop boolean
---@field volume number Default 1.
---@field speed number Default 1.
---@field pan number
---@field fade number Seconds to fade over when it starts and stops.
---@field paused boolean
---@field muted boolean

---@type moon.Component
moon.Sound = nil

---@class moon.TestSound
---@field path string
---@field channel string
---@field volume number
---@field speed number
---@field pan number
---@field loop boolean

---@class moon.PlayedSound: moon.TestSound
---@field frame integer The `moon.frame()` in which it started.

---@class moon.PlayingSound: moon.TestSound
---@field position number
---@field paused boolean

---Every sound started since the game was, oldest first, with the options that it began with.
---@param sound? string|moon.SoundAsset Only this one.
---@return moon.PlayedSound[]
function moon.test.played(sound) end

---The sounds that are playing, oldest first. `volume` is what is heard, after channels, mutes, fades and focus.
---@param sound? string|moon.SoundAsset Only this one.
---@return moon.PlayingSound[]
function moon.test.playing(sound) end

---Plugs the sound device in or out, from the next tick or `start`. Each test begins with one.
---@param ready boolean
function moon.test.sound_device(ready) end

-- Playing sounds, and the handles of those that play.

local asset = require("moon.sound.asset")
local channel = require("moon.sound.channel")
local check = require("moon.core.check")
local context = require("moon.core.context")
local controls = require("moon.sound.controls")
local handle = require("moon.core.handle")
local history = require("moon.sound.history")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local native = require("moon.native")
local owner = require("moon.core.owner")
local random = require("moon.guest.random")
local scenes = require("moon.scene.stack")

local voice = {}

local H = host.address
local OPTIONS = {
  channel = "string",
  volume = "number",
  speed = "number",
  pan = "number",
  loop = "boolean",
  fade = "number",
  position = "number",
  owner = owner.OPTION,
}
-- Park and Miller's generator.
local MODULUS, MULTIPLIER = 2147483647, 48271

---The voices that belong to a scene or an entity.
---@type any[]
local owned = {}
---What `play_once` last started, by sound and channel.
local singles = {}
---`play_random` has a stream of its own, so that `on_unlock` cannot make `math.random` depend on the device.
---@type number
local dice = 1
---Stands for all voices among what the game owns, so that running `start` again does not double its music.
local all = { class = { retire = channel.stop_all } }

---@param record table
local function apply(record)
  local covered = record.scene ~= nil and record.scene ~= scenes.top()
  host.set_voice(H, record.id, record.volume, record.speed, record.pan, record.muted, record.paused or covered)
end

local Voice = handle.class("voice")
local assign = controls.define(Voice, { "volume", "speed", "pan", "paused", "muted" }, apply)

---@param record table
---@return boolean
function Voice.properties.playing(record)
  return host.voice_position(H, record.id) >= 0
end

---@param record table
---@return number
function Voice.properties.position(record)
  return math.max(host.voice_position(H, record.id), 0)
end

---@param self table
---@param fade? number
function Voice.methods.stop(self, fade)
  local record = Voice.of(self, "voice:stop")
  check.unlocked("voice:stop")
  host.stop_voice(H, record.id, controls.fade(fade, "voice:stop"))
end

---@param record table
function Voice.retire(record)
  host.stop_voice(H, record.id, 0)
end

---@param options any
---@param what string
---@return table options
---@return integer channel
local function read_options(options, what)
  if context.locked then
    check.unlocked(what)
  end
  options = check.options(options, OPTIONS, what)
  controls.check(options.volume, "volume", what)
  controls.check(options.speed, "speed", what)
  controls.check(options.pan, "pan", what)
  controls.fade(options.fade, what)
  if options.position then
    check.number(options.position, what .. ": position", 0, 1e9)
  end
  if type(options.owner) == "number" then
    owner.of_entity(options.owner, what)
  elseif options.owner and options.owner ~= "game" and options.owner ~= "scene" then
    check.wrong(what .. ": owner", 'an entity id, "scene" or "game"', options.owner)
  end
  local index = channel.index(options.channel or "sfx")
  if not index then
    channel.check(options.channel, what)
  end
  return options, index --[[@as integer]]
end

---@param sound table
---@param options table
---@param index integer
---@param what string
---@return table record
local function start(sound, options, index, what)
  local record = {
    id = host.play_sound(H, sound.id, index, options.loop == true, options.position or 0, options.fade or 0),
    name = sound.path,
    volume = options.volume or 1,
    speed = options.speed or 1,
    pan = options.pan or 0,
    paused = false,
    muted = false,
  }
  Voice.new(record)
  record.__newindex = assign
  if options.owner and options.owner ~= "game" then
    owner.attach(record, options.owner ~= "scene" and options.owner or nil, what, "")
    owned[#owned + 1] = record
  end
  if not owner.game.owned[all.serial] or all.owner ~= owner.game then
    owner.attach(all, "game", what, "")
  end
  apply(record)
  if context.testing then
    history.note(sound.path, options.channel or "sfx", options.loop == true, record)
  end
  return record
end

---@param sound any
---@param options? table
---@return table voice
function voice.play(sound, options)
  local checked, index = read_options(options, "moon.audio.play")
  return start(asset.record_of(sound, "moon.audio.play: the sound"), checked, index, "moon.audio.play").handle
end

---@param sound any
---@param options? table
---@return table voice
function voice.play_once(sound, options)
  local checked, index = read_options(options, "moon.audio.play_once")
  local record = asset.record_of(sound, "moon.audio.play_once: the sound")
  local key = record.id * (native.MAX_CHANNELS + 1) + index
  if not (singles[key] and host.voice_goes_on(H, singles[key].id)) then
    singles[key] = start(record, checked, index, "moon.audio.play_once")
  end
  return singles[key].handle
end

---Lists that have been checked, so that a mistake shows at once and not only when it is picked.
local lists = setmetatable({}, { __mode = "k" })

---@param sounds any[]
---@param options? table
---@return table voice
function voice.play_random(sounds, options)
  local checked, index = read_options(options, "moon.audio.play_random")
  local what = "moon.audio.play_random: each sound"
  if not lists[sounds] or #sounds == 0 then
    if check.list(sounds, "moon.audio.play_random: the sounds") == 0 then
      check.fail("moon.audio.play_random: the list of sounds is empty")
    end
    for position = 1, #sounds do
      asset.record_of(sounds[position], what)
    end
    lists[sounds] = true
  end
  dice = dice * MULTIPLIER % MODULUS
  local sound = asset.record_of(sounds[math.floor(dice / MODULUS * #sounds) + 1], what)
  return start(sound, checked, index, "moon.audio.play_random").handle
end

---Lets go of the owned voices that are over, and holds still those whose scene is not running.
function voice.review()
  local kept = 0
  for index = 1, #owned do
    local record = owned[index]
    owned[index] = nil
    if host.voice_position(H, record.id) >= 0 then
      kept = kept + 1
      owned[kept] = record
      apply(record)
    else
      owner.release(record)
    end
  end
end

table.insert(hooks.reset, function()
  owned, singles = {}, {}
  dice = (tonumber(native.random_state(random.GAME):sub(1, 12), 16) or 0) % (MODULUS - 1) + 1
end)

return voice

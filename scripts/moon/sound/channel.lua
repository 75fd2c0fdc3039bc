-- Channels, the master over all of them, and the `audio` option of `moon.game`.

local check = require("moon.core.check")
local context = require("moon.core.context")
local controls = require("moon.sound.controls")
local game = require("moon.game")
local handle = require("moon.core.handle")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local native = require("moon.native")

local channel = {}

---@class moonlet.ChannelState
---@field index integer The host's.
---@field volume number
---@field muted boolean
---@field paused boolean
---@field declared table What `moon.game` last said of it.

local H = host.address
local MASTER = "master"
---The host knows these by their index.
local FIXED = { [MASTER] = 0, music = 1, sfx = 2 }
local OPTIONS = { channels = "table", volume = "number", muted = "boolean", mute_on_blur = "boolean" }
local CHANNEL_OPTIONS = { volume = "number", muted = "boolean" }

---@type table<string, moonlet.ChannelState>
local states = {}
---One for each name, for the life of the VM, so that a handle follows reloads and restarts.
local handles = {}
---@type { value: boolean, declared: boolean? }
local blur = { value = true }

---@param options table
---@param what string
---@return table
local function read_levels(options, what)
  controls.check(options.volume, "volume", what)
  return { volume = options.volume or 1, muted = options.muted or false }
end

game.add_option("audio", "table", function(given)
  local options = check.options(given, OPTIONS, "moon.game: audio")
  local channels, count = { music = read_levels({}, ""), sfx = read_levels({}, "") }, 2
  for name, spec in next, options.channels or {} do
    check.name(name, "moon.game: each key of audio.channels, as in { voice = {} },")
    local what = "moon.game: audio.channels." .. name
    count = count + (channels[name] and 0 or 1)
    if name == MASTER then
      check.fail("%s: that name stands for all sound; write audio = { volume = ... }", what)
    elseif count > native.MAX_CHANNELS then
      check.fail("moon.game: there can be at most %d audio channels", native.MAX_CHANNELS)
    end
    channels[name] = read_levels(check.options(spec, CHANNEL_OPTIONS, what), what)
  end
  local master = read_levels(options, "moon.game: audio")
  return { channels = channels, master = master, mute_on_blur = options.mute_on_blur ~= false }
end)

---@return any options The `audio` of `moon.game`, with its defaults.
local function configured()
  return game.config().audio
end

---@param state moonlet.ChannelState
local function apply(state)
  host.set_channel(H, state.index, state.volume, state.muted, state.paused)
end

---@param index integer
---@return string? name
function channel.name_of(index)
  for name, state in pairs(states) do
    if state.index == index then
      return name
    end
  end
end

---What the author changed takes effect. What they did not keeps the value that play gave it.
---@param name string
---@param declared table
local function declare(name, declared)
  if not states[name] then
    local index = FIXED[name] or FIXED.sfx + 1
    while not FIXED[name] and channel.name_of(index) do
      index = index + 1
    end
    states[name] = { index = index, volume = 1, muted = false, paused = false, declared = {} }
  end
  local state = states[name]
  for key, value in pairs(declared) do
    if value ~= state.declared[key] then
      state[key] = value
    end
  end
  state.declared = declared
  apply(state)
end

---@param mute boolean
local function set_blur(mute)
  blur.value = mute
  host.set_mute_on_blur(H, mute)
end

table.insert(hooks.configure, function(config)
  local audio = config.audio
  for name, state in pairs(states) do
    if name ~= MASTER and not audio.channels[name] then
      host.stop_channel(H, state.index, 0)
      states[name] = nil
    end
  end
  declare(MASTER, audio.master)
  for _, name in ipairs(check.names(audio.channels)) do
    declare(name, audio.channels[name])
  end
  if audio.mute_on_blur ~= blur.declared then
    blur.declared = audio.mute_on_blur
    set_blur(audio.mute_on_blur)
  end
end)

table.insert(hooks.reset, function()
  host.stop_channel(H, FIXED[MASTER], 0)
  states, blur.declared = {}, nil
end)

---Checks a channel's name. While files load, `moon.game` may be yet to declare it.
---@param name any
---@param what string
function channel.check(name, what)
  check.type(name, "string", what)
  local known = configured().channels
  if not known[name] and (context.locked ~= "load" or game.declared()) then
    local advice = "declare it in moon.game { audio = { channels = ... } }"
    check.fail("%s: there is no channel %s%s; %s", what, check.quote(name), check.hint(name, known), advice)
  end
end

---@param name any
---@return integer? index Nil if sounds cannot be played on it.
function channel.index(name)
  local state = name ~= MASTER and states[name]
  return state and state.index or nil
end

---@param record table
---@return table
local function state_of(record)
  local name, audio = record.name, configured()
  if name ~= MASTER then
    channel.check(name, "moon.audio.channel")
  end
  if context.locked ~= "load" then
    return states[name]
  end
  -- Top-level code must give the same values on every load.
  local declared = audio.channels[name] or name == MASTER and audio.master or read_levels({}, "")
  return { volume = declared.volume, muted = declared.muted, paused = false }
end

local Channel = handle.class("channel")
local assign = controls.define(Channel, { "volume", "muted", "paused" }, apply, state_of)

---@param record table
---@return string
function Channel.properties.name(record)
  return record.name
end

---@param self table
---@param fade? number
function Channel.methods.stop(self, fade)
  local record = Channel.of(self, "channel:stop")
  check.unlocked("channel:stop")
  host.stop_channel(H, state_of(record).index, controls.fade(fade, "channel:stop"))
end

---@param name string
---@return table
local function handle_of(name)
  if not handles[name] then
    local record = { name = name }
    handles[name] = Channel.new(record)
    record.__newindex = assign
  end
  return handles[name]
end

channel.master = handle_of(MASTER)

---@param name string
---@return table
function channel.get(name)
  if name ~= MASTER then
    channel.check(name, "moon.audio.channel")
  end
  return (handle_of(name))
end

function channel.stop_all()
  host.stop_channel(H, FIXED[MASTER], 0)
end

---@param mute boolean
function channel.set_mute_on_blur(mute)
  check.unlocked("moon.audio.set_mute_on_blur")
  check.type(mute, "boolean", "moon.audio.set_mute_on_blur: the argument")
  set_blur(mute)
end

---@return boolean
function channel.mute_on_blur()
  if context.locked == "load" then
    return configured().mute_on_blur
  end
  return blur.value
end

return channel

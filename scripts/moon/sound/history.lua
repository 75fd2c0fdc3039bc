-- What has played, for tests to ask about.

local asset = require("moon.sound.asset")
local channel = require("moon.sound.channel")
local hooks = require("moon.core.hooks")
local native = require("moon.native")
local time = require("moon.time.time")
local values = require("moon.core.values")

local history = {}

local KEPT = 100000

---The latest `KEPT` entries, by their number from 1.
local entries, count = {}, 0

table.insert(hooks.reset, function()
  entries, count = {}, 0
end)

---@param path string
---@param channel_name string
---@param loop boolean
---@param settings any Has `volume`, `speed` and `pan`.
function history.note(path, channel_name, loop, settings)
  count = count + 1
  entries[count - KEPT] = nil
  entries[count] = {
    path = path,
    channel = channel_name,
    loop = loop,
    volume = settings.volume,
    speed = settings.speed,
    pan = settings.pan,
    frame = time.frame(),
  }
end

---@param sound? any
---@return table[]
function history.played(sound)
  local path, list = sound ~= nil and asset.record_of(sound, "moon.test.played: the sound").path, {}
  for number = math.max(count - KEPT, 0) + 1, count do
    if not path or entries[number].path == path then
      list[#list + 1] = values.shallow_copy(entries[number])
    end
  end
  return list
end

---@param sound? any
---@return table[]
function history.playing(sound)
  local path, list = sound ~= nil and asset.record_of(sound, "moon.test.playing: the sound").path, {}
  for _, entry in ipairs(native.playing_voices()) do
    if not path or entry.path == path then
      entry.channel = channel.name_of(entry.channel)
      list[#list + 1] = entry
    end
  end
  return list
end

return history

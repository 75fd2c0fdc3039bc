-- `moon.Sound`. Its fields are all of its state, so a save slot brings it back where it was.

local asset = require("moon.sound.asset")
local channel = require("moon.sound.channel")
local component = require("moon.world.component")
local context = require("moon.core.context")
local history = require("moon.sound.history")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local native = require("moon.native")
local owner = require("moon.core.owner")
local scenes = require("moon.scene.stack")

local emitters = {}

---What the engine keeps for one entity's Sound.
---@class moonlet.Emitter
---@field id number
---@field slot integer
---@field voice? number
---@field fade number The row's, which is gone by the time that its entity's death is known.
---@field position? number What the engine last wrote to the row; anything else there is a script's seek.
---@field [string] any

local H = host.address
local Emitter = {}

---@type moonlet.Emitter[]
local list = {}
---@type table<number, moonlet.Emitter?>
local by_entity = {}

---@param value any
---@param what string
---@return integer
local function sound_id(value, what)
  return value and asset.record_of(value, what).id or 0
end

---@param value any
---@param what string
---@return integer
local function check_channel(value, what)
  channel.check(value, what)
  return 0
end

local column = component.define("Sound", {
  { name = "volume", default = 1 },
  { name = "speed", default = 1 },
  { name = "pan", default = 0 },
  { name = "fade", default = 0 },
  { name = "position", default = 0 },
  { name = "sound", convert = sound_id },
  { name = "channel", default = "sfx", convert = check_channel },
  { name = "loop", default = false },
  { name = "playing", default = true },
  { name = "paused", default = false },
  { name = "muted", default = false },
})
local SOUND_WORD, WORDS = assert(column.layout.by_name.sound.offset) / 4, column.stride / 4

---@param emitter moonlet.Emitter
---@param fade number
local function silence(emitter, fade)
  if emitter.voice then
    host.stop_voice(H, emitter.voice, fade)
    emitter.voice = nil
  end
end

---@param emitter moonlet.Emitter
function Emitter.retire(emitter)
  silence(emitter, emitter.fade)
  owner.release(emitter)
  emitter.dead, by_entity[emitter.id] = true, nil
end

---Makes the voice what the row says.
---@param emitter moonlet.Emitter
---@param still boolean
local function obey(emitter, still)
  local row, sound = column.data[emitter.slot], column.words[emitter.slot * WORDS + SOUND_WORD]
  local index, sought = channel.index(row.channel), row.position ~= emitter.position
  emitter.fade = row.fade > 0 and math.min(row.fade, 3600) or 0
  if emitter.voice and (not row.playing or sound ~= emitter.sound) then
    silence(emitter, emitter.fade)
    row.position = sought and row.position or 0
  elseif sought or index ~= emitter.index or row.loop ~= emitter.loop then
    silence(emitter, 0)
  end
  if not emitter.voice and row.playing and sound ~= 0 and index then
    emitter.voice = host.play_sound(H, sound, index, row.loop, row.position, emitter.fade)
    emitter.sound, emitter.index, emitter.loop, emitter.position = sound, index, row.loop, row.position
    if context.testing then
      history.note(native.asset_path(sound), row.channel, row.loop, row)
    end
  end
  if emitter.voice then
    host.set_voice(H, emitter.voice, row.volume, row.speed, row.pan, row.muted, row.paused or still)
  end
end

---@param id number
local function remove(id)
  if by_entity[id] then
    Emitter.retire(by_entity[id])
  end
end

column.on_remove = remove

function column.on_add(id)
  remove(id)
  local emitter = { class = Emitter, id = id, slot = host.slot(H, id), fade = 0 }
  owner.attach(emitter, id, "moon.Sound", "")
  by_entity[id], list[#list + 1] = emitter, emitter
  -- It waits for the next review: while a slot loads, its scene may be about to be covered.
  obey(emitter, true)
end

---Takes in what scripts have written. The sounds of a scene that is not running stand still.
function emitters.review()
  local kept, running = 0, scenes.top()
  for index = 1, #list do
    local emitter = list[index]
    list[index] = nil
    if not emitter.dead then
      kept = kept + 1
      list[kept] = emitter
      obey(emitter, emitter.scene ~= running)
    end
  end
end

---Writes where each voice has got to. Call it after `review`, with no script in between.
function emitters.report()
  for index = 1, #list do
    local emitter = list[index]
    if emitter.voice then
      local row, position = column.data[emitter.slot], host.voice_position(H, emitter.voice)
      if position < 0 then
        emitter.voice, row.playing, position = nil, false, 0
      end
      emitter.position, row.position = position, position
    end
  end
end

table.insert(hooks.reset, function()
  list, by_entity = {}, {}
end)

return emitters

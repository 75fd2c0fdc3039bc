-- `moon.Animation`: sets the frame of an entity's Sprite, after the `late` phase of each tick.

local check = require("moon.core.check")
local clip = require("moon.draw.clip")
local component = require("moon.world.component")
local grid = require("moon.draw.grid")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local query = require("moon.world.query")
local report = require("moon.core.report")
local sheet = require("moon.draw.sheet")
local sprites = require("moon.draw.sprite")

local H, slot_of = host.address, host.slot
local SPRITE_WORDS, IMAGE_WORD = sprites.stride / 4, sprites.layout.by_name.image.offset --[[@as integer]] / 4

local column = component.define("Animation", {
  { name = "speed", default = 1 },
  { name = "time", default = 0 },
  {
    name = "name",
    convert = function(name, what)
      return name ~= nil and check.type(name, "string", what) or 0
    end,
  },
  {
    name = "loop",
    convert = function(loop, what)
      return grid.check_loop(loop, what) or 0
    end,
  },
  { name = "paused", default = false },
  { name = "done", default = false },
})

---By slot: the name that `time` was counted for.
local timed = {}
---The names that have been reported as missing, by each sheet's set of tags.
local reported = {}

---@param record table
---@param name string
local function complain(record, name)
  reported[record.tags] = reported[record.tags] or {}
  if record.usable and not reported[record.tags][name] then
    reported[record.tags][name] = true
    report.fault(
      "play",
      "The sprite keeps its frame",
      { error = "Animation: " .. sheet.lacks(record, name), frames = {} }
    )
  end
end

---@param id number
---@param animation any
---@param sprite any
---@param dt number
local function step(id, animation, sprite, dt)
  local slot = slot_of(H, id)
  local record, name = sheet.by_id(sprites.words[slot * SPRITE_WORDS + IMAGE_WORD]), column.sides.name[slot]
  local playing = record and sheet.clip(record, name)
  if not playing then
    return record and complain(record, name)
  end
  local time = timed[slot] == name and animation.time or 0
  time = animation.paused and time or time + dt * animation.speed
  time = time - time == 0 and time or 0
  local frame, ended = clip.at(playing, time, column.sides.loop[slot])
  timed[slot], sprite.frame, animation.time, animation.done = name, frame, ended or time, ended ~= nil
end

-- An entity made by a scene's `enter` is drawn before any tick has stepped it.
function column.on_add(id)
  local slot = slot_of(H, id)
  timed[slot] = column.sides.name[slot]
  if host.locate(H, id, sprites.index) > 0 then
    step(id, column.data[slot], sprites.data[slot], 0)
  end
end

local each = query.loop(query.find("Animation", component.builtin.Animation, component.builtin.Sprite))

---@param dt number
local function step_all(dt)
  each(step, dt)
  host.end_walk(H)
end
jit.off(step_all)

table.insert(hooks.after_late, step_all)
table.insert(hooks.configure, function()
  reported = {}
end)
table.insert(hooks.reset, function()
  timed = {}
end)

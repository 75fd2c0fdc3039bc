-- The fields that scripts assign to on voices and channels, such as `voice.volume = 0.5`.

local check = require("moon.core.check")
local context = require("moon.core.context")
local native = require("moon.native")

local controls = {}

---The least and the most of each field that is a number.
---@type table<string, any>
local RANGES = { volume = { 0, 1 }, pan = { -1, 1 }, speed = { native.MIN_SPEED, native.MAX_SPEED } }
local MAX_FADE = 3600

---Checks an option against its range.
---@param value any
---@param key string
---@param what string
function controls.check(value, key, what)
  local range = RANGES[key]
  if value and not (value >= range[1] and value <= range[2]) then
    check.number(value, what .. ": " .. key, range[1], range[2])
  end
end

---@param seconds any
---@param what string
---@return number
function controls.fade(seconds, what)
  if seconds ~= nil and not (type(seconds) == "number" and seconds >= 0 and seconds <= MAX_FADE) then
    check.number(seconds, what .. ": the fade in seconds", 0, MAX_FADE)
  end
  return seconds or 0
end

---Makes fields of a class's records readable, and gives the `__newindex` that makes them assignable.
---
---A number is brought into its range, because sums and easing curves overshoot.
---@param class moonlet.Class
---@param keys string[]
---@param apply fun(record: any) Called after each assignment.
---@param state_of? fun(record: any): table What holds the fields, if not the record.
---@return fun(self: table, key: any, value: any)
function controls.define(class, keys, apply, state_of)
  ---@type table<string, any>
  local titles = {}
  for _, key in ipairs(keys) do
    titles[key] = class.kind .. "." .. key
    class.properties[key] = function(record)
      return (state_of and state_of(record) or record)[key]
    end
  end
  class.assignable = titles

  return function(self, key, value)
    local title, range = titles[key], RANGES[key]
    if not title then
      check.fail("cannot assign to %s of %s%s", check.quote(key), check.describe(self), check.hint(key, titles))
    elseif context.locked then
      check.unlocked("assigning to " .. title)
    end
    if range then
      check.number(value, title)
      value = math.min(math.max(value, range[1]), range[2])
    else
      check.type(value, "boolean", title)
    end
    local record = debug.getmetatable(self) --[[@as table]]
    local state = state_of and state_of(record) or record
    state[key] = value
    apply(state)
  end
end

return controls

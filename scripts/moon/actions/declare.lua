-- `moon.action` and `moon.axis`: named controls.

local bindings = require("moon.actions.bindings")
local check = require("moon.core.check")
local handle = require("moon.core.handle")
local pad = require("moon.actions.pad")
local persist = require("moon.save.persist")
local realm = require("moon.core.realm")
local sample = require("moon.actions.sample")

local declare = {}

local Action, Axis = handle.class("action"), handle.class("axis")

local MAX_DEAD_ZONE = 0.95
---@type string[], string[]
local LINE, PLANE = { "negative", "positive" }, { "left", "right", "up", "down" }
local ACTION_OPTIONS = { dead_zone = "number" }
local AXIS_OPTIONS = { dead_zone = "number", stick = "string" }
for _, directions in ipairs({ LINE, PLANE }) do
  for _, direction in ipairs(directions) do
    AXIS_OPTIONS[direction] = "string or table"
  end
end
-- The ways of a stick that each direction takes, by the `stick` option.
local STICKS = {}
for side in pairs(pad.STICKS) do
  local function way(name)
    return side .. "_stick_" .. name
  end
  STICKS[side] = { left = way("left"), right = way("right"), up = way("up"), down = way("down") }
  STICKS[side .. "_x"] = { negative = way("left"), positive = way("right") }
  STICKS[side .. "_y"] = { negative = way("up"), positive = way("down") }
end

---@param class moonlet.Class
---@param name string
---@param record table
---@param dead_zone? number
---@return table handle
local function finish(class, name, record, dead_zone)
  record.dead_zone, record.readings, record.forced = dead_zone or pad.DEAD_ZONE, sample.readings(), {}
  check.number(record.dead_zone, ("%s '%s': dead_zone"):format(class.kind, name), 0, MAX_DEAD_ZONE)
  return (realm.declare(class, name, record))
end

---@param name string
---@param inputs string|string[]
---@param options? table
---@return table action
function declare.action(name, inputs, options)
  persist.check_key(name, "moon.action: the name")
  local title = ("action '%s'"):format(name)
  options = check.options(options, ACTION_OPTIONS, title)
  return (finish(Action, name, { sets = { bindings.new("moon.action." .. name, title, inputs) } }, options.dead_zone))
end

---@param name string
---@param spec table
---@return table axis
function declare.axis(name, spec)
  persist.check_key(name, "moon.axis: the name")
  local title = ("axis '%s'"):format(name)
  spec = check.options(spec, AXIS_OPTIONS, title)
  if spec.stick then
    check.choice(spec.stick, STICKS, title .. ": stick")
  end
  local stick = STICKS[spec.stick] or {}
  local line = spec.negative or spec.positive or stick.negative
  local plane = spec.left or spec.right or spec.up or spec.down or stick.left
  if line and plane or not (line or plane) then
    check.fail(
      "%s needs either one dimension (negative, positive, a stick such as 'left_x') "
        .. "or two (left, right, up, down, a stick such as 'left')",
      title
    )
  end
  local record = { sets = {}, directions = line and LINE or PLANE }
  for index, direction in ipairs(record.directions) do
    local key = ("moon.axis.%s.%s"):format(direction, name)
    local set = bindings.new(key, ("%s (%s)"):format(title, direction), spec[direction] or {})
    if stick[direction] then
      table.insert(set.default.pad, stick[direction])
    end
    record.sets[index] = set
  end
  return (finish(Axis, name, record, spec.dead_zone))
end

---@param record table
local function activate(record)
  for _, set in ipairs(record.sets) do
    bindings.load(set)
  end
end

---@param old table
---@param new table
local function adopt(old, new)
  local reshaped = old.directions ~= new.directions
  for index, set in ipairs(new.sets) do
    set.chosen = reshaped and {} or old.sets[index].chosen
  end
  old.sets, old.directions, old.dead_zone = new.sets, new.directions, new.dead_zone
  if reshaped then
    old.forced = {}
    activate(old)
  end
end

for _, class in ipairs({ Action, Axis }) do
  class.activate, class.adopt = activate, adopt
  function class.properties.name(record)
    return record.name
  end
  function class.methods.reset(self)
    local what = class.kind .. ":reset"
    for _, set in ipairs(class.of(self, what).sets) do
      bindings.reset(set, what)
    end
  end
end

for method, field in pairs({ down = "down", pressed = "pressed", released = "released", value = "x" }) do
  local what = "action:" .. method
  Action.methods[method] = function(self, player)
    return Action.of(self, what).readings[pad.player(player, 0, what)][field]
  end
end

---@param self table
---@param device? string
---@return string[]
function Action.methods.bindings(self, device)
  return (bindings.list(Action.of(self, "action:bindings").sets[1], device, "action:bindings"))
end

---@param self table
---@param inputs string|string[]
function Action.methods.rebind(self, inputs)
  bindings.set(Action.of(self, "action:rebind").sets[1], inputs, "action:rebind")
end

---@param self table
---@param player? integer
---@return number x
---@return number? y
function Axis.methods.value(self, player)
  local record = Axis.of(self, "axis:value")
  local reading = record.readings[pad.player(player, 0, "axis:value")]
  if record.directions == LINE then
    return reading.x
  end
  return reading.x, reading.y
end

---@param record table
---@return string[]
function Axis.properties.directions(record)
  return { unpack(record.directions) }
end

---@param self table
---@param direction any
---@param what string
---@return moonlet.Bindings
local function set_of(self, direction, what)
  local record, sets = Axis.of(self, what), {}
  for index, name in ipairs(record.directions) do
    sets[name] = record.sets[index]
  end
  check.choice(direction, sets, what .. ": the direction")
  return sets[direction]
end

---@param self table
---@param direction string
---@param device? string
---@return string[]
function Axis.methods.bindings(self, direction, device)
  return (bindings.list(set_of(self, direction, "axis:bindings"), device, "axis:bindings"))
end

---@param self table
---@param direction string
---@param inputs string|string[]
function Axis.methods.rebind(self, direction, inputs)
  bindings.set(set_of(self, direction, "axis:rebind"), inputs, "axis:rebind")
end

return declare

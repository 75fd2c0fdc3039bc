-- Works out every action and axis once a tick, so that reading one is a look-up.
--
-- A record has a *reading* for each player, and at 0 one for all of them together.

local bindings = require("moon.actions.bindings")
local host = require("moon.core.host")
local input = require("moon.input").api
local native = require("moon.native")
local pad = require("moon.actions.pad")
local realm = require("moon.core.realm")

local sample = {}

local H, band, bor, max = host.address, bit.band, bit.bor, math.max
local CONTROLS, WHEEL, FIRST_ANALOG = pad.CONTROLS, bindings.WHEEL, native.FIRST_ANALOG_CONTROL
-- Taken now, because a script may put its own functions in `moon.input`.
local down, pressed, released, wheel = input.down, input.pressed, input.released, input.wheel

---@type integer, integer, integer
local DOWN, PRESSED, RELEASED = native.DOWN, native.PRESSED, native.RELEASED
local TAP = DOWN + PRESSED + RELEASED
-- What one binding did in a tick: stayed down, went down, did both that and came up, or came up.
local STAYED, CAME, TAPPED, WENT = 1, 2, 4, 8
---By the host's flags.
---@type table<integer, integer>
local DEEDS = { [0] = 0, [DOWN] = STAYED, [DOWN + PRESSED] = CAME, [TAP] = TAPPED, [RELEASED] = WENT }

sample.keyboard_player = 1
---While the game listens for an input, nothing counts.
sample.deaf = false
---Keys that were caught by listening, and count as up until they are let go.
---@type table<string, boolean>
sample.caught = {}

---@return table[] readings
function sample.readings()
  local readings = {}
  for player = 0, pad.MAX do
    readings[player] = { down = false, pressed = false, released = false, held = false, x = 0, y = 0 }
  end
  return readings
end

---@param name string A key, a mouse button or a way of the wheel.
---@return integer state The host's flags.
function sample.key_state(name)
  local way = WHEEL[name]
  if way then
    local x, y = wheel()
    return (way[1] == 1 and x or y) * way[2] > 0 and TAP or 0
  end
  return (bor(down(name) and DOWN or 0, pressed(name) and PRESSED or 0, released(name) and RELEASED or 0))
end

---@param set moonlet.Bindings
---@param player integer
---@return integer deeds
---@return number keys 1 or 0.
---@return number buttons 1 or 0.
---@return number analog Before any dead zone.
local function gather(set, player)
  local deeds, keys, buttons, analog = 0, 0, 0.0, 0.0
  if sample.deaf then
    return deeds, keys, buttons, analog
  end
  if player == sample.keyboard_player then
    for _, name in ipairs(set.chosen.keyboard or set.default.keyboard) do
      local state = sample.caught[name] and 0 or sample.key_state(name)
      deeds, keys = bor(deeds, DEEDS[state] or 0), bor(keys, band(state, DOWN))
    end
  end
  if host.pad_presence(H, player) ~= 0 then
    for _, name in ipairs(set.chosen.pad or set.default.pad) do
      local control = CONTROLS[name]
      local value = host.pad_value(H, player, control)
      deeds = bor(deeds, DEEDS[host.pad_state(H, player, control)] or 0)
      if control < FIRST_ANALOG then
        buttons = max(buttons, value)
      else
        analog = max(analog, value)
      end
    end
  end
  return deeds, keys, buttons, analog
end

---While one binding stays down, the others make no edges. One that vanishes, as when it is rebound, is a release.
---@param reading table
---@param deeds integer
---@param value number
local function settle(reading, deeds, value)
  local stayed = band(deeds, STAYED) ~= 0
  local ended = band(deeds, CAME) == 0 and (band(deeds, TAPPED) ~= 0 or reading.down and band(deeds, WENT) ~= 0)
  reading.pressed = not stayed and band(deeds, CAME + TAPPED) ~= 0
  reading.released = not stayed and (reading.held or ended)
  reading.down, reading.held, reading.x = stayed or reading.pressed, band(deeds, STAYED + CAME) ~= 0, value
end

---What a test has made of an action, as one more binding.
---@param forced? table
---@return integer deeds
---@return number value
local function take_forced(forced)
  if not forced then
    return 0, 0
  end
  local edges, value = forced.edges, forced.x > 0 and forced.x or forced.peak
  forced.edges, forced.peak = 0, 0
  return DEEDS[edges + (value > 0 and DOWN or 0)] or 0, value
end

---Which players have a device in this tick.
---@type table<integer, boolean>
local present = {}

---@param record table
---@param player integer
---@return boolean
local function matters(record, player)
  local reading = record.readings[player]
  return present[player]
    or record.forced[player]
    or reading.down
    or reading.released
    or reading.x ~= 0
    or reading.y ~= 0
end

---@param record table
local function sample_action(record)
  local set, all, most = record.sets[1], 0, 0.0
  bindings.follow_save(set)
  for player = 1, pad.MAX do
    if matters(record, player) then
      local deeds, keys, buttons, analog = gather(set, player)
      local more, forced = take_forced(record.forced[player])
      local value = max(keys, buttons, forced, (analog - record.dead_zone) / (1 - record.dead_zone))
      settle(record.readings[player], bor(deeds, more), value)
      all, most = bor(all, deeds, more), max(most, value)
    end
  end
  settle(record.readings[0], all, most)
end

---@param reading table
---@param x number
---@param y number
---@param length number
local function keep_longest(reading, x, y, length)
  if length > reading.length then
    reading.x, reading.y, reading.length = x, y, length
  end
end

---@param less? moonlet.Bindings
---@param more moonlet.Bindings
---@param player integer
---@return number keys
---@return number buttons
---@return number analog
local function difference(less, more, player)
  if not less then
    return 0, 0, 0
  end
  local _, keys, buttons, analog = gather(less, player)
  local _, more_keys, more_buttons, more_analog = gather(more, player)
  return more_keys - keys, more_buttons - buttons, more_analog - analog
end

---Keys, buttons and sticks are not added up, or a stick that drifts would bend what the keys say.
---@param record table
---@param player integer
local function sample_direction(record, player)
  local sets, reading, forced = record.sets, record.readings[player], record.forced[player]
  local keys_x, buttons_x, analog_x = difference(sets[1], sets[2], player)
  local keys_y, buttons_y, analog_y = difference(sets[3], sets[4], player)
  reading.x, reading.y, reading.length = pad.shape(keys_x, keys_y, 0)
  keep_longest(reading, pad.shape(buttons_x, buttons_y, 0))
  keep_longest(reading, pad.shape(analog_x, analog_y, record.dead_zone))
  if forced then
    keep_longest(reading, pad.shape(forced.x, forced.y, 0))
  end
  keep_longest(record.readings[0], reading.x, reading.y, reading.length)
end

---@param record table
local function sample_axis(record)
  for _, set in ipairs(record.sets) do
    bindings.follow_save(set)
  end
  local all = record.readings[0]
  all.x, all.y, all.length = 0, 0, 0
  for player = 1, pad.MAX do
    if matters(record, player) then
      sample_direction(record, player)
    end
  end
end

function sample.tick()
  for player = 1, pad.MAX do
    present[player] = player == sample.keyboard_player or host.pad_presence(H, player) ~= 0
  end
  for _, record in pairs(realm.current.named.action) do
    sample_action(record)
  end
  for _, record in pairs(realm.current.named.axis) do
    sample_axis(record)
  end
end

return sample

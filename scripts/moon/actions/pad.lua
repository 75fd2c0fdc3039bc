-- `moon.pad`: the gamepads as they were when the tick began.

local check = require("moon.core.check")
local host = require("moon.core.host")
local native = require("moon.native")

local pad, api = {}, {}
pad.api = api

local H, band, bor, max = host.address, bit.band, bit.bor, math.max

local DOWN, PRESSED, RELEASED = native.DOWN, native.PRESSED, native.RELEASED

---@type integer
pad.MAX = native.MAX_PADS
pad.DEAD_ZONE = 0.2

---The host's index for each button, trigger and direction of a stick.
---@type table<string, integer>
pad.CONTROLS = {}
for index, name in ipairs(native.PAD_CONTROLS) do
  pad.CONTROLS[name] = index - 1
end

---The first of each stick's four controls: left, right, up and down.
---@type table<string, integer>
pad.STICKS = { left = pad.CONTROLS.left_stick_left, right = pad.CONTROLS.right_stick_left }

---@param name any
---@param what string
---@return integer
function pad.control(name, what)
  local index = pad.CONTROLS[name]
  if not index then
    check.fail("%s: a pad has no button called %s%s", what, check.describe(name), check.hint(name, pad.CONTROLS))
  end
  return index
end

---@param side any
---@param what string
---@return integer first
function pad.stick(side, what)
  if not pad.STICKS[side] then
    check.wrong(what .. ": the stick", '"left" or "right"', side)
  end
  return pad.STICKS[side]
end

local PLAYERS = {}
for number = 1, pad.MAX do
  PLAYERS[number] = number
end

---@param player any
---@param default integer
---@param what string
---@return integer
function pad.player(player, default, what)
  if player == nil then
    return default
  elseif not PLAYERS[player] then
    check.integer(player, what .. ": the player", 1, pad.MAX)
  end
  return player
end

---Cuts a circle out of the middle of a stick's range, and stretches the rest to lengths from 0 to 1.
---@param x number
---@param y number
---@param dead_zone number
---@return number x
---@return number y
---@return number length
function pad.shape(x, y, dead_zone)
  local length = math.sqrt(x * x + y * y)
  if length <= dead_zone then
    return 0, 0, 0
  end
  local shaped = math.min(1, (length - dead_zone) / (1 - dead_zone))
  return x / length * shaped, y / length * shaped, shaped
end

for name, flag in pairs({ down = DOWN, pressed = PRESSED, released = RELEASED }) do
  local what = "moon.pad." .. name
  api[name] = function(button, player)
    return band(host.pad_state(H, pad.player(player, 1, what), pad.control(button, what)), flag) ~= 0
  end
end

for name, flag in pairs({ connected = DOWN, plugged = PRESSED, unplugged = RELEASED }) do
  local what = "moon.pad." .. name
  api[name] = function(player)
    return band(host.pad_presence(H, pad.player(player, 1, what)), flag) ~= 0
  end
end

---@param button string
---@param player? integer
---@return number
function api.value(button, player)
  return host.pad_value(H, pad.player(player, 1, "moon.pad.value"), pad.control(button, "moon.pad.value"))
end

---@param side string
---@param player? integer
---@return number x
---@return number y
function api.stick(side, player)
  local first, number, value =
    pad.stick(side, "moon.pad.stick"), pad.player(player, 1, "moon.pad.stick"), host.pad_value
  local x, y = pad.shape(
    value(H, number, first + 1) - value(H, number, first),
    value(H, number, first + 3) - value(H, number, first + 2),
    pad.DEAD_ZONE
  )
  return x, y
end

---@param player? integer
---@return string?
function api.name(player)
  return native.pad_name(pad.player(player, 1, "moon.pad.name"))
end

---@return integer[]
function api.list()
  local players = {}
  for number = 1, pad.MAX do
    players[#players + 1] = api.connected(number) and number or nil
  end
  return players
end

---For the engine: a control on all pads together, whether or not it is taken.
---@param name string
---@return boolean down
---@return boolean pressed
---@return boolean released
---@return number value
function pad.read(name)
  local control, state, value = pad.CONTROLS[name], 0, 0.0
  for number = 1, pad.MAX do
    state = bor(state, host.raw_pad_state(H, number, control))
    value = max(value, host.raw_pad_value(H, number, control))
  end
  return band(state, DOWN) ~= 0, band(state, PRESSED) ~= 0, band(state, RELEASED) ~= 0, value
end

---For the engine: hides a control on all pads from the game, for this tick and for the rest of the press.
---@param name string
function pad.take(name)
  for number = 1, pad.MAX do
    host.take_pad_control(H, number, pad.CONTROLS[name])
  end
end

return pad

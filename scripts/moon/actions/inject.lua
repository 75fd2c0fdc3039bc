-- What tests may do to pads, actions and axes.

local check = require("moon.core.check")
local handle = require("moon.core.handle")
local host = require("moon.core.host")
local native = require("moon.native")
local pad = require("moon.actions.pad")
local persist = require("moon.save.persist")
local realm = require("moon.core.realm")

local test = {}

local H = host.address
local PRESSED, RELEASED = native.PRESSED, native.RELEASED
local NAME = "Test pad"

---@param player? integer
---@param name? string
function test.connect_pad(player, name)
  if name ~= nil then
    persist.check_key(name, "moon.test.connect_pad: the name")
  end
  native.inject_pad(pad.player(player, 1, "moon.test.connect_pad"), name or NAME)
end

---@param player? integer
function test.disconnect_pad(player)
  native.inject_pad(pad.player(player, 1, "moon.test.disconnect_pad"), nil)
end

---@param player integer
---@param control integer
---@param value number
local function move(player, control, value)
  if value > 0 and not host.pad_is_plugged(H, player) then
    native.inject_pad(player, NAME)
  end
  host.inject_pad_control(H, player, control, value)
end

---@param button string
---@param player? integer
function test.press_pad(button, player)
  move(pad.player(player, 1, "moon.test.press_pad"), pad.control(button, "moon.test.press_pad"), 1)
end

---@param button string
---@param player? integer
function test.release_pad(button, player)
  move(pad.player(player, 1, "moon.test.release_pad"), pad.control(button, "moon.test.release_pad"), 0)
end

---@param side string
---@param value number
---@param player? integer
function test.move_trigger(side, value, player)
  local what = "moon.test.move_trigger"
  check.choice(side, pad.STICKS, what .. ": the side")
  check.number(value, what .. ": the value", 0, 1)
  move(pad.player(player, 1, what), pad.CONTROLS[side .. "_trigger"], value)
end

---@param side string
---@param x number
---@param y number
---@param player? integer
function test.move_stick(side, x, y, player)
  local what = "moon.test.move_stick"
  local first, number = pad.stick(side, what), pad.player(player, 1, what)
  check.number(x, what .. ": x", -1, 1)
  check.number(y, what .. ": y", -1, 1)
  for index, value in ipairs({ -x, x, -y, y }) do
    move(number, first + index - 1, value)
  end
end

---@param kind string
---@param target any A name or a handle.
---@param player any
---@param what string
---@return table forced
---@return table record
local function forced_of(kind, target, player, what)
  local given = handle.record(target)
  local name = given and given.class.kind == kind and given.name or target
  local record, number = realm.find(kind, name), pad.player(player, 1, what)
  if not record then
    check.fail("%s: there is no %s %s%s", what, kind, check.describe(name), check.hint(name, realm.all(kind)))
  end
  record.forced[number] = record.forced[number] or { x = 0, y = 0, peak = 0, edges = 0 }
  return record.forced[number], record
end

---@param action any
---@param value boolean|number
---@param player? integer
function test.set_action(action, value, player)
  local forced = forced_of("action", action, player, "moon.test.set_action")
  local amount = value == true and 1 or value == false and 0 or value --[[@as number]]
  check.number(amount, "moon.test.set_action: the value, if not true or false,", 0, 1)
  if (amount > 0) ~= (forced.x > 0) then
    forced.edges = bit.bor(forced.edges, amount > 0 and PRESSED or RELEASED)
  end
  forced.x, forced.peak = amount, bit.band(forced.edges, PRESSED) ~= 0 and math.max(forced.peak, amount) or 0
end

---@param axis any
---@param x number
---@param y? number
---@param player? integer
function test.set_axis(axis, x, y, player)
  local forced, record = forced_of("axis", axis, player, "moon.test.set_axis")
  check.number(x, "moon.test.set_axis: x", -1, 1)
  check.number(y or 0, "moon.test.set_axis: y", -1, 1)
  if y and y ~= 0 and #record.sets == 2 then
    check.fail("moon.test.set_axis: axis '%s' has one dimension, so y should be nil or 0", record.name)
  end
  forced.x, forced.y = x, y or 0
end

return test

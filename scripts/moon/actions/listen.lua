-- `moon.input.listen`: waits for the next key or button, for a screen that rebinds controls.

local bindings = require("moon.actions.bindings")
local check = require("moon.core.check")
local guard = require("moon.core.guard")
local host = require("moon.core.host")
local native = require("moon.native")
local owner = require("moon.core.owner")
local pad = require("moon.actions.pad")
local sample = require("moon.actions.sample")
local stack = require("moon.core.stack")

local listen = {}

local H, band = host.address, bit.band
local DOWN, PRESSED = native.DOWN, native.PRESSED
local OPTIONS = { device = "string", player = "number", cancel = "string or table", owner = owner.OPTION }
local DEVICES = { keyboard = true, pad = true }

local KEYS = {}
for _, name in ipairs(check.names(bindings.DEVICE)) do
  KEYS[#KEYS + 1] = bindings.DEVICE[name] == "keyboard" and name or nil
end

---@type any
local current = false

local Listening = {}

---@param item table
function Listening.retire(item)
  owner.release(item)
  current = current ~= item and current
end

---@param fn function
---@param options? table
---@return fun() stop
function listen.start(fn, options)
  local what = "moon.input.listen"
  check.unlocked(what)
  check.type(fn, "function", what .. ": the callback")
  options = check.options(options, OPTIONS, what)
  check.choice(options.device or "pad", DEVICES, what .. ": device")
  local item = { class = Listening, fn = fn, device = options.device, player = pad.player(options.player, 0, what) }
  item.label, item.place, item.cancels = "The callback of " .. what, stack.caller(), {}
  for _, names in pairs(bindings.parse(options.cancel or "escape", what .. ": cancel")) do
    for _, name in ipairs(names) do
      item.cancels[name] = true
    end
  end
  owner.attach(item, options.owner, what, "")
  if current then
    Listening.retire(current)
  end
  current = item
  return function()
    check.not_drawing("stopping " .. what)
    Listening.retire(item)
  end
end

---@return boolean
function listen.active()
  return current ~= false
end

---@param name string
---@param player integer
---@return boolean
local function wanted(name, player)
  local device = bindings.DEVICE[name]
  return current.cancels[name]
    or (current.device or device) == device and (current.player == 0 or current.player == player)
end

---Finds a press, and hides it from the game.
---@return string? name
---@return integer? player
local function catch()
  for _, name in ipairs(KEYS) do
    if band(sample.key_state(name), PRESSED) ~= 0 and wanted(name, sample.keyboard_player) then
      sample.caught[name] = true
      return name, sample.keyboard_player
    end
  end
  for player = 1, pad.MAX do
    for index, name in ipairs(native.PAD_CONTROLS) do
      if band(host.pad_state(H, player, index - 1), PRESSED) ~= 0 and wanted(name, player) then
        host.take_pad_control(H, player, index - 1)
        return name, player
      end
    end
  end
end

function listen.tick()
  for name in pairs(sample.caught) do
    -- Down, and not by a new press.
    sample.caught[name] = sample.key_state(name) == DOWN or nil
  end
  sample.deaf = current ~= false
  if current then
    local item, name, player = current, catch()
    if name then
      Listening.retire(item)
      guard.call(item, item.fn, not item.cancels[name] and name or nil, player)
    end
  end
end

function listen.reset()
  current, sample.deaf, sample.caught = false, false, {}
end

return listen

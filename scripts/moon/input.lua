-- `moon.input`: the keyboard and mouse as they were when the tick began.

local check = require("moon.core.check")
local host = require("moon.core.host")
local native = require("moon.native")

local input = {}

local H, key_state, band = host.address, host.key, bit.band

local DOWN, PRESSED, RELEASED = native.DOWN, native.PRESSED, native.RELEASED

---@type table<string, integer>
local KEYS = {}
for index, name in ipairs(native.KEYS) do
  KEYS[name] = index - 1
end

-- What other engines call some keys.
local ELSEWHERE = {
  ["return"] = "enter",
  [" "] = "space",
  esc = "escape",
  shift = "left_shift",
  lshift = "left_shift",
  rshift = "right_shift",
  ctrl = "left_ctrl",
  lctrl = "left_ctrl",
  rctrl = "right_ctrl",
  alt = "left_alt",
  lalt = "left_alt",
  ralt = "right_alt",
}

---@param key any
---@param what string
---@return integer
local function key_index(key, what)
  local index = KEYS[key]
  if not index then
    local hint = ELSEWHERE[key] and (" (did you mean '%s'?)"):format(ELSEWHERE[key]) or check.hint(key, KEYS)
    hint = type(key) == "string" and key:find("^pad_") and " (a gamepad's buttons are in moon.pad)" or hint
    check.fail("%s: there is no key called %s%s", what, check.describe(key), hint)
  end
  return index
end

---@param key string
---@param another? any
---@return boolean
function input.down(key, another)
  check.only_one(another, "moon.input.down", "key")
  return band(key_state(H, key_index(key, "moon.input.down")), DOWN) ~= 0
end

---@param key string
---@param another? any
---@return boolean
function input.pressed(key, another)
  check.only_one(another, "moon.input.pressed", "key")
  return band(key_state(H, key_index(key, "moon.input.pressed")), PRESSED) ~= 0
end

---@param key string
---@param another? any
---@return boolean
function input.released(key, another)
  check.only_one(another, "moon.input.released", "key")
  return band(key_state(H, key_index(key, "moon.input.released")), RELEASED) ~= 0
end

---@return number x
---@return number y
function input.mouse()
  return host.pointer(H, 0), host.pointer(H, 1)
end

---@return number x
---@return number y
function input.wheel()
  return host.wheel(H, 0), host.wheel(H, 1)
end

---@return boolean
function input.focused()
  return host.focused(H)
end

return { api = input, key_index = key_index }

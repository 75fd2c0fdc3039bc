-- The keyboard, the mouse and the window's focus, as a test works them.

local check = require("moon.core.check")
local context = require("moon.core.context")
local host = require("moon.core.host")
local native = require("moon.native")
local input = require("moon.input")

local H, test = host.address, context.test_api

---@param key string
function test.press(key)
  host.inject_key(H, input.key_index(key, "moon.test.press"), true)
end

---@param key string
function test.release(key)
  host.inject_key(H, input.key_index(key, "moon.test.release"), false)
end

---@param key string
function test.tap(key)
  test.press(key)
  test.frames(1)
  test.release(key)
  test.frames(1)
end

---@param x number
---@param y number
function test.move_mouse(x, y)
  check.number(x, "moon.test: the mouse's x")
  check.number(y, "moon.test: the mouse's y")
  host.inject_pointer(H, x, y)
end

---@type table<string, boolean>
local BUTTONS = {}
for _, name in ipairs(native.KEYS) do
  BUTTONS[name] = name:find("^mouse_") and true
end

---@param x number
---@param y number
---@param button? string
function test.click(x, y, button)
  check.choice(button or "mouse_left", BUTTONS, "moon.test.click: the button")
  test.move_mouse(x, y)
  test.press(button or "mouse_left")
  test.release(button or "mouse_left")
  test.frames(1)
end

---@param x number
---@param y number
function test.scroll(x, y)
  check.number(x, "moon.test.scroll: x")
  check.number(y, "moon.test.scroll: y")
  host.inject_wheel(H, x, y)
end

---@param focused boolean
function test.focus(focused)
  check.type(focused, "boolean", "moon.test.focus: the argument")
  host.inject_focus(H, focused)
end

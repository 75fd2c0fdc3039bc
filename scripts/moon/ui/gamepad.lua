-- Moving through the UI with a gamepad.

local focus = require("moon.ui.focus")
local pad = require("moon.actions.pad")

local gamepad = {}

-- In ticks: how long a direction is held before it repeats, and how often it then does.
local DELAY, PERIOD = 24, 6

---@type { name: string, does: any, repeats: boolean? }[]
local CONTROLS = { { name = "pad_a", does = "accept" }, { name = "pad_b", does = "cancel" } }
for _, direction in ipairs({ "up", "down", "left", "right" }) do
  for _, prefix in ipairs({ "pad_", "left_stick_" }) do
    CONTROLS[#CONTROLS + 1] = { name = prefix .. direction, does = direction, repeats = true }
  end
end

---The direction that the UI took last, for as long as it is down, and for how many ticks it has been.
---@type table|false, integer
local held, ticks = false, 0

---@param flush function Brings the UI up to date after each move.
function gamepad.serve(flush)
  for _, control in ipairs(CONTROLS) do
    local down, pressed = pad.read(control.name)
    if pressed and focus.navigate(control.does) then
      pad.take(control.name)
      held, ticks = control.repeats and control or false, 0
      flush()
    elseif held == control then
      held, ticks = down and control, ticks + 1
      if down and ticks >= DELAY and ticks % PERIOD == 0 then
        focus.navigate(control.does)
        flush()
      end
    end
  end
end

function gamepad.reset()
  held = false
end

return gamepad

-- The rules that all immediate drawing follows.

local check = require("moon.core.check")
local context = require("moon.core.context")
local native = require("moon.native")

local frame = {}

---@param what string
---@param x any
---@param y any
function frame.check_call(what, x, y)
  if context.locked ~= "draw" then
    check.fail('%s works only in the draw phase. Give this system phase = "draw"', what)
  elseif type(x) ~= "number" then
    check.wrong(what .. ": x", "a number", x)
  elseif type(y) ~= "number" then
    check.wrong(what .. ": y", "a number", y)
  end
end

function frame.overflow()
  check.fail("too much is drawn in one frame: the limits are %d calls and 4 MB of text", native.MAX_DRAWS)
end

return frame

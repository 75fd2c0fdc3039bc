-- `moon.test.step`: moves a plain model through time in slices, as a game's ticks would.

local check = require("moon.core.check")
local checks = require("moon.test.assert.checks")
local context = require("moon.core.context")
local game = require("moon.game")
local values = require("moon.core.values")

local MAX_SLICES = 1e8

---Whether it is written as `model:update(dt)`, and not as `model.update(dt)`.
---@param update any
---@return boolean
local function is_method(update)
  local info = type(update) == "function" and debug.getinfo(update, "u") --[[@as any]]
  return not info or info.nparams ~= 1 or debug.getlocal(update, 1) == "self"
end

---@param model table|fun(dt: number)
---@param seconds number
---@param slice? any
function context.test_api.step(model, seconds, slice)
  local update = values.is_table(model) and model.update or model
  if not checks.is_callable(update) then
    check.wrong("moon.test.step: the model", "a function, or a table with an `update`", model)
  end
  slice = slice == nil and 1 / game.config().tick_rate or slice
  ---@cast slice number
  check.number(seconds, "moon.test.step: the time", 0, 1e9)
  check.number(slice, "moon.test.step: the slice", math.max(seconds / MAX_SLICES, 1e-9))
  local with_self = not rawequal(update, model) and is_method(update)
  local count, elapsed = math.max(math.ceil(seconds / slice - 1e-6), seconds > 0 and 1 or 0), 0.0
  for index = 1, count do
    -- The last makes up for rounding, so that the slices add up to the time exactly.
    local dt = index < count and slice or math.max(seconds - elapsed, 0)
    elapsed = elapsed + dt
    if with_self then
      update(model, dt)
    else
      update(dt)
    end
  end
end

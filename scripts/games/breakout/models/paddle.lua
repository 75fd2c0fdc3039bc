-- The player's paddle.

local tuning = require("data.tuning")

---@class breakout.Controls
---@field move number From -1, full speed to the left, to 1.
---@field goal? number An x to go straight to, as a mouse gives.
---@field serve boolean

---@class breakout.Paddle
---@field x number Of its middle.
---@field width number
---@field wide number Seconds left of the "wide" power.

local STRETCH_RATE = 12

local Paddle = {}

---@return breakout.Paddle
function Paddle.new()
  return { x = tuning.width / 2, width = tuning.paddle.width, wide = 0 }
end

---@param paddle breakout.Paddle
---@param controls breakout.Controls
---@param dt number
function Paddle.update(paddle, controls, dt)
  paddle.wide = math.max(0, paddle.wide - dt)
  local width = tuning.paddle.width * (paddle.wide > 0 and tuning.drops.wide_scale or 1)
  paddle.width = width + (paddle.width - width) * math.exp(-STRETCH_RATE * dt)
  local x = controls.goal or paddle.x + controls.move * tuning.paddle.speed * dt
  paddle.x = math.max(tuning.court.left + paddle.width / 2, math.min(x, tuning.court.right - paddle.width / 2))
end

---@param paddle breakout.Paddle
---@param at { x: number, y: number }
---@param radius number
---@return number? place Where the circle touches it, from -1, the left end, to 1.
function Paddle.touch(paddle, at, radius)
  local place = (at.x - paddle.x) / (paddle.width / 2 + radius)
  local touching = math.abs(place) <= 1 and math.abs(at.y - tuning.paddle.y) <= tuning.paddle.height / 2 + radius
  return touching and place or nil
end

return Paddle

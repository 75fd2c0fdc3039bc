-- A ball: how it flies and what it bounces off. What a hit is worth is for the game to say.

local Paddle = require("models.paddle")
local Wall = require("models.wall")
local tuning = require("data.tuning")

---@class breakout.Ball
---@field x number
---@field y number
---@field dx number With `dy`, its direction, of length 1.
---@field dy number

local LONGEST_STEP = 4 -- so that a fast ball cannot jump over anything
local FLATTEST = 0.25 -- the least `dy`: a flatter ball would take too long to come down
local WOBBLE = 0.04 -- radians, off a brick, so that no ball is caught in a loop

local Ball = {}

---@param ball breakout.Ball
---@param angle number From straight up, clockwise.
local function aim(ball, angle)
  local dx, dy = math.sin(angle), -math.cos(angle)
  ball.dy = math.max(math.abs(dy), FLATTEST) * (dy < 0 and -1 or 1)
  ball.dx = math.sqrt(1 - ball.dy ^ 2) * (dx < 0 and -1 or 1)
end

---@param x number
---@param y number
---@param angle number From straight up, clockwise.
---@return breakout.Ball
function Ball.new(x, y, angle)
  local ball = { x = x, y = y, dx = 0, dy = 0 }
  aim(ball, angle)
  return ball
end

---Moves along one axis, or else turns back from a brick. One axis at a time tells which side was struck.
---@param ball breakout.Ball
---@param axis "x"|"y"
---@param direction "dx"|"dy"
---@param distance number
---@param wall breakout.Wall
---@return breakout.Brick? struck
local function slide(ball, axis, direction, distance, wall)
  local from = ball[axis]
  local inside = Wall.touching(wall, ball) -- as when an edit builds a brick around it: let it fly out
  ball[axis] = from + ball[direction] * distance
  local brick = not inside and Wall.touching(wall, ball) or nil
  if brick then
    ball[axis], ball[direction] = from, -ball[direction]
    aim(ball, math.atan2(ball.dx, -ball.dy) + (math.random() * 2 - 1) * WOBBLE)
  end
  return brick
end

---@param ball breakout.Ball
---@param distance number How far it flies.
---@param wall breakout.Wall
---@param paddle breakout.Paddle
---@param on_hit fun(what: "side"|"paddle"|"brick", brick?: breakout.Brick)
function Ball.update(ball, distance, wall, paddle, on_hit)
  local radius, court = tuning.ball.radius, tuning.court
  local steps = math.ceil(distance / LONGEST_STEP)
  for _ = 1, steps do
    local brick = slide(ball, "x", "dx", distance / steps, wall) or slide(ball, "y", "dy", distance / steps, wall)
    local place = ball.dy > 0 and Paddle.touch(paddle, ball, radius)
    if brick then
      on_hit("brick", brick)
    elseif place then
      aim(ball, place * tuning.ball.widest_angle)
      on_hit("paddle")
    elseif ball.dx < 0 and ball.x < court.left + radius or ball.dx > 0 and ball.x > court.right - radius then
      ball.dx = -ball.dx
      on_hit("side")
    elseif ball.dy < 0 and ball.y < court.top + radius then
      ball.dy = -ball.dy
      on_hit("side")
    end
  end
end

return Ball

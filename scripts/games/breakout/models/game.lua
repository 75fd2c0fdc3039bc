-- The root model: it moves the others, and then applies the rules between them. No model uses `moon`.

local Ball = require("models.ball")
local Chips = require("models.chips")
local Paddle = require("models.paddle")
local Wall = require("models.wall")
local autoplay = require("models.autoplay")
local levels = require("data.levels")
local tuning = require("data.tuning")

---@alias breakout.Phase "serving"|"playing"|"missed"|"level-clear"|"game-over"

---@class breakout.Event
---@field name string A phase that began, or "side", "paddle", "clank", "crack", "break" or "power".
---@field x number Where it happened.

---@class breakout.Drop
---@field x number
---@field y number
---@field power breakout.Power

---@class breakout.Game
---@field demo boolean The game is playing itself.
---@field phase breakout.Phase
---@field phase_time number Seconds since the phase began.
---@field score integer
---@field best integer
---@field lives integer
---@field level integer
---@field rally integer Returns since the serve.
---@field combo integer Bricks broken since the last return.
---@field controls breakout.Controls
---@field paddle breakout.Paddle
---@field wall breakout.Wall
---@field balls breakout.Ball[]
---@field drops breakout.Drop[]
---@field chips breakout.Chip[]
---@field events breakout.Event[] What happened in the last update.
local Game = {}
Game.__index = Game

local DROP_RADIUS = 14

---What catching each drop does. To add a power, add it here, to `drops.powers` in tuning.lua, and to views/drop.lua.
---@type table<breakout.Power, fun(game: breakout.Game)>
local POWERS = {
  wide = function(game)
    game.paddle.wide = tuning.drops.wide_seconds
  end,
  split = function(game)
    local first = game.balls[1]
    for _, angle in ipairs({ -0.6, 0.6 }) do
      if first and #game.balls < tuning.drops.most_balls then
        table.insert(game.balls, Ball.new(first.x, first.y, angle))
      end
    end
  end,
  life = function(game)
    game.lives = game.lives + (game.demo and 0 or 1)
  end,
}

---@param options? { demo: boolean?, best: integer? }
---@return breakout.Game
function Game.new(options)
  options = options or {}
  local game = setmetatable({}, Game)
  game.best, game.controls, game.paddle = options.best or 0, { move = 0, serve = false }, Paddle.new()
  game:reset(options.demo or false)
  return game
end

---@param demo boolean
function Game:reset(demo)
  self.demo, self.score, self.lives, self.level, self.chips, self.events = demo, 0, tuning.lives, 0, {}, {}
  self:next_level()
end

---@return { name: string, wall: string }
function Game:current_level()
  return assert(levels[(self.level - 1) % #levels + 1], "levels.lua has no levels")
end

---@return boolean
function Game:phase_is_over()
  return self.phase_time >= (tuning.seconds[self.phase] or math.huge)
end

---@return number
function Game:ball_speed()
  local gain = tuning.ball.speed_up * (self.level - 1) + tuning.ball.rally_speed_up * self.rally
  return math.min(tuning.ball.speed * (1 + gain), tuning.ball.top_speed)
end

---@param name string
---@param x number
function Game:report(name, x)
  table.insert(self.events, { name = name, x = x })
end

---@param phase breakout.Phase
function Game:enter(phase)
  self.phase, self.phase_time = phase, 0
  self:report(phase, self.paddle.x)
end

function Game:next_level()
  self.level = self.level + 1
  self.wall = Wall.new(self:current_level().wall)
  self:next_ball()
end

function Game:next_ball()
  self.balls, self.drops, self.rally, self.combo, self.paddle.wide = { Ball.new(0, 0, 0.35) }, {}, 0, 0, 0
  self:carry_ball()
  self:enter("serving")
end

function Game:carry_ball()
  for _, ball in ipairs(self.balls) do
    ball.x, ball.y = self.paddle.x, tuning.paddle.y - tuning.paddle.height / 2 - tuning.ball.radius
  end
end

---@param brick breakout.Brick
function Game:strike(brick)
  local outcome, x, y = Wall.hit(self.wall, brick), Wall.position(brick)
  self:report(outcome, x)
  Chips.burst(self.chips, x, y, brick.letter, outcome == "break" and 14 or 3)
  if outcome ~= "break" then
    return
  end
  self.combo = math.min(self.combo + 1, tuning.best_combo)
  if not self.demo then
    self.score = self.score + Wall.kind(brick.letter).score * self.combo
    self.best = math.max(self.best, self.score)
  end
  if math.random() < tuning.drops.chance then
    table.insert(self.drops, { x = x, y = y, power = tuning.drops.powers[math.random(#tuning.drops.powers)] })
  end
end

---@param dt number
function Game:move_balls(dt)
  for index = #self.balls, 1, -1 do
    local ball = self.balls[index] --[[@as breakout.Ball]]
    Ball.update(ball, self:ball_speed() * dt, self.wall, self.paddle, function(what, brick)
      if brick then
        return self:strike(brick)
      elseif what == "paddle" then
        self.rally, self.combo = self.rally + 1, 0
      end
      self:report(what, ball.x)
    end)
    if ball.y > tuning.height + tuning.ball.radius then
      table.remove(self.balls, index)
    end
  end
end

---@param dt number
function Game:move_drops(dt)
  for index = #self.drops, 1, -1 do
    local drop = self.drops[index] --[[@as breakout.Drop]]
    drop.y = drop.y + tuning.drops.speed * dt
    local caught = Paddle.touch(self.paddle, drop, DROP_RADIUS)
    if caught then
      POWERS[drop.power](self)
      self:report("power", drop.x)
    end
    if caught or drop.y > tuning.height + DROP_RADIUS then
      table.remove(self.drops, index)
    end
  end
end

---@param dt number
function Game:play(dt)
  self:move_balls(dt)
  self:move_drops(dt)
  if Wall.is_cleared(self.wall) then
    self.balls, self.drops = {}, {}
    self:enter("level-clear")
  elseif #self.balls == 0 then
    self.lives, self.drops = self.lives - (self.demo and 0 or 1), {}
    self:enter(self.lives > 0 and "missed" or "game-over")
  end
end

---@param dt number
function Game:update(dt)
  self.events, self.phase_time = {}, self.phase_time + dt
  if self.wall.plan ~= self:current_level().wall then -- levels.lua has been edited
    self.wall = Wall.new(self:current_level().wall)
  end
  local controls = self.demo and autoplay(self) or self.controls
  Paddle.update(self.paddle, controls, dt)
  Chips.update(self.chips, dt)

  local ended = self:phase_is_over() and self.phase
  if self.controls.serve and (self.demo or ended == "game-over") then
    self:reset(false)
  elseif self.phase == "serving" then
    self:carry_ball()
    if controls.serve then
      self:enter("playing")
    end
  elseif self.phase == "playing" then
    self:play(dt)
  elseif ended == "missed" then
    self:next_ball()
  elseif ended == "level-clear" then
    self:next_level()
  end
end

return Game

-- The root model: it moves the others, and then applies the rules between them. No model uses `moon`.

local Bullet = require("models.bullet")
local Debris = require("models.debris")
local Rock = require("models.rock")
local Ship = require("models.ship")
local data = require("data")
local pilot = require("models.pilot")

---@alias asteroids.Phase "playing"|"wave-clear"|"dying"|"respawning"|"game-over"

---@class asteroids.Event
---@field name string A phase that began, or "fire", "extra-life", or the size of a rock that broke.
---@field x number Where it happened.

---@class asteroids.Game
---@field demo boolean The game is playing itself.
---@field phase asteroids.Phase
---@field phase_time number Seconds since the phase began.
---@field score integer
---@field best integer
---@field lives integer
---@field wave integer
---@field controls asteroids.Controls
---@field ship asteroids.Ship
---@field rocks asteroids.Rock[]
---@field bullets asteroids.Bullet[]
---@field debris asteroids.Splinter[]
---@field events asteroids.Event[] What happened in the last update.
local Game = {}
Game.__index = Game

---Updates each item of a list, and drops those that are gone.
---@param list { gone: boolean }[]
---@param update fun(item: any, dt: number)
---@param dt number
local function update_all(list, update, dt)
  for index = #list, 1, -1 do
    update(list[index], dt)
    if list[index].gone then
      table.remove(list, index)
    end
  end
end

---@param options? { demo: boolean?, best: integer? }
---@return asteroids.Game
function Game.new(options)
  options = options or {}
  local game = setmetatable({}, Game)
  game.best, game.controls = options.best or 0, { turn = 0, thrust = false, fire = false }
  game:reset(options.demo or false)
  return game
end

---@param demo boolean
function Game:reset(demo)
  self.demo, self.score, self.lives, self.wave = demo, 0, data.lives, 0
  self.ship, self.rocks, self.bullets, self.debris, self.events = Ship.new(), {}, {}, {}, {}
  self:next_wave()
end

---Begins a new game, unless one is being played or has only just ended.
function Game:start()
  if self.demo or self.phase == "game-over" and self:phase_progress() == 1 then
    self:reset(false)
  end
end

---@return boolean
function Game:is_flying()
  return self.phase == "playing" or self.phase == "wave-clear"
end

---@return number progress From 0 to 1, through a phase that has a length.
function Game:phase_progress()
  return math.min(1, self.phase_time / (data.seconds[self.phase] or math.huge))
end

---@param name string|asteroids.Size
---@param at asteroids.Point
function Game:report(name, at)
  table.insert(self.events, { name = name, x = at.x })
end

---@param phase asteroids.Phase
function Game:enter(phase)
  self.phase, self.phase_time = phase, 0
  self:report(phase, self.ship)
end

function Game:next_wave()
  self.wave = self.wave + 1
  for _ = 1, math.min(data.waves.first_rocks + self.wave - 1, data.waves.most_rocks) do
    -- In a ring around the ship, so that none begins on top of it.
    local angle = math.random() * 2 * math.pi
    local x, y = self.ship.x + math.cos(angle) * data.width * 0.45, self.ship.y + math.sin(angle) * data.height * 0.45
    table.insert(self.rocks, Rock.new("large", x % data.width, y % data.height, self.wave))
  end
  self:enter("playing")
end

---@param points integer
function Game:award(points)
  if self.demo then
    return
  end
  if self.score % data.extra_life_score + points >= data.extra_life_score then
    self.lives = self.lives + 1
    self:report("extra-life", self.ship)
  end
  self.score = self.score + points
  self.best = math.max(self.best, self.score)
end

---Breaks the first rock that touches a circle.
---@param at asteroids.Point
---@param radius number
---@return boolean hit
function Game:smash(at, radius)
  for index, rock in ipairs(self.rocks) do
    if Rock.touches(rock, at, radius) then
      local kind = data.rocks[rock.size]
      table.remove(self.rocks, index)
      if kind.splits_into then
        for _ = 1, data.pieces do
          table.insert(self.rocks, Rock.new(kind.splits_into, rock.x, rock.y, self.wave))
        end
      end
      Debris.burst(self.debris, rock, rock.size, 8 + kind.radius / 3)
      self:award(kind.score)
      self:report(rock.size, rock)
      return true
    end
  end
  return false
end

---@param dt number
function Game:fly(dt)
  local ship = self.ship
  local controls = self.demo and pilot(ship, self.rocks) or self.controls
  Ship.update(ship, controls, dt)
  if controls.fire and ship.reload == 0 then
    ship.reload = data.bullet.reload_seconds
    table.insert(self.bullets, Bullet.new(ship))
    self:report("fire", ship)
  end
  if ship.shield == 0 and self:smash(ship, data.ship.radius) then
    self.lives = self.lives - (self.demo and 0 or 1)
    Debris.burst(self.debris, ship, "ship", 48)
    self:enter("dying")
  end
end

function Game:advance_phase()
  local ended = self:phase_progress() == 1 and self.phase
  if self.phase == "playing" and #self.rocks == 0 then
    self:enter("wave-clear")
  elseif ended == "wave-clear" then
    self:next_wave()
  elseif ended == "dying" and self.lives <= 0 then
    self:enter("game-over")
  elseif ended == "dying" then
    self.ship = Ship.new()
    self:enter("respawning")
  elseif ended == "respawning" then
    self:enter("playing")
  end
end

---@param dt number
function Game:update(dt)
  self.events, self.phase_time = {}, self.phase_time + dt
  for _, rock in ipairs(self.rocks) do
    Rock.update(rock, dt)
  end
  update_all(self.bullets, Bullet.update, dt)
  update_all(self.debris, Debris.update, dt)
  for index = #self.bullets, 1, -1 do
    if self:smash(self.bullets[index], 2) then
      table.remove(self.bullets, index)
    end
  end
  if self:is_flying() then
    self:fly(dt)
  end
  self:advance_phase()
end

return Game

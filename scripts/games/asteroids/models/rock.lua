-- A rock. It keeps only the name of its size, so that an edit to data.lua reaches the rocks that are in flight.

local Space = require("models.space")
local data = require("data")

---@class asteroids.Rock: asteroids.Point
---@field size asteroids.Size
---@field heading number
---@field pace number A multiple of its size's speed.
---@field angle number
---@field spin number
---@field seed number Tells its outline from the others'.

local Rock = {}

---@param size asteroids.Size
---@param x number
---@param y number
---@param wave integer
---@return asteroids.Rock
function Rock.new(size, x, y, wave)
  return {
    size = size,
    x = x,
    y = y,
    heading = math.random() * 2 * math.pi,
    pace = (0.7 + 0.6 * math.random()) * (1 + data.waves.speed_up * (wave - 1)),
    angle = 0,
    spin = math.random() * 2 - 1,
    seed = math.random(1000),
  }
end

---@param rock asteroids.Rock
---@param dt number
function Rock.update(rock, dt)
  local step = data.rocks[rock.size].speed * rock.pace * dt
  Space.move(rock, math.cos(rock.heading) * step, math.sin(rock.heading) * step)
  rock.angle = rock.angle + rock.spin * dt
end

---@param rock asteroids.Rock
---@param point asteroids.Point
---@param radius number
---@return boolean
function Rock.touches(rock, point, radius)
  return Space.distance(rock, point) < data.rocks[rock.size].radius + radius
end

return Rock

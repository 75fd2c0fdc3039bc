-- A shot, which flies straight until it hits or burns out.

local Space = require("models.space")
local data = require("data")

---@class asteroids.Bullet: asteroids.Point
---@field angle number
---@field age number
---@field gone boolean

local Bullet = {}

---@param ship asteroids.Ship
---@return asteroids.Bullet bullet At the ship's nose.
function Bullet.new(ship)
  local bullet = { x = ship.x, y = ship.y, angle = ship.angle, age = 0, gone = false }
  Space.move(bullet, math.cos(ship.angle) * data.ship.radius, math.sin(ship.angle) * data.ship.radius)
  return bullet
end

---@param bullet asteroids.Bullet
---@param dt number
function Bullet.update(bullet, dt)
  local step = data.bullet.speed * dt
  Space.move(bullet, math.cos(bullet.angle) * step, math.sin(bullet.angle) * step)
  bullet.age = bullet.age + dt
  bullet.gone = bullet.age >= data.bullet.seconds
end

return Bullet

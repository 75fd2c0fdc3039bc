-- The player's ship: how it turns, thrusts and drifts.

local Space = require("models.space")
local data = require("data")

---@class asteroids.Controls
---@field turn number From -1, anticlockwise, to 1.
---@field thrust boolean
---@field fire boolean

---@class asteroids.Ship: asteroids.Point
---@field vx number
---@field vy number
---@field angle number 0 points right.
---@field thrusting boolean
---@field shield number Seconds for which rocks cannot hurt it.
---@field reload number Seconds until it can fire.

local Ship = {}

---@return asteroids.Ship
function Ship.new()
  return {
    x = data.width / 2,
    y = data.height / 2,
    vx = 0,
    vy = 0,
    angle = -math.pi / 2,
    thrusting = false,
    shield = data.ship.shield_seconds,
    reload = data.bullet.reload_seconds,
  }
end

---@param ship asteroids.Ship
---@param controls asteroids.Controls
---@param dt number
function Ship.update(ship, controls, dt)
  ship.angle = ship.angle + controls.turn * data.ship.turn_speed * dt
  ship.thrusting = controls.thrust
  local push = controls.thrust and data.ship.thrust * dt or 0
  local kept = math.exp(-data.ship.drag * dt)
  ship.vx = (ship.vx + math.cos(ship.angle) * push) * kept
  ship.vy = (ship.vy + math.sin(ship.angle) * push) * kept
  Space.move(ship, ship.vx * dt, ship.vy * dt)
  ship.shield, ship.reload = math.max(0, ship.shield - dt), math.max(0, ship.reload - dt)
end

return Ship

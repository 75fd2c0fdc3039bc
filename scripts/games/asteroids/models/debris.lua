-- The splinters of an explosion. They hurt nothing.

---@class asteroids.Splinter: asteroids.Point
---@field source asteroids.Size|"ship"
---@field angle number
---@field speed number
---@field life number Falls from 1 to 0.
---@field seconds number How long that takes.
---@field gone boolean

local DRAG = 2.5

local Debris = {}

---Adds splinters that fly out from a point.
---@param debris asteroids.Splinter[]
---@param at asteroids.Point
---@param source asteroids.Size|"ship"
---@param count number
function Debris.burst(debris, at, source, count)
  for _ = 1, count do
    table.insert(debris, {
      x = at.x,
      y = at.y,
      source = source,
      angle = math.random() * 2 * math.pi,
      speed = math.random(60, 340),
      life = 1,
      seconds = 0.5 + math.random() * 0.8,
      gone = false,
    })
  end
end

---@param splinter asteroids.Splinter
---@param dt number
function Debris.update(splinter, dt)
  splinter.speed = splinter.speed * math.exp(-DRAG * dt)
  splinter.x = splinter.x + math.cos(splinter.angle) * splinter.speed * dt
  splinter.y = splinter.y + math.sin(splinter.angle) * splinter.speed * dt
  splinter.life = splinter.life - dt / splinter.seconds
  splinter.gone = splinter.life <= 0
end

return Debris

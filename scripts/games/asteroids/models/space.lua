-- Geometry in a space whose opposite edges are joined.

local data = require("data")

---@class asteroids.Point
---@field x number
---@field y number

local Space = {}

---Moves a point, and brings it back in at the far edge if it leaves.
---@param point asteroids.Point
---@param dx number
---@param dy number
function Space.move(point, dx, dy)
  point.x, point.y = (point.x + dx) % data.width, (point.y + dy) % data.height
end

---The shortest way between two points, which may cross an edge.
---@param from asteroids.Point
---@param to asteroids.Point
---@return number dx
---@return number dy
function Space.offset(from, to)
  local half_width, half_height = data.width / 2, data.height / 2
  return (to.x - from.x + half_width) % data.width - half_width,
    (to.y - from.y + half_height) % data.height - half_height
end

---@param a asteroids.Point
---@param b asteroids.Point
---@return number
function Space.distance(a, b)
  local dx, dy = Space.offset(a, b)
  return math.sqrt(dx * dx + dy * dy)
end

return Space

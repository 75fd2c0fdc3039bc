-- Flies the ship behind the title, with the same controls that a player has.

local Space = require("models.space")

---@param ship asteroids.Ship
---@param rocks asteroids.Rock[]
---@return asteroids.Controls
return function(ship, rocks)
  ---@type asteroids.Controls
  local controls = { turn = 0, thrust = false, fire = false }
  local nearest = math.huge
  for _, rock in ipairs(rocks) do
    local distance = Space.distance(ship, rock)
    if distance < nearest then
      local dx, dy = Space.offset(ship, rock)
      local off_aim = (math.atan2(dy, dx) - ship.angle + math.pi) % (2 * math.pi) - math.pi
      nearest = distance
      controls.turn = math.max(-1, math.min(off_aim * 5, 1))
      controls.fire = math.abs(off_aim) < 0.4
      controls.thrust = controls.fire and distance > 200
    end
  end
  return controls
end

-- What the power-ups do. capsules.lua drops them, and is what other mods get: the shields mod adds a kind through it.

local capsules = require("capsules")
local shared = require("shared") -- The game's module: this mod has no file of that name.

local SLOW_SPEED = 0.4
local TINY_SIZE = 0.55
local NOVA_POINTS = 25 -- for each rock

capsules.kinds.slow = { name = "Slow motion", icon = "art/slow.png", color = "#b48cff", seconds = 6 }
capsules.kinds.tiny = { name = "Tiny ship", icon = "art/tiny.png", color = "#7dffa8", seconds = 10 }
capsules.kinds.nova = {
  name = "Nova",
  icon = "art/nova.png",
  color = "#ffb14d",
  collect = function(ship)
    for rock in moon.query(shared.Rock) do
      shared.rock_smashed:emit(rock, ship)
      shared.score:set(shared.score:get() + NOVA_POINTS)
      moon.destroy(rock)
    end
    moon.camera.shake(14)
  end,
}

---@return number
local function rock_speed()
  return capsules.active("slow") and SLOW_SPEED or 1
end

-- A wrapper gets the system's own function, and then what that would have got: for a query, once for each entity.
moon.systems.move:wrap(function(original, id, at, velocity, dt)
  original(id, at, velocity, moon.has(id, shared.Rock) and dt * rock_speed() or dt)
end)

moon.systems.spawn_rocks:wrap(function(original, dt)
  original(dt * rock_speed())
end)

moon.system("shrink", {
  before = "resize",
  query = { shared.Ship },
  each = function(_, ship, dt)
    ship.size = ship.size + ((capsules.active("tiny") and TINY_SIZE or 1) - ship.size) * math.min(10 * dt, 1)
  end,
})

moon.mod {
  -- The engine takes away this mod's systems and entities, but what it has written in the game's is play.
  stop = function()
    for _, ship in moon.query(shared.Ship) do
      ship.size = 1
    end
  end,
}

return capsules

-- Sounds, particles and shakes. They only listen: the game plays the same without this file.

local cast = require("cast")

local DUST = { speed = { 15, 45 }, spread = 3, drag = 4, size = { 3, 5 }, sizes = { 1, 0.3 }, lifetime = 0.35 }

---@param color moon.Color
---@param speed number
---@return table
local function sparks(color, speed)
  return {
    color = color,
    speed = { speed / 3, speed },
    lifetime = { 0.3, 0.6 },
    gravity_y = 160,
    drag = 2,
    size = { 1.5, 3 },
    shape = "rect",
    layer = 3,
  }
end

---@param event moon.Event
---@param name string Of a file in sounds/.
---@param options { count: integer, particles: table, height: number?, shake: number? }
local function celebrate(event, name, options)
  local sound = moon.assets.sound("sounds/" .. name .. ".wav")
  event:on(function(id)
    local at = moon.get(id, moon.Transform)
    moon.audio.play(sound)
    moon.particles.burst(at.x, at.y - (options.height or 0), options.count, options.particles)
    if options.shake then
      moon.camera.shake(options.shake, 0.2)
    end
  end)
end

celebrate(cast.jumped, "jump", { count = 5, particles = DUST })
celebrate(cast.landed, "land", { count = 8, particles = DUST })
celebrate(cast.bounced, "bounce", { count = 14, particles = sparks("#ffd0d8", 110), height = 10 })
celebrate(cast.collected, "coin", { count = 10, particles = sparks("#ffe070", 80), height = 8 })
celebrate(cast.stomped, "stomp", { count = 18, particles = sparks("#d9a0ff", 130), height = 6, shake = 3 })
celebrate(cast.hurt, "hurt", { count = 14, particles = sparks("#ff5470", 120), height = 8, shake = 7 })
celebrate(cast.revived, "hurt", { count = 24, particles = sparks("#fff4dc", 100), height = 8 })
celebrate(cast.kindled, "lantern", { count = 30, particles = sparks("#ffb43c", 130), height = 21 })
celebrate(cast.arrived, "gate", { count = 60, particles = sparks("#8ffff0", 180), height = 14 })

cast.kindled:on(function(id)
  local glow = moon.spawn(
    moon.Transform { y = -21 },
    moon.Sprite { image = "art/glow.png", color = "#ff9030", alpha = 0.7, blend = "add", filter = "smooth" },
    moon.Particles { rate = 6, radius = 4, speed = { 8, 20 }, spread = 1, size = 1.5, color = "#ffd070" }
  )
  moon.set_parent(glow, id)
end)

-- Coins, lifts, lanterns and the rocket.

local common = require("common")
local progress = require("progress")

local Transform, Sprite, Collider = moon.Transform, moon.Sprite, moon.Collider

local Coin, Exit = moon.component("Coin"), moon.component("Exit")
local Checkpoint = moon.component("Checkpoint", { lit = false })
local Lift = moon.component("Lift", { x = 0, y = 0, dx = 0, dy = 0, seconds = 4, clock = 0 })

local lantern = moon.assets.sheet("art/lantern.png", { width = 16, height = 24 })
local coin = moon.assets.sheet("art/coin.png", {
  width = 10,
  height = 10,
  animations = { spin = { from = 1, to = 6, duration = 0.1 } },
})

---A map object that notices the hero.
---@param object moon.MapObject
---@param image any
---@param ... any Further components.
---@return number id
local function sensor(object, image, ...)
  local area = Collider { width = object.width, height = object.height, sensor = true }
  return moon.spawn(Transform { x = object.x, y = object.y }, area, Sprite { image = image }, ...)
end

moon.map.spawner("Coin", function(object)
  return sensor(object, coin, Coin, moon.Animation { name = "spin" })
end)

moon.map.spawner("Checkpoint", function(object)
  local embers = moon.Particles { size = 1, shape = "rect", color = "#ffe9a0", radius = 8, speed = 12, spread = 1 }
  local id = sensor(object, lantern, Checkpoint, embers)
  moon.get(id, Collider).height = 120 -- so that it cannot be jumped over
  return id
end)

moon.map.spawner("Exit", function(object)
  return sensor(object, "art/rocket.png", Exit)
end)

moon.map.spawner("Lift", function(object)
  local way = object.properties
  return moon.spawn(
    Lift { x = object.x, y = object.y, dx = way.dx, dy = way.dy, seconds = way.seconds },
    Transform { x = object.x, y = object.y },
    moon.Body { kind = "kinematic" },
    Collider { width = object.width, height = object.height, one_way = true },
    Sprite { image = "art/lift.png", width = object.width }
  )
end)

moon.system("lifts", {
  query = { Lift, Transform },
  each = function(_, lift, at, dt)
    lift.clock = lift.clock + dt
    local along = (1 - math.cos(2 * math.pi * lift.clock / lift.seconds)) / 2
    at.x, at.y = lift.x + lift.dx * along, lift.y + lift.dy * along
  end,
})

moon.physics.events.trigger_enter:on(function(id, other)
  if not moon.has(other, common.Hero) then
    return
  elseif moon.has(id, Coin) then
    common.sparkle(moon.get(id, Transform), 10, "#ffd866")
    moon.audio.play("sounds/coin.wav")
    common.coin_taken:emit_on(id)
    moon.destroy(id)
  elseif moon.has(id, Checkpoint) and not moon.get(id, Checkpoint).lit then
    moon.get(id, Checkpoint).lit, moon.get(id, Sprite).frame, moon.get(id, moon.Particles).rate = true, 2, 10
    moon.audio.play("sounds/lantern.wav")
    progress.save()
  elseif moon.has(id, Exit) and not moon.scene.changing() then
    moon.audio.play("sounds/lantern.wav", { speed = 1.5 })
    progress.finish_level()
  end
end)

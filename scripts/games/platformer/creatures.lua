-- Slimes, wasps and owls. In Tiled, a foe takes `health` and `range`, and an owl `says`.

local cast = require("cast")

local Transform, Sprite = moon.Transform, moon.Sprite

local SLIME_SPEED, WASP_SPEED = 26, 36
local DAZE_SECONDS = 0.35
local TERRAIN = { layers = "default" }

local creatures = {}

local Foe = moon.component("Foe", { health = 1, max_health = 1, dazed = 0, home_x = 0, range = 32, heading = -1 })
local Flying = moon.component("Flying", { home_y = 0, age = 0 })
local Named = moon.component("Named", { name = "", says = "", height = 0 })
creatures.Foe, creatures.Named = Foe, Named

---@param object moon.MapObject
---@param animation string
---@param ... any More components.
---@return moon.Id
local function spawn_foe(object, animation, ...)
  local health = object.properties.health
  return cast.spawn(
    object,
    animation,
    Foe { health = health, max_health = health, home_x = object.x, range = object.properties.range },
    moon.Shader { shader = "flash", uniforms = { amount = 0 } },
    ...
  )
end

moon.map.spawner("Slime", function(object)
  local scale = (object.properties.health or 1) > 2 and 1.5 or 1
  local id = spawn_foe(
    object,
    "slime",
    Named { name = object.name, height = 14 * scale },
    moon.Character,
    moon.Collider { width = 12, height = 10, offset_y = -5, layer = "danger", collides_with = "default" }
  )
  moon.get(id, Transform).scale = scale
  return id
end)

moon.map.spawner("Wasp", function(object)
  local flying = Flying { home_y = object.y + object.height / 2 }
  return spawn_foe(object, "wasp", Named { name = object.name, height = 18 }, flying, cast.sensor(12, 10, "danger"))
end)

moon.map.spawner("Owl", function(object)
  return cast.spawn(object, "owl", Named { name = object.name, says = object.properties.says, height = 22 })
end)

---Takes a point of a foe's health, unless it is still dazed from the last.
---@param id moon.Id
function creatures.stomp(id)
  local foe = moon.get(id, Foe)
  if foe.dazed <= 0 then
    foe.health, foe.dazed = foe.health - 1, DAZE_SECONDS
    cast.stomped:emit_on(id)
  end
end

moon.system("patrol", {
  query = { Foe, Transform, Sprite },
  each = function(_, foe, at, sprite)
    if (at.x - foe.home_x) * foe.heading > foe.range then
      foe.heading = -foe.heading
    end
    sprite.flip_x = foe.heading < 0
  end,
})

moon.system("crawl", {
  query = { Foe, Transform, moon.Character },
  each = function(_, foe, at, body)
    local ahead = at.x + foe.heading * 8
    local at_ledge = body.grounded and not moon.physics.raycast(ahead, at.y - 16, ahead, at.y + 16, TERRAIN)
    if at_ledge or body.wall == foe.heading then
      foe.heading = -foe.heading
    end
    body.velocity_x = foe.dazed > 0 and 0 or foe.heading * SLIME_SPEED
  end,
})

moon.system("fly", {
  query = { Foe, Flying, Transform },
  each = function(_, foe, flying, at, dt)
    if foe.dazed <= 0 then
      flying.age = flying.age + dt
      at.x, at.y = at.x + foe.heading * WASP_SPEED * dt, flying.home_y + 6 * math.sin(flying.age * 4)
    end
  end,
})

moon.system("flash", {
  query = { Foe, Sprite, moon.Shader },
  each = function(id, foe, sprite, shader, dt)
    foe.dazed = math.max(0, foe.dazed - dt)
    local left = foe.dazed / DAZE_SECONDS
    local squash = foe.health > 0 and 0.4 * left or 0.9 - 0.5 * left
    shader.uniforms.amount = foe.health > 0 and left or 1
    sprite.width, sprite.height = cast.CELL * (1 + squash / 2), cast.CELL * (1 - squash)
    if foe.health <= 0 and foe.dazed <= 0 then
      moon.destroy(id)
    end
  end,
})

return creatures

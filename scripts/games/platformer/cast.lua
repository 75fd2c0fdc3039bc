-- What the other modules share: the sprite sheet, the hero's component, the score and the events.

local cast = {}

cast.MAX_HEARTS = 3
cast.CELL = 32 -- the side of a frame

cast.sheet = moon.assets.sheet("art/cast.png", {
  width = cast.CELL,
  height = cast.CELL,
  animations = {
    idle = { frames = { 1, 2, 3, 3, 1, 2, 3, 3, 1, 2, 4, 3 }, duration = 0.16 },
    run = { from = 5, to = 10, duration = 0.07 },
    jump = { frames = { 11 } },
    fall = { frames = { 12 } },
    hurt = { frames = { 13 } },
    slime = { from = 14, to = 17, duration = 0.14 },
    wasp = { from = 18, to = 19, duration = 0.05 },
    owl = { frames = { 20, 20, 20, 20, 20, 20, 20, 21 }, duration = 0.25 },
    coin = { from = 22, to = 27, duration = 0.1 },
    unlit = { frames = { 28 } },
    lit = { from = 29, to = 30, duration = 0.2 },
    mushroom = { frames = { 32, 31 }, duration = 0.12, loop = false },
    gate = { frames = { 33 } },
    thorns = { frames = { 34 } },
    crate = { frames = { 35 } },
  },
})

-- Countdowns are fields, not timers, so that a save slot holds them.
cast.Hero = moon.component("Hero", {
  home_x = 0, -- where a fall leads back to
  home_y = 0,
  wish = 0, -- seconds for which a press of jump still counts
  stunned = 0,
  safe = 0,
  jumping = false, -- rising from a jump, which letting go cuts short
  fall_speed = 0, -- before the latest step
  stretch = 0, -- above 0 is tall and thin
})

cast.score = moon.store("score", { coins = 0, total = 0, hearts = cast.MAX_HEARTS, falls = 0 })

-- Each is emitted on the entity concerned.
cast.jumped = moon.event("jumped")
cast.landed = moon.event("landed")
cast.bounced = moon.event("bounced")
cast.hurt = moon.event("hurt")
cast.revived = moon.event("revived")
cast.stomped = moon.event("stomped")
cast.collected = moon.event("collected")
cast.kindled = moon.event("kindled")
cast.arrived = moon.event("arrived")

---Spawns a map's object as an animated sprite, with its Transform at its feet.
---@param object moon.MapObject
---@param animation string
---@param ... any More components.
---@return moon.Id
function cast.spawn(object, animation, ...)
  return moon.spawn(
    object.class:lower(),
    moon.Transform { x = object.x, y = object.y + object.height / 2 },
    moon.Sprite { image = cast.sheet, frame = object.frame, anchor_y = 1 },
    moon.Animation { name = animation },
    ...
  )
end

---A sensor that stands on its entity's feet and notices only the hero.
---@param width number
---@param height number
---@param layer? string
---@return any
function cast.sensor(width, height, layer)
  return moon.Collider {
    width = width,
    height = height,
    offset_y = -height / 2,
    sensor = true,
    layer = layer,
    collides_with = "hero",
  }
end

---@param field string Of the score.
---@param amount integer
function cast.add(field, amount)
  cast.score:set { [field] = cast.score:get()[field] + amount }
end

return cast

-- The fox: controls, jump feel, harm, and animation.

local cast = require("cast")
local creatures = require("creatures")

local Transform, Sprite, Character, Hero = moon.Transform, moon.Sprite, moon.Character, cast.Hero

local WIDTH, HEIGHT = 10, 15
local RUN_SPEED = 125
local GROUND_GRIP, AIR_GRIP = 1300, 900 -- speed gained or lost in a second
local JUMP_SPEED, STOMP_SPEED = 335, 270
local FALL_GRAVITY, RELEASE_GRAVITY = 1.4, 3.2 -- on the way down, and on the way up once jump is let go
local COYOTE_SECONDS = 0.1 -- a jump still works this long after leaving a ledge
local BUFFER_SECONDS = 0.12 -- and this long before landing
local STUN_SECONDS, SAFE_SECONDS = 0.25, 1.5
local KNOCK_X, KNOCK_Y = 110, 200
local DANGER = { layers = "danger", sensors = true }

local jump = moon.action("jump", { "space", "z", "up", "w", "pad_a" })
local duck = moon.action("duck", { "down", "s", "pad_down", "left_stick_down" })
local run = moon.axis("run", {
  negative = { "left", "a", "pad_left" },
  positive = { "right", "d", "pad_right" },
  stick = "left_x",
})

local play = require("journey").play

moon.map.spawner("Hero", function(object)
  local id = cast.spawn(
    object,
    "idle",
    Hero { home_x = object.x, home_y = object.y + object.height / 2 },
    Character { max_fall_speed = 400 },
    moon.Collider { width = WIDTH, height = HEIGHT, offset_y = -HEIGHT / 2, layer = "hero" }
  )
  moon.get(id, Sprite).layer = 2
  moon.camera.follow(id, { smoothing = 0.12, dead_zone = { 16, 48 }, offset = { 24, -16 } })
  return id
end)

---@param id moon.Id
local function revive(id)
  local hero, at, body = moon.get(id, Hero), moon.get(id, Transform), moon.get(id, Character)
  at.x, at.y, body.velocity_x, body.velocity_y = hero.home_x, hero.home_y, 0, 0
  hero.safe, hero.stunned, hero.wish = SAFE_SECONDS, STUN_SECONDS, 0
  moon.snap(id)
  cast.score:set { hearts = cast.MAX_HEARTS }
  cast.add("falls", 1)
  cast.revived:emit_on(id)
end

---@param id moon.Id
---@param from_x number
local function hurt(id, from_x)
  local hero, body = moon.get(id, Hero), moon.get(id, Character)
  hero.safe, hero.stunned, hero.jumping = SAFE_SECONDS, STUN_SECONDS, false
  body.velocity_x, body.velocity_y = moon.get(id, Transform).x < from_x and -KNOCK_X or KNOCK_X, -KNOCK_Y
  cast.add("hearts", -1)
  cast.hurt:emit_on(id)
end

play:system("run", {
  query = { Hero, Character },
  each = function(_, hero, body, dt)
    if hero.stunned <= 0 then
      local goal = moon.scene.changing() and 0 or run:value() * RUN_SPEED
      local most = (body.grounded and GROUND_GRIP or AIR_GRIP) * dt
      body.velocity_x = body.velocity_x + math.max(-most, math.min(goal - body.velocity_x, most))
    end
  end,
})

play:system("jump", {
  query = { Hero, Character },
  each = function(id, hero, body, dt)
    hero.wish = jump:pressed() and BUFFER_SECONDS or math.max(0, hero.wish - dt)
    if hero.wish > 0 and hero.stunned <= 0 and body.air_time <= COYOTE_SECONDS and body.velocity_y >= 0 then
      hero.wish = 0
      if duck:down() and moon.has(body.ground, moon.Collider) and moon.get(body.ground, moon.Collider).one_way then
        body.drop = true
      else
        body.velocity_y, hero.jumping, hero.stretch = -JUMP_SPEED, true, 0.25
        cast.jumped:emit_on(id)
      end
    end
    hero.jumping = hero.jumping and body.velocity_y < 0
    local released = hero.jumping and not jump:down()
    body.gravity_scale = released and RELEASE_GRAVITY or body.velocity_y > 0 and FALL_GRAVITY or 1
    hero.fall_speed = body.velocity_y
  end,
})

play:system("land", {
  phase = "late",
  query = { Hero, Character },
  each = function(id, hero, body)
    if body.grounded and hero.fall_speed > 150 then
      hero.stretch = -hero.fall_speed / 1300
      cast.landed:emit_on(id)
    end
  end,
})

-- A query and not a trigger: what the hero still touches when the safe time ends must hurt again.
play:system("meet_danger", {
  phase = "late",
  query = { Hero, Transform, Character },
  each = function(id, hero, at, body, dt)
    for _, other in ipairs(moon.physics.overlap_rect(at.x - WIDTH / 2, at.y - HEIGHT, WIDTH, HEIGHT, DANGER)) do
      local foe, there = moon.get(other, creatures.Foe), moon.get(other, Transform)
      if foe and foe.health > 0 and hero.fall_speed > 0 and at.y - hero.fall_speed * dt < there.y - 3 then
        body.velocity_y, hero.stretch = jump:down() and -JUMP_SPEED or -STOMP_SPEED, 0.25
        creatures.stomp(other)
      elseif hero.safe <= 0 and not (foe and foe.dazed > 0) then
        hurt(id, there.x)
      end
    end
  end,
})

play:system("recover", {
  phase = "late",
  query = { Hero, Transform },
  each = function(id, hero, at, dt)
    hero.safe, hero.stunned = math.max(0, hero.safe - dt), math.max(0, hero.stunned - dt)
    local bounds = assert(moon.camera.bounds)
    at.x = math.max(WIDTH / 2, math.min(at.x, bounds.width - WIDTH / 2))
    if at.y > bounds.height + 4 * HEIGHT or cast.score:get().hearts <= 0 and hero.stunned <= 0 then
      revive(id)
    end
  end,
})

play:system("animate", {
  phase = "late",
  query = { Hero, Character, Sprite, moon.Animation },
  each = function(_, hero, body, sprite, animation, dt)
    local moving = math.abs(body.velocity_x) > 5
    if hero.stunned > 0 then
      animation.name = "hurt"
    elseif body.grounded then
      animation.name = moving and "run" or "idle"
    else
      animation.name = body.velocity_y < 0 and "jump" or "fall"
    end
    if moving and hero.stunned <= 0 then
      sprite.flip_x = body.velocity_x < 0
    end
    hero.stretch = hero.stretch * math.exp(-12 * dt)
    sprite.width, sprite.height = cast.CELL * (1 - hero.stretch), cast.CELL * (1 + hero.stretch)
    sprite.alpha = hero.safe % 0.2 > 0.1 and 0.4 or 1
  end,
})

-- Dodge: steer through the rocks, and brush past them for a bonus.
-- This file is the rules. Change a number while you play, and save.

local shared = require("shared")

local Transform, Sprite = moon.Transform, moon.Sprite
local Velocity, Ship, Rock = shared.Velocity, shared.Ship, shared.Rock
local Hit, Invulnerable = shared.Hit, shared.Invulnerable
local lives, score, best = shared.lives, shared.score, shared.best

local WIDTH, HEIGHT = 800, 600
local STARTING_LIVES = 3
local SHIP_SPEED = 380
local SHIP_GRIP = 14 -- how quickly the ship answers the keys
local SHIP_SIZE = 48
local SAFE_SECONDS = 2 -- after losing a life
local SPAWN_INTERVAL = 0.5
local RAMP_SECONDS = 40 -- rocks come twice as often after this long, three times after twice this, and so on
local ROCK_MIN_SIZE, ROCK_MAX_SIZE = 28, 72
local ROCK_MIN_SPEED, ROCK_MAX_SPEED = 120, 300
local ROCK_COLORS = { "#d9a877", "#c98f78", "#b3a3c9" }
local GRAZE_DISTANCE = 26
local DODGE_POINTS, GRAZE_POINTS = 10, 50

-- These keep their running values when you save.
local elapsed = 0.0
local spawn_timer = 0.0

moon.game {
  title = "Dodge",
  description = "Steer through falling rocks, and brush past them for a bonus.",
  thumbnail_time = 5,
  width = WIDTH,
  height = HEIGHT,
  background = "#101430",
  start = function()
    elapsed, spawn_timer = 0, 0
    lives:set(STARTING_LIVES)
    score:set(0)
    local ship = moon.spawn(
      "player",
      Ship,
      Transform { x = WIDTH / 2, y = HEIGHT - 80 },
      Velocity,
      Sprite { image = "art/ship.png", width = SHIP_SIZE, layer = 2 }
    )
    shared.round_started:emit(ship)
  end,
}

moon.ui.pause_menu()

---@param low number
---@param high number
---@return number
local function between(low, high)
  return low + math.random() * (high - low)
end

---@param negative moon.Key
---@param positive moon.Key
---@return number direction -1, 0 or 1.
local function axis(negative, positive)
  return (moon.input.down(positive) and 1 or 0) - (moon.input.down(negative) and 1 or 0)
end

local function spawn_rock()
  local size = between(ROCK_MIN_SIZE, ROCK_MAX_SIZE)
  local rock = moon.spawn(
    Rock { radius = size * 0.44 },
    Transform { x = between(0, WIDTH), y = -size },
    Velocity { x = between(-30, 30), y = between(ROCK_MIN_SPEED, ROCK_MAX_SPEED), spin = between(-2, 2) },
    Sprite {
      image = ("art/rock%d.png"):format(math.random(3)),
      color = ROCK_COLORS[math.random(#ROCK_COLORS)],
      width = size,
    }
  )
  shared.rock_spawned:emit(rock)
end

---@param points integer
local function award(points)
  score:set(score:get() + points)
end

score:subscribe(function(points)
  best:set(math.max(best:get(), points))
end)

-- Systems run in the order in which they are declared.

moon.system("steer", {
  query = { Ship, Transform, Velocity },
  each = function(_, ship, at, velocity, dt)
    local x, y = axis("left", "right"), axis("up", "down")
    local speed = SHIP_SPEED * ship.speed / math.max(1, math.sqrt(x * x + y * y))
    local grip = 1 - math.exp(-SHIP_GRIP * dt)
    velocity.x = velocity.x + (x * speed - velocity.x) * grip
    velocity.y = velocity.y + (y * speed - velocity.y) * grip
    at.rotation = at.rotation + (x * 0.3 - at.rotation) * grip
  end,
})

moon.system("move", {
  query = { Transform, Velocity },
  each = function(_, at, velocity, dt)
    at.x, at.y = at.x + velocity.x * dt, at.y + velocity.y * dt
    at.rotation = at.rotation + velocity.spin * dt
  end,
})

moon.system("resize", {
  query = { Ship, Sprite },
  each = function(_, ship, sprite)
    sprite.width = SHIP_SIZE * ship.size
  end,
})

moon.system("confine", {
  query = { Ship, Transform, Sprite },
  each = function(_, _, at, sprite)
    local margin = sprite.width / 2
    at.x = math.max(margin, math.min(at.x, WIDTH - margin))
    at.y = math.max(margin, math.min(at.y, HEIGHT - margin))
  end,
})

moon.system("spawn_rocks", {
  run = function(dt)
    if lives:get() > 0 then
      elapsed = elapsed + dt
    end
    -- The timer counts rocks that are due. A long tick can owe several, hence `while`.
    spawn_timer = spawn_timer + dt * (1 + elapsed / RAMP_SECONDS) / math.max(SPAWN_INTERVAL, 0.001)
    while spawn_timer >= 1 do
      spawn_timer = spawn_timer - 1
      spawn_rock()
    end
  end,
})

moon.system("collide", {
  query = { Ship, Transform },
  without = { Invulnerable },
  each = function(ship_id, ship, ship_at)
    local radius = SHIP_SIZE * ship.size * 0.3 -- smaller than it looks, so that a hit always feels fair
    for rock_id, rock, at in moon.query(Rock, Transform) do
      local gap = math.sqrt((at.x - ship_at.x) ^ 2 + (at.y - ship_at.y) ^ 2) - radius - rock.radius
      if gap < 0 then
        moon.add(ship_id, Hit)
        shared.rock_smashed:emit(rock_id, ship_id)
        moon.destroy(rock_id)
      elseif gap < GRAZE_DISTANCE and at.y > ship_at.y and not rock.grazed then
        rock.grazed = true
        award(GRAZE_POINTS)
        shared.rock_grazed:emit(rock_id, GRAZE_POINTS)
      end
    end
  end,
})

moon.system("damage", {
  query = { Ship, Hit },
  each = function(id)
    moon.remove(id, Hit)
    moon.add(id, Invulnerable { seconds = SAFE_SECONDS })
    lives:set(lives:get() - 1)
    shared.ship_damaged:emit(id)
    if lives:get() <= 0 then
      shared.game_over:emit(id)
      moon.destroy(id)
    end
  end,
})

moon.system("recover", {
  query = { Invulnerable },
  each = function(id, invulnerable, dt)
    invulnerable.seconds = invulnerable.seconds - dt
    if invulnerable.seconds <= 0 then
      moon.remove(id, Invulnerable)
    end
  end,
})

moon.system("clean_up", {
  query = { Rock, Transform },
  each = function(id, rock, at)
    if at.y > HEIGHT + rock.radius * 2 then
      if lives:get() > 0 then
        award(DODGE_POINTS)
        shared.rock_dodged:emit(id)
      end
      moon.destroy(id)
    end
  end,
})

moon.system("restart", {
  run = function()
    if lives:get() <= 0 and moon.input.pressed("space") then
      moon.scene.restart { fade = 0.3 }
    end
  end,
})

require("effects")
require("hud")
require("sounds")

-- Stars, flames, flashes and debris. They follow the rules' events, and the game plays without them.

local shared = require("shared")

local Transform, Sprite, Text, Velocity = moon.Transform, moon.Sprite, moon.Text, shared.Velocity
local Flame = moon.component("Flame")

local STARS = 110
local STAR_SPEED = 90
local GOLD, FIRE, ICE = "#ffd866", "#ff8a4d", "#7fe6ff"

local glow = moon.assets.image("art/glow.png")
local spark = moon.assets.image("art/spark.png")

---Shrinks or swells an entity as it fades, and then destroys it.
---@param id moon.Id
---@param scale number
---@param seconds number
local function vanish(id, scale, seconds)
  moon.tween(moon.get(id, Transform), { scale = scale }, seconds, { ease = "out_quad" })
  moon.tween(moon.get(id, Sprite), { alpha = 0 }, seconds, {
    ease = "in_quad",
    on_done = function()
      moon.destroy(id)
    end,
  })
end

---@param at moon.Transform
---@param color moon.Color
---@param size number
local function flash(at, color, size)
  local sprite = Sprite { image = glow, color = color, width = size, layer = 3, blend = "add" }
  vanish(moon.spawn(Transform { x = at.x, y = at.y, scale = 0.4 }, sprite), 1, 0.35)
end

---Throws copies of a sprite in all directions.
---@param at moon.Transform
---@param count integer
---@param speed number
---@param sprite moon.ComponentValue
local function burst(at, count, speed, sprite)
  for _ = 1, count do
    local angle, pace = math.random() * 2 * math.pi, speed * (0.3 + math.random())
    local piece = moon.spawn(
      Transform { x = at.x, y = at.y, scale = 0.5 + math.random() },
      Velocity { x = math.cos(angle) * pace, y = math.sin(angle) * pace, spin = math.random(-8, 8) },
      sprite
    )
    vanish(piece, 0.3, 0.4 + math.random() * 0.6)
  end
end

shared.round_started:on(function(ship)
  local flame = moon.spawn(Flame, Transform { y = 30 }, Sprite { image = "art/flame.png", width = 14, layer = 1 })
  moon.set_parent(flame, ship)
end)

shared.rock_grazed:on(function(rock, points)
  local at = moon.get(rock, Transform)
  burst(at, 8, 130, Sprite { image = spark, color = GOLD, width = 12, layer = 3 })
  local label = Text { text = "+" .. points, size = 20, weight = "bold", align = "center", color = GOLD, layer = 4 }
  local popup = moon.spawn(label, Transform { x = at.x, y = at.y - 30 }, Velocity { y = -60 })
  moon.tween(moon.get(popup, Text), { alpha = 0 }, 0.9, {
    ease = "in_cubic",
    on_done = function()
      moon.destroy(popup)
    end,
  })
end)

shared.rock_smashed:on(function(rock)
  local at, sprite = moon.get(rock, Transform), moon.get(rock, Sprite)
  burst(at, 12, 170, Sprite { image = sprite.image, color = sprite.color, width = sprite.width / 4 })
  flash(at, "#fff2d0", 150)
end)

shared.ship_damaged:on(function(ship)
  local at = moon.get(ship, Transform)
  burst(at, 16, 260, Sprite { image = spark, color = FIRE, width = 16, layer = 3 })
  flash(at, "#ff4d6d", 300)
  moon.camera.shake(10)
  at.scale = 1.5
  moon.tween(at, { scale = 1 }, 0.6, { ease = "out_elastic" })
end)

shared.game_over:on(function(ship)
  local at = moon.get(ship, Transform)
  burst(at, 50, 340, Sprite { image = spark, color = ICE, width = 20, layer = 3 })
  flash(at, "#ffffff", 520)
  moon.camera.shake(20, 0.7)
end)

moon.system("flicker", {
  phase = "late",
  query = { Flame, Transform },
  each = function(_, _, at)
    at.scale = (moon.input.down("up") and 1.4 or 1) + 0.15 * math.sin(moon.time() * 45)
  end,
})

moon.system("blink", {
  phase = "late",
  query = { shared.Ship, Sprite },
  each = function(id, _, sprite)
    sprite.alpha = moon.has(id, shared.Invulnerable) and 0.6 + 0.3 * math.sin(moon.time() * 18) or 1
  end,
})

---A number in 0..1 that looks random but is the same every frame, so that the stars need no state.
---@param seed number
---@return number
local function scatter(seed)
  return math.sin(seed * 12.9898) * 43758.5453 % 1
end

moon.system("draw_sky", {
  phase = "draw",
  run = function()
    local width, height = moon.size()
    moon.draw.layer(-1)
    moon.draw.image(glow, -100, 20, { width = 620, color = "#6a3fd030" })
    moon.draw.image(glow, 330, 120, { width = 560, height = 460, color = "#1f8fd028" })
    for star = 1, STARS do
      local near = 0.2 + 0.8 * (star / STARS) ^ 2 -- nearer stars are bigger, brighter and faster
      local x = 16 + scatter(star) * (width - 32)
      local y = (scatter(star + 0.5) * height + moon.time() * STAR_SPEED * near) % (height + 10) - 10
      moon.draw.image(glow, x, y, { width = 2.5 + near * 3, height = 2 + near * 7, color = { 0.8, 0.9, 1, near } })
    end
  end,
})

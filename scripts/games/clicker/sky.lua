-- The left of the screen: the moon, what orbits it, and the counters.

local format = require("format")
local model = require("model")

local Transform, Sprite, Text = moon.Transform, moon.Sprite, moon.Text

local X, Y, RADIUS = 234, 330, 120
local STARS = 70
local MAX_IN_ORBIT = 10 -- of each upgrade
local WHITE, MUTED, GOLD = "#f4f8ff", "#9f9fd0", "#ffd866"

local glow = moon.assets.image("art/glow.png")
local spark = moon.assets.image("art/spark.png")
local chink = moon.assets.sound("sounds/mine.wav")
local chime = moon.assets.sound("sounds/buy.wav")

---@type { text: string, alpha: number }
local welcome = { text = "", alpha = 0 }

local sky = {}

function sky.start()
  welcome.alpha = 0
  moon.spawn("moon", Transform { x = X, y = Y }, Sprite { image = "art/moon.png", width = RADIUS * 2 })
end

---Glides an entity to a point while one of its components fades, and then destroys it.
---@param id moon.Id
---@param fading moon.Component
---@param x number
---@param y number
local function drift(id, fading, x, y)
  moon.tween(moon.get(id, Transform), { x = x, y = y }, 0.8, { ease = "out_cubic" })
  moon.tween(moon.get(id, fading), { alpha = 0 }, 0.8, {
    ease = "in_cubic",
    on_done = function()
      moon.destroy(id)
    end,
  })
end

---@param x number
---@param y number
---@param count integer
---@param reach number
local function sparkle(x, y, count, reach)
  for _ = 1, count do
    local angle, distance = math.random() * 2 * math.pi, reach * (0.6 + math.random() * 0.5)
    local sprite = Sprite { image = spark, color = "#ffb13d", width = math.random(10, 22), layer = 1 }
    local id = moon.spawn(Transform { x = x, y = y, rotation = angle }, sprite)
    drift(id, Sprite, x + math.cos(angle) * distance, y + math.sin(angle) * distance)
  end
end

model.mined:on(function(amount)
  local x, y = moon.input.mouse()
  sparkle(x, y, 7, 90)
  local popup = moon.spawn(
    Transform { x = x, y = y - 30 },
    Text {
      text = "+" .. format.amount(amount),
      size = 24,
      weight = "bold",
      align = "center",
      outline = 2,
      outline_color = "#331f59",
      layer = 2,
    }
  )
  drift(popup, Text, x + math.random(-40, 40), y - 120)
  moon.audio.play(chink, { speed = 0.9 + math.random() * 0.3 })
end)

model.bought:on(function()
  sparkle(X, Y, 36, RADIUS * 1.8)
  moon.audio.play(chime)
  moon.camera.shake(4)
end)

model.returned:on(function(amount, seconds)
  welcome.text = ("Welcome back! You mined %s in %s."):format(format.amount(amount), format.duration(seconds))
  welcome.alpha = 1
  moon.tween(welcome, { alpha = 0 }, 1, { delay = 7 })
end)

moon.system("click_moon", {
  run = function(dt)
    local id = assert(moon.find("moon"))
    local at = moon.get(id, Transform)
    at.x, at.y, moon.get(id, Sprite).width = X, Y, RADIUS * 2 -- every tick, so that editing them shows at once
    local x, y = moon.input.mouse()
    local hovered = (x - X) ^ 2 + (y - Y) ^ 2 <= RADIUS ^ 2
    if hovered and moon.input.pressed("mouse_left") then
      at.scale = 0.9
      model.mine()
    end
    at.scale = at.scale + ((hovered and 1.04 or 1) - at.scale) * (1 - math.exp(-14 * dt))
    at.rotation = math.sin(moon.time() * 0.4) * 0.15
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
    moon.draw.layer(-1)
    moon.draw.image(glow, X - 330, Y - 330, { width = 660, color = "#6a4fe060" })
    moon.draw.image(glow, X - 200, Y - 200, { width = 400, color = "#ffe2a070" })
    for star = 1, STARS do
      local color = { 0.8, 0.85, 1, 0.4 + 0.3 * math.sin(moon.time() * 1.5 + star) }
      moon.draw.image(
        spark,
        scatter(star) * X * 2,
        125 + scatter(-star / 3) * 420,
        { width = 3 + star % 6, color = color }
      )
    end
  end,
})

moon.system("draw_orbits", {
  phase = "draw",
  run = function()
    local ring = 0
    for _, offer in ipairs(model.offers:get()) do
      if offer.upgrade.per_second then
        local count, radius = math.min(offer.owned, MAX_IN_ORBIT), RADIUS + 22 + ring % 4 * 18
        for index = 1, count do
          local angle = index / count * 2 * math.pi + moon.time() * 0.5 / (ring + 1) + ring
          local x, y = X + math.sin(angle) * radius, Y - math.cos(angle) * radius
          moon.draw.image(offer.upgrade.icon or spark, x - 14, y - 14, { width = 28, rotation = angle })
        end
        ring = ring + 1
      end
    end
  end,
})

moon.system("draw_counters", {
  phase = "draw",
  run = function()
    local per_click, per_second = format.amount(model.per_click:get()), format.amount(model.per_second:get())
    local rates = ("%s a click  ·  %s a second"):format(per_click, per_second)
    moon.draw.text("MOON DUST", X, 22, { size = 13, weight = "bold", align = "center", color = GOLD })
    moon.draw.text(
      format.amount(model.dust:get()),
      X,
      38,
      { size = 50, weight = "bold", align = "center", color = WHITE }
    )
    moon.draw.text(rates, X, 100, { size = 15, align = "center", color = MUTED })
    if welcome.alpha > 0 then
      moon.draw.text(welcome.text, X, 556, { align = "center", color = GOLD, alpha = welcome.alpha })
    elseif model.clicks:get() == 0 then
      moon.draw.text("Click the moon!", X, 556, { align = "center", color = GOLD })
    end
  end,
})

return sky

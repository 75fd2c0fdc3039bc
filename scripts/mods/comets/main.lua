-- An upgrade for the shop, and the comets that it attracts.

local format = require("format") -- These two are the game's modules.
local model = require("model")

local Transform = moon.Transform
local Comet = moon.component("Comet", { fall = 0 })

local WAIT_SECONDS = 20 -- with one lure; each further one shortens it
local SPEED = 110
local REACH = 36
local SKY_WIDTH = 468
local ICE = "#9fe8ff"

local caught = moon.signal("caught", 0, { persist = true })
local waited = 0.0

moon.signals.upgrades:update(function(upgrades)
  upgrades.lure = { name = "Comet lure", cost = 600, per_second = 12, icon = "art/comet.png" }
end)

moon.system("attract", {
  run = function(dt)
    waited = waited + dt * math.sqrt(moon.signals.owned:get().lure or 0)
    if waited >= WAIT_SECONDS then
      local fall = math.random(5, 30)
      waited = 0
      moon.spawn(
        Comet { fall = fall },
        Transform { x = SKY_WIDTH + 60, y = math.random(110, 400), rotation = math.pi / 4 - math.atan(fall / SPEED) },
        moon.Sprite { image = "art/comet.png", width = 72, layer = 2, anchor_x = 0.32, anchor_y = 0.68 }
      )
    end
  end,
})

---@param at moon.Transform
local function pay_out(at)
  local amount = model.per_second:get() * moon.mod().settings.windfall
  model.dust:set(model.dust:get() + amount)
  caught:set(caught:get() + 1)
  local text = moon.Text {
    text = "+" .. format.amount(amount),
    size = 34,
    weight = "bold",
    align = "center",
    color = ICE,
    outline = 2,
    outline_color = "#14122e",
    layer = 3,
  }
  local popup = moon.spawn(Transform { x = at.x, y = at.y - 20 }, text)
  moon.tween(moon.get(popup, Transform), { y = at.y - 90 }, 1.4, {
    ease = "out_cubic",
    on_done = function()
      moon.destroy(popup)
    end,
  })
  moon.audio.play("sounds/buy.wav", { speed = 1.5 })
  moon.camera.shake(6)
end

moon.system("fly", {
  query = { Comet, Transform },
  each = function(id, comet, at, dt)
    at.x, at.y = at.x - SPEED * dt, at.y + comet.fall * dt
    at.scale = 1 + 0.08 * math.sin(moon.time() * 9)
    local x, y = moon.input.mouse()
    if moon.input.pressed("mouse_left") and (x - at.x) ^ 2 + (y - at.y) ^ 2 < REACH ^ 2 then
      pay_out(at)
      moon.destroy(id)
    elseif at.x < -80 then
      moon.destroy(id)
    end
  end,
})

moon.ui.mount(function()
  return caught:get() > 0
    and moon.ui.Text { text = "Comets caught: " .. caught:get(), size = 13, color = ICE, margin = 10 }
end, { anchor = "top_left" })

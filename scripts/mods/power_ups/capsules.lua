-- Drops capsules, hands out what is in them, and shows how long that lasts.

local shared = require("shared")

local Transform, Sprite = moon.Transform, moon.Sprite
local Capsule = moon.component("Capsule", { kind = "" })
local Boost = moon.component("Boost", { kind = "", left = 0 })

local FALL_SPEED = 150
local REACH = 42

local settings = moon.mod().settings
local chime = moon.assets.sound("sounds/graze.wav") -- the game's
local since_drop = 0.0

---@class power_ups.Kind
---@field name string
---@field icon string|moon.Image
---@field color string
---@field seconds? number How long `active` says so.
---@field collect? fun(ship: moon.Id)

local capsules = {}

---What can be in a capsule, by name. Add to it.
---@type table<string, power_ups.Kind>
capsules.kinds = {}

---@param kind string
---@return boolean
function capsules.active(kind)
  return moon.find("boost " .. kind) ~= nil
end

---@param kind string
---@param x number
---@param y number
---@return moon.Id
function capsules.drop(kind, x, y)
  local sprite = Sprite { image = capsules.kinds[kind].icon, width = 44, layer = 1 }
  return moon.spawn(Capsule { kind = kind }, Transform { x = x, y = y }, shared.Velocity { y = FALL_SPEED }, sprite)
end

---@param name string
---@param ship moon.Id
local function collect(name, ship)
  local kind, at = capsules.kinds[name], moon.get(ship, Transform)
  if kind.seconds then
    moon.add(moon.find("boost " .. name) or moon.spawn("boost " .. name), Boost { kind = name, left = kind.seconds })
  end
  if kind.collect then
    kind.collect(ship)
  end
  local label =
    moon.Text { text = kind.name, size = 20, weight = "bold", align = "center", color = kind.color, layer = 4 }
  local popup = moon.spawn(label, Transform { x = at.x, y = at.y - 56 }, shared.Velocity { y = -50 })
  moon.tween(moon.get(popup, moon.Text), { alpha = 0 }, 1.2, {
    ease = "in_cubic",
    on_done = function()
      moon.destroy(popup)
    end,
  })
  moon.audio.play(chime, { speed = 1.5 })
end

shared.round_started:on(function()
  since_drop = 0
end)

moon.system("drop", {
  run = function(dt)
    since_drop = since_drop + dt
    if since_drop >= settings.interval and shared.lives:get() > 0 then
      local names, width = {}, moon.size()
      for name in pairs(capsules.kinds) do
        table.insert(names, name)
      end
      since_drop = 0
      capsules.drop(names[math.random(#names)], 60 + math.random() * (width - 120), -30)
    end
  end,
})

moon.system("catch", {
  query = { Capsule, Transform },
  each = function(id, capsule, at)
    local _, height = moon.size()
    at.scale = 1 + 0.1 * math.sin(moon.time() * 7)
    -- A capsule can outlive the mod that added its kind.
    if at.y > height + 40 or not capsules.kinds[capsule.kind] then
      return moon.destroy(id)
    end
    for ship, _, ship_at in moon.query(shared.Ship, Transform) do
      if (at.x - ship_at.x) ^ 2 + (at.y - ship_at.y) ^ 2 < REACH ^ 2 then
        collect(capsule.kind, ship)
        return moon.destroy(id)
      end
    end
  end,
})

moon.system("wear_off", {
  query = { Boost },
  each = function(id, boost, dt)
    boost.left = boost.left - dt
    if boost.left <= 0 or not capsules.kinds[boost.kind] then
      moon.destroy(id)
    end
  end,
})

moon.system("draw_boosts", {
  phase = "draw",
  run = function()
    local y = 88
    for _, boost in moon.query(Boost) do
      local kind = capsules.kinds[boost.kind]
      if kind and kind.seconds then
        moon.draw.image(kind.icon, 20, y, { width = 28 })
        moon.draw.rect(54, y + 11, 90, 6, "#ffffff20", { radius = 3 })
        moon.draw.rect(54, y + 11, 90 * boost.left / kind.seconds, 6, kind.color, { radius = 3 })
        y = y + 32
      end
    end
  end,
})

return capsules

-- A shield that takes hits in place of the ship.

local Transform, Ship, Hit = moon.Transform, moon.components.Ship, moon.components.Hit
local Shield = moon.component("Shield", { charges = 0, flash = 0 })

local MAX_CHARGES = 3
local SAFE_SECONDS = 0.6
local BLUE = "#5fd4ff"

local blocked = moon.signal("blocked", 0, { persist = true })

---@param ship moon.Id
---@param charges integer
local function charge(ship, charges)
  local shield = moon.get(ship, Shield)
  moon.add(ship, Shield { charges = math.min((shield and shield.charges or 0) + charges, MAX_CHARGES), flash = 1 })
end

require("power_ups").kinds.shield = {
  name = "Shield",
  icon = "art/shield.png",
  color = BLUE,
  collect = function(ship)
    charge(ship, 1)
  end,
}

moon.mod {
  start = function()
    for ship in moon.query(Ship, moon.without(Shield)) do
      charge(ship, moon.mod().settings.first)
    end
  end,
}

-- The game's "collide" marks a ship as hit, and its "damage" takes a life for that. This comes between the two.
moon.system("absorb", {
  before = "damage",
  query = { Shield },
  each = function(id, shield, dt)
    shield.flash = math.max(shield.flash - 3 * dt, 0)
    if shield.charges > 0 and moon.has(id, Hit) then
      shield.charges, shield.flash = shield.charges - 1, 1
      moon.remove(id, Hit)
      moon.add(id, moon.components.Invulnerable { seconds = SAFE_SECONDS })
      blocked:set(blocked:get() + 1)
      moon.audio.play("sounds/crash.wav", { speed = 1.8, volume = 0.6 })
      moon.camera.shake(4)
    end
  end,
})

moon.system("draw_shield", {
  phase = "draw",
  query = { Shield, Ship, Transform },
  each = function(_, shield, ship, at)
    local radius = 12 + 22 * ship.size
    moon.draw.layer(3)
    for ring = 1, shield.charges do
      local alpha = 0.65 + 0.2 * math.sin(moon.time() * 5 - ring)
      moon.draw.circle(
        at.x,
        at.y,
        radius + (ring - 1) * 5,
        { 0.37, 0.83, 1, alpha },
        { stroke = 2, fill = "#5fd4ff14" }
      )
    end
    if shield.flash > 0 then
      moon.draw.circle(at.x, at.y, radius + 50 * (1 - shield.flash), { 0.8, 0.95, 1, shield.flash }, { stroke = 4 })
    end
  end,
})

return { charge = charge }

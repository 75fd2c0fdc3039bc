-- Slimes pace up and down. They hurt, unless landed on.

local common = require("common")
local hero = require("hero")

local Transform, Slime = moon.Transform, common.Slime

local SPEED, BOUNCE_SPEED = 22, 250

local sheet = moon.assets.sheet("art/slime.png", {
  width = 16,
  height = 16,
  animations = { wobble = { from = 1, to = 4, duration = 0.14 } },
})

moon.map.spawner("Slime", function(object)
  return moon.spawn(
    Slime { name = object.name, home = object.x, range = object.properties.range },
    Transform { x = object.x, y = object.y },
    moon.Collider { width = 11, height = 9, offset_y = 3.5, sensor = true },
    moon.Sprite { image = sheet },
    moon.Animation { name = "wobble" },
    moon.Shader { shader = "flash", uniforms = { amount = 0 } }
  )
end)

moon.system("pace", {
  query = { Slime, Transform, moon.Sprite, moon.Shader },
  each = function(_, slime, at, sprite, shader, dt)
    if (at.x - slime.home) * slime.heading >= slime.range then
      slime.heading = -slime.heading
    end
    at.x, sprite.flip_x = at.x + slime.heading * SPEED * dt, slime.heading < 0
    shader.uniforms.amount = math.max(shader.uniforms.amount - 4 * dt, 0)
  end,
})

---@param id number
local function squash(id)
  local slime = moon.get(id, Slime)
  slime.health, moon.get(id, moon.Shader).uniforms.amount = slime.health - 1, 1
  moon.audio.play("sounds/stomp.wav")
  if slime.health <= 0 then
    common.sparkle(moon.get(id, Transform), 24, "#7be07a")
    moon.destroy(id)
  end
end

moon.system("meet_slimes", {
  phase = "late",
  query = { common.Hero, moon.Character, Transform },
  each = function(id, state, body, at)
    for _, other in ipairs(moon.physics.touching(id)) do
      local there = moon.has(other, Slime) and moon.get(other, Transform)
      if there and body.velocity_y > 0 and at.y < there.y then
        body.velocity_y, state.rising = -BOUNCE_SPEED, false
        squash(other)
      elseif there and at.y > there.y - 2 then
        hero.hurt(id, at.x < there.x and -1 or 1)
      end
    end
  end,
})

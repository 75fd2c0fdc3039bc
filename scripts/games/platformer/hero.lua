-- The hero: running, jumping and getting hurt.

local common = require("common")
local progress = require("progress")

local Transform, Sprite, Character, Hero = moon.Transform, moon.Sprite, moon.Character, common.Hero

local SPEED = 105
local GROUND_GRIP, AIR_GRIP = 22, 14
local JUMP_SPEED = 290
local JUMP_CUT = 0.45 -- what is left of a jump when the button is let go
local MAX_FALL = 330
local COYOTE_SECONDS = 0.1 -- a jump still works this long after leaving a ledge
local BUFFER_SECONDS = 0.12 -- and when asked for this long before landing
local STUN_SECONDS, SAFE_SECONDS = 0.2, 1.2
local HEIGHT = 14

local sheet = moon.assets.sheet("art/hero.png", {
  width = 16,
  height = 16,
  animations = {
    idle = { from = 1, to = 2, duration = 0.5 },
    run = { from = 3, to = 6, duration = 0.09 },
    rise = { frames = { 7 } },
    fall = { frames = { 8 } },
  },
})

local hero = {}

moon.map.spawner("Hero", function(object)
  return moon.spawn(
    "hero",
    Hero,
    Transform { x = object.x, y = object.y },
    Character { step_height = 3, max_slope = 0.9, snap_distance = 4 },
    moon.Collider { width = 8, height = HEIGHT },
    Sprite { image = sheet, anchor_y = 9 / 16, layer = 1 },
    moon.Animation { name = "idle" },
    moon.Shader { shader = "flash", uniforms = { amount = 0 } }
  )
end)

---Costs a heart, unless the hero has only just lost one.
---@param id number
---@param away number Which way to throw them: -1 or 1.
function hero.hurt(id, away)
  local state, body = moon.get(id, Hero), moon.get(id, Character)
  if state.safe == 0 then
    state.safe, state.stunned, state.rising = SAFE_SECONDS, STUN_SECONDS, false
    body.velocity_x, body.velocity_y = away * 110, -170
    common.run:set { hearts = common.run:get().hearts - 1 }
    moon.camera.shake(3, 0.25)
    moon.audio.play("sounds/hurt.wav")
  end
end

---@param at moon.Transform
local function kick_up_dust(at)
  common.sparkle({ x = at.x, y = at.y + HEIGHT / 2 }, 5, "#a8ffe4")
end

moon.system("run_and_jump", {
  query = { Hero, Character, Transform },
  each = function(_, state, body, at, dt)
    state.safe, state.stunned = math.max(state.safe - dt, 0), math.max(state.stunned - dt, 0)
    state.wish = common.jump:pressed() and BUFFER_SECONDS or math.max(state.wish - dt, 0)
    if state.stunned == 0 then
      local grip = 1 - math.exp(-(body.grounded and GROUND_GRIP or AIR_GRIP) * dt)
      body.velocity_x = body.velocity_x + (common.move:value() * SPEED - body.velocity_x) * grip
    end
    if body.grounded and state.airborne then
      kick_up_dust(at)
    end
    state.airborne = body.air_time > COYOTE_SECONDS
    if state.wish > 0 and not state.airborne and body.velocity_y >= 0 then
      body.velocity_y, state.wish, state.rising = -JUMP_SPEED, 0, true
      kick_up_dust(at)
      moon.audio.play("sounds/jump.wav")
    elseif state.rising and not (common.jump:down() and body.velocity_y < 0) then
      body.velocity_y, state.rising = body.velocity_y * JUMP_CUT, false
    end
    body.velocity_y, body.drop = math.min(body.velocity_y, MAX_FALL), common.drop:down()
  end,
})

moon.system("dangers", {
  phase = "late",
  query = { Hero, Transform, Sprite },
  each = function(id, _, at, sprite)
    for level in moon.query(common.Level) do
      local map = moon.assets.map(progress.map_path(common.run:get().level))
      local tile = moon.map.tile(level, "Ground", moon.map.to_tile(level, at.x, at.y))
      local about = tile and tile > 0 and map:tile(tile)
      if about and about.class == "thorns" then
        hero.hurt(id, sprite.flip_x and 1 or -1)
      end
      local fallen = at.y > map.bounds.height + 80
      if (fallen or common.run:get().hearts <= 0) and not moon.scene.changing() then
        progress.continue()
      end
    end
  end,
})

moon.system("pose", {
  phase = "late",
  query = { Hero, Character, Sprite, moon.Animation, moon.Shader },
  each = function(_, state, body, sprite, animation, shader)
    local moving = math.abs(body.velocity_x) > 10
    if moving and state.stunned == 0 then
      sprite.flip_x = body.velocity_x < 0
    end
    if body.grounded then
      animation.name = moving and "run" or "idle"
    else
      animation.name = body.velocity_y < 0 and "rise" or "fall"
    end
    shader.uniforms.amount = state.stunned / STUN_SECONDS
    sprite.alpha = state.safe % 0.2 > 0.1 and 0.4 or 1
  end,
})

return hero

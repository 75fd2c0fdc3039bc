-- What particles, shaders and canvases add to `moon`.

local canvas = require("moon.effects.canvas")
local check = require("moon.core.check")
local frame = require("moon.draw.frame")
local game = require("moon.game")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local layer = require("moon.draw.layer")
local native = require("moon.native")
local particles = require("moon.effects.particles")
local scenes = require("moon.scene.stack")
local shader = require("moon.effects.shader")
local time = require("moon.time.time")

require("moon.effects.component")

local H = host.address
local draw = { canvas = canvas.draw }

---@param room integer
local function check_room(room)
  if room == 0 then
    check.fail("one frame can have at most %d layer and screen shaders", native.MAX_COATS)
  end
end

---@param which any
---@param uniforms? table
function draw.shader(which, uniforms)
  frame.check_call("moon.draw.shader", 0, 0)
  host.pen_material(H, which == nil and 0 or shader.material(which, uniforms, "moon.draw.shader: the shader"))
end

---@param name number|string
---@param which any
---@param uniforms? table
function draw.layer_shader(name, which, uniforms)
  frame.check_call("moon.draw.layer_shader", 0, 0)
  local word = layer.word(name, "moon.draw.layer_shader: the layer")
  check_room(host.coat_layer(H, word, shader.material(which, uniforms, "moon.draw.layer_shader: the shader")))
end

---@param which any
---@param uniforms? table
function draw.screen_shader(which, uniforms)
  frame.check_call("moon.draw.screen_shader", 0, 0)
  check_room(host.coat_screen(H, shader.material(which, uniforms, "moon.draw.screen_shader: the shader")))
end

-- Shaders' time is held back between ticks as far as entities are.
table.insert(hooks.draw_scene, function()
  local lag = host.motion_lag(H) * scenes.top().time_scale / game.config().tick_rate
  host.set_shader_time(H, math.max(time.seconds() - lag, 0))
end)

return { particles = particles, canvas = canvas.new, draw = draw }

-- What physics adds to `moon`, and its part in a tick.

local check = require("moon.core.check")
local component = require("moon.world.component")
local components = require("moon.physics.components")
local context = require("moon.core.context")
local entity = require("moon.world.entity")
local events = require("moon.physics.events")
local forces = require("moon.physics.forces")
local game = require("moon.game")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local native = require("moon.native")
local queries = require("moon.physics.queries")
local report = require("moon.core.report")
local values = require("moon.core.values")

local H = host.address
local OPTIONS = { gravity = "table", meter = "number" }
local AXES = { "number", "number", x = "number", y = "number" }
---A crowd that is wrong alike would otherwise bury everything else.
local MAX_REPORTS = 5

game.add_option("physics", "table", function(given)
  local options = check.options(given, OPTIONS, "moon.game: physics")
  local gravity = check.options(options.gravity, AXES, "moon.game: physics.gravity")
  local x, y, meter = gravity.x or gravity[1] or 0, gravity.y or gravity[2] or 0, options.meter or 50
  if gravity[1] and not gravity[2] then
    check.fail("moon.game: physics.gravity needs both x and y, such as { 0, 980 }")
  end
  check.number(x, "moon.game: physics.gravity's x", -1e6, 1e6)
  check.number(y, "moon.game: physics.gravity's y", -1e6, 1e6)
  check.number(meter, "moon.game: physics.meter", 0.1, 1e4)
  return { x = x, y = y, meter = meter }
end)

---Reports the entities that the host has left out, and removes the joints that have lost an end.
local function take_notes()
  local ids, faults, ended = native.physics_notes()
  for index = 1, math.min(#ids, MAX_REPORTS) do
    local id, text = ids[index], faults[index]
    if id ~= 0 then
      local name = entity.alive(id) and entity.name(id)
      text = ("entity %.0f%s: %s"):format(id, name and (" ('%s')"):format(name) or "", text)
    end
    report.fault("play", "Physics leaves this out until it is put right", { error = text, frames = {} })
  end
  local builtin = component.builtin
  for _, id in ipairs(ended) do
    if entity.has(id, builtin.Body) or entity.has(id, builtin.Collider) then
      entity.remove(id, builtin.Joint)
    else
      entity.destroy(id)
    end
  end
end

table.insert(hooks.after_update, function(dt)
  local scene = context.scene.index
  if host.uses_physics(H, scene) then
    components.flush()
    if host.step_physics(H, scene, dt, events.heard()) then
      take_notes()
    end
    events.deliver()
  end
end)

table.insert(hooks.configure, function(config)
  native.configure_physics(config.physics.x, config.physics.y, config.physics.meter)
end)

table.insert(hooks.reset, function()
  host.reset_physics(H)
end)

table.insert(hooks.leave_scene, function(scene)
  host.forget_physics(H, scene.index)
end)

-- What touched when the game was saved does not enter again when it is loaded.
table.insert(hooks.slot_parts, {
  name = "touches",
  capture = function(scene)
    return native.saved_touches(scene.index)
  end,
  restore = function(scene, saved)
    if values.is_table(saved) then
      native.restore_touches(scene.index, saved)
    end
  end,
})

return {
  physics = {
    events = events.view,
    apply_force = forces.apply_force,
    apply_impulse = forces.apply_impulse,
    apply_torque = forces.apply_torque,
    apply_angular_impulse = forces.apply_angular_impulse,
    mass = forces.mass,
    raycast = queries.raycast,
    overlap_point = queries.overlap_point,
    overlap_circle = queries.overlap_circle,
    overlap_rect = queries.overlap_rect,
    touching = queries.touching,
  },
}

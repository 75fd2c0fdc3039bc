-- `moon.Shader`: each frame, an entity's uniforms become the material for all that it draws.

local check = require("moon.core.check")
local component = require("moon.world.component")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local query = require("moon.world.query")
local report = require("moon.core.report")
local shader = require("moon.effects.shader")
local values = require("moon.core.values")

local H, slot_of = host.address, host.slot
local WHAT = "Shader.shader"

local column = component.define("Shader", {
  {
    name = "shader",
    convert = function(value, what)
      return value and shader.record_of(value, what).id or 0
    end,
  },
  {
    name = "uniforms",
    default = {},
    convert = function(value, what)
      if not values.is_table(value) then
        check.wrong(what, "a table, such as { amount = 1 }", value)
      end
      return 0
    end,
  },
  { name = "enabled", default = true },
})

local record = debug.getmetatable(component.builtin.Shader) --[[@as table]]
local construct = record.construct
function record.construct(given)
  local part = construct(given)
  if part.shader then
    shader.prepare(part.shader, part.uniforms, WHAT)
  end
  return part
end

---Whether any entity has had one since the game began.
local used = false
---The problems that have been reported since the scripts last loaded, and how many more may be.
local reported, reports_left = {}, 0

-- Entities that are spawned from one value each get uniforms of their own.
function column.on_add(id)
  local slot, uniforms = slot_of(H, id), column.sides.uniforms
  uniforms[slot], used = values.copy(uniforms[slot]), true
end

---@param id number
---@param row any
local function give(id, row)
  local slot = slot_of(H, id)
  local which = row.enabled and column.sides.shader[slot]
  if which then
    host.entity_material(H, slot, shader.material(which, column.sides.uniforms[slot], WHAT))
  end
end

---@param id number
---@param row any
local function give_or_report(id, row)
  local ok, problem = pcall(give, id, row)
  if not ok and not reported[problem] and reports_left > 0 then
    reported[problem], reports_left = true, reports_left - 1
    report.fault("play", "The entity is drawn without its shader", { error = problem, frames = {} })
  end
end

local each = query.loop(query.find("Shader", component.builtin.Shader))

local function give_all()
  if used then
    local _ = guard.try(each, give, 0) or guard.try(each, give_or_report, 0)
    host.end_walk(H)
  end
end
jit.off(give_all)

-- Ahead of all that draws entities.
table.insert(hooks.draw_scene, 1, give_all)

table.insert(hooks.configure, function()
  reported, reports_left = {}, 10
end)

table.insert(hooks.reset, function()
  used = false
end)

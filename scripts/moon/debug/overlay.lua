-- The overlay: it takes its input, has the contributors draw, and lays out its panels.
--
-- All of it runs at the end of the draw phase, where the game cannot be changed.

local bar = require("moon.debug.bar")
local canvas = require("moon.debug.canvas")
local colliders = require("moon.debug.colliders")
local console = require("moon.debug.console")
local context = require("moon.core.context")
local contributors = require("moon.debug.contributors")
local controls = require("moon.debug.controls")
local details = require("moon.debug.details")
local draw = require("moon.draw.draw")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local hud = require("moon.debug.hud")
local kit = require("moon.debug.kit")
local list = require("moon.debug.list")
local native = require("moon.native")
local pick = require("moon.debug.pick")
local profile = require("moon.debug.profile")
local prompt = require("moon.debug.prompt")
local rig = require("moon.draw.rig")
local scenes = require("moon.scene.stack")

local overlay = {}

local H, state, mouse = host.address, controls.state, kit.mouse

contributors.builtin("entities", { flags = { pick = true } })
contributors.builtin("physics", { flags = { colliders = true } })
contributors.builtin("systems", { flags = { times = true, all = false } })

---Whether the host has a picture of it.
local shown = false
local left, right = list.new(), list.new()

table.insert(controls.on_forget, function()
  shown, left, right, mouse.held = false, list.new(), list.new(), false
end)

local function apply_flags()
  state.picking = contributors.flag("entities.pick")
end
table.insert(hooks.configure, apply_flags)

local function take_input()
  local strokes, x, y, wheel = native.overlay_input()
  mouse.x, mouse.y, mouse.wheel, mouse.press, mouse.release = x / kit.unit, y / kit.unit, wheel, false, false
  for index = 0, strokes - 1 do
    local kind, key, words, at_x, at_y, _, command = native.overlay_stroke(index)
    if key == "mouse_left" then
      mouse.held = kind == "press"
      if mouse.held then
        mouse.press = { at_x / kit.unit, at_y / kit.unit }
      elseif not mouse.release then
        mouse.release = { at_x / kit.unit, at_y / kit.unit }
      end
    else
      prompt.stroke(kind, key, words, command)
    end
  end
end

---@param visible moonlet.SceneInstance[]
---@return moonlet.Row[] contributed
local function draw_world(visible)
  local contributed = {}
  -- As for the game's own draw systems, a modal scene such as a pause menu does not count.
  local main = visible[1] and scenes.list[math.max(scenes.open(), visible[1].index + 1)]
  for _, scene in ipairs(visible) do
    local x, y, zoom, rotation = rig.shown(rig.of(scene))
    context.enter(scene)
    host.begin_pass(H, -1)
    host.set_camera(H, x, y, zoom, rotation)
    draw.layer(0)
    if contributors.flag("physics.colliders") then
      colliders.draw(zoom)
    end
    if scene == main then
      contributed = canvas.run(zoom, rotation)
    end
    pick.mark(scene, zoom)
  end
  return contributed
end

---@param contributed moonlet.Row[]
local function draw_panels(contributed)
  local margin, gap = kit.margin, math.ceil(kit.margin * 0.75)
  local top = math.floor(math.min(state.covered / kit.unit, kit.height / 2)) + margin
  local bar_top = math.floor(kit.height - margin - bar.height())
  local console_height = state.typing and math.floor(math.min(kit.height * (kit.compact and 0.45 or 0.3), 240))
  local bottom = bar_top - gap - (console_height and console_height + gap or 0)
  local width = math.min(kit.compact and 124 or 220, kit.width / 2 - 1.5 * margin)
  list.draw(left, hud(contributed), { margin, top, width, bottom - top })
  if pick.selected then
    list.draw(right, details(pick.selected), { kit.width - margin - width, top, width, bottom - top })
  else
    right.rows = {}
  end
  if console_height then
    prompt.draw(bottom + gap, console_height)
  end
  bar.draw(bar_top)
end

---@param visible moonlet.SceneInstance[]
local function draw_open(visible)
  profile.end_frame()
  take_input()
  local contributed = draw_world(visible)
  host.begin_pass(H, -1)
  kit.reset_pen()
  draw_panels(contributed)
  if mouse.press and state.picking then
    pick.at(visible, mouse.press[1] * kit.unit, mouse.press[2] * kit.unit)
    right.scroll = 0
  end
  apply_flags()
end

local function draw_closed()
  mouse.held = false
  host.begin_pass(H, -1)
  kit.reset_pen()
  bar.draw_badge()
end

---@param lowest integer The place in the stack of the lowest scene that shows; beyond the top if none does.
function overlay.draw(lowest)
  -- Only a window has a clock that the badge would tell the truth about.
  if not (state.open or state.paused and state.scale > 0) then
    if shown then
      shown, mouse.held = false, false
      host.hide_overlay(H)
    end
    return
  elseif host.is_seeking(H) then
    return
  end
  local scene = context.scene
  shown = true
  kit.fit()
  host.begin_overlay(H)
  local ok, problem = pcall(state.open and draw_open or draw_closed, { unpack(scenes.list, lowest) })
  host.end_overlay(H)
  context.enter(scene)
  if not ok then
    error(problem, 0)
  end
end

---What the overlay said when it was last drawn.
---@return table?
function overlay.describe()
  if not state.open then
    return nil
  end
  local said = {}
  for index, line in ipairs(console.lines()) do
    said[index] = (line.kind == "input" and "> " or "") .. line.text
  end
  return { lines = list.lines(left), selected = pick.selected, entity = list.lines(right), console = said }
end

jit.off(true, true)

return overlay

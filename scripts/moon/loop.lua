-- One tick, and one run of the draw phase.

local change = require("moon.scene.change")
local clock = require("moon.time.clock")
local console = require("moon.debug.console")
local context = require("moon.core.context")
local game = require("moon.game")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local log = require("moon.debug.log")
local overlay = require("moon.debug.overlay")
local owner = require("moon.core.owner")
local profile = require("moon.debug.profile")
local realm = require("moon.core.realm")
local report = require("moon.core.report")
local stack = require("moon.scene.stack")
local storage = require("moon.world.storage")
local system = require("moon.world.system")
local time = require("moon.time.time")
local traces = require("moon.debug.traces")

local loop = {}

local H = host.address
local TICK_PHASES = { "input", "update", "late" }

-- A trace through here would serve one system only. Each system's own code is compiled where it is hot.
jit.off(true, true)

---False while the game has not loaded, or its `start` has failed.
loop.running = false

---@param seconds number
---@param deadline? number The stopwatch's time by which all the callbacks must be done, in place of a tick's limit.
function loop.advance_processes(seconds, deadline)
  clock.advance(stack.open() == #stack.list and owner.game.clock, stack.top().clock, seconds, deadline)
end

---What follows the systems, and anything else that may have run scripts between ticks.
---@param seconds number
function loop.settle(seconds)
  realm.begin()
  change.update(seconds)
  storage.recycle_if_due()
end

---@param record table
---@param dt number
local function run_system(record, dt)
  traces.system = record
  if profile.began then
    profile.call(record, system.run, record, dt)
  else
    system.run(record, dt)
  end
  traces.system = false
end

function loop.tick()
  local focused, config = host.advance_input(H), game.config()
  if not loop.running or config.pause_on_blur and not focused then
    return
  end
  context.busy = true
  profile.begin("tick")
  local scene = stack.top()
  local dt = time.tick(scene.time_scale, config.tick_rate)
  host.set_log_time(H, time.frame(), time.seconds())
  hooks.run(hooks.before_tick, dt)
  hooks.run(hooks.input_settled)
  if not scene.broken then
    profile.call("(processes)", loop.advance_processes, dt)
    local game_wide = stack.open() == #stack.list
    for _, phase in ipairs(TICK_PHASES) do
      for _, record in ipairs(system.of_phase(phase)) do
        if record.scene_name and record.scene_name == scene.name or not record.scene_name and game_wide then
          run_system(record, dt)
        end
      end
      if phase == "update" then
        profile.call("(physics)", hooks.run, hooks.after_update, dt)
      end
    end
    profile.call("(UI, effects)", hooks.run, hooks.after_late, dt)
  end
  loop.settle(1 / config.tick_rate)
  if guard.exhausted then
    loop.running = false
    local text = "out of memory: the callbacks that were stopped have left twice the game's limit in use"
    report.fault("play", "The game has stopped, and starts again when you save", { error = text, frames = {} })
  end
  profile.finish()
  context.busy = false
  hooks.run(hooks.after_tick)
end

---@param index integer
---@param open integer
local function draw_scene(index, open)
  local scene = stack.list[index]
  local dt = index == #stack.list and scene.time_scale / game.config().tick_rate or 0
  context.enter(scene)
  host.begin_pass(H, scene.index)
  profile.call("(drawing scenes)", hooks.run, hooks.draw_scene, scene)
  for _, record in ipairs(system.of_phase("draw")) do
    local wanted = record.scene_name == scene.name
    if not record.scene_name then
      -- One that draws entities serves every visible scene. Any other, such as a HUD, is drawn once.
      wanted = index == open or record.query and index < open
    end
    if wanted and not scene.broken then
      host.reset_pen(H)
      run_system(record, dt)
    end
  end
  profile.call("(drawing UI)", hooks.run, hooks.after_draw_scene, scene)
end

---@return integer lowest The place in the stack of the lowest scene that shows.
local function draw_game()
  profile.begin("draw")
  local lowest, open = #stack.list, stack.open()
  while change.declaration(stack.list[lowest]).overlay do
    lowest = lowest - 1
  end
  for index = lowest, #stack.list do
    draw_scene(index, open)
  end
  local veil = change.veil()
  if veil then
    host.begin_pass(H, -1)
    host.draw_rect(H, 0, 0, game.config().width, game.config().height, veil)
  end
  profile.finish()
  return lowest
end

---Runs scripts' code outside a tick, with a fresh allowance of time, and then makes the changes that it asked for.
---@param work function
---@param ... any
function loop.between_ticks(work, ...)
  context.busy = true
  guard.restart_timer()
  work(...)
  if loop.running then
    loop.settle(0)
  end
  context.busy = false
end

---@param line string
function loop.console(line)
  loop.between_ticks(console.run, line)
end

function loop.draw()
  host.begin_frame(H)
  context.locked, context.busy = "draw", true
  log.deliver()
  overlay.draw(loop.running and draw_game() or #stack.list + 1)
  context.locked, context.busy = false, false
  while console.waiting[1] do
    loop.console(table.remove(console.waiting, 1))
  end
end

return loop

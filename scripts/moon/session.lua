-- A game's life in this VM: launching, reloading and restarting.

local assets = require("moon.assets")
local change = require("moon.scene.change")
local commit = require("moon.reload.commit")
local context = require("moon.core.context")
local derived = require("moon.state.derived")
local entity = require("moon.world.entity")
local game = require("moon.game")
local graph = require("moon.state.graph")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local loop = require("moon.loop")
local native = require("moon.native")
local owner = require("moon.core.owner")
local persist = require("moon.save.persist")
local random = require("moon.guest.random")
local realm = require("moon.core.realm")
local scenes = require("moon.scene.stack")
local snapshot = require("moon.reload.snapshot")
local stage = require("moon.stage")
local stale = require("moon.reload.stale")
local system = require("moon.world.system")
local time = require("moon.time.time")
local undo = require("moon.reload.undo")

local session = {}

-- Games have many more hot paths than the compiler's defaults allow for.
jit.opt.start("maxtrace=8000", "maxrecord=16000", "maxirconst=2000", "maxsnap=2000", "maxmcode=32768")

local NOT_STARTED = "The game starts when you save a fix"
local NOT_RELOADED = "Not reloaded: the game goes on with the code that it had"

---The game's globals. It is one table for the life of the VM, so that tests can share it.
session.globals = {}

---@type string, number
local main, seed = "main.lua", 0
---@type fun(globals: table)?
local prepare
---Whether the scripts on disk are not the ones that run.
local behind = false

---Forgets everything about the running game, without running any of its code.
---@param new_seed number
function session.clear(new_seed)
  loop.running, behind = false, false
  context.locked, context.starting, context.tracker = false, false, false
  realm.current = realm.new(session.globals)
  game.apply()
  entity.reset()
  change.reset()
  owner.reset()
  graph.reset()
  derived.reset()
  guard.reset()
  assets.reset()
  persist.reset()
  undo.reset()
  time.reset()
  random.reset(new_seed)
  hooks.run(hooks.reset)
  stale.set({})
  native.resolve("load")
  native.resolve("play")
  host.begin_frame(host.address)
end

---Runs a script's code between ticks.
---@param work function
local function between_ticks(work)
  context.busy = true
  guard.restart_timer()
  work()
  if loop.running then
    loop.settle(0)
  end
  context.busy = false
end

---@param path string
---@param new_seed number
---@param new_prepare? fun(globals: table) Changes the globals before any script runs.
---@return string? message Why the scripts did not load.
---@return string? detail
function session.start(path, new_seed, new_prepare)
  main, seed, prepare = path, new_seed, new_prepare
  session.clear(seed)
  local message, detail = stage.load(main, session.globals, nil, prepare)
  if not message then
    realm.current.snapshot = snapshot.take(realm.current)
    local ok, fault = guard.protect(realm.settle)
    message = not ok and tostring(fault.error) or nil
  end
  game.apply()
  if message then
    return message, detail
  end
  between_ticks(function()
    change.start_game()
    loop.running = not scenes.top().broken
  end)
end

---@param path string
---@param new_seed number
function session.launch(path, new_seed)
  local message, detail = session.start(path, new_seed, prepare)
  if message then
    native.report("load", NOT_STARTED, message, detail or "")
  end
end

function session.restart_game()
  session.launch(main, seed)
end

function session.restart_scene()
  if not loop.running then
    return session.restart_game()
  end
  between_ticks(function()
    change.restart()
    stale.restart_coroutines()
  end)
  stale.review(true)
end

---@param committed moonlet.Committed
local function resume_play(committed)
  for _, record in ipairs(committed.fresh) do
    if record.class.activate and not record.dead then
      record.class.activate(record)
    end
  end
  graph.invalidate(committed.new_code)
  for _, record in ipairs(realm.current.records) do
    if record.class.reloaded then
      record.class.reloaded(record)
    end
  end
  derived.reloaded(committed.edited)
  system.replan()
  game.apply()
  native.resolve("load")
  native.resolve("play")
  guard.revive_all()
  if committed.new_code then
    hooks.run(hooks.new_code)
  end
end

---Loads the scripts again, and swaps them in if all of them load. A game that never started, starts.
---@return string? message Why they did not.
---@return string? detail
---@return boolean? start_edited Whether code changed that only a restart would run.
function session.swap()
  if not loop.running then
    return session.start(main, seed, prepare)
  end
  local live = realm.current
  context.reloading = true
  local message, detail = stage.load(main, nil, live, prepare)
  context.reloading, behind = false, message ~= nil
  if message then
    game.apply()
    return message, detail
  end
  graph.hold()
  -- The load has replaced `realm.current`, so `live` is no alias of it.
  ---@diagnostic disable-next-line: preferred-local-alias
  local committed = commit.run(live, realm.current)
  between_ticks(function()
    resume_play(committed)
    guard.call({ label = "A change that this reload made" }, graph.release)
    if scenes.top().broken then
      change.restart()
    end
  end)
  local declaration = change.declaration(scenes.top())
  local start_edited = committed.edited[
    (declaration.enter or declaration.start or false) --[[@as any]]
  ]
  committed.edited = {}
  stale.set(committed.stale)
  return nil, nil, start_edited
end

---@param changed string[]
---@return string
local function list_of(changed)
  return #changed <= 3 and table.concat(changed, ", ") or #changed .. " files"
end

---Takes in files that have been saved.
---@param changed string[]
---@param quietly boolean
function session.reload(changed, quietly)
  local refreshed, scripts, sound = assets.refresh(changed), behind, true
  for _, path in ipairs(changed) do
    scripts, sound = scripts or refreshed[path] == nil, sound and refreshed[path] ~= false
  end
  local notice = "Reloaded " .. list_of(changed)
  if scripts or not loop.running then
    native.resolve("load")
    local message, detail, start_edited = session.swap()
    if message then
      native.report("load", loop.running and NOT_RELOADED or NOT_STARTED, message, detail or "")
    end
    sound = sound and loop.running and not message
    notice = notice .. (start_edited and " (F5 restarts the scene, to run its new start)" or "")
  end
  if sound and not quietly then
    native.notice(notice)
    native.log(notice)
  end
end

function session.tick()
  loop.tick()
  if time.frame() % 60 == 0 then
    stale.review(false)
  end
end

return session

-- A game's life in this VM: when it starts, restarts and loads its scripts again.

local assets = require("moon.assets")
local blame = require("moon.mods.blame")
local catalogue = require("moon.mods.catalogue")
local change = require("moon.scene.change")
local context = require("moon.core.context")
local derived = require("moon.state.derived")
local entity = require("moon.world.entity")
local game = require("moon.game")
local graph = require("moon.state.graph")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local loading = require("moon.mods.loading")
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
local swap = require("moon.reload.swap")
local time = require("moon.time.time")
local undo = require("moon.reload.undo")
local values = require("moon.core.values")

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

---Forgets everything about the running game, without running any of its code.
---@param new_seed number
function session.clear(new_seed)
  loop.running, swap.behind = false, false
  context.locked, context.starting, context.tracker = false, false, false
  context.modded, context.mod = false, false
  realm.current = realm.new(session.globals)
  if context.testing then
    loading.use({})
  end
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
  native.resolve("mod")
  host.begin_frame(host.address)
end

---Brings the running mods in line with the player's choices, and takes out those that have been suspended.
local function switch_mods()
  if not (loop.running and (catalogue.outdated or next(blame.suspended))) then
    return
  end
  local live, failures = realm.current, blame.take_failures()
  guard.making_room = true
  local message, detail = swap.run({ main = main, prepare = prepare, failures = failures, quiet = true })
  if realm.current == live then
    swap.run({ main = main, prepare = prepare, failures = failures, quiet = true, as_running = true })
  end
  guard.making_room = false
  game.apply()
  if message and not context.testing then
    native.report("load", NOT_RELOADED, message, detail or "")
  end
end
table.insert(hooks.after_tick, switch_mods)

---@param failures? table<string, moonlet.ModFailure> The mods to leave out, if this is not the first try.
---@param probing boolean Whether an error of the game's `start` is only noted, in `blame.unexplained`.
---@return string? message
---@return string? detail
local function try_start(failures, probing)
  local only = catalogue.only
  session.clear(seed)
  catalogue.only = failures and only or catalogue.only
  local load = { main = main, globals = session.globals, prepare = prepare, failures = failures }
  load.quiet = failures ~= nil and next(failures) ~= nil
  local message, detail = stage.load(load)
  if not message then
    realm.current.snapshot = snapshot.take(realm.current)
    local ok, fault = guard.protect(realm.settle)
    message = not ok and tostring(fault.error) or nil
  end
  game.apply()
  if message then
    return message, detail
  end
  blame.probing = probing
  loop.between_ticks(function()
    change.start_game()
    loop.running = not scenes.top().broken
  end)
  blame.probing = false
  if next(blame.suspended) and scenes.top().broken then
    return try_start(blame.take_failures(), probing)
  end
end

---If the game's `start` fails on what a mod has made of its data, only starting without that mod can tell.
---@param failures? table<string, moonlet.ModFailure>
---@return string? message
---@return string? detail
local function start(failures)
  local message, detail = try_start(failures, true)
  local failure, mods = blame.unexplained, realm.current.mods
  if failure then
    failures = blame.take_failures()
    for index = #mods, 1, -1 do
      local others = values.shallow_copy(failures)
      others[mods[index].id] = failure
      if not (try_start(others, true) or blame.unexplained) then
        break
      end
    end
    if blame.unexplained or not loop.running then
      message, detail = try_start(failures, false)
    end
  end
  if not message then
    realm.current.trial:announce(realm.current, true)
    switch_mods()
  end
  return message, detail
end

---@param path string
---@param new_seed number
---@param new_prepare? fun(globals: table) Changes the globals before any script runs.
---@return string? message Why the scripts did not load.
---@return string? detail
function session.start(path, new_seed, new_prepare)
  main, seed, prepare = path, new_seed, new_prepare
  return start()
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
  loop.between_ticks(function()
    change.restart()
    stale.restart_coroutines()
  end)
  stale.review(true)
end

---Loads the scripts again, and swaps them in if all of the game's load. A game that never started, starts.
---@return string? message Why they did not; or why a mod's did not, which goes on with those that it had.
---@return string? detail
---@return boolean? start_edited Whether code changed that only a restart would run.
function session.swap()
  if not loop.running then
    return start({})
  end
  return swap.run({ main = main, prepare = prepare })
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
  local refreshed, scripts, sound = assets.refresh(changed), swap.behind, true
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

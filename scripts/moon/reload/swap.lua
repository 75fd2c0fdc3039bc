-- Swaps a new load of the scripts into the running game, and has play go on with it.

local blame = require("moon.mods.blame")
local catalogue = require("moon.mods.catalogue")
local change = require("moon.scene.change")
local commit = require("moon.reload.commit")
local context = require("moon.core.context")
local derived = require("moon.state.derived")
local failed = require("moon.core.failed")
local game = require("moon.game")
local graph = require("moon.state.graph")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local life = require("moon.mods.life")
local loop = require("moon.loop")
local native = require("moon.native")
local owner = require("moon.core.owner")
local patches = require("moon.mods.patches")
local realm = require("moon.core.realm")
local scenes = require("moon.scene.stack")
local stage = require("moon.stage")
local stale = require("moon.reload.stale")
local system = require("moon.world.system")
local undo = require("moon.reload.undo")

local swap = {}

---Whether the scripts on disk are not the ones that run.
swap.behind = false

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
  native.resolve("mod")
  failed.revive_all()
  if committed.new_code then
    hooks.run(hooks.new_code)
  end
end

---@param mods moonlet.Mod[]
---@param others table<string, moonlet.Mod>
---@return moonlet.Mod[] mods Those that are not among the others.
local function without(mods, others)
  local list = {}
  for _, mod in ipairs(mods) do
    list[#list + 1] = not others[mod.id] and mod or nil
  end
  return list
end

---Loads the scripts beside the running game. A mod that is not among them is ended first, while it is still whole.
---@param load moonlet.Load
---@param live moonlet.Realm
---@return string? message
---@return string? detail
local function load_beside(load, live)
  context.reloading = true
  local message, detail = stage.load(load)
  context.reloading = false
  local staged = realm.current
  local leaving = without(live.mods, staged.mods)
  if message or not leaving[1] then
    return message, detail
  end
  stage.discard(live)
  loop.between_ticks(function()
    for index = #leaving, 1, -1 do
      life.depart(leaving[index].id)
    end
  end)
  load.trial, context.reloading = staged.trial, true
  message, detail = stage.load(load)
  context.reloading, realm.current.migrated = false, staged.migrated
  return message, detail
end

---Loads the scripts again, and swaps them in if all of the game's load.
---@param load moonlet.Load
---@return string? message Why they did not; or why a mod's did not, which goes on with those that it had.
---@return string? detail
---@return boolean? start_edited Whether code changed that only a restart would run.
function swap.run(load)
  local live = realm.current
  load.live, catalogue.outdated = live, false
  local message, detail = load_beside(load, live)
  if message then
    swap.behind = true
    game.apply()
    return message, detail
  end
  graph.hold()
  local staged = realm.current
  local leaving, arriving = without(live.mods, staged.mods), without(staged.mods, live.mods)
  local carry_signals = patches.carry_signals(live, staged)
  local committed = commit.run(live, staged)
  for _, mod in ipairs(leaving) do
    undo.forget(mod.folder)
    blame.suspended[mod.id] = nil
  end
  committed.new_code = committed.new_code or load.quiet or false
  loop.between_ticks(function()
    carry_signals()
    for _, mod in ipairs(leaving) do
      owner.dispose_of_mod(mod.id, true)
    end
    resume_play(committed)
    guard.call({ label = "A change that this reload made" }, graph.release)
    local restarts_game = #scenes.list == 1 and scenes.top().broken
    if scenes.top().broken then
      change.restart()
    end
    for _, mod in ipairs(restarts_game and {} or arriving) do
      life.arrive(mod.id)
    end
  end)
  local declaration = change.declaration(scenes.top())
  local start_edited = committed.edited[
    (declaration.enter or declaration.start or false) --[[@as any]]
  ]
  committed.edited = {}
  stale.set(committed.stale)
  staged.trial:announce(staged, not load.quiet)
  local bad_edit = staged.trial:bad_edit()
  swap.behind = load.as_running or bad_edit ~= nil
  return bad_edit and bad_edit.message, bad_edit and bad_edit.detail, start_edited
end

return swap

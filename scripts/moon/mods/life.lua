-- A mod's time in a running game: `moon.mod`, starting it, and taking away what it did in play when it goes.

local change = require("moon.scene.change")
local check = require("moon.core.check")
local component = require("moon.world.component")
local context = require("moon.core.context")
local entity = require("moon.world.entity")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local hooks = require("moon.core.hooks")
local kept = require("moon.mods.kept")
local native = require("moon.native")
local overrides = require("moon.world.overrides")
local owner = require("moon.core.owner")
local patches = require("moon.mods.patches")
local persist = require("moon.save.persist")
local realm = require("moon.core.realm")
local scenes = require("moon.scene.stack")
local slot = require("moon.save.slot")

local life = {}

local Hooks = handle.class("moon.mod")
Hooks.given = { "start", "enter", "after_restore", "stop" }

local OPTIONS = { start = "function", enter = "function", after_restore = "function", stop = "function" }

---The sounds that each mod has set looping.
---@type table<string, table[]>
local loops = {}

---@param id string
---@param spec? table
function life.declare(id, spec)
  if spec == nil then
    return
  elseif context.locked ~= "load" then
    check.fail("moon.mod belongs in a file's top-level code")
  end
  check.options(spec, OPTIONS, "moon.mod")
  local record = {}
  for key in pairs(OPTIONS) do
    record[key] = spec[key]
  end
  realm.declare(Hooks, id, record)
end

---@param record table
function Hooks.retire(record)
  record.dead = true
end

---@param id string
---@param voice table
function life.note_loop(id, voice)
  local playing = { voice }
  for _, other in ipairs(loops[id] or {}) do
    playing[#playing + 1] = other ~= voice and (other.playing or other.paused) and other or nil
  end
  loops[id] = playing
end

---@param id string
---@param hook string
---@param scene moonlet.SceneInstance
---@param ... any
local function call(id, hook, scene, ...)
  local record = realm.current.named[Hooks.kind][id]
  if record and record[hook] then
    local starting = context.starting
    context.starting = hook == "start"
    guard.call({ label = "Its " .. hook, mod = id, scene = scene, vital = hook ~= "stop" }, record[hook], ...)
    context.starting = starting
  end
end

---@param id string
---@param scene moonlet.SceneInstance
local function enter(id, scene)
  if not change.declaration(scene).transient then
    call(id, "enter", scene, select(2, realm.split(scene.name)), scene.data)
  end
end

---@param id string
local function destroy_entities(id)
  local marker, outer = component.find(kept.marker(id)), context.scene
  for _, scene in ipairs(marker and scenes.list or {}) do
    context.enter(scene)
    for _, member in ipairs(native.entities(scene.index)) do
      if entity.alive(member) and entity.has(member, marker) then
        entity.destroy(member)
      end
    end
  end
  context.enter(outer)
end

---Starts a mod in a game that is under way, as if it had been there when each scene was entered.
---@param id string
local function catch_up(id)
  call(id, "start", scenes.list[1])
  for index = 2, #scenes.list do
    enter(id, scenes.list[index])
  end
end

---@param id string It has been switched on.
function life.arrive(id)
  local restoring = kept.has_state_of(id)
  catch_up(id)
  if restoring then
    destroy_entities(id)
  end
  slot.restore_kept(id)
  if restoring then
    call(id, "after_restore", scenes.list[scenes.open()])
  end
end

function slot.after_restore(started, data)
  for _, mod in ipairs(realm.current.mods) do
    if started[mod.id] then
      call(mod.id, "after_restore", scenes.list[scenes.open()], data)
    else
      owner.dispose_of_mod(mod.id)
      catch_up(mod.id)
    end
  end
end

---Ends what a mod did in play. What its top-level code did goes with the reload that follows.
---@param id string
function life.depart(id)
  call(id, "stop", scenes.list[scenes.open()])
  change.remove_scenes_of(id)
  owner.dispose_of_mod(id)
  destroy_entities(id)
  for _, voice in ipairs(loops[id] or {}) do
    voice:stop()
  end
  for _, record in pairs(realm.all("system")) do
    overrides.release(record, id)
  end
  for _, record in ipairs(realm.current.records) do
    record.dynamic = record.dynamic and record.mod ~= id
  end
  for _, scene in ipairs(scenes.list) do
    for name in pairs(scene.services) do
      scene.services[name] = realm.split(name) ~= id and scene.services[name] or nil
    end
  end
  patches.undo_play(id)
  kept.note_departure(id)
  loops[id], persist.first_reads[persist.section_of(id)] = nil, nil
end

table.insert(hooks.enter_scene, function(scene)
  if not scene.name then
    kept.forget()
  end
  for _, mod in ipairs(realm.current.mods) do
    if scene.name then
      enter(mod.id, scene)
    else
      call(mod.id, "start", scene)
    end
  end
end)

table.insert(hooks.reset, function()
  loops = {}
end)

return life

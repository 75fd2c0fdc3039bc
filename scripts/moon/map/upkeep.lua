-- When a map's entities are brought up to date, and what a save slot keeps of it.

local check = require("moon.core.check")
local colliders = require("moon.map.colliders")
local hooks = require("moon.core.hooks")
local objects = require("moon.map.objects")
local report = require("moon.core.report")
local scenes = require("moon.scene.stack")
local shown = require("moon.map.shown")

local upkeep = {}

---@param state moonlet.ShownMap
function upkeep.settle(state)
  shown.refresh(state)
  shown.sweep(state)
  if state.stale_objects and not state.dead then
    objects.update(state)
  end
  if not state.dead then
    colliders.update(state)
  end
end

local function settle_all()
  local list, running = shown.list, scenes.top()
  for index = 1, #list do
    if list[index].scene == running and not list[index].dead then
      upkeep.settle(list[index])
    end
  end
end

table.insert(hooks.before_tick, settle_all)
-- Ahead of physics, which then meets the tiles that this tick has set.
table.insert(hooks.after_update, 1, settle_all)

-- A spawner may be new, or mended.
table.insert(hooks.new_code, function()
  for _, state in ipairs(shown.list) do
    state.stale_objects = true
  end
end)

---@param scene moonlet.SceneInstance
---@return table?
local function capture(scene)
  local saved = {}
  for _, state in ipairs(shown.list) do
    if state.scene == scene then
      shown.refresh(state)
      saved[#saved + 1] = {
        id = state.id,
        tiles = shown.edits(state),
        objects = state.spawned,
        colliders = state.colliders,
        showing = state.showing,
        replaced = state.replaced or nil,
      }
    end
  end
  return saved[1] and saved
end

---Raises an error if a slot's entry is damaged.
---@param saved any
local function validate(saved)
  for _, list in pairs(saved.tiles) do
    for index = 1, check.list(list, "tiles") do
      check.integer(list[index], "a tile", -2 ^ 31, 2 ^ 32)
    end
  end
  for key, entry in pairs(saved.objects) do
    check.type(key, "string", "an object's key")
    check.number(entry.id or 0, "an object's entity")
  end
  for _, id in pairs(saved.colliders) do
    check.number(id, "a collider")
  end
  check.type(saved.showing, "table", "the layers")
end

---@param list any
local function restore_all(list)
  for _, saved in ipairs(list) do
    local state = shown.by_entity[saved.id]
    if state then
      validate(saved)
      state.spawned, state.colliders, state.showing = saved.objects, saved.colliders, saved.showing
      shown.refresh(state)
      shown.apply(state, saved.tiles)
      state.replaced = saved.replaced
    end
  end
end

table.insert(hooks.slot_parts, {
  name = "maps",
  capture = capture,
  restore = function(_, list)
    if list ~= nil and not pcall(restore_all, list) then
      report.warning("a save slot's changes to a map are damaged, and are left out")
    end
  end,
})

return upkeep

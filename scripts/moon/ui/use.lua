-- Hooks: what a component keeps between renders, and what it watches.

local check = require("moon.core.check")
local element = require("moon.ui.element")
local game = require("moon.game")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local input = require("moon.input")
local query = require("moon.world.query")
local realm = require("moon.core.realm")
local scenes = require("moon.scene.stack")
local tree = require("moon.ui.tree")
local values = require("moon.core.values")

local use, api = {}, {}
use.api = api

local EQUALITIES = { shallow = values.shallow_equal, deep = values.deep_equal }

---The rendering component's next slot. After a reload, one that held another kind of hook starts afresh.
---@param name string
---@return table slot
---@return moonlet.UiNode component
local function next_slot(name)
  local node = element.author
  if not node then
    check.fail("moon.ui.%s works only while a component renders", name)
  end
  ---@cast node moonlet.UiNode
  node.cursor = node.cursor + 1
  local slot = node.hooks[node.cursor]
  if not slot or slot.name ~= name then
    if node.settled_epoch == node.root.epoch then
      check.fail("moon.ui.%s: a component must call the same hooks in the same order on every render", name)
    elseif slot then
      slot.fn, slot.read = nil, nil
      table.insert(node.root.effects, { node = node, slot = slot })
    end
    slot = { name = name }
    node.hooks[node.cursor] = slot
  end
  return slot, node
end

---@param initial any
---@return any value
---@return fun(value: any) set
function api.use_state(initial)
  local slot, node = next_slot("use_state")
  if not slot.set then
    if type(initial) == "function" then
      initial = initial()
    end
    slot.value = initial
    function slot.set(value)
      check.not_drawing("setting a component's state")
      if type(value) == "function" then
        value = value(slot.value)
      end
      if not values.same(value, slot.value) then
        slot.value = value
        tree.invalidate(node)
      end
    end
  end
  return slot.value, slot.set
end

---@param initial any
---@return { current: any }
function api.use_ref(initial)
  local slot = next_slot("use_ref")
  slot.value = slot.value or { current = initial }
  return slot.value
end

---@param slot table
---@param fn any
---@param inputs any
---@return boolean
local function inputs_changed(slot, fn, inputs)
  check.type(fn, "function", "moon.ui." .. slot.name .. ": the first argument")
  if inputs ~= nil and not values.is_table(inputs) then
    check.wrong("moon.ui." .. slot.name .. ": what it depends on", "a list, in braces", inputs)
  end
  local changed = not (inputs and slot.inputs and values.shallow_equal(inputs, slot.inputs))
  slot.inputs = inputs and values.shallow_copy(inputs)
  return changed
end

---@param fn function
---@param inputs? table
---@return any
function api.use_memo(fn, inputs)
  local slot, node = next_slot("use_memo")
  if inputs_changed(slot, fn, inputs) or slot.epoch ~= node.root.epoch then
    slot.value, slot.epoch = fn(), node.root.epoch
  end
  return slot.value
end

---@param fn function
---@param inputs? table
function api.use_effect(fn, inputs)
  local slot, node = next_slot("use_effect")
  if inputs_changed(slot, fn, inputs) or slot.fn then
    slot.fn = fn
    table.insert(node.root.effects, { node = node, slot = slot })
  end
end

---Runs the clean-ups and effects that are due.
---@param root table
function use.run_effects(root)
  local due = root.effects
  root.effects = {}
  for _, effect in ipairs(due) do
    local node, slot = effect.node, effect.slot
    local clean, fn = slot.clean, not node.dead and not node.failed and slot.fn
    slot.clean = nil
    if clean then
      guard.call(node, clean)
    end
    if fn then
      local ok, result = guard.call(node, fn)
      slot.fn, slot.clean = not ok and fn or nil, ok and type(result) == "function" and result or nil
      if node.dead and slot.clean then
        table.insert(root.effects, effect)
      end
    end
  end
end

---@param store any
---@param selector? function
---@param equals? any
---@return any
function api.use_store(store, selector, equals)
  next_slot("use_store")
  local record = handle.record(store)
  if not record or record.class.kind ~= "store" then
    check.wrong("moon.ui.use_store: the first argument", "a store", store)
  end
  return (selector == nil and store or store:select(selector, { equals = equals })):get()
end

---@param name string
---@param read function
---@param equals any
---@return any
local function watch(name, read, equals)
  local slot, node = next_slot(name)
  if equals ~= nil and type(equals) ~= "function" then
    check.choice(equals, EQUALITIES, "moon.ui." .. name .. ": the equality")
  end
  if not slot.read then
    table.insert(node.root.watches, slot)
  end
  slot.node, slot.read, slot.equals = node, read, EQUALITIES[equals] or equals or values.same
  slot.value = read()
  return slot.value
end

---@param slot table
local function poll(slot)
  if not slot.equals(slot.value, (slot.read())) then
    tree.invalidate(slot.node)
  end
end

---Asks each selector whether its answer has changed.
---@param root table
function use.poll(root)
  local watches, kept = root.watches, 0
  for index = 1, #watches do
    local slot = watches[index]
    watches[index] = nil
    if slot.read and not slot.node.dead then
      kept = kept + 1
      watches[kept] = slot
      if not slot.node.failed then
        guard.call(slot.node, poll, slot)
      end
    end
  end
end

---@param selector function
---@param equals? any
---@return any
function api.use_selector(selector, equals)
  check.type(selector, "function", "moon.ui.use_selector: the selector")
  return (watch("use_selector", selector, equals))
end

---@param terms table
---@param selector? function
---@param equals? any
---@return any
function api.use_query(terms, selector, equals)
  check.integer(check.list(terms, "moon.ui.use_query: the components"), "moon.ui.use_query: their number", 1, 64)
  if selector ~= nil then
    check.type(selector, "function", "moon.ui.use_query: the selector")
  end
  local function read()
    local ids = {}
    for id in query.iterate(unpack(terms)) do
      ids[#ids + 1] = id
    end
    if selector then
      return (selector(ids))
    end
    return ids
  end
  return (watch("use_query", read, equals or not selector and "shallow" or nil))
end

---@return string? name
---@return any data
function api.use_scene()
  local scene = watch("use_scene", scenes.top)
  return select(2, realm.split(scene.name)), scene.data
end

---@return { width: number, height: number, focused: boolean }
function api.use_engine()
  local width, height = game.size()
  return { width = width, height = height, focused = watch("use_engine", input.api.focused) }
end

return use

-- Save slots: the scene stack with its entities and services, and the random stream.
--
-- Entities come back with the ids that they had. So every reference to one holds, wherever it is kept.

local assets = require("moon.assets")
local change = require("moon.scene.change")
local check = require("moon.core.check")
local component = require("moon.world.component")
local context = require("moon.core.context")
local entity = require("moon.world.entity")
local family = require("moon.world.family")
local game = require("moon.game")
local guard = require("moon.core.guard")
local hooks = require("moon.core.hooks")
local host = require("moon.core.host")
local kept = require("moon.mods.kept")
local native = require("moon.native")
local persist = require("moon.save.persist")
local random = require("moon.guest.random")
local report = require("moon.core.report")
local service = require("moon.state.service")
local stack = require("moon.scene.stack")
local storage = require("moon.world.storage")
local validate = require("moon.save.validate")
local values = require("moon.core.values")

local slot = {}

local MAX_NAME_BYTES = 64

---@param name any
---@param what string
---@param taken integer The bytes that a prefix takes.
function slot.check_name(name, what, taken)
  persist.check_key(name, what .. ": the slot's name")
  if #name > MAX_NAME_BYTES - taken then
    check.fail("%s: a slot's name can be at most %d bytes long", what, MAX_NAME_BYTES - taken)
  end
end

---@param states table<string, table>
---@return table<string, any>
local function serialize_all(states)
  local saved = {}
  for _, name in ipairs(check.names(states)) do
    saved[name] = service.serialize(states[name])
  end
  return saved
end

---@param id number
---@param columns moonlet.Column[]
---@return table
local function capture_entity(id, columns)
  local children = family.children(id)
  local item = { id = id, name = entity.name(id), components = {}, children = children[1] and children }
  for _, column in ipairs(columns) do
    local row = host.locate(host.address, id, column.index)
    if row > 0 then
      local fields = storage.fields(column, column.data[row])
      item.components[column.name] = fields
      -- A field that is just absent gets its default, as one declared since the save must.
      for _, field in ipairs(column.layout.fields) do
        if fields[field.name] == nil and field.default ~= nil then
          item.unset = item.unset or {}
          item.unset[field.title] = true
        end
      end
    end
  end
  kept.add_to(item)
  return item
end

---@param instance moonlet.SceneInstance
---@return table
local function capture_scene(instance)
  local entities, columns = {}, storage.columns()
  for index, id in ipairs(native.entities(instance.index)) do
    entities[index] = capture_entity(id, columns)
  end
  local saved = {
    name = instance.name,
    data = instance.data,
    instead_of = instance.instead_of,
    time_scale = instance.time_scale,
    entities = entities,
    services = serialize_all(instance.services),
  }
  for _, part in ipairs(hooks.slot_parts) do
    saved[part.name] = part.capture(instance)
  end
  return saved
end

---@param name string
---@param data? any
function slot.write(name, data)
  check.unlocked("moon.save.write_slot")
  local scenes = {}
  for _, instance in ipairs(stack.list) do
    if not change.declaration(instance).transient then
      scenes[#scenes + 1] = capture_scene(instance)
    end
  end
  local content = {
    data = data,
    scenes = scenes,
    services = serialize_all(service.of_game()),
    random = native.random_state(random.GAME),
    generation = native.generation(),
  }
  kept.complete(content)
  local problem = native.slot_write(name, content, assets.identify)
  if problem and kept.drop_unsavable(content) then
    problem = native.slot_write(name, content, assets.identify)
  end
  if problem then
    check.fail("%s", problem)
  end
  -- Loading recycles too, so play goes on from here exactly as it will from there.
  storage.overdue = true
  if not context.busy then
    storage.recycle_if_due()
  end
end

---@param name string
---@return table? content
---@return string? problem Nil for an empty slot.
local function read(name)
  local content, version, problem = native.slot_read(name, assets.restore)
  local config = game.config()
  if content == nil then
    return nil, problem
  elseif version > config.version then
    return nil, ("it is from version %d of the game, and this is version %d"):format(version, config.version)
  elseif values.is_table(content) then
    persist.migrate(content, version, config.version, config.slot_migrations)
    kept.cut_scenes(content)
  end
  problem = validate(content)
  return not problem and content or nil, problem
end

---@param item table A saved entity.
---@param name string
---@param warn fun(text: string)
local function restore_component(item, name, warn)
  local which, fields = component.find(name), item.components[name]
  if not which then
    return warn(("component '%s' is not declared, and is left out"):format(name))
  end
  local layout = component.column(which, "").layout
  for key, value in pairs(fields) do
    local field = layout.by_name[key]
    local fits = field and (field.kind == "value" or field.kind == type(value))
    if not fits or field.convert and not pcall(field.convert, value, "") then
      warn(
        ("%s.%s %s"):format(
          name,
          tostring(key),
          field and "has the wrong type; using the default" or "is no longer a field"
        )
      )
      fields[key] = nil
    end
  end
  entity.add(item.id, component.held_value(which, fields))
  for _, field in ipairs(layout.fields) do
    if item.unset and item.unset[field.title] and field.kind == "value" and not field.convert then
      entity.get(item.id, which)[field.name] = nil
    end
  end
end

---@param item table A saved entity that is alive.
---@param warn fun(text: string)
local function restore_entity(item, warn)
  if item.name then
    entity.set_name(item.id, item.name)
  end
  for _, name in ipairs(check.names(item.components)) do
    restore_component(item, name, warn)
  end
end

---@param saved table
---@param generation integer
---@param warn fun(text: string)
local function restore_scene(saved, generation, warn)
  local instance, ids = stack.push(saved.name, saved.data), {}
  instance.time_scale = saved.time_scale
  for index, item in ipairs(saved.entities) do
    ids[index] = item.id
  end
  assert(native.revive(ids, instance.index, generation), "a checked slot's ids must be free")
  table.sort(saved.entities, function(a, b)
    return a.id < b.id
  end)
  for _, item in ipairs(saved.entities) do
    restore_entity(kept.set_aside(item), warn)
  end
  instance.instead_of = values.is_table(saved.instead_of) and saved.instead_of or nil
  instance.restored = saved.services
  for name, data in pairs(saved.services) do
    instance.services[name] = values.is_table(data) and data or nil
  end
end

---@param saved table<string, any> By the service's name.
local function hydrate_services(saved)
  local states = service.of_game()
  for _, name in ipairs(check.names(states)) do
    if saved[name] ~= nil then
      guard.call({ label = ("Service '%s'"):format(name) }, service.hydrate, states[name], saved[name])
    end
  end
end

---Brings back what the last slot held for a mod that was not running then.
---@param mod string
function slot.restore_kept(mod)
  local items, services = kept.take(mod)
  local outer = context.scene
  for _, item in ipairs(items) do
    context.enter(entity.scene_of(item.id, ""))
    restore_entity(item, report.warning)
  end
  context.enter(outer)
  hydrate_services(services)
end

---Gives the running mods their turn once a slot has loaded. Set by mods/life.lua.
---@type fun(started: table<string, boolean>, data: any)
slot.after_restore = nil

---@param request moonlet.Change
local function restore(request)
  local content, spared, warned = request.data, {}, {}
  local function warn(text)
    if not warned[text] then
      warned[text] = true
      report.warning(("slot '%s': %s"):format(request.name, text))
    end
  end

  -- An entity that is alive and in the slot keeps its row, so references to its components stay good.
  for _, saved in ipairs(content.scenes) do
    for _, item in ipairs(saved.entities) do
      spared[item.id] = true
    end
  end
  while stack.top() do
    change.leave(spared)
  end
  storage.recycle()

  local started = kept.begin(content)
  for _, saved in ipairs(content.scenes) do
    restore_scene(saved, content.generation, warn)
  end
  for _, saved in ipairs(content.scenes) do
    for _, item in ipairs(saved.entities) do
      for _, child in ipairs(item.children or {}) do
        local ok, problem = pcall(family.set_parent, child, item.id)
        if not ok then
          warn(tostring(problem))
        end
      end
    end
  end
  for index, instance in ipairs(stack.list) do
    for _, part in ipairs(hooks.slot_parts) do
      part.restore(instance, content.scenes[index][part.name])
    end
  end
  native.set_random_state(random.GAME, content.random)
  hydrate_services(content.services)
  for _, instance in ipairs(stack.list) do
    local _ = change.call(instance, "preload") and change.call(instance, "after_restore", content.data)
    instance.restored = nil
  end
  if content.cut then
    change.do_without(values.is_table(content.cut.instead_of) and content.cut.instead_of or nil)
  end
  slot.after_restore(started, content.data)
end

---@param name string
---@return boolean loading
---@return string? reason
function slot.load(name)
  check.unlocked("moon.save.load_slot")
  local content, problem = read(name)
  if not content then
    local reason = ("slot '%s' %s"):format(name, problem and "cannot be loaded: " .. problem or "is empty")
    if problem then
      report.warning(reason)
    end
    return false, reason
  end
  local request = { apply = restore, name = name, data = content, growth = #content.scenes - change.depth() }
  change.request(request, "moon.save.load_slot")
  return true
end

---@param name string
---@return any data
function slot.data(name)
  local content = read(name)
  return content and content.data
end

return slot

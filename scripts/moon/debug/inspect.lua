-- `moon.inspect`: the running game as plain data. It changes nothing, and runs none of a script's code.

local check = require("moon.core.check")
local component = require("moon.world.component")
local context = require("moon.core.context")
local controls = require("moon.debug.controls")
local entity = require("moon.world.entity")
local family = require("moon.world.family")
local game = require("moon.game")
local host = require("moon.core.host")
local native = require("moon.native")
local plain = require("moon.debug.plain")
local profile = require("moon.debug.profile")
local query = require("moon.world.query")
local realm = require("moon.core.realm")
local scenes = require("moon.scene.stack")
local storage = require("moon.world.storage")
local system = require("moon.world.system")
local time = require("moon.time.time")

local inspect, api = {}, {}

local H = host.address
local LIST_OPTIONS = { with = "string or table", scene = "string or number", limit = "number", offset = "number" }
local DEFAULT_LIMIT, MAX_LIMIT, MAX_VALUES = 1000, 100000, 10000

---@param scene moonlet.SceneInstance
---@return integer
local function count_in(scene)
  local outer = context.scene
  context.enter(scene)
  local count = query.count()
  context.enter(outer)
  return count
end

---@return integer count In all scenes.
function inspect.count_entities()
  local count = 0
  for _, scene in ipairs(scenes.list) do
    count = count + count_in(scene)
  end
  return count
end

---@param id number
---@param columns? moonlet.Column[] All that there are.
---@return moonlet.Column[] columns The entity's, by name.
function inspect.columns_of(id, columns)
  local held = {}
  for _, column in ipairs(columns or storage.columns()) do
    held[#held + 1] = host.locate(H, id, column.index) > 0 and component.find(column.name) and column or nil
  end
  return held
end

---@param id number
---@param column moonlet.Column
---@return table? fields Not copied. Nil if the entity lacks the component.
function inspect.row(id, column)
  local slot = host.locate(H, id, column.index)
  return slot > 0 and storage.fields(column, column.data[slot]) or nil
end

---@return table[] records In running order.
function inspect.system_records()
  local records = {}
  for _, phase in ipairs({ "input", "update", "late", "draw" }) do
    local of_phase = system.of_phase(phase)
    table.move(of_phase, 1, #of_phase, #records + 1, records)
  end
  return records
end

---@param which any An id, or a name: that of the running scene's oldest such entity, or else of a scene's below.
---@param what string
---@return number? id
local function find(which, what)
  if type(which) == "number" then
    return entity.alive(which) and which or nil
  elseif type(which) ~= "string" then
    check.wrong(what .. ": the entity", "a name or an id", which)
  end
  for index = #scenes.list, 1, -1 do
    local namesakes = scenes.list[index].names[which]
    if namesakes then
      return namesakes.first.id
    end
  end
end

---@param which any A component, or its name.
---@param what string
---@return moonlet.Column
local function column_of(which, what)
  if type(which) == "string" and not component.find(which) then
    local known = {}
    for name in pairs(component.view) do
      known[name] = true
    end
    check.fail("%s: there is no component %s%s", what, check.quote(which), check.hint(which, known))
  end
  return (component.column(type(which) == "string" and component.find(which) or which, what))
end

---@param id number
---@return { x: number, y: number }?
local function position_of(id)
  if entity.has(id, component.builtin.Transform) then
    local x, y = family.world_transform(id)
    return { x = x, y = y }
  end
end

---@param id number
---@param columns? moonlet.Column[]
---@return table
local function describe(id, columns)
  local tags, components = {}, {}
  for _, column in ipairs(inspect.columns_of(id, columns)) do
    components[#components + 1], tags[#tags + 1] = column.name, column.stride == 0 and column.name or nil
  end
  local name, parent = entity.name(id), family.parent(id)
  return { id = id, name = name, parent = parent, tags = tags, components = components, position = position_of(id) }
end

---@return table[]
function api.scenes()
  local described = {}
  for index, scene in ipairs(scenes.list) do
    described[index] = { name = scene.name, entities = count_in(scene), time_scale = scene.time_scale }
    described[index].paused, described[index].broken = index < #scenes.list, scene.broken == true
  end
  return described
end

---@param which any A scene's name or its place in the stack; nil for the running one.
---@return moonlet.SceneInstance
local function scene_of(which)
  local scene = which == nil and scenes.top() or scenes.list[which] or table.remove(scenes.named(which))
  return scene or check.fail("moon.inspect.entities: the stack has no scene %s", check.describe(which))
end

---@param options? table
---@return table[] entities
---@return integer total
function api.entities(options)
  options = check.options(options, LIST_OPTIONS, "moon.inspect.entities")
  local limit, offset = options.limit or DEFAULT_LIMIT, options.offset or 0
  check.integer(limit, "moon.inspect.entities: limit", 0, MAX_LIMIT)
  check.integer(offset, "moon.inspect.entities: offset", 0, 2 ^ 32)
  local with = options.with and column_of(options.with, "moon.inspect.entities: with")
  local described, total, columns = {}, 0, storage.columns()
  for _, id in ipairs(native.entities(scene_of(options.scene).index)) do
    if not with or host.locate(H, id, with.index) > 0 then
      total = total + 1
      described[#described + 1] = total > offset and #described < limit and describe(id, columns) or nil
    end
  end
  return described, total
end

---@param which string|number
---@return table?
function api.entity(which)
  local id = find(which, "moon.inspect.entity")
  if not id then
    return nil
  end
  local described = describe(id)
  described.scene, described.data = entity.scene_of(id, "").name, {}
  for _, column in ipairs(inspect.columns_of(id)) do
    described.data[column.name] = column.stride > 0 and plain.copy(inspect.row(id, column), MAX_VALUES) or nil
  end
  return described
end

---@param which string|number
---@return table?
function api.position(which)
  local id = find(which, "moon.inspect.position")
  return id and position_of(id)
end

---@param which string|number
---@param kind any
---@return boolean
function api.has(which, kind)
  local id, column = find(which, "moon.inspect.has"), column_of(kind, "moon.inspect.has")
  return id ~= nil and host.locate(H, id, column.index) > 0
end

---@param which string|number
---@param kind any
---@return table?
function api.component(which, kind)
  local id, column = find(which, "moon.inspect.component"), column_of(kind, "moon.inspect.component")
  return id and plain.copy(inspect.row(id, column), MAX_VALUES)
end

---@return table[]
function api.systems()
  local described = {}
  for index, record in ipairs(inspect.system_records()) do
    local milliseconds = profile.time(record, record.phase == "draw" and "draw" or "tick")
    local failure = milliseconds and profile.uncompiled(record)
    described[index] = {
      name = record.name,
      phase = record.phase,
      priority = record.priority,
      enabled = record.enabled and not record.failed,
      failed = record.failed == true,
      scene = record.scene_name,
      place = record.place,
      milliseconds = milliseconds,
      uncompiled = failure and { place = failure.place, reason = failure.reason },
    }
  end
  return described
end

api.errors = native.problems

---@return table[]
function api.signals()
  local described = {}
  for _, kind in ipairs({ "signal", "store" }) do
    local records = realm.all(kind)
    for _, name in ipairs(check.names(records)) do
      local record = records[name]
      local value, persist = plain.copy(record.value, MAX_VALUES), record.persist
      table.insert(
        described,
        { name = name, kind = kind, value = value, persist = persist, listeners = record.listening }
      )
    end
  end
  return described
end

---@return table
function api.snapshot()
  local counts = { entities = inspect.count_entities() }
  for _, kind in ipairs({ "system", "component", "signal", "store", "event" }) do
    counts[kind .. "s"] = #check.names(realm.all(kind))
  end
  local snapshot = { title = game.config().title, frame = time.frame(), time = time.seconds() }
  snapshot.paused, snapshot.scenes, snapshot.counts, snapshot.errors =
    controls.state.paused, api.scenes(), counts, api.errors()
  return snapshot
end

local LISTS = { scenes = true, entities = true, systems = true, errors = true, signals = true }

inspect.api = {}
for name, fn in pairs(api) do
  inspect.api[name] = function(first, second)
    if context.locked == "load" then
      check.unlocked("moon.inspect." .. name)
    elseif controls.available then
      local result, total = fn(first, second)
      if total then
        return result, total
      end
      return result
    end
    return LISTS[name] and {} or nil
  end
end

return inspect

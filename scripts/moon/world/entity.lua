-- Spawning, destroying and changing entities. What scripts call for each entity stays free of loops and of calls to
-- the host's cold API, so that their own loops compile.

local check = require("moon.core.check")
local component = require("moon.world.component")
local context = require("moon.core.context")
local host = require("moon.core.host")
local native = require("moon.native")
local owner = require("moon.core.owner")
local scenes = require("moon.scene.stack")
local storage = require("moon.world.storage")

local entity = {}

local H, ids, COLUMN, column_of = host.address, storage.ids, storage.COLUMN, component.column
local host_spawn, host_slot, host_locate, host_add, host_destroy =
  host.spawn, host.slot, host.locate, host.add, host.destroy
local getmeta, select, type = debug.getmetatable, select, type
local Component, NO_FIELDS = component.class, {}

---By id, the entities whose death Lua must hear of: those with a name, a listener or a process. Each is an owner, and
---those that share a name are a linked list, oldest first.
local watched = {}

---@param id any
---@param what string
local function check_id(id, what)
  if type(id) ~= "number" then
    local hint = type(id) == "string" and " (moon.find turns a name into an id)"
      or id == nil and " (moon.find gives nil if there is no such entity)"
      or ""
    check.fail("%s needs an entity's id, got %s%s", what, check.describe(id), hint)
  end
end

---@param id number
---@param what string
local function stale(id, what)
  check.fail("%s: entity %s has been destroyed, or never existed (moon.alive tells)", what, tostring(id))
end

---@param id any
---@param what string
---@return integer
local function slot_of(id, what)
  check_id(id, what)
  local slot = host_slot(H, id)
  if slot == 0 then
    stale(id, what)
  end
  return slot
end

---@param id any
---@param what string
---@return moonlet.SceneInstance
function entity.scene_of(id, what)
  return scenes.list[host.scene_of(H, slot_of(id, what)) + 1]
end

function owner.of_entity(id, what)
  local scene = entity.scene_of(id, what)
  if not watched[id] then
    watched[id] = { id = id, owned = {}, scene = scene, clock = scene.clock }
    host.watch(H, host_slot(H, id))
  end
  return watched[id]
end

---@param id number
---@param name string
function entity.set_name(id, name)
  local record = owner.of_entity(id, "moon.spawn") --[[@as table]]
  local namesakes = record.scene.names[name] or { first = record }
  if namesakes.last then
    namesakes.last.next, record.previous = record, namesakes.last
  end
  record.name, namesakes.last, record.scene.names[name] = name, record, namesakes
end

---@param record table
local function forget_name(record)
  local namesakes, previous, following = record.scene.names[record.name], record.previous, record.next
  if previous then
    previous.next = following
  else
    namesakes.first = following
  end
  if following then
    following.previous = previous
  else
    namesakes.last = previous
  end
  record.scene.names[record.name] = namesakes.first and namesakes
end

---Ends what Lua keeps for entities.
---@param list number[]
local function forget(list)
  local records = {}
  for _, id in ipairs(list) do
    local record = watched[id]
    if record and record.name then
      forget_name(record)
    end
    records[#records + 1], watched[id] = record, nil
  end
  for _, record in ipairs(records) do
    owner.dispose(record)
  end
end

---@param first number
local function mourn(first)
  local fallen = { first }
  repeat
    local id = host.take_fallen(H)
    fallen[#fallen + 1] = id ~= 0 and id or nil
  until id == 0
  forget(fallen)
end

---@param id number
local function destroy(id)
  local fallen = host_destroy(H, id)
  if fallen ~= 0 then
    mourn(fallen)
  end
end

---@param scene moonlet.SceneInstance
---@param spared? table<number, any> Ids that stay alive, but without their parent, name, listeners and processes.
function entity.destroy_all(scene, spared)
  local kept, doomed = {}, {}
  for _, id in ipairs(native.entities(scene.index)) do
    if spared and spared[id] then
      native.set_parent(host_slot(H, id), nil)
      kept[#kept + 1] = id
    else
      doomed[#doomed + 1] = id
    end
  end
  forget(kept)
  for _, id in ipairs(doomed) do
    destroy(id)
  end
end

---Empties the world without running any script, and numbers entities from 1 again.
function entity.reset()
  watched = {}
  for _, scene in ipairs(scenes.list) do
    entity.destroy_all(scene)
  end
  storage.recycle()
  storage.forget_edits()
  native.renumber()
end

---@param part any A component, or one with values.
---@param what string
---@param position integer
local function check_part(part, what, position)
  local meta = getmeta(part)
  if not (meta and rawget(meta, COLUMN)) then
    local hint = part == nil and " (is a name misspelt?)" or ""
    local format = "%s: argument %d should be a component, such as Transform { x = 1 }, got %s%s"
    check.fail(format, what, position, check.describe(part), hint)
  end
end

---@param slot integer
---@param part table
local function attach(slot, part)
  local meta = getmeta(part) --[[@as table]]
  local column = meta[COLUMN] --[[@as moonlet.Column]]
  if column.index < 0 then
    check.fail("component '%s' was declared by a file that failed to load", column.name)
  elseif host_add(H, slot, column.index) == 0 then
    check.fail("there is no memory left for component '%s'", column.name)
  end
  column.write(slot, meta.class == Component and NO_FIELDS or part)
  if column.on_add then
    column.on_add(ids[slot])
  end
end

---Checks arguments `first` to `count`. The first six are spelt out, and not looped over.
---@param what string
---@param first integer
---@param count integer
---@param ... any
-- stylua: ignore
local function check_parts(what, first, count, ...)
  local a, b, c, d, e, f = select(first, ...)
  if count >= first then check_part(a, what, first) end
  if count >= first + 1 then check_part(b, what, first + 1) end
  if count >= first + 2 then check_part(c, what, first + 2) end
  if count >= first + 3 then check_part(d, what, first + 3) end
  if count >= first + 4 then check_part(e, what, first + 4) end
  if count >= first + 5 then check_part(f, what, first + 5) end
  if count >= first + 6 then check_parts(what, first + 6, count, ...) end
end

---@param slot integer
---@param ... any
-- stylua: ignore
local function attach_parts(slot, ...)
  local a, b, c, d, e, f, more = ...
  if a then attach(slot, a) end
  if b then attach(slot, b) end
  if c then attach(slot, c) end
  if d then attach(slot, d) end
  if e then attach(slot, e) end
  if f then attach(slot, f) end
  if more then attach_parts(slot, select(7, ...)) end
end

---@param ... any
---@return number id
function entity.spawn(...)
  if context.locked then
    check.unlocked("moon.spawn")
  end
  local name = ...
  local named = type(name) == "string"
  check_parts("moon.spawn", named and 2 or 1, select("#", ...), ...)
  local slot = host_spawn(H)
  if slot == 0 then
    check.fail(
      "moon.spawn: there can be at most %d entities, counting those destroyed in this tick",
      native.MAX_ENTITIES
    )
  elseif named then
    attach_parts(slot, select(2, ...))
    entity.set_name(ids[slot], name)
  else
    attach_parts(slot, ...)
  end
  return ids[slot]
end

---@param id number
function entity.destroy(id)
  if context.locked then
    check.unlocked("moon.destroy")
  end
  check_id(id, "moon.destroy")
  destroy(id)
end

---@param id number
---@param ... any
function entity.add(id, ...)
  if context.locked then
    check.unlocked("moon.add")
  end
  local slot = slot_of(id, "moon.add")
  check_parts("moon.add", 2, math.max(select("#", ...), 1) + 1, id, ...)
  attach_parts(slot, ...)
end

---@param id number
---@param which table
---@param another? any
function entity.remove(id, which, another)
  check.only_one(another, "moon.remove", "component")
  if context.locked then
    check.unlocked("moon.remove")
  end
  local slot, column = slot_of(id, "moon.remove"), column_of(which, "moon.remove")
  if column.on_remove then
    column.on_remove(id)
  end
  if column.index >= 0 then
    host.remove(H, slot, column.index)
  end
end

---@param id number
---@param which table
---@return any
function entity.get(id, which)
  if context.locked == "load" then
    check.unlocked("moon.get")
  end
  check_id(id, "moon.get")
  local column = column_of(which, "moon.get")
  local slot = host_locate(H, id, column.index)
  if slot > 0 then
    return column.data[slot]
  elseif slot < 0 then
    stale(id, "moon.get")
  end
  return nil
end

---@param id number
---@param which table
---@param another? any
---@return boolean
function entity.has(id, which, another)
  check.only_one(another, "moon.has", "component")
  check_id(id, "moon.has")
  return host_locate(H, id, column_of(which, "moon.has").index) > 0
end

---@param id? number
---@return boolean
function entity.alive(id)
  if not id then
    return false
  end
  check_id(id, "moon.alive")
  return host_slot(H, id) ~= 0
end

---@param name string
---@return number? id
function entity.find(name)
  check.type(name, "string", "moon.find: the name")
  local namesakes = context.scene.names[name]
  return namesakes and namesakes.first.id
end

---@param id number
---@return string?
function entity.name(id)
  slot_of(id, "moon.name")
  return watched[id] and watched[id].name
end

entity.slot = slot_of

return entity

-- `moon.event`. An event is emitted for the whole game, or on an entity, from where it bubbles up through the
-- entity's ancestors to its scene and then to the game.

local check = require("moon.core.check")
local context = require("moon.core.context")
local entity = require("moon.world.entity")
local family = require("moon.world.family")
local handle = require("moon.core.handle")
local listener = require("moon.state.listener")
local realm = require("moon.core.realm")
local scene = require("moon.scene.stack")

local event = {}

local Event = handle.class("event")
event.class = Event
Event.adopt, Event.reloaded = listener.take_over, listener.recount

---@param name string
---@return table event
function event.declare(name)
  check.name(name, "moon.event: the name")
  local title = ("event '%s'"):format(name)
  local record = { listeners = {}, listening = 0, title = title, by_entity = {}, stopped = false }
  record.nesting = title .. " and others are emitted from one another's listeners"
  return (realm.declare(Event, name, record))
end

---@param source table
local function forget_entity(source)
  source.event.by_entity[source.id] = nil
end

---@param record table
---@param what string
---@param once boolean
---@param ... any An optional entity id, the callback and options.
---@return fun() unsubscribe
local function listen(record, what, once, ...)
  local id, fn, options = ...
  if type(id) ~= "number" then
    return (listener.add(record, id, fn, what, { once = once }))
  end
  local source = record.by_entity[id]
    or { listeners = {}, listening = 0, title = record.title, event = record, id = id, on_silence = forget_entity }
  local unsubscribe = listener.add(source, fn, options, what, { once = once, entity = id })
  record.by_entity[id] = source
  return unsubscribe
end

---@param self table
---@param ... any
---@return fun() unsubscribe
function Event.methods.on(self, ...)
  return (listen(Event.of(self, "event:on"), "event:on", false, ...))
end

---@param self table
---@param ... any
---@return fun() unsubscribe
function Event.methods.once(self, ...)
  return (listen(Event.of(self, "event:once"), "event:once", true, ...))
end

---A listener that a scene declares runs in each running copy of that scene.
---@param item table
---@param only any
---@param ... any
local function call_in_scenes(item, only, ...)
  for _, instance in ipairs(scene.named(item.scene_name)) do
    if not only or only == instance then
      item.scene = instance
      listener.call(item, ...)
    end
  end
  item.scene = nil
end

---@param record table
---@param list any[]
---@param level any A scene for its listeners alone, "game" for the game's alone, or false for all.
---@param ... any
local function deliver(record, list, level, ...)
  for index = 1, #list do
    local item = list[index]
    if record.stopped then
      return
    elseif item.scene_name then
      call_in_scenes(item, level, ...)
    elseif not level or level == (item.scene or "game") then
      listener.call(item, ...)
    end
  end
end

---@param self table
---@param ... any
function Event.methods.emit(self, ...)
  local record = Event.of(self, "event:emit")
  check.not_drawing("event:emit")
  listener.check_nesting(record.nesting)
  local stopped = record.stopped
  record.stopped = false
  deliver(record, record.listeners, false, ...)
  record.stopped = stopped
end

---@param self table
---@param id number
---@param ... any
function Event.methods.emit_on(self, id, ...)
  local record = Event.of(self, "event:emit_on")
  check.unlocked("event:emit_on")
  listener.check_nesting(record.nesting)
  -- The way up is fixed first, because a listener may destroy the entity.
  local home, sources = entity.scene_of(id, "event:emit_on"), {}
  ---@type number?
  local ancestor = id
  while ancestor do
    sources[#sources + 1] = record.by_entity[ancestor]
    ancestor = family.parent(ancestor)
  end

  local stopped, outer = record.stopped, context.scene
  record.stopped = false
  context.enter(home)
  for _, source in ipairs(sources) do
    deliver(record, source.listeners, false, id, ...)
  end
  deliver(record, record.listeners, home, id, ...)
  deliver(record, record.listeners, "game", id, ...)
  context.enter(outer)
  record.stopped = stopped
end

---@param self table
function Event.methods.stop(self)
  Event.of(self, "event:stop").stopped = true
end

---@param record table
---@return string
function Event.properties.name(record)
  return record.name
end

---@param record table
---@return integer
function Event.properties.listeners(record)
  local count = record.listening
  for _, source in pairs(record.by_entity) do
    count = count + source.listening
  end
  return count
end

return event

-- `moon.physics.events`. Each is an ordinary event, declared when a script first asks for it, so its listeners reload
-- and reset as any others do, and a game that asks for none pays for none.

local entity = require("moon.world.entity")
local event = require("moon.state.event")
local ffi = require("ffi")
local handle = require("moon.core.handle")
local host = require("moon.core.host")
local realm = require("moon.core.realm")

local events = {}

local H, emit_on = host.address, event.class.methods.emit_on
local NAMES = { "collision_enter", "collision_exit", "trigger_enter", "trigger_exit" }

---@type table<any, string>
local declared_as = {}
for _, name in ipairs(NAMES) do
  declared_as[name] = "physics." .. name
end

---@type any
local touch = ffi.new("struct { double a, b, normal_x, normal_y; bool trigger, enter; }")

---Dormant ones count: listeners that were added in play outlive a reload that does not mention the event.
---@param name string
---@return any record
local function find(name)
  return realm.current.named.event[declared_as[name]]
end

events.view = handle.view("moon.physics.events", function(name)
  if declared_as[name] then
    return find(name) and find(name).handle or event.declare(declared_as[name])
  end
end, function()
  return { unpack(NAMES) }
end)

---@return boolean
function events.heard()
  return (find("collision_enter") or find("collision_exit") or find("trigger_enter") or find("trigger_exit")) ~= nil
end

---@param record table
---@param id number
---@param ... any
local function tell(record, id, ...)
  if entity.alive(id) and (record.listening > 0 or next(record.by_entity)) then
    emit_on(record.handle, id, ...)
  end
end

---Emits what the latest step has queued.
function events.deliver()
  while host.next_touch(H, touch) do
    local a, b, x, y = touch.a, touch.b, touch.normal_x, touch.normal_y
    local record = find(NAMES[(touch.trigger and 3 or 1) + (touch.enter and 0 or 1)] --[[@as string]])
    if record and touch.enter and not touch.trigger then
      tell(record, a, b, x + 0, y + 0)
      tell(record, b, a, 0 - x, 0 - y)
    elseif record then
      tell(record, a, b)
      tell(record, b, a)
    end
  end
end

return events

-- `moon.save`: values by key, wiping, and slots.

local check = require("moon.core.check")
local graph = require("moon.state.graph")
local native = require("moon.native")
local persist = require("moon.save.persist")
local realm = require("moon.core.realm")
local slot = require("moon.save.slot")
local values = require("moon.core.values")

local save = { write_slot = slot.write, load_slot = slot.load, slot_data = slot.data }

---@param key string
---@param default? any
---@return any
function save.get(key, default)
  persist.check_key(key, "moon.save.get: the key")
  local value = persist.read("values", key)
  if value ~= nil and default ~= nil and type(value) ~= type(default) then
    persist.warn_of_type(("value '%s'"):format(key), value, default)
    return default
  elseif value == nil then
    return default
  end
  return value
end

---@param key string
---@param value any
function save.set(key, value)
  check.unlocked("moon.save.set")
  persist.check_key(key, "moon.save.set: the key")
  persist.write("values", key, value)
end

---@return string[]
function save.keys()
  local keys = {}
  for _, key in ipairs(native.save_keys("values")) do
    keys[#keys + 1] = not key:find("^moon%.") and key or nil
  end
  return keys
end

function save.wipe()
  check.unlocked("moon.save.wipe")
  graph.check_writable("moon.save.wipe")
  native.save_wipe()
  graph.hold()
  for _, record in ipairs(realm.current.records) do
    if record.persist then
      record.extra = record.extra and {}
      if not values.deep_equal(record.value, record.default) then
        graph.write(record, values.copy(record.default))
      end
    end
  end
  graph.release()
end

---@return string[]
function save.slots()
  return native.slot_names()
end

---@param name string
function save.delete_slot(name)
  check.unlocked("moon.save.delete_slot")
  slot.check_name(name, "moon.save.delete_slot")
  native.slot_delete(name)
end

return save

-- `moon.save`: values by key, wiping, and slots. Each mod has its own, which reaches nothing of anyone else's.

local check = require("moon.core.check")
local graph = require("moon.state.graph")
local native = require("moon.native")
local persist = require("moon.save.persist")
local realm = require("moon.core.realm")
local slot = require("moon.save.slot")
local values = require("moon.core.values")

local MAX_MOD_SLOTS = 32

---Gives the signals and stores that persist their initial values.
---@param section? string Only those of the mod that saves there.
local function reset_records(section)
  graph.hold()
  for _, record in ipairs(realm.current.records) do
    if record.persist and (not section or record.mod_section == section) then
      record.extra = record.extra and {}
      if not values.deep_equal(record.value, record.default) then
        graph.write(record, values.copy(record.default))
      end
    end
  end
  graph.release()
end

---@param save table
---@param mod? string
local function add_slots(save, mod)
  local prefix = mod and ("mod.%s:"):format(mod) or ""

  local function full_name(name, what)
    slot.check_name(name, what, #prefix)
    return prefix .. name
  end

  function save.slots()
    local names = {}
    for _, name in ipairs(native.slot_names()) do
      names[#names + 1] = (name:match("^mod%.[^:]+:") or "") == prefix and name:sub(#prefix + 1) or nil
    end
    return names
  end

  function save.write_slot(name, data)
    local full, others = full_name(name, "moon.save.write_slot"), 0
    for _, taken in ipairs(mod and save.slots() or {}) do
      others = others + (taken == name and 0 or 1)
    end
    if others >= MAX_MOD_SLOTS then
      check.fail("moon.save.write_slot: a mod can have at most %d slots", MAX_MOD_SLOTS)
    end
    slot.write(full, data)
  end

  function save.load_slot(name)
    return slot.load(full_name(name, "moon.save.load_slot"))
  end

  function save.slot_data(name)
    return (slot.data(full_name(name, "moon.save.slot_data")))
  end

  function save.delete_slot(name)
    check.unlocked("moon.save.delete_slot")
    native.slot_delete(full_name(name, "moon.save.delete_slot"))
  end
end

---@param mod? string
---@return table save
local function make(mod)
  local save, section, prefix = {}, mod and persist.section_of(mod) or "values", mod and "values." or ""
  add_slots(save, mod)

  function save.get(key, default)
    persist.check_key(key, "moon.save.get: the key")
    local value = persist.read(section, prefix .. key)
    if value ~= nil and default ~= nil and type(value) ~= type(default) then
      persist.warn_of_type(("value '%s'"):format(key), value, default)
      return default
    elseif value == nil then
      return default
    end
    return value
  end

  function save.set(key, value)
    check.unlocked("moon.save.set")
    persist.check_key(key, "moon.save.set: the key")
    persist.write(section, prefix .. key, value)
  end

  function save.keys()
    local keys = {}
    for _, key in ipairs(native.save_keys(section)) do
      keys[#keys + 1] = key:sub(1, #prefix) == prefix and not key:find("^moon%.") and key:sub(#prefix + 1) or nil
    end
    return keys
  end

  function save.wipe()
    check.unlocked("moon.save.wipe")
    graph.check_writable("moon.save.wipe")
    if not mod then
      persist.wipe()
      return reset_records()
    end
    for _, key in ipairs(native.save_keys(section)) do
      persist.write(section, key, nil)
    end
    for _, name in ipairs(save.slots()) do
      save.delete_slot(name)
    end
    reset_records(section)
  end

  return save
end

return { api = make(), for_mod = make }

-- What an action, or one direction of an axis, is bound to: the game's defaults, and over them the player's choices.
--
-- A choice is saved for the keyboard (with the mouse) and for the pad apart, and only where it differs from the
-- default. So whatever the player has left alone follows the game's updates.

local check = require("moon.core.check")
local host = require("moon.core.host")
local input = require("moon.input")
local native = require("moon.native")
local pad = require("moon.actions.pad")
local persist = require("moon.save.persist")
local report = require("moon.core.report")
local values = require("moon.core.values")

local bindings = {}

local MAX_BINDINGS = 32
local DEVICES = { "keyboard", "pad" }

---The axis and the sign of each way that the wheel turns.
---@type table<string, number[]>
bindings.WHEEL = { wheel_up = { 2, 1 }, wheel_down = { 2, -1 }, wheel_left = { 1, 1 }, wheel_right = { 1, -1 } }

---The device of everything that can be bound.
---@type table<string, string>
bindings.DEVICE = {}
for _, name in ipairs(native.KEYS) do
  bindings.DEVICE[name] = "keyboard"
end
for name in pairs(bindings.WHEEL) do
  bindings.DEVICE[name] = "keyboard"
end
for name in pairs(pad.CONTROLS) do
  bindings.DEVICE[name] = "pad"
end

---@alias moonlet.Inputs table<string, string[]> Names by device.

---@class moonlet.Bindings
---@field key string In the save.
---@field title string
---@field default moonlet.Inputs
---@field chosen moonlet.Inputs Only the devices that the player has rebound.

---@param name any
---@param what string
function bindings.check_input(name, what)
  if not bindings.DEVICE[name] then
    local known, problem = pcall(input.key_index, name, "")
    local meant = not known and tostring(problem):match(" %(did you mean '[%w_]+'%?%)$")
    local hint = check.hint(name, bindings.DEVICE)
    -- Short names from other engines, such as "esc", are nearer to a wrong key than to the one that is meant.
    hint = meant and (hint == "" or #name <= 6 and not name:find("^pad")) and meant or hint
    check.fail("%s: there is no key or button called %s%s", what, check.describe(name), hint)
  end
end

---@param given any A name, or a list of them.
---@param what string
---@return moonlet.Inputs
function bindings.parse(given, what)
  local list = type(given) == "string" and { given } or given
  local count, inputs, seen = check.list(list, what .. ": the bindings"), { keyboard = {}, pad = {} }, {}
  if count > MAX_BINDINGS then
    check.fail("%s can have at most %d bindings, got %d", what, MAX_BINDINGS, count)
  end
  for index = 1, count do
    local name = list[index]
    bindings.check_input(name, what)
    if not seen[name] then
      seen[name] = true
      table.insert(bindings.DEVICE[name] == "pad" and inputs.pad or inputs.keyboard, name)
    end
  end
  return inputs
end

---@param key string
---@param title string
---@param given any
---@return moonlet.Bindings
function bindings.new(key, title, given)
  return { key = key, title = title, default = bindings.parse(given, title), chosen = {} }
end

---@param list any
---@param device string
---@return boolean
local function is_sound(list, device)
  if not values.is_table(list) or #list > MAX_BINDINGS then
    return false
  end
  local count = 0
  for _ in pairs(list) do
    count = count + 1
    if bindings.DEVICE[list[count]] ~= device then
      return false
    end
  end
  return true
end

---Takes the player's choices from the save.
---@param set moonlet.Bindings
function bindings.load(set)
  local saved = persist.read("values", set.key)
  local damaged = saved ~= nil and not values.is_table(saved)
  set.chosen = {}
  for device, list in pairs(values.is_table(saved) and saved or {}) do
    if set.default[device] and is_sound(list, device) then
      set.chosen[device] = list
    else
      damaged = true
    end
  end
  if damaged then
    report.warning(("the saved bindings of %s are damaged; using the defaults in their place"):format(set.title))
  end
end

---Drops choices that the save no longer has, as after `moon.save.wipe`.
---@param set moonlet.Bindings
function bindings.follow_save(set)
  local chosen = set.chosen
  if (chosen.keyboard or chosen.pad) and not host.has_saved_value(host.address, set.key, #set.key) then
    set.chosen = {}
  end
end

---@param set moonlet.Bindings
---@param device? any
---@param what string
---@return string[]
function bindings.list(set, device, what)
  if device ~= nil then
    check.choice(device, set.default, what .. ": the device")
  end
  bindings.follow_save(set)
  local names = {}
  for _, each in ipairs(device and { device } or DEVICES) do
    for _, name in ipairs(set.chosen[each] or set.default[each]) do
      names[#names + 1] = name
    end
  end
  return names
end

---@param set moonlet.Bindings
---@param given any A list replaces every binding, and a name those of its device.
---@param what string
function bindings.set(set, given, what)
  check.unlocked(what)
  bindings.follow_save(set)
  local inputs, chosen = bindings.parse(given, what), values.shallow_copy(set.chosen)
  for _, device in ipairs(type(given) == "string" and { bindings.DEVICE[given] } or DEVICES) do
    chosen[device] = not values.shallow_equal(inputs[device], set.default[device]) and inputs[device] or nil
  end
  persist.write("values", set.key, next(chosen) and chosen)
  set.chosen = chosen
end

---@param set moonlet.Bindings
---@param what string
function bindings.reset(set, what)
  check.unlocked(what)
  persist.write("values", set.key, nil)
  set.chosen = {}
end

return bindings

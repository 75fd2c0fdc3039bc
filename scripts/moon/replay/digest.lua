-- Sums up the game's state after a tick, so that a replay can tell whether it went as the recording did.
--
-- It takes in only what ticks alone may change: a script's own tables can hold what the draw phase left there.
-- Recordings hold the results, so what is taken in, and how, must never change.

local component = require("moon.world.component")
local host = require("moon.core.host")
local realm = require("moon.core.realm")
local service = require("moon.state.service")
local stack = require("moon.scene.stack")
local storage = require("moon.world.storage")
local values = require("moon.core.values")

local H, getmeta = host.address, debug.getmetatable
local SIZES = { number = 8, boolean = 1 }

jit.off(true, true)

---@param outer number
---@param name string
---@return number
local function salt(outer, name)
  return host.salt(H, outer, name, #name)
end

---@param value any
---@return number?
local function as_number(value)
  if type(value) == "string" then
    return salt(0, value)
  elseif type(value) == "boolean" then
    return value and 1 or 0
  end
  return type(value) == "number" and value or nil
end

---Takes in a plain value, or the plain fields of a table.
---@param owner number
---@param value any
local function add_value(owner, value)
  local number = as_number(value)
  if number then
    host.digest_number(H, owner, number)
  elseif values.is_table(value) then
    for key, field in next, value do
      number = as_number(field)
      if number and (type(key) == "string" or type(key) == "number") then
        host.digest_number(H, salt(owner, tostring(key)), number)
      end
    end
  end
end

---@param column moonlet.Column
local function add_column(column)
  local owner = salt(0, column.name)
  if column.index < 0 or not host.digest_members(H, owner, column.index) then
    return
  end
  for _, field in ipairs(column.layout.fields) do
    local size = SIZES[field.kind]
    if size then
      host.digest_field(H, salt(owner, field.name), column.index, field.offset, size, as_number(field.default))
    end
  end
end

return function()
  host.digest_random(H)
  for _, builtin in pairs(component.builtin) do
    add_column((getmeta(builtin) --[[@as table]])[storage.COLUMN])
  end
  for _, record in pairs(realm.all("component")) do
    add_column(record[storage.COLUMN])
  end
  for _, kind in ipairs({ "signal", "store" }) do
    for name, record in pairs(realm.all(kind)) do
      add_value(salt(salt(0, kind), name), record.value)
    end
  end
  for name, state in pairs(service.of_game()) do
    add_value(salt(0, name), state)
  end
  for index, scene in ipairs(stack.list) do
    local owner = salt(index, scene.name or "")
    add_value(owner, true)
    for name, state in pairs(scene.services) do
      add_value(salt(owner, name), state)
    end
  end
end

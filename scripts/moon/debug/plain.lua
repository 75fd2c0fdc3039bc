-- Scripts' values as the tools keep and show them: bounded copies of plain data. None of a script's code runs here.

local check = require("moon.core.check")
local storage = require("moon.world.storage")
local values = require("moon.core.values")

local plain = {}

local MAX_DEPTH = 16
---A string counts as one value, and one more for each this many bytes.
local BYTES_PER_VALUE = 32
local LEFT_OUT, rawlen = "<more>", rawget(_G, "rawlen")
local SCALARS = { ["nil"] = true, boolean = true, number = true }

---Cuts a text short, between characters.
---@param text string
---@param bytes integer
---@return string
function plain.cut(text, bytes)
  if #text <= bytes then
    return text
  end
  local last = bytes
  while last > math.max(bytes - 3, 0) and bit.band(text:byte(last + 1), 0xc0) == 0x80 do
    last = last - 1
  end
  return text:sub(1, last) .. "..."
end

---@param value any
---@param walk { room: number, open: table<any, boolean> }
---@param depth integer
---@return any
local function copy(value, walk, depth)
  walk.room = walk.room - 1
  if SCALARS[type(value)] then
    return value
  elseif type(value) == "string" then
    local text = plain.cut(value, math.floor(math.max(walk.room, 8) * BYTES_PER_VALUE))
    walk.room = walk.room - math.floor(#text / BYTES_PER_VALUE)
    return text
  end
  local column, id = storage.identify(value)
  local source = column and id ~= 0 and storage.fields(column, value) or value
  if not values.is_table(source) then
    return "<" .. check.describe(value) .. ">"
  elseif walk.open[value] then
    return "<cycle>"
  elseif depth == MAX_DEPTH then
    return LEFT_OUT
  end
  local result = {}
  walk.open[value] = true
  for key, item in next, source do
    if walk.room <= 0 then
      result[rawlen(result) > 0 and rawlen(result) + 1 or LEFT_OUT] = LEFT_OUT
      break
    elseif type(key) == "string" then
      key = plain.cut(key, 200)
    elseif not SCALARS[type(key)] then
      key = ("<%s, key %d>"):format(check.describe(key), walk.room)
    end
    result[key] = copy(item, walk, depth + 1)
  end
  walk.open[value] = nil
  return result
end

---A copy in which all but tables, strings, numbers and booleans has become a description in angle brackets.
---@param value any
---@param room integer About how many values it may hold.
---@return any
function plain.copy(value, room)
  return (copy(value, { room = room, open = {} }, 0))
end

---@param a any
---@param b any
---@return boolean
local function before(a, b)
  if type(a) ~= type(b) then
    return type(a) < type(b)
  end
  return type(a) == "boolean" and b and not a or type(a) ~= "boolean" and a < b
end

---@param data table A plain copy.
---@return any[] keys In order.
---@return boolean is_list
function plain.keys(data)
  ---@type any[], boolean
  local keys, is_list = {}, true
  for key in next, data do
    keys[#keys + 1] = key
    is_list = is_list and key == #keys
  end
  if not is_list then
    table.sort(keys, before)
    is_list = keys[1] == 1 and keys[#keys] == #keys
    for index = 1, is_list and #keys or 0 do
      is_list = is_list and keys[index] == index
    end
  end
  return keys, is_list
end

---Whole numbers, which ids are, keep every digit.
---@param number number
---@param format? string For the others.
---@return string
function plain.number(number, format)
  return (number % 1 == 0 and math.abs(number) <= 2 ^ 53 and "%.0f" or format or "%.14g"):format(number)
end

---A plain copy on one line, as Lua would have it written.
---@param data any
---@param format? string For numbers that are not whole.
---@return string
function plain.show(data, format)
  if type(data) == "number" then
    return (plain.number(data, format))
  elseif type(data) == "string" then
    return data:find("^<[^%c]*>$") and data or (("%q"):format(data):gsub("\\\n", "\\n"))
  elseif type(data) ~= "table" then
    return (tostring(data))
  end
  local keys, is_list = plain.keys(data)
  local parts = {}
  for index, key in ipairs(keys) do
    local label = type(key) == "string" and key:match("^[%a_][%w_]*$") or "[" .. plain.show(key) .. "]"
    parts[index] = (is_list and "" or label .. " = ") .. plain.show(data[key], format)
  end
  return parts[1] and "{ " .. table.concat(parts, ", ") .. " }" or "{}"
end

return plain

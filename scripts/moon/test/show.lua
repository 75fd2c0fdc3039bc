-- Values as a failed assertion shows them, and the places at which two differ.

local check = require("moon.core.check")
local storage = require("moon.world.storage")
local values = require("moon.core.values")

local show = {}

local MAX_ITEMS, MAX_DEPTH, MAX_STRING, MAX_DIFFERENCES = 12, 6, 300, 10

---What to call the tables that are no data, such as spies.
---@type table<table, string>
show.labels = setmetatable({}, { __mode = "k" })
---Those of `assert:add_formatter`, newest first.
---@type (fun(value: any): any)[]
show.formatters = {}
---Those of `assert:set_parameter`.
---@type table<string, any>
show.parameters = { TableFormatLevel = 3 }

---A component compares and prints as a table of its fields.
---@param value any
---@return any
function show.plain(value)
  local column = storage.identify(value)
  return column and storage.fields(column, value) or value
end

---@param ... table
---@return any[] keys Of all the tables: numbers, then strings, then the rest.
local function sorted_keys(...)
  local keys, met = {}, {}
  for _, source in ipairs({ ... }) do
    for key in next, source do
      keys[#keys + 1], met[key] = not met[key] and { key } or nil, true
    end
  end
  table.sort(keys, function(a, b)
    local one, other = type(a[1]), type(b[1])
    if one ~= other then
      return one == "number" or one == "string" and other ~= "number" or false
    end
    return (one == "number" or one == "string") and a[1] < b[1]
  end)
  for index, boxed in ipairs(keys) do
    keys[index] = boxed[1]
  end
  return keys
end

---@param key any
---@return boolean
local function is_name(key)
  return type(key) == "string" and key:find("^[%a_][%w_]*$") ~= nil
end

---@param value any
---@param depth? integer
---@return string
function show.value(value, depth)
  value, depth = show.plain(value), depth or 1
  for _, formatter in ipairs(show.formatters) do
    local text = formatter(value)
    if text ~= nil then
      return tostring(text)
    end
  end
  local levels = tonumber(show.parameters.TableFormatLevel) or -1
  if show.labels[value] then
    return show.labels[value]
  elseif type(value) == "string" then
    local quoted = ("%q"):format(value:sub(1, MAX_STRING)):gsub("\\\n", "\\n")
    return quoted .. (#value > MAX_STRING and "..." or "")
  elseif type(value) == "number" then
    -- Two numbers that differ must not look the same.
    return tonumber(tostring(value)) == value and tostring(value) or ("%.17g"):format(value)
  elseif not values.is_table(value) then
    return check.describe(value)
  elseif next(value) == nil or depth > MAX_DEPTH or depth > levels and levels >= 0 then
    return next(value) == nil and "{}" or "{ ... }"
  end
  local items = {}
  for index, key in ipairs(sorted_keys(value)) do
    if index > MAX_ITEMS then
      items[index] = "..."
      break
    end
    local label = key == index and ""
      or is_name(key) and key .. " = "
      or "[" .. show.value(key, MAX_DEPTH + 1) .. "] = "
    items[index] = label .. show.value(rawget(value, key), depth + 1)
  end
  return "{ " .. table.concat(items, ", ") .. " }"
end

---@param arguments table With their count in `n`.
---@return string
function show.arguments(arguments)
  local items = {}
  for index = 1, math.min(arguments.n, MAX_ITEMS + 1) do
    items[index] = index > MAX_ITEMS and "..." or show.value(arguments[index])
  end
  return "(" .. table.concat(items, ", ") .. ")"
end

---@param a table
---@param b table
---@return boolean
local function share_equality(a, b)
  local meta = debug.getmetatable(a)
  return meta ~= nil and rawequal(meta, debug.getmetatable(b)) and rawget(meta, "__eq") ~= nil
end

---Compares as luassert does: a table may inherit what the other holds, and `__eq` decides for the tables inside.
---@param expected any
---@param actual any
---@param trusting? boolean Whether `__eq` decides for the outermost two as well.
---@param differ? fun(path: any[], expected: any, actual: any): boolean Hears of a difference; true goes on to the next.
---@return boolean same
local function compare(expected, actual, trusting, differ)
  local met, path = {}, {}
  local function walk(a, b, depth)
    a, b = show.plain(a), show.plain(b)
    if values.same(a, b) or met[a] and met[a][b] then
      return true
    end
    local tables = values.is_table(a) and values.is_table(b) and not (show.labels[a] or show.labels[b])
    if not tables or (trusting or depth > 1) and share_equality(a, b) then
      return tables and a == b or differ ~= nil and differ({ unpack(path, 1, depth - 1) }, a, b)
    end
    met[a] = met[a] or {}
    met[a][b] = true
    if differ then
      for _, key in ipairs(sorted_keys(a, b)) do
        path[depth] = key
        if not walk(a[key], b[key], depth + 1) then
          return false
        end
      end
      return true
    end
    for key, value in next, a do
      if not walk(value, b[key], depth + 1) then
        return false
      end
    end
    for key, value in next, b do
      if rawget(a, key) == nil and not walk(a[key], value, depth + 1) then
        return false
      end
    end
    return true
  end
  return walk(expected, actual, 1)
end

---@param expected any
---@param actual any
---@param trusting? boolean Whether `__eq` decides for these two, as it does for the tables inside them.
---@return boolean same At every depth.
function show.alike(expected, actual, trusting)
  return values.same(expected, actual) or compare(expected, actual, trusting)
end

---@param expected any
---@param actual any
---@return string[] lines One for each of the first few differences.
function show.differences(expected, actual)
  local lines = {}
  compare(expected, actual, false, function(path, a, b)
    for index, key in ipairs(path) do
      path[index] = is_name(key) and "." .. key or "[" .. show.value(key, MAX_DEPTH + 1) .. "]"
    end
    local place = path[1] and "at " .. table.concat(path) .. ": " or ""
    local line = ("%sexpected %s, got %s"):format(place, show.value(a), show.value(b))
    lines[#lines + 1] = #lines < MAX_DIFFERENCES and line or "..."
    return #lines <= MAX_DIFFERENCES
  end)
  return lines
end

return show

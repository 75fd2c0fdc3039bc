-- Values as a failed assertion shows them, and the places at which two differ.

local check = require("moon.core.check")
local storage = require("moon.world.storage")
local values = require("moon.core.values")

local show = {}

local MAX_ITEMS, MAX_DEPTH, MAX_STRING, MAX_DIFFERENCES = 12, 3, 300, 10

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
  if type(value) == "string" then
    local quoted = ("%q"):format(value:sub(1, MAX_STRING)):gsub("\\\n", "\\n")
    return quoted .. (#value > MAX_STRING and "..." or "")
  elseif type(value) == "number" then
    -- Two numbers that differ must not look the same.
    return tonumber(tostring(value)) == value and tostring(value) or ("%.17g"):format(value)
  elseif not values.is_table(value) then
    return check.describe(value)
  elseif next(value) == nil or depth > MAX_DEPTH then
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

---@param expected any
---@param actual any
---@return string[] lines One for each of the first few differences; none if the values are the same at every depth.
function show.differences(expected, actual)
  local lines, met = {}, {}
  local function compare(a, b, path)
    a, b = show.plain(a), show.plain(b)
    if values.same(a, b) or #lines > MAX_DIFFERENCES or met[a] and met[a][b] then
      return
    elseif not (values.is_table(a) and values.is_table(b)) then
      local line = ("%sexpected %s, got %s"):format(
        path ~= "" and "at " .. path .. ": " or "",
        show.value(a),
        show.value(b)
      )
      lines[#lines + 1] = #lines < MAX_DIFFERENCES and line or "..."
      return
    end
    met[a] = met[a] or {}
    met[a][b] = true
    for _, key in ipairs(sorted_keys(a, b)) do
      local step = is_name(key) and "." .. key or "[" .. show.value(key, MAX_DEPTH + 1) .. "]"
      compare(rawget(a, key), rawget(b, key), path .. step)
    end
  end
  compare(expected, actual, "")
  return lines
end

return show

-- Comparing and copying scripts' values.

local handle = require("moon.core.handle")

local values = {}

---Like `rawequal`, but NaN is the same as NaN.
---@param a any
---@param b any
---@return boolean
function values.same(a, b)
  return rawequal(a, b) or (a ~= a and b ~= b)
end

---A table of the script's own, not an engine handle.
---@param value any
---@return boolean
function values.is_table(value)
  return type(value) == "table" and not handle.record(value)
end

---@param source table
---@return table
function values.shallow_copy(source)
  local copy = {}
  for key, value in next, source do
    copy[key] = value
  end
  return copy
end

---Gives `target` the entries of `source`, and no others.
---@param target table
---@param source table
function values.assign(target, source)
  for key in next, target do
    if rawget(source, key) == nil then
      rawset(target, key, nil)
    end
  end
  for key, value in next, source do
    rawset(target, key, value)
  end
end

---@param ranks table<any, integer> No two are equal.
---@return any[] keys Lowest rank first.
function values.keys_by_rank(ranks)
  local keys = {}
  for key in pairs(ranks) do
    keys[#keys + 1] = key
  end
  table.sort(keys, function(a, b)
    return ranks[a] < ranks[b]
  end)
  return keys
end

---Copies tables at every depth. Keys, metatables and handles are shared, and a table met twice is copied once.
---@param value any
---@param copies? table<table, table>
---@return any
function values.copy(value, copies)
  if not values.is_table(value) then
    return value
  elseif copies and copies[value] then
    return copies[value]
  end
  local copy = {}
  if copies then
    copies[value] = copy
  end
  for key, item in next, value do
    if type(item) == "table" then
      copies = copies or { [value] = copy }
      item = values.copy(item, copies)
    end
    copy[key] = item
  end
  return setmetatable(copy, debug.getmetatable(value))
end

---@param a any
---@param b any
---@param equal fun(a: any, b: any): boolean
---@return boolean
local function entries_equal(a, b, equal)
  if not (values.is_table(a) and values.is_table(b)) then
    return false
  end
  for key, value in next, a do
    if not equal(value, rawget(b, key)) then
      return false
    end
  end
  for key in next, b do
    if rawget(a, key) == nil then
      return false
    end
  end
  return true
end

---@param a any
---@param b any
---@return boolean
function values.shallow_equal(a, b)
  return values.same(a, b) or entries_equal(a, b, values.same)
end

---@param a any
---@param b any
---@return boolean
function values.deep_equal(a, b)
  local met = {}
  local function equal(x, y)
    if values.same(x, y) or met[x] and met[x][y] then
      return true
    elseif type(x) == "table" and type(y) == "table" then
      met[x] = met[x] or {}
      met[x][y] = true
    end
    return entries_equal(x, y, equal)
  end
  return equal(a, b)
end

return values

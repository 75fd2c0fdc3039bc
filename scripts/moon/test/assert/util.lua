-- `require("luassert.util")`: the helpers that custom assertions use.

local check = require("moon.core.check")
local checks = require("moon.test.assert.checks")
local show = require("moon.test.show")
local values = require("moon.core.values")

local util = { callable = checks.is_callable, pack = table.pack }

---@param a any
---@param b any
---@param ignore_metatables? boolean
---@return boolean
function util.deepcompare(a, b, ignore_metatables)
  return show.alike(a, b, not ignore_metatables)
end

---@param value any
---@return any
function util.deepcopy(value)
  return values.copy(value)
end

---@param value any
---@return any
function util.copy(value)
  return values.is_table(value) and values.shallow_copy(value) or value
end

---@param list table
---@param first? integer
---@param last? integer
---@return any ...
function util.unpack(list, first, last)
  check.type(list, "table", "util.unpack: the list")
  return unpack(list, first or 1, last or list.n or #list)
end

---`table.insert` for a list that may hold nils, and has its length in `n`.
---@param list table
---@param ... any A position, or none for the end; and the value.
function util.tinsert(list, ...)
  check.type(list, "table", "util.tinsert: the list")
  local count, given = list.n or #list, select("#", ...)
  ---@type any
  local position = given > 1 and ... or count + 1
  check.integer(position, "util.tinsert: the position", 1, 1e6)
  ---@cast position integer
  for index = count, position, -1 do
    list[index + 1] = list[index]
  end
  list[position], list.n = select(math.min(math.max(given, 1), 2), ...), math.max(count + 1, position)
end

---`table.remove` for such a list.
---@param list table
---@param position? integer
---@return any
function util.tremove(list, position)
  check.type(list, "table", "util.tremove: the list")
  local count = list.n or #list
  position = position or count
  check.integer(position, "util.tremove: the position", 0, 1e6)
  local removed = list[position]
  for index = math.max(position, 1), count do
    list[index] = list[index + 1]
  end
  list.n = position >= 1 and position <= count and count - 1 or count
  return removed
end

return util

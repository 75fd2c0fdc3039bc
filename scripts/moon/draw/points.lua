-- Lists of points, as polygons and polylines take them: { x1, y1, x2, y2, ... }.

local check = require("moon.core.check")
local ffi = require("ffi")
local values = require("moon.core.values")

local points = {}

local MAX_POINTS, rawlen = 4096, rawget(_G, "rawlen")

---What `copy` fills, for the host to read.
---@type any
points.buffer = ffi.new("double[?]", 2 * MAX_POINTS)

---Runs none of a script's code.
---@param list table
---@return integer? count Nil if it is not a list of points.
function points.copy(list)
  local buffer, length = points.buffer, rawlen(list)
  if length % 2 == 1 or length > 2 * MAX_POINTS then
    return nil
  end
  for index = 1, length do
    local number = rawget(list, index)
    if type(number) ~= "number" then
      return nil
    end
    buffer[index - 1] = number
  end
  return (bit.rshift(length, 1))
end

---Like `copy`, but fails with the reason.
---@param list any
---@param what string
---@return integer count
function points.read(list, what)
  local count = values.is_table(list) and points.copy(list)
  if not count and values.is_table(list) and rawlen(list) > 2 * MAX_POINTS then
    check.fail("%s can be at most %d points, got %d", what, MAX_POINTS, rawlen(list) / 2)
  elseif not count or count == 0 and next(list) ~= nil then
    check.fail("%s should be a flat list with two numbers for each point, such as { 0, 0, 10, 0, 5, 8 }", what)
  end
  return count --[[@as integer]]
end

return points

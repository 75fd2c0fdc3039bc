-- The fields of `moon.Particles` that are ranges or lists. Each is checked and copied when it is assigned.

local check = require("moon.core.check")
local color = require("moon.draw.color")
local ffi = require("ffi")
local native = require("moon.native")
local values = require("moon.core.values")

local recipe = {}

local HUGE = 1e9
local RANGES = { "lifetime", "speed", "size", "rotation", "spin", "frame" }
local FADING, STEADY = { color.WHITE, color.fade(color.WHITE, 0) }, { 1 }

---`Recipe` in the host.
---@type any
recipe.buffer = ffi.typeof(
  "struct { float ranges[12], sizes[$]; int32_t colors[$], size_count, color_count; }",
  native.MAX_STOPS,
  native.MAX_STOPS
)()

---For each field: what each table held when it was last assigned.
---@type table<string, table<any, number[]?>>
local copies = {}

---@param name string
---@param default any
---@param read fun(value: any, what: string): number[]?
---@return moonlet.Field
local function field(name, default, read)
  local known = setmetatable({}, { __mode = "k" })
  copies[name] = known
  local function convert(value, what)
    local copy = read(value, what)
    if copy and not values.deep_equal(known[value], copy) then
      known[value] = copy
    end
    return 0
  end
  return { name = name, default = default, convert = convert }
end

---@param name string
---@param default number
---@param least number
---@param most number
---@return moonlet.Field
local function range(name, default, least, most)
  return field(name, default, function(value, what)
    if type(value) == "number" then
      return check.number(value, what, least, most)
    elseif type(value) ~= "table" or check.label(value) or #value ~= 2 then
      check.wrong(what, "a number, or a range such as { 1, 2 }", value)
    end
    local low, high = rawget(value, 1), rawget(value, 2)
    check.number(low, what .. ": the start of the range", least, most)
    check.number(high, what .. ": the end of the range", least, most)
    return { math.min(low, high), math.max(low, high) }
  end)
end

---@param name string
---@param read fun(value: any, what: string): number
---@return moonlet.Field
local function stops(name, read)
  return field(name, nil, function(value, what)
    if value == nil then
      return nil
    end
    local copy = {}
    check.integer(check.list(value, what), what .. ": the length", 1, native.MAX_STOPS)
    for index = 1, #value do
      copy[index] = read(rawget(value, index), what .. ": each entry")
    end
    return copy
  end)
end

recipe.fields = {
  range("lifetime", 1, 0.001, 3600),
  range("speed", 100, -HUGE, HUGE),
  range("size", 0, 0, HUGE),
  range("rotation", 0, -HUGE, HUGE),
  range("spin", 0, -HUGE, HUGE),
  range("frame", 1, 1, 1e6),
  stops("colors", color.pack),
  stops("sizes", function(value, what)
    check.number(value, what, 0, HUGE)
    return value
  end),
}

---@param sides table
---@param name string
---@param slot integer
---@return any value A number, a copy or nil.
local function current(sides, name, slot)
  local value = sides[name][slot]
  if type(value) == "table" then
    return copies[name][value]
  end
  return value
end

---Whether a row's fields are as `recipe.fill` found them.
---@param sides table
---@param slot integer
---@param seen table
---@return boolean
function recipe.unchanged(sides, slot, seen)
  return current(sides, "lifetime", slot) == seen.lifetime
    and current(sides, "speed", slot) == seen.speed
    and current(sides, "size", slot) == seen.size
    and current(sides, "rotation", slot) == seen.rotation
    and current(sides, "spin", slot) == seen.spin
    and current(sides, "frame", slot) == seen.frame
    and current(sides, "colors", slot) == seen.colors
    and current(sides, "sizes", slot) == seen.sizes
end

---Fills the buffer from a row.
---@param sides table
---@param slot integer
---@return table seen
function recipe.fill(sides, slot)
  local buffer, seen = recipe.buffer, { colors = current(sides, "colors", slot), sizes = current(sides, "sizes", slot) }
  for index, name in ipairs(RANGES) do
    seen[name] = current(sides, name, slot)
    local value = seen[name] or assert(recipe.fields[index]).default
    local ranged = type(value) == "table"
    buffer.ranges[2 * index - 2], buffer.ranges[2 * index - 1] =
      ranged and value[1] or value, ranged and value[2] or value
  end
  local colors, sizes = seen.colors or FADING, seen.sizes or STEADY
  buffer.color_count, buffer.size_count = #colors, #sizes
  for index = 1, math.max(#colors, #sizes) do
    buffer.colors[index - 1], buffer.sizes[index - 1] = colors[index] or 0, sizes[index] or 0
  end
  return seen
end

return recipe

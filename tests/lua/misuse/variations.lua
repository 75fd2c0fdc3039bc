-- Makes wrong calls out of a right one, by putting something else in the place of an argument, an option or an item.

local specimens = require("misuse.specimens")

local variations = {}

local S, NAN = specimens.S, 0 / 0

-- No table has this key, and it is like no name: so an error about it lists the right ones.
variations.UNKNOWN = "zzzzzzzzzzzzzzzzzzzz"

local HUGE = { 1e6, 1e9, 2 ^ 31, 2 ^ 32, 2 ^ 53, -1e9, -1e18, 1e30, 1e39, 1e308, -1e308, math.huge, -math.huge }
local SMALL = { 0, 1, 2, -1, 0.5, 10, 255, 4096, 65536, 1e-9, 1e-300 }
local STRINGS = { "", "a", "5", "50%", "nan%", "1e99%", "#ff0000", "four.png", "../x", "%s%", "\0", "\255\254" }
STRINGS[#STRINGS + 1] = ("long"):rep(300)
local TABLES = { {}, { NAN, NAN }, { 1e308, -1e308, 1e308 }, { 1, nil, 3 }, { { {} } }, { "a" }, { x = "a" } }
table.move({ S.list_in_itself, S.table_in_itself, S.deep_table }, 1, 3, #TABLES + 1, TABLES)

-- Stands for nil, which a list cannot hold.
local NIL = {}
local OTHERS = { NIL, true, false, S.thread }

local function giving(result)
  return specimens.made_by("function that gives " .. variations.show(result), function()
    local value = specimens.fill(result)
    return function()
      return value
    end
  end)
end

local state = 1

function variations.seed(text)
  state = 1
  for index = 1, #text do
    state = (state * 31 + text:byte(index)) % 2147483646 + 1
  end
end

function variations.random(count)
  state = state * 48271 % 2147483647
  return state % count + 1
end

function variations.pick(list)
  return list[variations.random(#list)]
end
local pick = variations.pick

local function is_plain(value)
  return type(value) == "table" and not getmetatable(value)
end

local function sorted_keys(source)
  local keys = {}
  for key in pairs(source) do
    keys[#keys + 1] = key
  end
  table.sort(keys, function(a, b)
    return tostring(a) < tostring(b)
  end)
  return keys
end

function variations.show(value)
  if value == NIL then
    return "nil"
  elseif is_plain(value) then
    local parts = {}
    for index, key in ipairs(sorted_keys(value)) do
      parts[index] = (type(key) == "string" and key .. " = " or "") .. variations.show(value[key])
    end
    return "{ " .. table.concat(parts, ", ") .. " }"
  end
  return type(value) == "string" and ("%q"):format(value:sub(1, 20))
    or type(value) == "function" and "<function>"
    or tostring(value)
end

local RESULTS = { NAN, 1e308, "a", true, {}, { NAN }, S.list_in_itself, S.destroyed, S.signal, S.thread }
local FUNCTIONS = {}
for index, result in ipairs(RESULTS) do
  FUNCTIONS[index] = giving(result)
end

local BY_TYPE = { number = SMALL, string = STRINGS, table = TABLES, ["function"] = FUNCTIONS, boolean = OTHERS }
local KINDS = { HUGE, SMALL, STRINGS, TABLES, FUNCTIONS, OTHERS, specimens.ALL }

-- Every place in a call's arguments, as the keys that lead to it, with what is there. One more argument and one more
-- key of each table count too.
function variations.places(arguments)
  local places = {}
  local function add(path, key, value)
    local place = { value = value, unpack(path) }
    place[#place + 1], places[#places + 1] = key, place
    if is_plain(value) then
      for _, inner in ipairs(sorted_keys(value)) do
        add(place, inner, value[inner])
      end
      add(place, value[1] == nil and variations.UNKNOWN or #value + 1)
      places[#places].within = value
    end
  end
  for index = 1, arguments.n + 1 do
    add({}, index, arguments[index])
  end
  return places
end

-- What to put in a place: NaN, a huge number and any stale forms of what is there; then either everything else, or one
-- of its own type and one of any.
function variations.values(place, everything)
  local values = { NAN, pick(HUGE) }
  if specimens.is_stand_in(place.value) then
    values[3], values[4] = specimens.stale(place.value)
  end
  if everything then
    for _, kind in ipairs(KINDS) do
      table.move(kind, 1, #kind, #values + 1, values)
    end
  else
    values[#values + 1] = pick(BY_TYPE[type(place.value)] or OTHERS)
    values[#values + 1] = pick(pick(KINDS))
  end
  return values
end

-- A copy of the arguments, with `value` in the place if that still exists.
function variations.put(arguments, place, value)
  local function put(outer, depth)
    if not is_plain(outer) then
      return outer
    end
    local copy, key = {}, place[depth]
    for other, kept in pairs(outer) do
      copy[other] = kept
    end
    if depth < #place then
      copy[key] = put(outer[key], depth + 1)
    elseif value == NIL then
      copy[key] = nil
    else
      copy[key] = value
    end
    return copy
  end
  local changed = put(arguments, 1)
  changed.n = math.max(changed.n, place[1])
  return changed
end

-- One change that has a fair chance of being accepted, to pile on others.
function variations.plausible(place)
  local kind = type(place.value)
  return pick(pick({ BY_TYPE[kind] or OTHERS, kind == "number" and HUGE or { NIL }, { NIL } }))
end

return variations

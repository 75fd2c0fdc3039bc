-- Answers `moonlet inspect`, in JSON.

local check = require("moon.core.check")
local guard = require("moon.core.guard")
local inspect = require("moon.debug.inspect")
local log = require("moon.debug.log")
local plain = require("moon.debug.plain")
local report = require("moon.core.report")

local api = inspect.api

local NULL = {}
local NOT_NUMBERS = { [math.huge] = '"Infinity"', [-math.huge] = '"-Infinity"' }

---@param character string
---@return string
local function escape(character)
  return ("\\u%04x"):format(character:byte())
end

---The host turns bytes that are not UTF-8 into replacement characters.
---@param data any A plain copy.
---@param out string[]
---@param is_map? boolean Whether an empty table is an object, and not a list.
local function encode(data, out, is_map)
  if type(data) == "string" then
    out[#out + 1] = '"' .. data:gsub('[%z\1-\31"\\]', escape) .. '"'
  elseif type(data) == "number" then
    local format = tonumber(("%.15g"):format(data)) == data and "%.15g" or "%.17g"
    out[#out + 1] = data ~= data and '"NaN"' or NOT_NUMBERS[data] or plain.number(data, format)
  elseif data == NULL then
    out[#out + 1] = "null"
  elseif type(data) ~= "table" then
    out[#out + 1] = tostring(data)
  else
    local keys, is_list = plain.keys(data)
    for _, leading in ipairs({ "name", "id" }) do
      for index, key in ipairs(data[leading] ~= nil and keys or {}) do
        if key == leading then
          table.insert(keys, 1, (table.remove(keys, index)))
          break
        end
      end
    end
    is_list = is_list and not (is_map and #keys == 0)
    out[#out + 1] = is_list and "[" or "{"
    for index, key in ipairs(keys) do
      out[#out + 1] = index > 1 and "," or nil
      if not is_list then
        encode(type(key) == "string" and key or plain.show(key), out)
        out[#out + 1] = ":"
      end
      encode(data[key], out, key == "data" or key == "result" and is_map)
    end
    out[#out + 1] = is_list and "]" or "}"
  end
end

---On a command line all is text: a word is an entity's name if there is one so named, and else its id.
---@param word? string
---@return string|number
local function entity_of(word)
  local which = word and (api.entity(word) and word or tonumber(word))
  return which and api.entity(which) and which or check.fail("there is no entity %s", check.quote(word))
end

---@type table<string, fun(given: table<string, string>): any, string?>
local QUERIES = {}
for _, name in ipairs({ "snapshot", "scenes", "systems", "errors", "signals" }) do
  QUERIES[name] = api[name]
end
for _, name in ipairs({ "entity", "position", "has", "component" }) do
  QUERIES[name] = function(given)
    return (api[name](entity_of(given.entity), given.component))
  end
end

function QUERIES.log()
  return (log.api.recent())
end

function QUERIES.entities(given)
  local options = { with = given.with, scene = tonumber(given.scene) or given.scene }
  options.limit, options.offset = tonumber(given.limit), tonumber(given.offset)
  local found, total = api.entities(options)
  return found,
    #found < total and ("%d of %d entities are listed; see --limit and --offset"):format(#found, total) or nil
end

---@param words string[]
---@return string
local function answer(words)
  check.choice(words[1] or "", QUERIES, "the query")
  local given, out = {}, {}
  for index = 2, #words, 2 do
    given[words[index]] = words[index + 1]
  end
  local result, note = QUERIES[words[1]](given)
  encode({ result = result == nil and NULL or result, note = note }, out, words[1] == "component")
  return table.concat(out)
end

---@param words string[] The query, and then the name and value of each argument.
---@return string json An object with a `result` and perhaps a `note`, or with an `error`.
return function(words)
  guard.restart_timer()
  local ok, result = pcall(answer, words)
  if ok then
    return result
  end
  local out, message = {}, report.format({ error = result, frames = {} }):gsub("^moon%.inspect%.%w+: ", "")
  encode({ error = message }, out)
  return table.concat(out)
end

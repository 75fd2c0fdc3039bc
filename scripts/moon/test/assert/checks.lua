-- The assertions about values and errors, with the arguments and results that luassert gives them.

local check = require("moon.core.check")
local show = require("moon.test.show")

---@class moonlet.Assertion
---@field least? integer How many arguments it needs.
---@field message? integer The argument that may be the author's own message.
---@field test? moonlet.Test

---Gives whether it holds, how to explain a failure, and what the assertion returns if that is not its arguments.
---@alias moonlet.Test fun(arguments: table, state: moonlet.ChainState): any, moonlet.Explanation, table?

---Gives what was expected and what came; or one whole message.
---@alias moonlet.Explanation fun(): string, string?

local checks = {}

---@type table<string, moonlet.Assertion>
local all = {}
checks.all = all

---@param value any
---@param event string
---@return any
local function metamethod(value, event)
  local meta = type(value) == "table" and debug.getmetatable(value)
  return meta and rawget(meta, event)
end

---@param value any
---@return boolean
function checks.is_callable(value)
  return type(value) == "function" or not not metamethod(value, "__call")
end

---@param value any
---@param what string
---@return number
function checks.numeric(value, what)
  return tonumber(value) or check.wrong(what, "a number", value) --[[@as number]]
end

---@param value any
---@return string? text If it is a string, or says how to become one.
function checks.text_of(value)
  if type(value) == "string" or type(value) == "number" or metamethod(value, "__tostring") then
    return tostring(value)
  end
end

---@param expected number
---@param actual any
---@param tolerance number
---@return boolean
function checks.is_near(expected, actual, tolerance)
  local number = tonumber(actual)
  return number ~= nil and (number == expected or number >= expected - tolerance and number <= expected + tolerance)
end

---@param text string?
---@param pattern string
---@param init? any
---@param plain? any
---@return table? captures
function checks.captures(text, pattern, init, plain)
  if text and plain then
    return text:find(pattern, init, true) and { pattern, n = 1 }
  end
  local found = table.pack(pcall(string.match, text or "", pattern, init))
  if not found[1] then
    check.fail("the pattern %s is faulty: %s", show.value(pattern), found[2])
  end
  return text and found[2] ~= nil and table.pack(unpack(found, 2, found.n)) or nil
end

---@param list table
---@param deep any Whether tables with the same contents count as one.
---@return boolean
function checks.is_unique(list, deep)
  local met = {}
  for _, value in pairs(list) do
    for _, earlier in ipairs(met) do
      if earlier == value or deep and show.alike(earlier, value, true) then
        return false
      end
    end
    met[#met + 1] = value
  end
  return true
end

---Tests of one value, which serve as matchers too, each with what it expects in words.
---@type table<string, { holds: (fun(value: any): any), wanted: string }>
checks.simple = {}

---@param name string
---@param wanted string
---@param holds fun(value: any): any
local function simple(name, wanted, holds)
  checks.simple[name] = { holds = holds, wanted = wanted }
  all[name] = {
    message = 2,
    test = function(arguments)
      return holds(arguments[1]), function()
        return wanted, show.value(arguments[1])
      end
    end,
  }
end

for name, wanted in pairs({ ["true"] = true, ["false"] = false }) do
  simple(name, name, function(value)
    return value == wanted
  end)
end

for name, wanted in pairs({ truthy = true, falsy = false }) do
  simple(name, "a " .. name .. " value", function(value)
    return not not value == wanted
  end)
end

for name in ("nil boolean number string table function thread userdata"):gmatch("%S+") do
  simple(name, name == "nil" and name or "a " .. name, function(value)
    return type(value) == name
  end)
end

all.equal = { least = 2, message = 3 }
function all.equal.test(arguments)
  local expected, actual = arguments[1], arguments[2]
  return expected == actual,
    function()
      local twins = expected ~= actual and type(expected) == "table" and show.alike(expected, actual)
      local hint = twins and " (another table with the same contents: use assert.same)" or ""
      return show.value(expected), show.value(actual) .. hint
    end
end

all.same = { least = 2, message = 3 }
function all.same.test(arguments)
  local expected, actual = arguments[1], arguments[2]
  return show.alike(expected, actual),
    function()
      local lines = show.differences(expected, actual)
      local inside = lines[1] and lines[1]:find("^at ") and "\n" .. table.concat(lines, "\n") or ""
      return show.value(expected), show.value(actual) .. inside
    end
end

all.near = { least = 3, message = 4 }
function all.near.test(arguments)
  local expected = checks.numeric(arguments[1], "assert.near: the expected value")
  local tolerance = checks.numeric(arguments[3], "assert.near: the tolerance")
  check.number(tolerance, "assert.near: the tolerance", 0)
  return checks.is_near(expected, arguments[2], tolerance),
    function()
      return ("%s give or take %s"):format(show.value(expected), tolerance), show.value(arguments[2])
    end
end

all.unique = { least = 1 }
function all.unique.test(arguments, state)
  check.type(arguments[1], "table", "assert.unique: the list")
  local has_depth = type(arguments[2]) == "boolean" or arguments[2] == nil
  state.failure_message = arguments[has_depth and 3 or 2] or state.failure_message
  return checks.is_unique(arguments[1], has_depth and arguments[2]),
    function()
      return "a list with no value twice", show.value(arguments[1])
    end
end

all.returned_arguments = { least = 1 }
function all.returned_arguments.test(arguments)
  return arguments[1] == arguments.n - 1,
    function()
      return show.value(arguments[1]) .. " values", tostring(arguments.n - 1)
    end
end

all.holes = {}
function all.holes.test(arguments, state)
  local list = state.array or check.fail("assert.holes needs a list: assert.array(list).has.holes()")
  local length = 0.0
  for key in next, list do
    length = type(key) == "number" and key % 1 == 0 and math.max(length, key) or length
  end
  length = arguments[1] == nil and length or checks.numeric(arguments[1], "assert.holes: the length")
  local hole = 1
  while hole <= length and list[hole] ~= nil do
    hole = hole + 1
  end
  local function explain()
    return "a list with a hole", show.value(list) .. (hole <= length and ", with nil at " .. hole or "")
  end
  return hole <= length, explain, { hole <= length and hole or nil, n = 1 }
end

---The third argument is where to begin, or else a message.
---@param arguments table
---@param state moonlet.ChainState
---@return number? init
---@return any plain
local function search_options(arguments, state)
  if arguments[3] ~= nil and not tonumber(arguments[3]) then
    if arguments[4] ~= nil then
      checks.numeric(arguments[3], "the position at which a pattern is looked for")
    end
    state.failure_message = arguments[3]
    return nil
  end
  state.failure_message = arguments[5] or state.failure_message
  return tonumber(arguments[3]), arguments[4]
end

all.matches = { least = 2 }
function all.matches.test(arguments, state)
  local pattern, actual = arguments[1], arguments[2]
  check.type(pattern, "string", "assert.matches: the pattern")
  local captures = checks.captures(checks.text_of(actual), pattern, search_options(arguments, state))
  local function explain()
    return "text that matches " .. show.value(pattern), show.value(actual)
  end
  return captures, explain, captures or { n = 0 }
end

---@param fn any
---@return boolean failed
---@return any error Without the file and line in front.
local function attempt(fn)
  if not checks.is_callable(fn) then
    check.wrong("the first argument of an assertion about an error", "a function", fn)
  end
  local ok, problem = pcall(fn)
  if ok then
    return false, nil
  end
  return true, type(problem) == "string" and problem:gsub("^[^\n]-:%d+: ", "", 1) or problem
end

---@param failed boolean
---@param problem any
---@return string
local function outcome(failed, problem)
  return failed and "the error " .. show.value(problem) or "no error"
end

all.error = { least = 1, message = 3 }
function all.error.test(arguments)
  local expected, failed, problem = arguments[2], attempt(arguments[1])
  if type(expected) == "string" then
    problem = checks.text_of(problem) or problem
  end
  -- Lua turns a number that is raised into a string.
  local fits = expected == nil
    or show.alike(expected, problem)
    or type(expected) == "number" and tostring(expected) == problem
  local function explain()
    return expected == nil and "an error" or "the error " .. show.value(expected), outcome(failed, problem)
  end
  return failed and fits, explain, { problem, expected, n = 2 }
end

all.error_matches = { least = 2 }
function all.error_matches.test(arguments, state)
  local pattern, init, plain = arguments[2], search_options(arguments, state)
  if pattern ~= nil then
    check.type(pattern, "string", "assert.error_matches: the pattern")
  end
  local failed, problem = attempt(arguments[1])
  local captures = failed and pattern and checks.captures(checks.text_of(problem), pattern, init, plain)
    or failed and pattern == nil and problem == nil and { n = 0 }
  local function explain()
    return "an error with text that matches " .. show.value(pattern), outcome(failed, problem)
  end
  return captures, explain, captures or { problem, pattern, n = 2 }
end

all.equals, all.match, all.errors = all.equal, all.matches, all.error
all.error_match, all.match_error, all.matches_error = all.error_matches, all.error_matches, all.error_matches

return checks

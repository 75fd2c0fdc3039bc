-- The `assert` of test files, spelt as luassert spells it: `assert.equal`, `assert.is_not_nil`, `assert.are_not.same`.

local check = require("moon.core.check")
local show = require("moon.test.show")

-- Values are put into words only once an assertion has failed.
local failing = false

---@param value any
---@return string
local function shown(value)
  return failing and show.value(value) or ""
end

---Each takes the arguments, and returns whether it holds, what was expected, what came and the author's own message.
---@type table<string, fun(...: any): boolean, string, string, any>
local ASSERTIONS = {}

function ASSERTIONS.equal(expected, actual, message)
  local holds = expected == actual
  local twins = not holds and type(expected) == "table" and #show.differences(expected, actual) == 0
  local came = shown(actual) .. (twins and " (another table with the same contents: use assert.same)" or "")
  return holds, shown(expected), came, message
end
ASSERTIONS.equals = ASSERTIONS.equal

function ASSERTIONS.same(expected, actual, message)
  local lines = show.differences(expected, actual)
  local inside = lines[1] and lines[1]:find("^at ") and "\n" .. table.concat(lines, "\n") or ""
  return #lines == 0, shown(expected), shown(actual) .. inside, message
end

function ASSERTIONS.near(expected, actual, tolerance, message)
  check.type(expected, "number", "assert.near: the expected value")
  check.number(tolerance, "assert.near: the tolerance", 0)
  local holds = type(actual) == "number" and (actual == expected or math.abs(actual - expected) <= tolerance)
  return holds, ("%s give or take %s"):format(shown(expected), tolerance), shown(actual), message
end

function ASSERTIONS.matches(pattern, actual, init, plain)
  check.type(pattern, "string", "assert.matches: the pattern")
  local holds = type(actual) == "string" and actual:find(pattern, type(init) == "number" and init or 1, plain) ~= nil
  return holds, "text that matches " .. shown(pattern), shown(actual), type(init) == "string" and init or nil
end
ASSERTIONS.match = ASSERTIONS.matches

---@param fn any
---@return boolean failed
---@return any error Without the file and line in front.
local function attempt(fn)
  check.type(fn, "function", "the first argument of an assertion about an error")
  local ok, problem = pcall(fn)
  failing = true
  return not ok, type(problem) == "string" and problem:gsub("^[^\n]-:%d+: ", "", 1) or problem
end

function ASSERTIONS.error(fn, expected, message)
  local failed, problem = attempt(fn)
  local holds = failed and (expected == nil or #show.differences(expected, problem) == 0)
  local wanted = expected == nil and "an error" or "the error " .. shown(expected)
  return holds, wanted, failed and "the error " .. shown(problem) or "no error", message
end
ASSERTIONS.errors = ASSERTIONS.error

function ASSERTIONS.error_matches(fn, pattern, init, plain)
  local failed, problem = attempt(fn)
  local holds, wanted, came, message = ASSERTIONS.matches(pattern, failed and tostring(problem), init, plain)
  return holds, "an error with " .. wanted, failed and came or "no error", message
end
ASSERTIONS.matches_error = ASSERTIONS.error_matches

for name, wanted in pairs({ ["true"] = true, ["false"] = false }) do
  ASSERTIONS[name] = function(actual, message)
    return actual == wanted, name, shown(actual), message
  end
end

for name, wanted in pairs({ truthy = true, falsy = false }) do
  ASSERTIONS[name] = function(actual, message)
    return not not actual == wanted, "a " .. name .. " value", shown(actual), message
  end
end

for name in ("nil boolean number string table function thread userdata"):gmatch("%S+") do
  ASSERTIONS[name] = function(actual, message)
    return type(actual) == name, name == "nil" and name or "a " .. name, shown(actual), message
  end
end

---The words that may come before an assertion's name, and whether each negates it.
local MODIFIERS = { is = false, are = false, was = false, has = false, does = false, ["not"] = true, no = true }

local chains = {}

---@param assertion function
---@param negated boolean
---@return function
local function checker(assertion, negated)
  return function(...)
    -- One that runs a function must run it only once.
    failing = type((...)) == "function"
    local holds, wanted, came, message = assertion(...)
    if holds == negated then
      if type((...)) ~= "function" then
        failing = true
        wanted, came, message = select(2, assertion(...))
      end
      local format = negated and "%sexpected anything but %s, got %s" or "%sexpected %s, got %s"
      check.fail(format, message ~= nil and tostring(message) .. ": " or "", wanted, came)
    end
    return ...
  end
end

---@param negated boolean
---@param key any
---@return any
local function resolve(negated, key)
  local rest = tostring(key):lower()
  while not ASSERTIONS[rest] do
    local word, after = rest:match("^(%l+)_?(.*)$")
    if MODIFIERS[word] == nil then
      check.fail("assert has no %s%s", check.quote(key), check.hint(rest, ASSERTIONS))
    end
    ---@cast after -?
    negated, rest = negated ~= MODIFIERS[word], after
    if rest == "" then
      return chains[negated]
    end
  end
  return checker(ASSERTIONS[rest], negated)
end

for _, negated in ipairs({ false, true }) do
  chains[negated] = setmetatable({}, {
    __metatable = "assert",
    __index = function(self, key)
      self[key] = resolve(negated, key)
      return rawget(self, key)
    end,
    __call = function(_, ...)
      local value, message = ...
      if not value and (message == nil or type(message) == "string") then
        check.fail("%s", message or "assertion failed: got " .. show.value(value))
      end
      return assert(...)
    end,
  })
end

return chains[false]

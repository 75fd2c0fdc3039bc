-- `match`: stand-ins for the arguments of a call, as in `was.called_with(match.is_number(), match._)`.

local chain = require("moon.test.assert.chain")
local check = require("moon.core.check")
local checks = require("moon.test.assert.checks")
local show = require("moon.test.show")

---Each takes its arguments, and gives the test of a value.
---@type table<string, fun(state: moonlet.ChainState, arguments: table): fun(value: any): any>
local makers = {}

---@type moonlet.Grammar
local grammar = { name = "match", modifiers = chain.modifiers(), verbs = makers, phrases = {} }

---For each matcher: the table that it is about, if it matches by identity, or else true.
local matchers = setmetatable({}, { __mode = "k" })

---@param label string
---@param test fun(value: any): boolean
---@return table
local function new_matcher(label, test)
  local matcher = setmetatable({}, {
    __metatable = "matcher",
    __call = function(_, value)
      return test(value)
    end,
  })
  matchers[matcher], show.labels[matcher] = true, label
  return matcher
end

function grammar.run(make, state, arguments, name)
  local test, wanted = make(state, arguments), state.mod
  if not checks.is_callable(test) then
    check.wrong(("match.%s: what its callback returns"):format(name), "a function", test)
  end
  local label = ("match.%s%s%s"):format(wanted and "" or "not_", name, show.arguments(arguments))
  local matcher = new_matcher(label, function(value)
    return not not test(value) == wanted
  end)
  matchers[matcher] = name == "ref" and arguments[1] or true
  return matcher
end

for name, simple in pairs(checks.simple) do
  makers[name] = function()
    return simple.holds
  end
end

---@param name string
---@param arguments table
---@return any first
local function needed(name, arguments)
  if arguments.n == 0 then
    check.fail("match.%s needs an argument", name)
  end
  return arguments[1]
end

function makers.equal(_, arguments)
  local expected = needed("equal", arguments)
  return function(value)
    return value == expected
  end
end

function makers.same(_, arguments)
  local expected = needed("same", arguments)
  return function(value)
    return show.alike(expected, value)
  end
end

function makers.ref(_, arguments)
  local expected = arguments[1]
  if type(expected) ~= "table" and type(expected) ~= "function" and type(expected) ~= "thread" then
    check.wrong("match.ref: the argument", "a table, a function or a coroutine", expected)
  end
  return function(value)
    return rawequal(value, expected)
  end
end

function makers.near(_, arguments)
  local expected = checks.numeric(arguments[1], "match.near: the expected value")
  local tolerance = checks.numeric(arguments[2], "match.near: the tolerance")
  return function(value)
    return checks.is_near(expected, value, tolerance)
  end
end

function makers.matches(_, arguments)
  check.type(arguments[1], "string", "match.matches: the pattern")
  local init = arguments[2] ~= nil and checks.numeric(arguments[2], "match.matches: the position") or nil
  return function(value)
    return checks.captures(checks.text_of(value), arguments[1], init, arguments[3])
  end
end

function makers.unique(_, arguments)
  return function(value)
    return type(value) == "table" and checks.is_unique(value, arguments[1])
  end
end

makers.equals, makers.match = makers.equal, makers.matches

-- Each gives `verdict` at the first of its matchers that gives `decisive`, and otherwise the opposite.
for name, rule in pairs({
  any_of = { decisive = true, verdict = true },
  all_of = { decisive = false, verdict = false },
  none_of = { decisive = true, verdict = false },
}) do
  makers[name] = function(_, arguments)
    for index = 1, math.max(arguments.n, 1) do
      if not matchers[arguments[index]] then
        check.wrong(("match.%s: argument %d"):format(name, index), "a matcher", arguments[index])
      end
    end
    return function(value)
      for _, matcher in ipairs(arguments) do
        if matcher(value) == rule.decisive then
          return rule.verdict
        end
      end
      return not rule.verdict
    end
  end
end

local match = { grammar = grammar, api = chain.new(grammar, "", { mod = true }) }

match.api._ = new_matcher("match._", function()
  return true
end)

---@param value any
---@return boolean
function match.api.is_matcher(value)
  return matchers[value] ~= nil
end

---The arguments or results of a call. `vals` has copies of tables as they were then, and `refs` the tables themselves.
---@alias moonlet.Call { vals: table, refs: table }

---@param call moonlet.Call
---@param wanted table Values and matchers. As many as the call had, counting nils.
---@return boolean
function match.fits(call, wanted)
  if call.vals.n ~= wanted.n then
    return false
  end
  for index = 1, wanted.n do
    local expected = wanted[index]
    local fits
    if matchers[expected] then
      fits = expected((matchers[expected] == true and call.vals or call.refs)[index])
    else
      fits = show.alike(expected, call.vals[index], true)
    end
    if not fits then
      return false
    end
  end
  return true
end

---@param calls moonlet.Call[]
---@param wanted table
---@return boolean
function match.any_fits(calls, wanted)
  for _, call in ipairs(calls) do
    if match.fits(call, wanted) then
      return true
    end
  end
  return false
end

return match

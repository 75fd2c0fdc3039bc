-- The `assert` of tests, spelt and extended as luassert is: `assert.are_not.same`, `assert:register`.

local chain = require("moon.test.assert.chain")
local check = require("moon.core.check")
local checks = require("moon.test.assert.checks")
local match = require("moon.test.assert.match")
local say = require("moon.test.assert.say")
local scope = require("moon.test.scope")
local show = require("moon.test.show")
local values = require("moon.core.values")

---@type moonlet.Grammar
local grammar =
  { name = "assert", modifiers = chain.modifiers(), verbs = values.shallow_copy(checks.all), phrases = {} }
for name, assertion in pairs(require("moon.test.assert.calls")) do
  grammar.verbs[name] = assertion
end

function grammar.modifiers.message(state, arguments)
  state.failure_message = arguments[1]
end

function grammar.modifiers.spy(state, arguments)
  state.payload, state.failure_message = arguments[1], arguments[2] or state.failure_message
end
grammar.modifiers.stub = grammar.modifiers.spy

function grammar.modifiers.array(state, arguments)
  check.type(arguments[1], "table", "assert.array: the list")
  state.array = not state.array and arguments[1] or check.fail("assert.array is given twice")
end

---@param message any
---@return string
local function in_words(message)
  return checks.text_of(message) or show.value(message)
end

function grammar.run(assertion, state, arguments, name)
  if arguments.n < (assertion.least or 0) then
    check.fail("assert.%s needs %d arguments, got %d", name, assertion.least, arguments.n)
  end
  local holds, explain, results = assertion.test(arguments, state)
  if (not holds) == not state.mod then
    results = results or arguments
    return unpack(results, 1, results.n)
  end
  local message = arguments[assertion.message] or state.failure_message
  local wanted, came = explain()
  local text = came and ("expected %s%s, got %s"):format(state.mod and "" or "anything but ", wanted, came) or wanted
  check.fail("%s%s", message ~= nil and in_words(message) .. ": " or "", text)
end

---@param name string
---@param callback function
---@param positive? string The key of `say` for when it should hold and does not.
---@param negative? string
---@return moonlet.Assertion
local function custom_assertion(name, callback, positive, negative)
  local function test(arguments, state)
    local holds, results = callback(state, arguments, 1)
    local function explain()
      local shown, verbatim = {}, arguments.nofmt or {}
      for index = 1, math.max(arguments.n, #arguments) do
        shown[index] = verbatim[index] and tostring(arguments[index]) or show.value(arguments[index])
      end
      local unexplained = ("assert.%s%s%s failed"):format(state.mod and "" or "not_", name, show.arguments(arguments))
      return say(state.mod and positive or not state.mod and negative or "", shown) or unexplained
    end
    return holds, explain, type(results) == "table" and results or nil
  end
  return { test = test }
end

local methods = {}

---@param kind any
---@param name any
---@param what string
---@return table words
---@return string name
local function namespace(kind, name, what)
  local kinds = { assertion = grammar.verbs, modifier = grammar.modifiers, matcher = match.grammar.verbs }
  check.choice(kind, kinds, what .. ": the kind")
  check.name(name, what .. ": the name")
  grammar.phrases, match.grammar.phrases = {}, {}
  return kinds[kind], name:lower()
end

function methods.register(_, kind, name, callback, positive, negative)
  local words, word = namespace(kind, name, "assert:register")
  if not checks.is_callable(callback) then
    check.wrong("assert:register: the callback", "a function", callback)
  end
  words[word] = kind == "assertion" and custom_assertion(word, callback, positive, negative) or callback
end

function methods.unregister(_, kind, name)
  local words, word = namespace(kind, name, "assert:unregister")
  words[word] = nil
end

function methods.snapshot()
  local within = scope.current
  local count = #within.undo
  return {
    revert = function()
      scope.revert(within, count)
    end,
  }
end

function methods.set_parameter(_, name, value)
  check.type(name, "string", "assert:set_parameter: the name")
  local before = show.parameters[name]
  show.parameters[name] = value
  scope.defer(function()
    show.parameters[name] = before
  end)
end

function methods.get_parameter(_, name)
  return show.parameters[name]
end

function methods.remove_formatter(_, formatter)
  for index, known in ipairs(show.formatters) do
    if known == formatter then
      table.remove(show.formatters, index)
      return
    end
  end
end

function methods.add_formatter(_, formatter)
  check.type(formatter, "function", "assert:add_formatter: the formatter")
  table.insert(show.formatters, 1, formatter)
  scope.defer(function()
    methods.remove_formatter(nil, formatter)
  end)
end

function methods.format(_, list)
  check.type(list, "table", "assert:format: the values")
  for index = 1, list.n or #list do
    list[index] = show.value(list[index])
  end
  return list
end

local levels = setmetatable({}, { __mode = "k" })

---A level as the third argument of `assert` says which caller to blame.
function methods.level(_, level)
  check.integer(level, "assert:level: the level", 0, 1e6)
  local token = {}
  levels[token] = level
  return token
end

function methods.get_level(_, token)
  return levels[token]
end

---@param on_call function
---@return table
local function new_assert(on_call)
  local root = chain.new(grammar, "", { mod = true }, on_call)
  for name, method in pairs(methods) do
    root[name] = method
  end
  return root
end

return {
  ---Its plain form names the line, and the value that it got.
  for_tests = new_assert(function(_, ...)
    local value, message, level = ...
    if value then
      return ...
    elseif levels[level] then
      error(message, levels[level] + 1)
    elseif message == nil or type(message) == "string" then
      check.fail("%s", message or "assertion failed: got " .. show.value(value))
    end
    error(message, 0)
  end),
  ---Its plain form is Lua's own, so that the code under test raises the errors that it does in a game.
  for_modules = new_assert(function(_, ...)
    if ... then
      return ...
    end
    error(select(2, pcall(assert, ...)), 0)
  end),
}

-- Chains of words, as in `assert.is_not.same` and `match.has_match`, joined by dots or underscores in any letter case.

local check = require("moon.core.check")
local values = require("moon.core.values")

local chain = {}

---What the modifiers have said so far. The fields that luassert documents keep its names: `mod` is false when negated.
---@alias moonlet.ChainState table<string, any>

---@class moonlet.Grammar
---@field name string
---@field modifiers table<string, fun(state: moonlet.ChainState, arguments: table): any>
---@field verbs table<string, any>
---@field run? fun(verb: any, state: moonlet.ChainState, arguments: table, name: string): any
---@field phrases table<string, moonlet.Phrase> What is known of each spelling. Empty it when the words change.

---@alias moonlet.Phrase { verb: string?, modifiers: string[] }

local MAX_SPELLING = 200

local function neutral() end

---@param state moonlet.ChainState
local function negate(state)
  state.mod = not state.mod
end

---@return table<string, function> modifiers Those of assertions and of matchers alike.
function chain.modifiers()
  return { is = neutral, are = neutral, was = neutral, has = neutral, does = neutral, ["not"] = negate, no = negate }
end

---Reads from the right, and takes the longest name each time: `has_error_matches` is `has` and `error_matches`.
---@param grammar moonlet.Grammar
---@param spelling string
---@return moonlet.Phrase
local function parse(grammar, spelling)
  local words, phrase = {}, { modifiers = {} }
  for word in spelling:sub(1, MAX_SPELLING):gmatch("[^_]+") do
    words[#words + 1] = word
  end
  local last = #words
  while last > 0 do
    local first = 0
    local name
    repeat
      first = first + 1
      name = table.concat(words, "_", first, last)
    until first > last or grammar.verbs[name] or grammar.modifiers[name]
    if first > last then
      local known = 1
      while grammar.modifiers[words[known]] do
        known = known + 1
      end
      local hint = check.hint(table.concat(words, "_", known), grammar.verbs)
      check.fail("%s has no %s%s", grammar.name, check.quote(table.concat(words, "_")), hint)
    elseif not grammar.verbs[name] then
      table.insert(phrase.modifiers, 1, name)
    elseif phrase.verb then
      check.fail("%s.%s asks two things at once: '%s' and '%s'", grammar.name, spelling:sub(2), name, phrase.verb)
    else
      phrase.verb = name
    end
    last = first - 1
  end
  return phrase
end

---@param grammar moonlet.Grammar
---@param spelling string
---@param said moonlet.ChainState
---@param ... any
---@return any ...
local function call(grammar, spelling, said, ...)
  local phrase = grammar.phrases[spelling] or parse(grammar, spelling)
  grammar.phrases[spelling] = phrase
  local state, arguments = values.shallow_copy(said), table.pack(...)
  for index, name in ipairs(phrase.modifiers) do
    grammar.modifiers[name](state, not phrase.verb and index == #phrase.modifiers and arguments or { n = 0 })
  end
  if phrase.verb then
    ---@cast grammar.run -?
    return grammar.run(grammar.verbs[phrase.verb], state, arguments, phrase.verb)
  end
  local last = grammar.modifiers[phrase.modifiers[#phrase.modifiers]]
  -- `assert.is_not(x)` would otherwise check nothing, and pass.
  if not last or (last == neutral or last == negate) and arguments.n > 0 then
    check.fail("%s.%s needs another word, such as _true, _nil or _equal", grammar.name, spelling:sub(2))
  end
  return (chain.new(grammar, "", state))
end

---@param grammar moonlet.Grammar
---@param spelling string
---@param said moonlet.ChainState
---@param on_call? function What calling it does, in place of carrying out its words.
---@return table
function chain.new(grammar, spelling, said, on_call)
  return setmetatable({}, {
    __metatable = grammar.name,
    __index = function(self, key)
      if type(key) == "string" then
        self[key] = chain.new(grammar, spelling .. "_" .. key:lower(), said)
        return rawget(self, key)
      end
    end,
    __call = on_call or function(_, ...)
      return call(grammar, spelling, said, ...)
    end,
  })
end

return chain

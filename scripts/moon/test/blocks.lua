-- The words with which a file declares its tests, as in busted: `describe`, `it`, `pending` and the hooks.

local check = require("moon.core.check")
local checks = require("moon.test.assert.checks")
local scope = require("moon.test.scope")
local stack = require("moon.core.stack")
local words = require("moon.test.environment").words

local blocks = {}

---A file, a `describe` or a test.
---@class moonlet.Block
---@field kind "file"|"describe"|"insulate"|"expose"|"test"
---@field name string The full name.
---@field body any A test without one is pending.
---@field outer? moonlet.Block
---@field inner moonlet.Block[]
---@field hooks table<string, function[]>
---@field scope moonlet.Scope
---@field entered? boolean Whether a test in it has been about to run.
---@field blocked? moonlet.Verdict What became of a `setup` that did not succeed.
---@field holds_outer? boolean Whether the `lazy_setup` of a block around it ran within it.

local HOOKS = { "before_each", "after_each", "strict_setup", "strict_teardown", "lazy_setup", "lazy_teardown" }

---The block whose body is running.
---@type moonlet.Block|false
blocks.open = false
---What the running test has given to `finally`.
---@type function[]|false
blocks.finalizers = false
---Whether `setup` and `teardown` mean the lazy ones.
blocks.lazy = false
---The error that `pending` raises inside a test.
blocks.PENDING = { message = "" }

---@param kind any
---@param name string
---@param body? function
---@return moonlet.Block
function blocks.new(kind, name, body)
  local hooks = {}
  for _, hook in ipairs(kind ~= "test" and HOOKS or {}) do
    hooks[hook] = {}
  end
  local outer = (blocks.open or nil) --[[@as moonlet.Block?]]
  local own = kind == "expose" and outer and outer.scope or scope.new()
  return { kind = kind, name = name, body = body, outer = outer, inner = {}, hooks = hooks, scope = own }
end

---@param word string
---@param body any
---@param optional? boolean
---@return moonlet.Block outer
local function declaring(word, body, optional)
  if not blocks.open then
    check.fail("%s cannot be called while a test or a hook runs: move it into a `describe`", word)
  elseif not (checks.is_callable(body) or optional and body == nil) then
    check.wrong(word .. ": the body", "a function", body)
  end
  return blocks.open --[[@as moonlet.Block]]
end

---@param word string
---@param kind string
---@param name any
---@param body any
---@return moonlet.Block
local function add(word, kind, name, body)
  if body == nil and type(name) == "function" then
    name, body = nil, name
  end
  local outer = declaring(word, body, kind == "test")
  local own = name == nil and (stack.caller() or word) or checks.text_of(name) or check.describe(name)
  local block = blocks.new(kind, outer.name ~= "" and outer.name .. " " .. own or own, body)
  table.insert(outer.inner, block)
  return block
end

for word, kind in pairs({
  describe = "describe",
  context = "describe",
  insulate = "insulate",
  expose = "expose",
  it = "test",
  spec = "test",
  test = "test",
}) do
  words[word] = function(name, body)
    add(word, kind, name, body)
  end
end

---@param name? any Inside a test or a hook, the reason.
---@param body? function It never runs.
function words.pending(name, body)
  if blocks.open then
    add("pending", "test", name, body).body = nil
    return
  end
  blocks.PENDING.message = checks.text_of(name) or ""
  error(blocks.PENDING)
end

for _, hook in ipairs(HOOKS) do
  words[hook] = function(body)
    table.insert(declaring(hook, body).hooks[hook], body)
  end
end

for _, word in ipairs({ "setup", "teardown" }) do
  words[word] = function(body)
    table.insert(declaring(word, body).hooks[(blocks.lazy and "lazy_" or "strict_") .. word], body)
  end
end

---@param body function
function words.finally(body)
  if not blocks.finalizers then
    check.fail("finally can be called only inside a test")
  elseif not checks.is_callable(body) then
    check.wrong("finally: the body", "a function", body)
  end
  table.insert(blocks.finalizers --[[@as table]], body)
end

---Tests always run in the order in which they are written.
function words.randomize() end

return blocks

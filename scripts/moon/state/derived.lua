-- `moon.derived`, `moon.effect` and `moon.batch`.

local check = require("moon.core.check")
local context = require("moon.core.context")
local graph = require("moon.state.graph")
local guard = require("moon.core.guard")
local handle = require("moon.core.handle")
local listener = require("moon.state.listener")
local owner = require("moon.core.owner")
local realm = require("moon.core.realm")
local signal = require("moon.state.signal")
local stack = require("moon.core.stack")
local values = require("moon.core.values")

local derived = {}

local Derived = handle.class("derived signal")
Derived.given = { "fn", "equals" }
local Effect = { kind = "effect", given = { "fn" } }

local DERIVED_OPTIONS = { name = "string", equals = "string or function" }
local EFFECT_OPTIONS = { owner = owner.OPTION }

---Every effect and every derived signal with subscribers, with the order in which they began to watch.
local watchers, serial = setmetatable({}, { __mode = "k" }), 0

---@param node table
local function watch(node)
  serial = serial + 1
  watchers[node] = watchers[node] or serial
  graph.link(node)
end

---@param node table
local function unwatch(node)
  watchers[node] = nil
  graph.unlink(node)
end

---@param node table
---@return any
local function compute(node)
  if node.store then
    graph.track(node.store)
    return (node.fn(node.store.value))
  end
  return (node.fn())
end

---@param node table
local function react_derived(node)
  if node.listening == 0 then
    unwatch(node)
    return
  end
  local ok = guard.call(node, graph.refresh, node)
  watch(node)
  if ok then
    graph.tell(node)
  end
end

---@param fn any
---@param options any
---@param what string
---@param store? table The store whose state `fn` is given.
---@return table derived
function derived.create(fn, options, what, store)
  check.type(fn, "function", what .. ": the callback")
  if type(options) == "table" and rawget(options, "persist") ~= nil then
    check.fail("%s: a derived signal cannot persist; persist the signals that it is worked out from", what)
  end
  options = check.options(options, DERIVED_OPTIONS, what)
  local title = options.name and ("derived signal '%s'"):format(options.name)
    or "the derived signal at " .. (stack.definition(fn) or "?")
  local node = {
    derived = true,
    fn = fn,
    store = store,
    name = options.name,
    title = title,
    label = "A derived signal",
    equals = signal.equality(options.equals, what),
    inputs = {},
    listeners = {},
    listening = 0,
    compute = compute,
    react = react_derived,
    on_silence = unwatch,
  }
  Derived.new(node)
  if context.locked == "load" then
    realm.attach(node, store and store.title or "")
  end
  return node.handle
end

---@param fn function
---@param options? table
---@return table derived
function derived.declare(fn, options)
  return (derived.create(fn, options, "moon.derived"))
end

---@param self table
---@return any
function Derived.methods.get(self)
  local node = Derived.of(self, "derived:get")
  if not context.tracker then
    graph.refresh(node)
    return node.value
  end
  -- One that fails is an input too, so that its reader runs again when it may have recovered.
  local ok, problem = guard.try(graph.refresh, node)
  if not node.position then
    graph.track(node)
  end
  if not ok then
    error(problem, 0)
  end
  return node.value
end

---@param self table
---@param fn function
---@param options? table
---@return fun() unsubscribe
function Derived.methods.subscribe(self, fn, options)
  local node = Derived.of(self, "derived:subscribe")
  graph.refresh(node)
  local unsubscribe = listener.add(node, fn, options, "derived:subscribe")
  if node.listening == 1 then
    node.told = node.value
    watch(node)
  end
  return unsubscribe
end

---@param self table
function Derived.methods.set(self)
  check.fail("%s is read-only; set the signals that it is worked out from", Derived.of(self, "derived:set").title)
end
Derived.methods.update = Derived.methods.set

---@param old table
---@param new table
function Derived.adopt(old, new)
  listener.take_over(old, new)
  unwatch(new)
  old.name, old.title = new.name, new.title
end

---@param node table
function Derived.reloaded(node)
  listener.recount(node)
  if node.listening > 0 and not watchers[node] then
    node.told = node.value
  end
  graph.enqueue(node)
end

-- Whoever still holds one that a reload dropped can go on reading it.
function Derived.retire() end

---@param effect table
local function clean_up(effect)
  local cleanup = effect.cleanup
  effect.cleanup = nil
  if cleanup then
    guard.call(effect, cleanup)
  end
end

---@param effect table
local function run_effect(effect)
  if not (effect.due or graph.outdated(effect)) then
    return
  end
  effect.due = false
  clean_up(effect)
  if effect.failed then
    return
  end
  local ok, result = graph.observe(effect, effect.fn)
  if not ok then
    error(result, 0)
  end
  effect.cleanup = type(result) == "function" and result or nil
  if effect.dead then
    clean_up(effect)
  elseif graph.outdated(effect) then
    graph.enqueue(effect)
  end
end

---@param effect table
local function react_effect(effect)
  if not (effect.dead or effect.failed) and guard.call(effect, run_effect, effect) and not effect.dead then
    watch(effect)
  end
end

---@param effect table
function Effect.begin(effect)
  effect.due = true
  graph.hold()
  react_effect(effect)
  graph.release()
end

---@param effect table
function Effect.retire(effect)
  if not effect.dead then
    effect.dead = true
    owner.release(effect)
    unwatch(effect)
    clean_up(effect)
  end
end

---@param fn function
---@param options? table
---@return fun() stop
function derived.effect(fn, options)
  check.type(fn, "function", "moon.effect: the callback")
  options = check.options(options, EFFECT_OPTIONS, "moon.effect")
  listener.check_nesting("effects start one another")
  local effect = { class = Effect, fn = fn, label = "This effect", inputs = {}, react = react_effect }
  effect.revive = Effect.begin
  function effect.handle()
    check.not_drawing("stopping an effect")
    Effect.retire(effect)
  end
  owner.attach(effect, options.owner, "moon.effect", "")
  if not effect.file_level then
    Effect.begin(effect)
  end
  return effect.handle
end

---@param fn function
---@return any
function derived.batch(fn)
  check.type(fn, "function", "moon.batch: the callback")
  graph.hold()
  local ok, result = guard.try(fn)
  graph.release()
  if not ok then
    error(result, 0)
  end
  return result
end

---After a reload, with notices held: watchers look at their inputs again, and an effect that was edited runs again.
---@param edited table<function, boolean>
function derived.reloaded(edited)
  for _, node in ipairs(values.keys_by_rank(watchers)) do
    node.due = edited[node.fn]
    graph.enqueue(node)
  end
end

function derived.reset()
  watchers = setmetatable({}, { __mode = "k" })
end

return derived

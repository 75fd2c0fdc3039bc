-- `spy`, `stub` and `mock`. What one replaces is put back when its scope ends.

local check = require("moon.core.check")
local checks = require("moon.test.assert.checks")
local match = require("moon.test.assert.match")
local scope = require("moon.test.scope")
local show = require("moon.test.show")
local values = require("moon.core.values")

local spies = {}

---A spy in the place of a table's field.
---@class moonlet.Plant
---@field spy table
---@field target table
---@field key any
---@field own any What the table itself held there: nil for an inherited method.
---@field uprooted? boolean

---Oldest first.
---@type moonlet.Plant[]
spies.plants = {}

local known = setmetatable({}, { __mode = "k" })

---@param value any
---@return boolean
local function is_spy(value)
  return known[value] ~= nil
end

---@param ... any
---@return moonlet.Call
local function record(...)
  local refs, vals = table.pack(...), { n = select("#", ...) }
  -- These stand for themselves, at any depth.
  local copies = setmetatable({}, {
    __index = function(_, value)
      return (known[value] or show.labels[value]) and value or nil
    end,
  })
  for index = 1, refs.n do
    vals[index] = values.copy(show.plain(refs[index]), copies)
  end
  return { vals = vals, refs = refs }
end

---@param spy table
---@param ... any
---@return any ...
local function note_results(spy, ...)
  table.insert(spy.returnvals, record(...))
  return ...
end

---@param plant moonlet.Plant
local function uproot(plant)
  if not plant.uprooted and rawequal(rawget(plant.target, plant.key), plant.spy) then
    rawset(plant.target, plant.key, plant.own)
  end
  plant.uprooted = true
  for index = #spies.plants, 1, -1 do
    if spies.plants[index] == plant then
      table.remove(spies.plants, index)
      break
    end
  end
end

---Puts a spy into a table until it is reverted, or the current scope ends.
---@param spy table
---@param target table
---@param key any
function spies.plant(spy, target, key)
  local plant = { spy = spy, target = target, key = key, own = rawget(target, key) }
  table.insert(spies.plants, plant)
  scope.defer(function()
    uproot(plant)
  end)
  target[key] = spy
end

local Spy = { __metatable = "spy" }

---@param ... any
---@return any ...
function Spy:__call(...)
  table.insert(self.calls, record(...))
  return note_results(self, self.callback(...))
end

---@param callback any
---@param original any What `revert` returns, if not the callback.
---@param what string
---@return table spy
local function new_spy(callback, original, what)
  if not checks.is_callable(callback) then
    check.wrong(what, "a function", callback)
  end
  local spy = setmetatable({ calls = {}, returnvals = {}, callback = callback }, Spy)
  known[spy], show.labels[spy] = true, "a spy"

  ---The spy as a real function, for what will take nothing else.
  function spy.call(...)
    return Spy.__call(spy, ...)
  end

  function spy.clear()
    spy.calls, spy.returnvals = {}, {}
    return spy
  end

  function spy.revert()
    for index = #spies.plants, 1, -1 do
      if rawequal(spies.plants[index].spy, spy) then
        uproot(spies.plants[index])
      end
    end
    return original
  end

  function spy.called(_, times)
    return #spy.calls == times or times == nil and #spy.calls > 0, #spy.calls
  end

  function spy.called_with(_, wanted)
    return match.any_fits(spy.calls, { n = wanted.n or #wanted, unpack(wanted, 1, wanted.n) })
  end

  return spy
end

local function nothing() end

---@param target any
---@param key any
---@param what string
local function check_place(target, key, what)
  if not values.is_table(target) then
    check.wrong(what .. ": the first argument", "a table of the script's own", target)
  elseif key == nil or key ~= key then
    check.wrong(what .. ": the key", "the name of a function in that table", key)
  end
end

spies.spy = setmetatable({ is_spy = is_spy }, {
  __call = function(self, callback)
    return (self.new(callback))
  end,
})

---@param callback? function
---@return table spy
function spies.spy.new(callback)
  callback = callback == nil and nothing or callback
  return (new_spy(callback, callback, "spy.new: the argument"))
end

---@param target table
---@param key any
---@return table spy
function spies.spy.on(target, key)
  check_place(target, key, "spy.on")
  local original = target[key]
  local spy = new_spy(original == nil and nothing or original, original, "spy.on: " .. check.quote(key))
  spies.plant(spy, target, key)
  return spy
end

---@param ... any
---@return function
local function returning(...)
  local results = table.pack(...)
  return function()
    return unpack(results, 1, results.n)
  end
end

---The `returns` and `invokes` of a stub.
---@param stub table
---@param set fun(answer: function)
---@return table
local function answers(stub, set)
  local function invokes(answer)
    if not checks.is_callable(answer) then
      check.wrong("a stub's invokes: the argument", "a function", answer)
    end
    set(answer)
    return stub
  end
  return {
    invokes = invokes,
    returns = function(...)
      return (invokes(returning(...)))
    end,
  }
end

spies.stub = setmetatable({}, {
  __call = function(self, ...)
    return (self.new(...))
  end,
})

---@param target? table
---@param key? any
---@param ... any What it returns, or one function that it calls.
---@return table stub
function spies.stub.new(target, key, ...)
  if target == nil and key == nil then
    target, key = {}, "stub"
  end
  check_place(target, key, "stub")
  ---@cast target -?
  local original = target[key]
  if original ~= nil and not checks.is_callable(original) then
    check.wrong("stub: " .. check.quote(key), "a function", original)
  end
  local default, cases, first = returning(...), {}, ... --[[@as any]]
  if select("#", ...) == 1 and checks.is_callable(first) then
    default = first --[[@as function]]
  end
  local stub = new_spy(function(...)
    local call = (cases[1] and record(...)) --[[@as moonlet.Call]]
    for index = #cases, 1, -1 do
      if match.fits(call, cases[index].wanted) then
        return cases[index].answer(...)
      end
    end
    return default(...)
  end, original, "stub")
  known[stub] = "stub"
  stub.by_default = answers(stub, function(answer)
    default = answer
  end)
  stub.returns, stub.invokes = stub.by_default.returns, stub.by_default.invokes

  function stub.on_call_with(...)
    local wanted = record(...).vals
    return answers(stub, function(answer)
      table.insert(cases, { wanted = wanted, answer = answer })
    end)
  end

  spies.plant(stub, target, key)
  return stub
end

---@param value any
---@return boolean
function spies.stub.is_stub(value)
  return known[value] == "stub"
end

---Calls `visit` for each function and spy in a table, at every depth.
---@param root any
---@param visit fun(target: table, key: any, value: any): any
---@return any root
local function each_function(root, visit)
  local open, met = { values.is_table(root) and root or nil }, {}
  while open[1] do
    local target = table.remove(open)
    for key, value in next, not met[target] and target or {} do
      if type(value) == "function" or is_spy(value) then
        visit(target, key, value)
      elseif values.is_table(value) and not show.labels[value] then
        open[#open + 1] = value
      end
    end
    met[target] = true
  end
  return root
end

spies.mock = setmetatable({}, {
  __call = function(self, ...)
    return (self.new(...))
  end,
})

---@param target table|function
---@param stubs? boolean Whether the functions do nothing, or `answer`, in place of running.
---@param answer? function
---@return any
function spies.mock.new(target, stubs, answer)
  if type(target) == "function" then
    return stubs and spies.stub.new(nil, nil, answer) or spies.spy.new(target)
  end
  return each_function(target, function(owner, key, value)
    if not is_spy(value) then
      (stubs and spies.stub.new or spies.spy.on)(owner, key, answer)
    end
  end)
end

for _, method in ipairs({ "clear", "revert" }) do
  spies.mock[method] = function(target)
    if is_spy(target) then
      return target[method](target)
    end
    return each_function(target, function(_, _, value)
      return is_spy(value) and value[method](value)
    end)
  end
end

-- A spy is a table, as in busted, and the engine takes only functions as callbacks.
local label = check.label
function check.label(value)
  return is_spy(value) and "a spy (for a function, use its `.call`)" or label(value)
end

return spies

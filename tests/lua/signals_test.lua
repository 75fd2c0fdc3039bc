local support = require("support")
local fails = support.fails

local a, b = moon.signal("a", 1), moon.signal("b", 10)

describe("a signal", function()
  it("tells subscribers of changes only, until they unsubscribe", function()
    local seen = {}
    local unsubscribe = a:subscribe(function(value, previous)
      seen[#seen + 1] = { value, previous }
    end)
    a:set(1)
    a:set(2)
    a:update(function(value)
      return value * 2
    end)
    unsubscribe()
    unsubscribe()
    a:set(9)
    assert.same({ { 2, 1 }, { 4, 2 } }, seen)
    assert.same({ 9, 0, a }, { a:get(), a.listeners, moon.signals.a })
  end)

  it("takes NaN to be unchanged, and can hold nil and false", function()
    local log, note = support.log()
    a:subscribe(note("changed"))
    a:set(0 / 0)
    a:set(0 / 0)
    a:set(nil)
    a:set(false)
    assert.equal(3, #log)
  end)

  it("tells of a table that `update` changed in place", function()
    local bag, log, note = moon.signal("bag", {}), support.log()
    moon
      .derived(function()
        return #bag:get()
      end)
      :subscribe(note())
    bag:update(function(items)
      items[1] = "key"
    end)
    assert.same({ 1 }, log)
  end)

  it("tells in order when a subscriber sets it again", function()
    local log, note = support.log()
    a:subscribe(function(value)
      a:set(math.min(value, 5))
    end)
    a:subscribe(note())
    a:set(8)
    assert.same({ 8, 5 }, log)
  end)

  it("lets a subscriber remove and add others", function()
    local log, note = support.log()
    local second
    a:subscribe(function()
      second()
      a:subscribe(note("added"))
    end)
    second = a:subscribe(note("removed"))
    a:subscribe(note("kept"))
    a:set(2)
    assert.same({ "kept" }, log)
  end)

  it("names the signals in a cycle", function()
    a:subscribe(function(value)
      b:set(value + 1)
    end)
    b:subscribe(function(value)
      a:set(value + 1)
    end)
    fails(function()
      a:set(2)
    end, "signals_test.lua:", "in a cycle: signal 'a' -> signal 'b' -> signal 'a'")
  end)

  it("does not take a long chain for a cycle", function()
    local first, total = moon.signal("s0", 0), moon.signal("total", 0)
    local last = first
    total:subscribe(function() end)
    for index = 1, 500 do
      local link = moon.signal("s" .. index, 0)
      last:subscribe(function(value)
        total:set(index)
        link:set(value)
      end)
      last = link
    end
    first:set(7)
    assert.equal(7, last:get())
  end)

  it("explains a call with a dot", function()
    fails(function()
      a.get()
    end, "call it with a colon")
    fails(function()
      return a.value
    end, "signal 'a' has no 'value'")
  end)

  it("can be throttled and debounced on game time", function()
    local throttled, note_throttled = support.log()
    local debounced, note_debounced = support.log()
    a:subscribe(note_throttled(), { throttle = 0.5 })
    a:subscribe(note_debounced(), { debounce = 0.5 })
    for value = 2, 8 do
      a:set(value)
      moon.test.seconds(0.2)
    end
    assert.same({ { 2, 4, 6 }, {} }, { throttled, debounced })
    moon.test.seconds(1)
    assert.same({ { 2, 4, 6, 8 }, { 8 } }, { throttled, debounced })
  end)
end)

describe("a derived signal", function()
  it("is never half updated in a diamond", function()
    local double, triple =
      moon.derived(function()
        return a:get() * 2
      end), moon.derived(function()
        return a:get() * 3
      end)
    local sums = {}
    local sum = moon.derived(function()
      sums[#sums + 1] = double:get() + triple:get()
      return sums[#sums]
    end)
    local log, note = support.log()
    a:subscribe(function()
      note()(sum:get())
    end)
    sum:subscribe(note())
    a:set(2)
    assert.same({ { 5, 10 }, { 10, 10 } }, { sums, log })
  end)

  it("tracks what it read last, and tells only of a new result", function()
    local runs, log, note = 0, support.log()
    moon
      .derived(function()
        runs = runs + 1
        return a:get() > 1 and b:get() or 0
      end)
      :subscribe(note())
    b:set(11)
    a:set(0)
    a:set(2)
    b:set(12)
    assert.same({ 4, { 11, 12 } }, { runs, log })
  end)

  it("is read-only, cannot persist and cannot set", function()
    local derived = moon.derived(function()
      b:set(1)
    end)
    fails(function()
      derived:set(1)
    end, "is read-only")
    fails(function()
      derived:get()
    end, "signal:set cannot be called while")
    fails(function()
      moon.derived(print, { persist = true })
    end, "a derived signal cannot persist")
    fails(function()
      moon.signal("copy", derived, { persist = true })
    end, "a derived signal cannot persist")
  end)

  it("names the signals in a cycle", function()
    local x, y
    x = moon.derived(function()
      return y:get()
    end, { name = "x" })
    y = moon.derived(function()
      return x:get()
    end, { name = "y" })
    fails(function()
      x:get()
    end, "derived signal 'x' -> derived signal 'y' -> derived signal 'x'")
  end)

  it("recovers when its inputs do", function()
    local log, note = support.log()
    local inner = moon.derived(function()
      return a:get() + 1
    end)
    moon
      .derived(function()
        return inner:get()
      end)
      :subscribe(note())
    support.reports(function()
      a:set({})
    end, "arithmetic")
    a:set(5)
    assert.same({ 6 }, log)
  end)

  it("is collected when nothing holds or watches it", function()
    local before = support.memory()
    for _ = 1, 5000 do
      moon
        .derived(function()
          return a:get()
        end)
        :subscribe(print)()
    end
    assert.near(before, support.memory(), 200)
  end)

  it("agrees with plain evaluation in a random graph", function()
    local nodes, plain, told = {}, {}, {}
    for index = 1, 40 do
      if index <= 5 then
        nodes[index] = moon.signal("input" .. index, 0)
        plain[index] = function()
          return nodes[index]:get()
        end
      else
        local test, yes, no = math.random(index - 1), math.random(index - 1), math.random(index - 1)
        local function work(read)
          return (read(test) % 2 == 0 and read(yes) or read(no) + 1) % 7
        end
        nodes[index] = moon.derived(function()
          return work(function(i)
            return nodes[i]:get()
          end)
        end)
        plain[index] = function()
          return work(function(i)
            return plain[i]()
          end)
        end
      end
      if index % 3 == 0 then
        told[index] = nodes[index]:get()
        nodes[index]:subscribe(function(value)
          told[index] = value
        end)
      end
    end
    for _ = 1, 300 do
      moon.batch(function()
        for _ = 1, math.random(3) do
          nodes[math.random(5)]:set(math.random(6))
        end
      end)
      for index, value in pairs(told) do
        assert.equal(plain[index](), value)
      end
    end
  end)
end)

describe("an effect", function()
  it("runs now and after each change, cleaning up in between", function()
    local log = {}
    local stop = moon.effect(function()
      log[#log + 1] = a:get()
      return function()
        log[#log + 1] = "clean"
      end
    end)
    a:set(2)
    stop()
    a:set(3)
    assert.same({ 1, "clean", 2, "clean" }, log)
  end)

  it("runs once for a batch, and not for one that changes nothing", function()
    local log = {}
    moon.effect(function()
      log[#log + 1] = a:get() + b:get()
    end)
    moon.batch(function()
      a:set(2)
      b:set(20)
    end)
    moon.batch(function()
      a:set(3)
      a:set(2)
    end)
    assert.same({ 11, 22 }, log)
  end)

  it("that keeps changing its own input is a cycle", function()
    fails(function()
      moon.effect(function()
        a:set(a:get() + 1)
      end)
    end, "in a cycle", "signal 'a'")
  end)

  it("in top-level code first runs after start", function()
    support.start([[moon.effect(function() seen = moon.find("hud") end)
      moon.game { start = function() moon.spawn("hud") end }]])
    assert.equal(1, _G.seen)
  end)
end)

describe("a store", function()
  local hud = moon.store("hud", { score = 0, lives = 3 })

  it("sets some fields and keeps the rest", function()
    local seen = {}
    hud:subscribe(function(state, previous)
      seen[#seen + 1] = { state.score, previous.score, state.lives }
    end)
    hud:set({ score = 5 })
    hud:set({ score = 5 })
    hud:update(function(state)
      return { score = state.score + 1 }
    end)
    assert.same({ { 5, 0, 3 }, { 6, 5, 3 } }, seen)
    fails(function()
      hud:set({ scroe = 1 })
    end, "store 'hud' has no field 'scroe' (did you mean 'score'?)")
  end)

  it("that begins empty takes any field, and keeps it", function()
    support.start("owned = moon.store('owned', {}, { persist = true })")
    _G.owned:set({ axe = 1 })
    assert(moon.test.reload())
    _G.owned:set({ bow = 2 })
    moon.test.restart()
    assert(moon.test.reload())
    assert.same({ axe = 1, bow = 2 }, _G.owned:get())
  end)

  it("has selectors with their own equality", function()
    local log, note = support.log()
    hud
      :select(function(state)
        return state.lives
      end)
      :subscribe(note("lives"))
    hud
      :select(function(state)
        return { state.lives }
      end, { equals = "shallow" })
      :subscribe(note("list"))
    local function same_hundred(x, y)
      return math.floor(x / 100) == math.floor(y / 100)
    end
    hud
      :select(function(state)
        return state.score
      end, { equals = same_hundred })
      :subscribe(note("hundreds"))
    hud:set({ score = 50 })
    hud:set({ score = 150 })
    hud:set({ lives = 2 })
    assert.same({ "hundreds", "lives", "list" }, log)
  end)
end)

it("a change in place reaches past a selector that gives the same table", function()
  support.start([[hand = moon.store("hand", { cards = {}, turn = 1 })
    local cards = hand:select(function(state) return state.cards end)
    count, told = moon.derived(function() return #cards:get() end), 0
    cards:subscribe(function() told = told + 1 end)]])
  assert.equal(0, _G.count:get())
  _G.hand:update(function(state)
    table.insert(state.cards, "ace")
  end)
  _G.hand:set { turn = 2 }
  assert.same({ 1, 1 }, { _G.count:get(), _G.told })
end)

-- The three-way merge of locals, module fields and globals.

local support = require("support")
local edit, frames, start = support.edit, moon.test.frames, support.start

describe("across a reload", function()
  it("an edited local takes effect, also in compiled code, and the others keep their running values", function()
    start([[local SPEED = 2
      local total, player = 0
      moon.game { start = function() player = moon.spawn() starts = (starts or 0) + 1 end }
      moon.system("run", { run = function() for _ = 1, 1000 do total = total + SPEED end end })
      function peek() return { total, player, starts } end]])
    frames(5)
    edit("SPEED = 2", "SPEED = 3")
    frames(5)
    assert.same({ 25000, 1, 1 }, _G.peek())
    edit("player = 0", "player = 7")
    frames(1)
    assert.same({ 3007, 1, 1 }, _G.peek())
  end)

  it("what a function of the test's holds is left alone", function()
    local first, second = { "first" }, { "second" }
    local current = first
    function _G.peek()
      return current
    end
    start("SPEED = 2")
    current = second
    edit("SPEED = 2", "SPEED = 3")
    assert.same({ "first", "second", "second" }, { first[1], second[1], _G.peek()[1] })
    assert.is_false(first == second)
  end)

  it("a constant can become a variable", function()
    start([[local count = 0
      local function read() local sum = 0 for _ = 1, 500 do sum = sum + count end return sum end
      moon.system("run", { run = function() sum = read() end })]])
    frames(5)
    edit("sum = read()", "count = count + 1 sum = read()")
    frames(5)
    assert.equal(2500, _G.sum)
  end)

  it("a local keeps its value when other functions come to use it, or none does for a while", function()
    start("local score, bag = 0, { n = 0 }\nfunction add() score, bag.n = score + 1, bag.n + 1 end")
    _G.add()
    edit("function add() score, bag.n = score + 1, bag.n + 1 end", "-- nothing")
    assert.is_nil(_G.add)
    edit("nothing", "still nothing")
    edit("-- still nothing", "function read() return { score, bag.n } end")
    assert.same({ 1, 1 }, _G.read())
  end)

  it("tables merge at every depth and keep their identity", function()
    start("config = { ship = { speed = 1, lives = 3, old = true }, name = 'a' } total = 0")
    local ship = _G.config.ship
    ship.lives, ship.extra, _G.total, _G.made_in_play = 1, "x", 50, true
    edit("speed = 1, lives = 3, old = true", "speed = 2, lives = 3, new = { 1 }")
    assert.equal(ship, _G.config.ship)
    assert.same({ speed = 2, lives = 1, extra = "x", new = { 1 } }, ship)
    assert.same({ 50, true }, { _G.total, _G.made_in_play })
  end)

  it("an edit reaches a table that the game put in the place of the file's", function()
    start(
      "local state = { speed = 1, deep = { hp = 3 } } function swap(new) state = new end "
        .. "function read() return state end"
    )
    _G.swap({ speed = 5, deep = { hp = 1, mp = 2 } })
    edit("hp = 3", "hp = 4")
    assert.same({ speed = 5, deep = { hp = 4, mp = 2 } }, _G.read())
  end)

  it("pointing a local at another table changes neither table", function()
    start([[levels = { one = { name = "one" }, two = { name = "two" } }
      local level = levels.one
      function read() return level end]])
    _G.levels.one.visited = true
    edit("levels.one", "levels.two")
    assert.equal(_G.levels.two, _G.read())
    assert.same({ one = { name = "one", visited = true }, two = { name = "two" } }, _G.levels)
  end)

  it("items of a list keep their state when another is put in front", function()
    start("shop = { { name = 'axe', owned = 0 }, { name = 'bow', owned = 0 } }")
    local bow = _G.shop[2]
    bow.owned = 3
    edit("shop = { ", "shop = { { name = 'net', owned = 0 }, ")
    assert.same({ { name = "net", owned = 0 }, { name = "axe", owned = 0 }, { name = "bow", owned = 3 } }, _G.shop)
    assert.equal(bow, _G.shop[3])
  end)

  it("a list that both sides changed has no holes and loses nothing", function()
    start("bag = { 'a', 'b' } queue = { 1, 2 }")
    table.insert(_G.bag, "found")
    _G.queue[1], _G.queue[2] = nil, nil
    edit("'a', 'b' } queue = { 1, 2", "'a' } queue = { 1, 2, 3")
    assert.same({ { "a", "found" }, { 3 } }, { _G.bag, _G.queue })
  end)

  for _, case in ipairs({
    { "'a', 'b', 'c', 'd'", "table.remove(L, 1) table.remove(L, 1)", "'d'", "'D'", "c D" },
    { "'a', 'b', 'c'", "table.insert(L, 1, 'z')", "'c'", "'C'", "z a b C" },
    { "'a', 'b', 'c'", "table.remove(L, 2)", "'b'", "'B'", "a c" },
    { "'a', 'b', 'c'", "table.insert(L, 'z')", "'b'", "'n', 'b'", "a n b c z" },
    { "{ 'a' }, { 'b' }, { 'c' }", "table.remove(L, 1)", "'c'", "'C'", "b C" },
    { "{ 'a' }, { 'b' }, { 'c' }", "table.remove(L)", "'c'", "'C'", "a b" },
    { "{ 'a' }, { 'b' }, { 'c' }", "L[1], L[3] = L[3], L[1]", "{ 'b' }, ", "", "c a" },
  }) do
    it(("the list %s after %s takes the edit of %s"):format(case[1], case[2], case[3]), function()
      start(("L = { %s } moon.game { start = function() %s end }"):format(case[1], case[2]))
      edit(case[3], case[4])
      local words = {}
      for index = 1, table.maxn(_G.L) do
        words[index] = _G.L[index][1] or _G.L[index]
      end
      assert.equal(case[5], table.concat(words, " "))
    end)
  end

  it("a row that is edited and moved in one save is still the same row", function()
    start("foes = { { name = 'rat', hp = 1 }, { name = 'orc', hp = 5 } }")
    local orc = _G.foes[2]
    orc.kills = 4
    moon.test.edit("main.lua", "hp = 5", "hp = 6")
    edit("foes = { ", "foes = { { name = 'bat', hp = 2 }, ")
    assert.equal(orc, _G.foes[3])
    assert.same({ name = "orc", hp = 6, kills = 4 }, orc)
  end)

  it("values from chance, the clock or a save do not look edited", function()
    start([[math.randomseed(os.time())
      local best = moon.signal("best", 0, { persist = true })
      state = { math.random(), os.time(), os.clock(), moon.frame(), best:get(),
        moon.save.get("coins", 0), moon.count() }]])
    frames(200)
    moon.spawn()
    moon.signals.best:set(9)
    moon.save.set("coins", 9)
    for index = 1, 7 do
      _G.state[index] = "running"
    end
    edit("state =", "-- a comment\nstate =")
    assert.equal(("running"):rep(7), table.concat(_G.state))
  end)

  it("the random stream goes on", function()
    start("math.randomseed(5) local noise = math.random()")
    math.random()
    local expected = math.random()
    moon.test.start()
    math.random()
    edit("noise", "other")
    assert.equal(expected, math.random())
  end)

  it("cycles, object keys, long chains and coroutines made by top-level code are kept", function()
    start([[local key = { name = "key" }
      ring = { [key] = { count = 0 }, key = key } ring.self = ring
      for _ = 1, 50000 do chain = { next = chain } end
      next_number = coroutine.wrap(function() for n = 1, 9 do coroutine.yield(n) end end)
      local function counter() local n = 0 return function() n = n + 1 return n end end
      count = counter()]])
    _G.ring[_G.ring.key].count, _G.chain.next.mark = 4, true
    _G.next_number(_G.count())
    edit("count = 0", "count = 0, more = 1")
    assert.same({ count = 4, more = 1 }, _G.ring.self[_G.ring.key])
    assert.same({ true, 2, 2 }, { _G.chain.next.mark, _G.next_number(), _G.count() })
  end)
end)

describe("modules", function()
  it("reload at any depth, also those that return a function", function()
    start("local a = require('lib.a') function read() return a.read() end", {
      ["lib/a.lua"] = "local b = require('lib/b') local M = { calls = 0 } "
        .. "function M.read() M.calls = M.calls + 1 return b() .. M.calls end return M",
      ["lib/b/init.lua"] = "return function() return 'old' end",
    })
    assert.equal("old1", _G.read())
    edit("old", "new", "lib/b/init.lua")
    assert.equal("new2", _G.read())
  end)

  it("that play required reload too, with their declarations, state and globals", function()
    start("moon.game { start = function() late = require('late') end }", {
      ["late.lua"] = [[local M = { ticks = 0 } late_global = 0
        moon.system("late", { run = function() M.ticks, late_global = M.ticks + 1, late_global + 1 end }) return M]],
    })
    frames(3)
    edit("M.ticks + 1", "M.ticks + 10", "late.lua")
    frames(1)
    edit("moon.game", "-- again\nmoon.game")
    frames(1)
    assert.same({ 23, 5 }, { _G.late.ticks, _G.late_global })
  end)

  for name, case in pairs({
    ["counts ids"] = { "local n = 0 function id() n = n + 1 return n end", "id()", "T.own = id()", "T.own + id()", 5 },
    ["registers itself"] = { "", "table.insert(T, 'a')", "table.insert(T, 'b')", "table.concat(T)", "ab" },
    ["changes a running value"] = { "T.n = 1", "T.n = 7", "T.n = T.n * 2", "T.n", 14 },
    ["needs what start made"] = { "", "T.foes = {}", "T.foes.orc = 1", "T.foes.orc", 1 },
    ["declares for what start made"] = {
      "T.n = 0",
      "T.n = 1",
      "for i = 1, T.n do moon.system('s', { run = function() end }) end",
      "moon.systems.s.enabled",
      true,
    },
  }) do
    it("that play required do not look edited when one " .. name, function()
      local main = "T = {} %s moon.game { start = function() %s require('late') end } function read() return %s end"
      start(main:format(case[1], case[2], case[4]), { ["late.lua"] = case[3] })
      assert.same({}, edit("T = {}", "-- one\nT = {}"))
      assert.same({}, edit("one", "two"))
      assert.equal(case[5], _G.read())
    end)
  end

  it("that can load only in play still get new functions, with a warning", function()
    start("moon.game { start = function() foes = {} require('orc') end }", {
      ["orc.lua"] = "local HP = 3 function foes.orc() return HP + 1 end",
    })
    support.contains(edit("+ 1", "+ 2", "orc.lua")[1], "orc.lua:1:", "its top-level code has not run again")
    assert.equal(5, _G.foes.orc())
  end)

  it("that were run twice, and functions made by load, get new code too", function()
    start(
      [[made = load("return 1")
      moon.game { start = function() held, first = made, require("m")
        package.loaded.m = nil second = require("m") end }]],
      {
        ["m.lua"] = "return { f = function() return 1 end }",
      }
    )
    moon.test.edit("main.lua", "return 1", "return 2")
    assert.same({}, edit("return 1", "return 2", "m.lua"))
    assert.same({ 2, 2, 2 }, { _G.held(), _G.first.f(), _G.second.f() })
  end)

  it("can be added, renamed and deleted", function()
    local COUNTER = "local n = 0 return { next = function() n = n + 1 return n end }"
    start("-- nothing yet")
    moon.test.edit("a.lua", COUNTER)
    edit("-- nothing yet", "counter = require('a')")
    _G.counter.next()
    moon.test.edit("a.lua", false)
    support.contains(select(2, moon.test.reload()), "main.lua:1: module 'a' not found")
    moon.test.edit("b.lua", COUNTER)
    edit("'a'", "'b'")
    assert.equal(2, _G.counter.next())
  end)

  it("give live objects their class's new methods", function()
    start("Enemy = require('enemy') moon.game { start = function() orc = Enemy.new() end }", {
      ["enemy.lua"] = [[local Base = {} Base.__index = Base
        function Base:shout() return "grr" end
        local Enemy = setmetatable({}, Base) Enemy.__index = Enemy
        function Enemy.new() return setmetatable({ hp = 3 }, Enemy) end
        return Enemy]],
    })
    _G.orc.hp = 2
    edit('"grr" end', '"roar" .. self.hp end function Base:flee() return true end', "enemy.lua")
    assert.same({ "roar2", true }, { _G.orc:shout(), _G.orc:flee() })
    assert.equal(_G.Enemy, getmetatable(_G.orc))
    assert.equal(_G.Enemy, getmetatable(_G.Enemy.new()))
  end)
end)

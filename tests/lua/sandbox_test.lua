local support = require("support")
local fails, start = support.fails, support.start

local function names(area)
  local list = {}
  for name in pairs(area) do
    list[#list + 1] = name
  end
  table.sort(list)
  return table.concat(list, " ")
end

describe("a script", function()
  it("has these globals and no others", function()
    start("-- nothing")
    assert.equal(
      "_G _VERSION assert bit collectgarbage coroutine debug error getfenv getmetatable ipairs load loadstring math "
        .. "moon next os package pairs pcall print rawequal rawget rawlen rawset require select setfenv setmetatable "
        .. "string table tonumber tostring type unpack utf8 xpcall",
      names(_G)
    )
    assert.same({ "clock date difftime time", "getinfo traceback" }, { names(os), names(debug) })
  end)

  it("cannot reach the engine's modules, bytecode or globals", function()
    for _, name in ipairs({ "ffi", "jit", "io", "jit.util", "string.buffer", "moon.native", "moon.core.host" }) do
      fails(function()
        require(name)
      end, "not found")
    end
    assert.is_nil(string.dump or ("").dump)
    assert.is_nil(load("\27LJ\2\0", "bytecode", "b"))
    for _, globals in ipairs({
      getfenv(print),
      getfenv(moon.spawn),
      getfenv(0),
      getfenv(2),
      getfenv(3),
      load("return _G")(),
    }) do
      assert.is_nil(rawget(globals, "jit"))
    end
    fails(function()
      setfenv(moon.spawn, {})
    end, "only on a script's own functions")
    assert.is_nil(debug.getinfo(1, "f").func or debug.getinfo(print).func)
    assert.same({ "component", "component value", "ffi" }, {
      getmetatable(moon.Transform),
      getmetatable(moon.Transform {}),
      getmetatable(moon.get(moon.spawn(moon.Transform), moon.Transform)),
    })
    fails(function()
      rawset(moon.Transform, "x", 1)
    end, "a table of the script's own")
  end)

  it("cannot require outside its folder", function()
    for _, name in ipairs({ "../lua/../../Cargo", "/etc/passwd", "..\\x", "C:\\x" }) do
      fails(function()
        require(name)
      end, "not found")
    end
    fails(function()
      require("../outside")
    end, "leads out")
  end)

  it("can add string methods, and change its libraries without harm to the engine", function()
    start([[function string.shout(s) return s:upper() .. "!" end
      string.format, table.insert, math.floor, moon.count = nil, nil, nil, nil
      word = ("hi"):shout()]])
    fails(function()
      moon.find(1)
    end, "moon.find: the name should be a string, got 1")
    assert.equal("HI!", _G.word)
    start("-- nothing")
    assert.same({ "function", "nil" }, { type(table.insert), type(("").shout) })
  end)

  it("has the language's later additions", function()
    start([[for i = 1, 3 do if i == 2 then goto skip end log = (log or "") .. i ::skip:: end
      count = table.pack(table.unpack({ 1, 2, 3 })).n + #setmetatable({}, { __len = function() return 4 end })
      own = load("return x", "chunk", "t", { x = 5 })()
      local function sandboxed() return y end setfenv(sandboxed, { y = 6 }) moved = sandboxed()
      resumed = coroutine.wrap(function() pcall(function() coroutine.yield(7) end) end)()]])
    assert.same({ "13", 7, 5, 6, 7 }, { _G.log, _G.count, _G.own, _G.moved, _G.resumed })
  end)

  it("sees its own stack", function()
    local function inner()
      return (debug.traceback("note"))
    end
    assert.matches(
      "^note\nstack traceback:\n\tsandbox_test.lua:%d+: in function 'inner'\n\tsandbox_test.lua:%d+: in %?$",
      (inner())
    )
    assert.equal("sandbox_test.lua", debug.getinfo(1, "S").short_src)
  end)

  it("has a clock that moves with the ticks", function()
    start("-- nothing", nil, { clock = 86400 })
    moon.test.seconds(61)
    assert.same({ 86461, 61, "1970-01-02 00:01:01" }, { os.time(), os.clock(), os.date("!%Y-%m-%d %H:%M:%S") })
  end)
end)

describe("require", function()
  it("takes dots, slashes, backslashes and init.lua, and runs each file once", function()
    start("a, b, c, d = require('lib.x'), require('lib/x'), require('lib\\\\x'), require('pack')", {
      ["lib/x.lua"] = "runs = (runs or 0) + 1 return { name = ... }",
      ["pack/init.lua"] = "return require((...) .. '.inner')",
      ["pack/inner.lua"] = "-- returns nothing",
    })
    assert.same({ 1, "lib.x", true, true }, { _G.runs, _G.a.name, _G.a == _G.b and _G.b == _G.c, _G.d })
    assert.equal(_G.a, package.loaded["lib.x"])
  end)

  it("gives the false that a module returns, in play as in a load", function()
    local files = { ["early.lua"] = "return false", ["late.lua"] = "return false" }
    start('early = require("early") moon.game { start = function() late = require("late") end }', files)
    assert.same({ false, false }, { _G.early, _G.late })
  end)

  it("follows package.path and package.preload", function()
    start(
      [[package.path = "./vendor/?.lua;" .. package.path
      package.preload.virtual = function() return 2 end
      sum = require("one") + require("virtual") + require("bit").band(7, 4)]],
      { ["vendor/one.lua"] = "return 1" }
    )
    assert.equal(7, _G.sum)
  end)

  it("suggests the module that was meant", function()
    fails(function()
      start("require('lib.enemey')", { ["lib/enemy.lua"] = "return 1" })
    end, "main.lua:1:", "did you mean 'lib.enemy'?")
  end)

  it("reads a script however it was saved", function()
    local function utf16(text)
      return "\255\254" .. text:gsub("é", "\233"):gsub(".", "%0\0")
    end
    local SOURCE = "-- é\nreturn [[é\n]]"
    for _, bytes in ipairs({
      "\239\187\191" .. SOURCE,
      (SOURCE:gsub("\n", "\r\n")),
      (SOURCE:gsub("é", "\233")),
      utf16(SOURCE),
    }) do
      start("text = require('Saved')", { ["saved.lua"] = bytes })
      assert.equal("é\n", _G.text)
    end
  end)
end)

describe("math.random", function()
  it("gives the same numbers for a seed, in every release", function()
    start("-- nothing", nil, { seed = 1 })
    assert.same({ 553, 3, 0.9354224121529441 }, { math.random(1000), math.random(-5, 5), math.random() })
  end)

  it("covers its range evenly", function()
    local counts = {}
    for _ = 1, 60000 do
      local roll = math.random(3, 8)
      counts[roll] = (counts[roll] or 0) + 1
    end
    for roll = 2, 9 do
      assert.near(roll >= 3 and roll <= 8 and 10000 or 0, counts[roll] or 0, roll >= 3 and roll <= 8 and 400 or 0)
    end
    fails(function()
      math.random(0)
    end, "is empty")
  end)
end)

describe("utf8", function()
  it("encodes and decodes every length", function()
    local text = "a\u{7ff}\u{800}\u{ffff}🌙"
    assert.equal(text, utf8.char(97, 0x7ff, 0x800, 0xffff, 0x1f319))
    assert.same({ 97, 0x7ff, 0x800, 0xffff, 0x1f319 }, { utf8.codepoint(text, 1, -1) })
    assert.same(
      { 5, 4, 10, 14, 2 },
      { utf8.len(text), utf8.offset(text, 3), utf8.offset(text, -1), utf8.offset(text, 6), utf8.offset(text, 0, 3) }
    )
    local positions = {}
    for position in utf8.codes(text) do
      positions[#positions + 1] = position
    end
    assert.same({ 1, 2, 4, 7, 10 }, positions)
    assert.equal(5, select(2, text:gsub(utf8.charpattern, "")))
  end)

  it("finds what is invalid", function()
    for _, bad in ipairs({ "a\128", "a\192\128", "a\226\130", "a\244\144\128\128" }) do
      assert.same({ nil, 2 }, { utf8.len(bad) })
    end
  end)
end)

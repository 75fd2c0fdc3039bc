-- What lasts from one test or block to the next, and what does not.

local support = require("support")

local shared = { greet = string.upper }

describe("a test", function()
  for round = 1, 2 do
    it("leaves nothing behind, round " .. round, function()
      assert.equal(string.upper, shared.greet)
      assert.is_function(moon.draw.rect)
      assert.same(
        {},
        { _G.leak, rawget(math, "leak"), package.loaded.leak, package.preload.leak, getmetatable(_G), ("").leak }
      )
      assert.same({ 0, 0, 0 }, { moon.frame(), moon.count(moon.Transform), #moon.test.played() })
      assert.is_nil(moon.systems.leak)
      assert.is_false(moon.input.down("x"))

      stub(shared, "greet")
      rawset(moon.draw, "rect", nil)
      for _, target in ipairs({ _G, math, string, package.loaded, package.preload }) do
        target.leak = print
      end
      setmetatable(_G, {})
      moon.system("leak", { run = function() end })
      moon.spawn(moon.Transform)
      moon.after(1, error)
      moon.test.press("x")
      moon.test.frames(1)
    end)
  end
end)

describe("a setup", function()
  local runs, Marker = 0, nil

  setup(function()
    runs, Marker = runs + 1, moon.component("Marker")
    _G.from_setup = true
    stub(shared, "greet", "hi")
  end)

  describe("comes before inner bodies", function()
    local seen = Marker

    for round = 1, 2 do
      it("and lasts for round " .. round, function()
        moon.spawn(seen)
        assert.same({ 1, 1, true, "hi" }, { runs, moon.count(Marker), _G.from_setup, shared.greet() })
      end)
    end
  end)
end)

describe("a block that has ended", function()
  describe("first", function()
    _G.plain = true
    stub(shared, "extra")
  end)
  insulate("second", function()
    _G.insulated, package.loaded.insulated = true, true
  end)
  expose("third", function()
    stub(shared, "exposed", 1)
  end)

  it("has taken back what its kind should", function()
    assert.same({ greet = string.upper, exposed = shared.exposed }, shared)
    assert.same({ true, 1 }, { _G.plain, shared.exposed(), _G.insulated, package.loaded.insulated })
    assert.is_nil(moon.components.Marker)
  end)
end)

describe("a lazy setup", function()
  lazy_setup(function()
    _G.lazy = stub(shared, "greet", "lazy")
  end)

  for round = 1, 2 do
    insulate("round " .. round, function()
      it("outlasts the inner block in which it ran", function()
        assert.same({ "lazy", "lazy" }, { _G.lazy(), shared.greet() })
      end)
    end)
  end
end)

describe("the words of tests", function()
  it("reach helper modules, before and after a game starts, and never the game", function()
    local helper =
      "return function(a, b) assert.same(a, b) return type(it), select(2, pcall(assert, false, 'plain')) end"
    moon.test.edit("early.lua", helper)
    local early = require("early")
    support.start(
      "seen = { type(assert), type(it), type(stub), (pcall(require, 'luassert')) }",
      { ["late.lua"] = helper }
    )
    assert.same({ "function", "nil", "nil", false }, _G.seen)
    assert.same({ "function", "plain" }, { early({}, {}) })
    assert.same({ "function", "plain" }, { require("late")({}, {}) })
  end)

  it("can be required", function()
    require("busted.runner")()
    assert.equal(describe, require("busted").describe)
    assert.equal(assert, require("luassert"))
    assert.equal(match, require("luassert.match"))
  end)

  it("declare nothing inside a test", function()
    support.fails(function()
      it("inner", print)
    end, "it cannot be called while a test or a hook runs")
  end)
end)

local support = require("support")

local function fails(message, fn, ...)
  local arguments = table.pack(...)
  support.fails(function()
    fn(unpack(arguments, 1, arguments.n))
  end, message)
end

describe("assertions", function()
  it("take modifiers in any spelling", function()
    assert.is.Not.True(false)
    assert.are_not.same({ 1 }, { 2 })
    assert.equals.Not.Not(1, 1)
    assert.has_no.errors(function() end)
    assert.does_not.match("%d", "a")
    assert.has.error.matches(function()
      error("abc")
    end, "^abc$")
    fails("expected anything but 1, got 1", assert.are_not_equal, 1, 1)
  end)

  it("refuse a misspelt or a missing word, and missing arguments", function()
    fails("assert has no 'is_ture' (did you mean 'true'?)", assert.is_ture, true)
    fails("assert.is_not needs another word", assert.is_not, true)
    fails("asks two things at once", assert.is_nil.equal, nil, nil)
    fails("assert.same needs 2 arguments, got 1", assert.same, nil)
    fails('the pattern "[" is faulty', assert.matches, "[", "a")
  end)

  it("put the author's message first, and name the author's line", function()
    fails("mine: expected 1, got 2", assert.equal, 1, 2, "mine")
    fails("mine: expected 1 give or take 0.5", assert.near, 1, 2, 0.5, "mine")
    fails("mine: expected text", assert.matches, "a", "b", "mine")
    fails("mine: expected 2 values, got 1", assert.message("mine").returned_arguments, 2, "a")
    fails("assertions_test.lua:6: mine", assert, false, "mine")
  end)

  it("return their arguments, captures or error", function()
    assert.same({ 1, "m" }, { assert.is_number(1, "m") })
    assert.same({ "a", "c" }, { assert.matches("(a).(c)", "abc") })
    assert.same({ code = 1 }, (assert.has_error(function()
      error({ code = 1 })
    end)))
  end)

  it("compare through cycles, inherited fields, and the __eq of inner tables", function()
    local one, other = {}, { next = {} }
    one.next, other.next.next = one, other
    assert.same(one, other)
    assert.same({ x = 1 }, setmetatable({}, { __index = { x = 1 } }))
    local always = {
      __eq = function()
        return true
      end,
    }
    local a, b = setmetatable({ 1 }, always), setmetatable({ 2 }, always)
    assert.same({ a }, { b })
    fails("at [1]: expected 1, got 2", assert.same, a, b)
  end)

  it("know unique lists and holes", function()
    assert.is_unique({ {}, {} })
    assert.is_not_unique({ {}, {} }, true)
    assert.array({ 1, 2 }).has.no.holes()
    assert.equal(3, assert.array({ 1, 2 }).has.holes(3))
  end)

  it("can be added, with messages from say", function()
    require("say"):set("within.yes", "%s is not in %s (100%%)")
    assert:register("modifier", "list", function(state, arguments)
      rawset(state, "list", arguments[1])
    end)
    assert:register("assertion", "holds_value", function(state, arguments)
      require("luassert.util").tinsert(arguments, rawget(state, "list"))
      return arguments[2][1] == arguments[1]
    end, "within.yes")
    assert.list({ "a" }).holds.value("a")
    fails('"b" is not in { "a" } (100%)', assert.list({ "a" }).holds_value, "b")
    fails("assert.not_holds_value(", assert.list({ "a" }).does_not.holds_value, "a")
    assert:unregister("assertion", "holds_value")
    fails("assert has no 'holds_value'", assert.holds_value, 1)
  end)

  it("use formatters until a snapshot is reverted", function()
    local snapshot = assert:snapshot()
    assert:add_formatter(function(value)
      return value == 1 and "one" or nil
    end)
    fails("expected one, got 2", assert.equal, 1, 2)
    snapshot:revert()
    fails("expected 1, got 2", assert.equal, 1, 2)
  end)
end)

describe("spies", function()
  it("keep arguments as they were, and count the nils", function()
    local s, given = spy.new(math.abs), { n = 1 }
    s(-2, given, nil)
    given.n = 2
    assert.spy(s).was.called_with(-2, { n = 1 }, nil)
    assert.spy(s).was.called_with(match.is_not.near(0, 1), match.is_ref(given), match._)
    assert.spy(s).was_not.called_with(-2, { n = 1 })
    assert.spy(s).was.returned_with(match.any_of(match.is_string(), match.equal(2)))
    fails("expected a call with (3), got 1 call: (-2, { n = 1 }, nil)", assert.spy(s).was.called_with, 3)
  end)

  it("count calls", function()
    local s = spy.new()
    assert.spy(s).was_not_called()
    assert.spy(s).was.called(0)
    s()
    s()
    local cases = { at_least = { 2, 3 }, at_most = { 2, 1 }, more_than = { 1, 2 }, less_than = { 3, 2 } }
    for word, bounds in pairs(cases) do
      assert.spy(s).was.called[word](bounds[1])
      assert.spy(s).was_not.called[word](bounds[2])
    end
    fails("expected 1 call, got 2 calls", assert.spy(s).was.called, 1)
    assert.spy(s:clear()).was_not.called()
    fails("needs a spy or a stub", assert.spy(print).was.called)
  end)

  it("serve as the engine's callbacks through .call", function()
    local s = spy.new()
    fails("got a spy (for a function, use its `.call`)", moon.after, 1, s)
    moon.after(1, s.call)
    moon.test.advance(1)
    assert.spy(s).was.called(1)
  end)

  it("leave no copy of an inherited method behind", function()
    local object = setmetatable({}, { __index = { method = print } })
    assert.equal(print, spy.on(object, "method"):revert())
    assert.is_nil(next(object))
  end)

  it("answer as stubs are told to", function()
    local target = {}
    stub(target, "get", 1, 2).on_call_with("a", match.is_number()).invokes(function(_, n)
      return n * 2
    end)
    assert.same({ 8, 1, 2 }, { target.get("a", 4), target.get("b") })
    target.get.by_default.returns(3)
    assert.equal(3, target.get())
  end)

  it("cover a whole table as a mock", function()
    local target = { inner = { abs = math.abs } }
    target.self = target
    assert.is_nil(mock(target, true).inner.abs(-1))
    assert.stub(target.inner.abs).was.called(1)
    assert.equal(math.abs, mock.revert(target).inner.abs)
  end)

  it("stay on the libraries when a game starts and reloads", function()
    local random, play = stub(math, "random", 4), stub(moon.audio, "play")
    support.start(
      "local random = math.random; roll = random(6); moon.system('s', { run = function() moon.audio.play('x') end })"
    )
    assert.equal(4, _G.roll)
    support.edit("'x'", "'y'")
    moon.test.frames(1)
    assert.stub(play).was.called_with("y")
    random:revert()
    assert.is_function(math.random)
  end)
end)

it("moon.test.edit needs a text to replace", function()
  moon.test.edit("notes.txt", "a note")
  support.fails(function()
    moon.test.edit("notes.txt", false, "word")
  end, "assertions_test.lua:", "the text should be a string, got false")
end)

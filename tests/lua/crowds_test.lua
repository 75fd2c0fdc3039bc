-- Repeating timers, looping tweens and subscribers take a shorter way once they are under way.

local support = require("support")
local advance, frames = moon.test.advance, moon.test.frames

describe("repeating timers", function()
  it("fire by the thousand in the order of time, and of asking", function()
    local fired, expected = {}, {}
    for index = 1, 3000 do
      local period, round = (8 + index * 7 % 50) / 256, 0
      for count = 1, math.min(math.floor(1 / period), 20) do
        expected[#expected + 1] = { count * period, (count - 1) * period, index }
      end
      moon.every(period, function()
        round = round + 1
        fired[#fired + 1] = round * period * 256 * 1e4 + index
      end, { loop = 20 })
    end
    frames(60)
    table.sort(expected, function(a, b)
      local key = a[1] ~= b[1] and 1 or a[2] ~= b[2] and 2 or 3
      return a[key] < b[key]
    end)
    for position, wake in ipairs(expected) do
      expected[position] = wake[1] * 256 * 1e4 + wake[3]
    end
    assert.same(expected, fired)
  end)

  it("can hand their place to a new timer from their own callback", function()
    local log, note = support.log()
    local ticker
    ticker = moon.every(1, function(...)
      note(select("#", ...))()
      if #log == 4 then
        ticker:cancel()
        moon.after(0.5, note("heir"))
      end
    end)
    advance(10)
    assert.same({ 0, 0, 0, 0, "heir" }, log)
  end)

  it("stop at an error, and keep their count through a fix", function()
    support.start([[count = 0
      moon.every(1, function()
        assert(count ~= 4, "four")
        count = count + 1
      end, { loop = 8, on_done = function() done = count end })]])
    support.reports(function()
      advance(20)
    end, "main.lua:3", "four")
    support.edit("count ~= 4", "true")
    advance(20)
    assert.equal(8, _G.done)
  end)

  it("take up an edited period and callback", function()
    support.start("total = 0 moon.every(1, function() total = total + 1 end)")
    advance(5.5)
    support.edit("(1, function() total = total + 1", "(2, function() total = total + 100")
    advance(3.75)
    assert.equal(205, _G.total)
  end)
end)

describe("looping tweens", function()
  it("keep their phase while thousands of others come and go", function()
    local targets, tweens, done = {}, {}, 0
    local function finish()
      done = done + 1
    end
    for index = 1, 3000 do
      targets[index] = { x = 0, y = 0, z = 0 }
      local goals = { x = 8, y = index % 3 > 0 and 16 or nil, z = index % 3 > 1 and 24 or nil }
      tweens[index] = moon.tween(targets[index], goals, 1, { loop = 7, yoyo = index % 2 == 0, on_done = finish })
    end
    advance(2.5)
    for index = 1, 3000 do
      if index % 5 > 0 then
        tweens[index]:cancel()
      end
    end
    advance(0.25)
    advance(2.5)
    for index, target in ipairs(targets) do
      local x = index % 5 > 0 and 4 or index % 2 == 0 and 6 or 2
      assert.same({ x = x, y = index % 3 > 0 and 2 * x or 0, z = index % 3 > 1 and 3 * x or 0 }, target)
    end
    advance(5)
    assert.same({ 600, 8, 8 }, { done, targets[5].x, targets[10].x })
  end)

  it("give up one field to a newer tween, at the value that it has reached", function()
    local target = { x = 0, y = 0 }
    moon.tween(target, { x = 8, y = 8 }, 1, { loop = true, yoyo = true })
    advance(3.25)
    moon.tween(target, { x = 10 }, 4)
    advance(2)
    assert.same({ x = 8, y = 6 }, target)
  end)

  it("stop alone when their target begins to fail", function()
    local sound, broken = { x = 0 }, false
    local brittle = setmetatable({}, {
      __index = { x = 0 },
      __newindex = function()
        assert(not broken, "broken")
      end,
    })
    moon.tween(brittle, { x = 8 }, 1, { loop = true })
    moon.tween(sound, { x = 8 }, 1, { loop = true })
    advance(2.5)
    broken = true
    support.reports(function()
      advance(2.75)
    end, "broken")
    assert.equal(2, sound.x)
  end)
end)

describe("subscribers", function()
  it("can end, and add, one another in the middle of a notice", function()
    support.start([[pulse = moon.signal("pulse", 0)]])
    local pulse, heard, stops = _G.pulse, {}, {}
    local function listen(index)
      stops[index] = pulse:subscribe(function(value)
        heard[index] = (heard[index] or 0) + 1
        if index == 1 and value == 3 then
          stops[2]()
        elseif index == 1 and value == 5 then
          for other = 3, 2999 do
            stops[other]()
          end
          listen(3001)
        end
      end)
    end
    for index = 1, 3000 do
      listen(index)
    end
    for value = 1, 8 do
      pulse:set(value)
    end
    assert.same({ 8, 2, 4, 4, 8, 3 }, { heard[1], heard[2], heard[3], heard[2999], heard[3000], heard[3001] })
  end)

  it("stop alone at an error, and hear again after a fix", function()
    support.start([[pulse, a, b = moon.signal("pulse", 0), 0, 0
      pulse:subscribe(function(value) assert(value ~= 3, "three") a = a + 1 end)
      pulse:subscribe(function() b = b + 1 end)]])
    support.reports(function()
      for value = 1, 5 do
        _G.pulse:set(value)
      end
    end, "three")
    support.edit("a + 1", "a + 10")
    _G.pulse:set(6)
    _G.pulse:set(7)
    assert.same({ 22, 7 }, { _G.a, _G.b })
  end)
end)

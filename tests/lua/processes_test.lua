local support = require("support")
local advance, fails, frames = moon.test.advance, support.fails, moon.test.frames

local ping = moon.event("ping")

describe("timers", function()
  it("fire in the tick that reaches their time", function()
    local ticks = {}
    local function note()
      ticks[#ticks + 1] = moon.frame()
    end
    local once = moon.after(1, note)
    moon.after(0, note)
    moon.every(0.4, note, { loop = 3 })
    frames(200)
    assert.same({ { 1, 24, 48, 60, 72 }, true, false }, { ticks, once.done, once.running })
  end)

  it("do not drift in an hour", function()
    local count, last = 0, 0
    moon.every(0.1, function()
      count, last = count + 1, moon.frame()
    end)
    moon.test.seconds(3600)
    assert.same({ 36000, 216000 }, { count, last })
  end)

  it("can be cancelled, also by themselves, and die with their owner", function()
    local log, note = support.log()
    local id, ticker = moon.spawn(), nil
    moon.after(1, note("cancelled")):cancel()
    moon.after(1, note("orphan"), { owner = id })
    ticker = moon.every(0.1, function()
      note("tick")()
      ticker:cancel()
    end)
    moon.destroy(id)
    advance(5)
    assert.same({ { "tick" }, false }, { log, ticker.done })
  end)

  it("that start one another with no delay take a tick each", function()
    local count = 0
    local function again()
      count = count + 1
      moon.after(0, again)
    end
    again()
    frames(3)
    assert.equal(4, count)
  end)

  it("refuse times that are not", function()
    fails(function()
      moon.after(0 / 0, print)
    end, "moon.after: the delay in seconds should be a number of at least 0")
    fails(function()
      moon.every(0, print)
    end, "at least 0.0001")
    fails(function()
      moon.after(print, 1)
    end, "got a function")
  end)
end)

describe("a tween", function()
  it("moves table fields and ends exactly", function()
    local box, finished = { x = 0.1, y = 0 }, 0
    moon.tween(box, { x = 0.3, y = 8 }, 1, {
      ease = "in_quad",
      on_done = function()
        finished = finished + 1
      end,
    })
    advance(0.5)
    assert.equal(2, box.y)
    advance(9)
    assert.same({ { x = 0.3, y = 8 }, 1 }, { box, finished })
  end)

  it("moves components and colours, and ends with the entity", function()
    local id = moon.spawn(moon.Sprite { color = 0x000000 })
    local sprite = moon.get(id, moon.Sprite)
    local tween = moon.tween(sprite, { color = 0xff0000, width = 10 }, 1)
    advance(0.5)
    assert.same({ { 0.5, 0, 0, 1 }, 5 }, { sprite.color, sprite.width })
    moon.destroy(id)
    assert.is_false(tween.running)
  end)

  it("waits, loops and goes back", function()
    local box, seen = { x = 0 }, {}
    moon.tween(box, { x = 4 }, 1, { delay = 0.5, yoyo = true, loop = 3 })
    for index = 1, 8 do
      advance(0.5)
      seen[index] = box.x
    end
    assert.same({ 0, 2, 4, 2, 0, 2, 4, 4 }, seen)
  end)

  it("takes a field over from an older tween, from where that has brought it", function()
    local at = moon.get(moon.spawn("a", moon.Transform), moon.Transform)
    moon.tween(at, { x = 100, y = 100 }, 2)
    moon.after(0.5, function()
      moon.tween(moon.get(moon.find("a"), moon.Transform), { x = 5 }, 1)
    end)
    advance(1)
    assert.same({ 15, 50 }, { at.x, at.y })
    advance(5)
    assert.same({ 5, 100 }, { at.x, at.y })
  end)

  it("has curves that run from 0 to 1", function()
    local count = 0
    for name, curve in pairs(moon.ease) do
      count = count + 1
      assert.same({ 0, 1 }, { curve(0), curve(1) }, name)
      for step = 1, 1000 do
        assert.near(curve((step - 1) / 1000), curve(step / 1000), 0.05, name)
      end
    end
    assert.same({ 31, 0.875, 0.5 }, { count, moon.ease.out_cubic(0.5), moon.ease.in_out_quad(0.5) })
    assert.near(0.765625, moon.ease.out_bounce(0.5), 1e-12)
    for _, curve in pairs(moon.ease) do
      support.fails(function()
        curve("half")
      end, "moon.ease: the progress should be a number")
    end
  end)

  it("names what is wrong", function()
    fails(function()
      moon.tween({ alpha = 1 }, { alpah = 0 }, 1)
    end, "no field 'alpah' (did you mean 'alpha'?)")
    fails(function()
      moon.tween({ x = 1 }, { x = 0 }, 1, { ease = "outQuad" })
    end, "did you mean 'out_quad'?")
    fails(function()
      moon.tween({ x = "a" }, { x = 0 }, 1)
    end, "should be a number")
    fails(function()
      moon.tween(moon.spawn(), { x = 0 }, 1)
    end, "a component from moon.get")
  end)
end)

describe("groups", function()
  it("go on when the entity of a step that is done is destroyed, until its turn comes again", function()
    for loop, done in ipairs({ true, false }) do
      local card, turns = moon.spawn(moon.Transform), 0
      local group = moon.sequence({
        moon.parallel { moon.tween(moon.get(card, moon.Transform), { x = 1 }, 0.1) },
        function()
          moon.destroy(card)
        end,
        0.1,
        function()
          turns = turns + 1
        end,
      }, { loop = loop })
      advance(1)
      assert.same({ 1, done, false }, { turns, group.done, group.running })
    end
  end)

  it("own their steps, apart from those of an entity", function()
    support.start('moon.scene("room")')
    local lasting, door = { x = 0 }, moon.spawn(moon.Transform)
    moon.scene.push("room")
    frames()
    local kept = moon.sequence({ moon.parallel { moon.tween(lasting, { x = 1 }, 1) } }, { owner = "game" })
    local tied = moon.sequence({ moon.tween(moon.get(door, moon.Transform), { x = 1 }, 1) }, { owner = "game" })
    moon.destroy(door)
    moon.scene.pop()
    moon.test.seconds(1.1)
    assert.same({ 1, true, false, false }, { lasting.x, kept.done, tied.running, tied.done })
  end)

  it("run steps in turn, each from where the last left off", function()
    local box, log, note = { x = 0, y = 0 }, support.log()
    local all = moon.sequence({
      moon.tween(box, { x = 10 }, 1),
      1,
      note("called"),
      moon.parallel({ moon.tween(box, { x = 0 }, 1), moon.tween(box, { y = 8 }, 2) }),
      function()
        return moon.after(1, note("returned"))
      end,
    }, { on_done = note("done") })
    advance(2.5)
    assert.same({ { x = 5, y = 2 }, { "called" } }, { box, log })
    advance(2.5)
    assert.same({ { x = 0, y = 8 }, { "called", "returned", "done" }, true }, { box, log, all.done })
  end)

  it("loop, and a round that takes no time takes a tick", function()
    local log, note = support.log()
    moon.sequence({ 1, note("slow") }, { loop = 3 })
    advance(10)
    assert.equal(3, #log)
    moon.sequence({ note("instant") }, { loop = true })
    frames(4)
    assert.near(7, #log, 1)
  end)

  it("are cancelled whole, and with an entity that they move", function()
    local id, log, note = moon.spawn(moon.Transform), support.log()
    local group = moon.sequence({ 1, moon.tween(moon.get(id, moon.Transform), { x = 1 }, 1), note("end") })
    local other = moon.sequence({
      function()
        return moon.after(1, note("inner"))
      end,
    })
    advance(0.5)
    moon.destroy(id)
    other:cancel()
    advance(5)
    assert.same({ {}, false }, { log, group.running })
  end)

  it("take any number of steps", function()
    local steps, count = {}, 0
    for index = 1, 20000 do
      steps[index] = function()
        count = count + 1
      end
    end
    moon.sequence(steps)
    frames(1)
    assert.equal(20000, count)
  end)
end)

describe("a coroutine", function()
  it("waits for seconds, events, conditions, processes and ticks", function()
    local log, open = {}, false
    local function note(...)
      log[#log + 1] = { moon.frame(), ... }
    end
    local process = moon.coroutine(function()
      note()
      note(moon.wait(0.5))
      note(moon.wait(ping))
      note(moon.wait(function()
        return open
      end))
      note(moon.wait(moon.after(0.5, function() end)))
      note(moon.wait())
    end)
    frames(40)
    ping:emit("a", "b")
    frames(10)
    open = "yes"
    frames(50)
    assert.same({ { 0 }, { 30 }, { 40, "a", "b" }, { 51, "yes" }, { 81, true }, { 82 } }, log)
    assert.same({ true, 0 }, { process.done, ping.listeners })
  end)

  it("stops waiting when cancelled", function()
    local id, reached = moon.spawn(), false
    moon.coroutine(function()
      reached = moon.wait(ping)
    end, { owner = id })
    moon.destroy(id)
    ping:emit(true)
    assert.same({ false, 0 }, { reached, ping.listeners })
  end)

  it("is the only place to wait, and a listener cannot yield for it", function()
    fails(function()
      moon.wait(1)
    end, "moon.wait works only in")
    ping:on(function()
      coroutine.yield()
    end)
    support.reports(function()
      moon.coroutine(function()
        ping:emit()
      end)
    end, "coroutine.yield works only")
  end)
end)

describe("one long step gives what many short ones do", function()
  local function play(seed, steps)
    support.start("-- no game")
    math.randomseed(seed)
    local log, boxes, budget = {}, {}, 60
    local function launch()
      budget = budget - 1
      local name, seconds, box = budget, math.random(1, 40) / 20, { x = 0 }
      local function done()
        log[#log + 1] = name
        return budget > 0 and launch() and nil
      end
      local owner = math.random() < 0.5 and "game" or nil
      boxes[#boxes + 1] = box
      return ({
        function()
          return moon.after(seconds, done, { owner = owner })
        end,
        function()
          return moon.every(seconds, done, { loop = 3, owner = owner })
        end,
        function()
          return moon.tween(box, { x = 1 }, seconds * 3, { ease = "out_back", yoyo = true, on_done = done })
        end,
        function()
          return moon.sequence({ seconds, moon.tween(box, { x = 5 }, seconds), done }, { loop = 2 })
        end,
        function()
          return moon.coroutine(function()
            done(moon.wait(seconds))
          end, { owner = owner })
        end,
      })[math.random(5)]()
    end
    for _ = 1, 5 do
      launch()
    end
    for _ = 1, steps do
      advance(6.01 / steps)
    end
    return log, boxes
  end

  for seed = 1, 10 do
    it("for seed " .. seed, function()
      local long_log, long_boxes = play(seed, 1)
      local short_log, short_boxes = play(seed, 361)
      assert.is_true(#long_log > 5)
      assert.same(long_log, short_log)
      for index, box in ipairs(long_boxes) do
        assert.near(box.x, short_boxes[index].x, 1e-6)
      end
    end)
  end
end)

it("an advance through endless repeats ends with the test's time", function()
  moon.every(0.001, function() end)
  moon.test.timeout(0.5)
  support.reports(function()
    advance(1e9)
  end, "moon.test.advance has used up the test's time")
end)

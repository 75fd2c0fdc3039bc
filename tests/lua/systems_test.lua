local support = require("support")
local fails, start = support.fails, support.start

local Transform = moon.Transform
local Velocity = moon.component("Velocity", { x = 0, y = 0 })
local Frozen = moon.component("Frozen")

-- The order in which systems with these options run.
local function order(specs)
  local lines = { "ran = ''" }
  for name, options in specs:gmatch("(%a)(%b{})") do
    lines[#lines + 1] = ("moon.system('%s', { run = function() ran = ran .. '%s' end, %s)"):format(
      name,
      name,
      options:sub(2)
    )
  end
  start(table.concat(lines, "\n"))
  moon.test.frames(1)
  return _G.ran
end

describe("systems run", function()
  it("by phase, then priority, then declaration", function()
    assert.equal(
      "ifbecad",
      order("d{phase='draw'} a{phase='late'} b{} c{priority=1} e{} f{priority=-1} i{phase='input'}")
    )
  end)

  it("where before and after put them, moving only the one that says so", function()
    assert.equal("cab", order("a{} b{} c{before='a'}"))
    assert.equal("bca", order("a{after='c'} b{} c{}"))
    assert.equal("bdca", order("a{after={'b','c'}} b{} c{} d{before='c',priority=9}"))
  end)

  it("not at all if their order is impossible", function()
    fails(function()
      order("a{after='b'} b{after='c'} c{after='a'}")
    end, "main.lua:2:", "'a' after 'b' after 'c' after 'a'")
    fails(function()
      order("a{after='bb'} b{}")
    end, "no such system (did you mean 'b'?)")
    fails(function()
      order("a{phase='late', before='b'} b{}")
    end, "their phases are late and update")
    fails(function()
      order("a{phase='updat'}")
    end, "did you mean 'update'?")
    fails(function()
      order("a{priorty=1}")
    end, "system 'a' has no option 'priorty' (did you mean 'priority'?)")
  end)

  it("only while enabled", function()
    assert.equal("b", order("a{enabled=false} b{}"))
    moon.systems.a:enable()
    moon.systems.b:disable()
    moon.test.frames(1)
    assert.same({ "ba", true, false }, { _G.ran, moon.systems.a.enabled, moon.systems.b.enabled })
  end)

  it("with a fixed step", function()
    start([[moon.game { tick_rate = 50, start = function() seen = { moon.frame(), moon.time() } end }
      moon.system("s", { run = function(dt) seen = { moon.frame(), moon.time(), dt } end })]])
    assert.same({ 0, 0 }, _G.seen)
    moon.test.frames(1)
    assert.same({ 1, 0.02, 0.02 }, _G.seen)
    moon.test.seconds(2.98)
    assert.same({ 150, 3, 0.02 }, _G.seen)
  end)

  it("for each entity that has the query's components and none of `without`", function()
    local moving, frozen =
      moon.spawn(Transform, Velocity { x = 60 }), moon.spawn(Transform, Velocity { x = 60 }, Frozen)
    moon.spawn(Transform)
    moon.system("move", {
      query = { Transform, Velocity },
      without = { Frozen },
      each = function(_, at, velocity, dt)
        at.x = at.x + velocity.x * dt
      end,
    })
    moon.test.frames(3)
    assert.same({ 3, 0 }, { moon.get(moving, Transform).x, moon.get(frozen, Transform).x })
  end)
end)

describe("top-level code", function()
  it("cannot spawn, and is told where the line belongs", function()
    fails(function()
      start("\nmoon.spawn()")
    end, "main.lua:2: moon.spawn cannot run while a file loads", "`start`")
  end)

  it("cannot take the default size for the game's", function()
    fails(function()
      start("local width = moon.size()\nmoon.game { width = 320 }")
    end, "main.lua:1:", "call moon.game first")
  end)

  it("has a misspelt declaration named", function()
    fails(function()
      start("moon.signal('score', 0) moon.signals.scroe:get()")
    end, "did you mean 'score'?")
  end)

  it("has a misspelt function named", function()
    fails(function()
      start("moon.compnent('A')")
    end, "main.lua:1: moon has no 'compnent' (did you mean 'component'?)")
    fails(function()
      start("moon.input.dwon('a')")
    end, "moon.input has no 'dwon' (did you mean 'down'?)")
  end)
end)

describe("the draw phase", function()
  for _, line in ipairs({
    "moon.spawn()",
    "score:set(1)",
    "hit:emit()",
    "moon.after(1, print)",
    "moon.save.set('a', 1)",
  }) do
    it("refuses " .. line, function()
      start(([[local score, hit = moon.signal("score", 0), moon.event("hit")
        moon.system("s", { phase = "draw", run = function() %s end })]]):format(line))
      support.reports(moon.test.frames, "main.lua:2:", "the draw phase must not")
    end)
  end

  it("is the only one that can draw", function()
    fails(function()
      moon.draw.rect(0, 0, 1, 1)
    end, 'phase = "draw"')
  end)

  it("has a random stream of its own", function()
    local function rolls(draws)
      start(
        ([[rolls = {}
        moon.system("roll", { run = function() table.insert(rolls, math.random(1000)) end })
        moon.system("sparkle", { phase = "draw", run = function() for _ = 1, %d do math.random() end end })]]):format(
          draws
        )
      )
      moon.test.frames(5)
      return _G.rolls
    end
    assert.same(rolls(0), rolls(3))
  end)
end)

describe("compiled loops make no garbage:", function()
  local BODIES = {
    ["plain fields"] = "at.x = at.x + velocity.x * dt",
    ["moon.get"] = "moon.get(id, Velocity).y = at.x",
    ["moon.has"] = "if moon.has(id, Velocity) and moon.alive(id) then at.x = 1 end",
    ["moon.input.down"] = "if not moon.input.down('left') then at.x = 1 end",
    ["math.random"] = "at.x = math.random() + math.random(5) + math.random(2, 3)",
    ["signals"] = "score:set(score:get() + at.x + 1)",
    ["moon.add and moon.remove"] = "moon.add(id, Frozen) at.x = 1 moon.remove(id, Frozen)",
    ["large ids as keys beside small ones"] = "KEYS = KEYS or { 1, 2, [2 ^ 40] = 3 } at.x = KEYS[2 ^ 40 + id] or 0",
    ["other fields"] = "at.x = #moon.get(id, Named).name",
    ["moon.draw.rect"] = "moon.draw.rect(at.x, at.y, 2, 2, '#ff8800')",
  }
  for name, body in pairs(BODIES) do
    it(name, function()
      start(([[local Velocity, Frozen = moon.component("Velocity", { x = 1, y = 0 }), moon.component("Frozen")
        local Named, score = moon.component("Named", { name = "rock" }), moon.signal("score", 0)
        score:subscribe(function(value) last = value end)
        moon.game { start = function() for _ = 1, 5000 do moon.spawn(moon.Transform, Velocity, Named) end end }
        moon.system("s", { phase = %q, query = { moon.Transform, Velocity }, each = function(id, at, velocity, dt)
          %s
        end })]]):format(name:find("draw") and "draw" or "update", body))
      assert.near(0, support.garbage(moon.test.frames), 4)
    end)
  end

  it("moon.query", function()
    for _ = 1, 5000 do
      moon.spawn(Transform, Velocity { x = 1 })
    end
    local function move()
      for _, at, velocity in moon.query(Transform, Velocity) do
        at.x = at.x + velocity.x
      end
    end
    assert.near(0, support.garbage(move), 4)
  end)
end)

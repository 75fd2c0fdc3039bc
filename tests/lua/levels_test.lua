-- The helpers for testing less than a whole game.

local support = require("support")

describe("moon.test.step", function()
  it("gives slices that add up to the time exactly", function()
    for seconds, count in pairs({ [0] = 0, [1e-9] = 1, [0.1] = 6, [1] = 60, [3.21] = 193 }) do
      local total, calls = 0, 0
      moon.test.step(function(dt)
        assert.is_true(dt > 0 and dt < 1 / 60 + 1e-9)
        total, calls = total + dt, calls + 1
      end, seconds)
      assert.same({ seconds, count }, { total, calls })
    end
    assert.equal(0, moon.frame())
  end)

  it("calls an update as it is written, with a colon or a dot", function()
    local object, module = { time = 0 }, { time = 0 }
    function object:update(dt)
      self.time = self.time + dt
    end
    function module.update(dt)
      module.time = module.time + dt
    end
    moon.test.step(object, 1, 0.3)
    moon.test.step(module, 2, 0.3)
    assert.same({ 1, 2 }, { object.time, module.time })
  end)

  it("refuses what is no model, and slices without end", function()
    assert.error_matches(function()
      moon.test.step({}, 1)
    end, "a table with an `update`")
    assert.error_matches(function()
      moon.test.step(print, 1, 0)
    end, "the slice")
  end)
end)

describe("moon.test.start with systems", function()
  local GAME = [[
    ran = {}
    local function note(name) return { run = function() ran[name] = true end } end
    moon.game { start = function() moon.spawn(moon.Transform) end }
    moon.system("a", note("a"))
    moon.system("b", note("b"))
    moon.scene("cave"):system("c", note("c"))
  ]]

  it("runs only those, in an empty world, and after a reload too", function()
    support.start(GAME, nil, { systems = { "a", "cave.c" } })
    support.edit('note("b")', 'note("B")')
    moon.test.frames(1)
    assert.same({ { a = true, c = true }, 0 }, { _G.ran, moon.count(moon.Transform) })
    moon.test.start()
    moon.test.frames(1)
    assert.same({ { a = true, B = true }, 1 }, { _G.ran, moon.count(moon.Transform) })
  end)

  it("names a system that is not there", function()
    support.fails(function()
      support.start(GAME, nil, { systems = "cave.d" })
    end, "the game has no system 'cave.d' (did you mean 'cave.c'?)")
  end)
end)

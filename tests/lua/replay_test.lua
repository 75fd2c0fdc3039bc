local support = require("support")

local GAME = [[
local SPEED = 2
x, runs = 0, moon.signal("runs", 0, { persist = true })
moon.system("walk", { run = function()
  x = x + (moon.input.down("right") and SPEED or 0)
  runs:set(runs:get() + (moon.pad.pressed("pad_a") and 1 or 0))
  assert(x < 100, "fell off")
end })]]

local RECORDING = [[
moonlet recording 1
seed 3
clock 1000000000
sound false
save "return { format = 1, version = 1, signals = { runs = 41 } }"
play
..
press right
connect 1 "Pad"
pad 1 pad_a 1
clock 1000000060
...
release right
.
]]

describe("moon.test.replay", function()
  before_each(function()
    moon.test.edit("main.lua", GAME)
    moon.test.edit("bugs/walk.rec", RECORDING)
  end)

  it("has the recording's input, saves and clock", function()
    local seen = {}
    assert.is_nil(moon.test.replay("bugs/walk.rec", {
      each = function(tick)
        seen[tick] = _G.x
      end,
    }))
    assert.same({ 0, 0, 2, 4, 6, 6 }, seen)
    assert.same({ 42, 1000000060, false }, { moon.signals.runs:get(), os.time(), moon.audio.is_unlocked() })
  end)

  it("can stop early, and the test goes on from there", function()
    moon.test.replay("bugs/walk.rec", { frames = 3 })
    moon.test.frames(10)
    assert.same({ 13, 22, 1000000060 }, { moon.frame(), _G.x, os.time() })
  end)

  it("fails on the error that was recorded", function()
    moon.test.edit("main.lua", "SPEED = 2", "SPEED = 50")
    support.reports(function()
      moon.test.replay("bugs/walk.rec")
    end, "main.lua:6: fell off")
  end)

  it("gives the first tick that differs", function()
    moon.test.edit("bugs/walk.rec", "\n...\n", "\n..AA.BB\n")
    assert.equal(4, moon.test.replay("bugs/walk.rec"))
  end)

  it("plays restarts and console lines", function()
    moon.test.edit("bugs/walk.rec", RECORDING .. 'restart game\n..\nconsole "x = 77"\n')
    moon.test.replay("bugs/walk.rec")
    assert.same({ 2, 77 }, { moon.frame(), _G.x })
  end)

  it("runs no script again for a reload of assets alone", function()
    moon.test.edit("dot.png", require("pictures").FOUR)
    moon.test.edit("main.lua", 'moon.assets.image("dot.png") moon.log.info("load", "top level")')
    local function loads(path)
      moon.test.edit("bugs/walk.rec", RECORDING .. ('reload ["%s"]\n.\n'):format(path))
      moon.test.replay("bugs/walk.rec")
      return select(2, moon.log.format():gsub("top level", ""))
    end
    assert.same({ 1, 2 }, { loads("dot.png"), loads("main.lua") })
  end)

  it("loads the mods that the recording names, unless told otherwise", function()
    moon.test.edit("mods/wind/mod.toml", 'id = "wind"\nversion = "1.0.0"')
    moon.test.replay("bugs/walk.rec")
    assert.is_nil(moon.mods.wind)
    moon.test.replay("bugs/walk.rec", { mods = { "wind" } })
    assert.is_not_nil(moon.mods.wind)
    moon.test.edit("bugs/walk.rec", "play\n", 'play\nmod ["wind","1.0.0"]\n')
    moon.test.replay("bugs/walk.rec")
    assert.is_not_nil(moon.mods.wind)
  end)

  it("names what is wrong", function()
    local function fails(path, options, ...)
      support.fails(function()
        moon.test.replay(path, options)
      end, ...)
    end
    fails("bugs/wolk.rec", nil, "bugs/wolk.rec", "bugs/walk.rec")
    fails("main.lua", nil, "main.lua:1: this is not a recording")
    fails("bugs/walk.rec", { frames = 7 }, "frames is 7, and bugs/walk.rec has only 6")
    fails("bugs/walk.rec", { frame = 1 }, "did you mean 'frames'")
  end)
end)

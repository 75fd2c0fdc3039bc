local measure = require("measure")

it("setting a signal", function()
  measure.start([[local score, seen = moon.signal("score", 0), 0
    score:subscribe(function(value) seen = seen + value end)
    moon.system("s", { run = function() for value = 1, 100000 do score:set(value) end end })]])
  measure.report("set", 100000, moon.test.frames, 1)
end)

-- What each makes for itself, how the engine is given that, and the least that a tick must do with them all.
local KINDS = {
  timers = {
    "function() total = total + 1 end",
    "moon.every(0.05 + math.random() * 0.2, own)",
    "for _ = 1, #all * 8 / 60 do turn = (turn + 7919) % #all all[turn + 1]() end",
  },
  tweens = {
    "{ x = 0 }",
    "moon.tween(own, { x = 1 }, 0.5 + math.random(), { loop = true, ease = 'out_quad' })",
    "for index = 1, #all do all[index].x = index end",
  },
  subscribers = {
    "function(value) total = total + value end",
    "pulse:subscribe(own)",
    "for index = 1, #all do all[index](1) end",
  },
}

for name, kind in pairs(KINDS) do
  for _, count in ipairs({ 100, 1000, 10000, 100000 }) do
    it(("%d %s"):format(count, name), function()
      measure.start(([[local pulse, total, all, turn = moon.signal("pulse", 0), 0, {}, 0
        moon.system("s", { run = function() pulse:set(moon.frame()) end })
        function populate() for index = 1, %d do local own = %s all[index] = own %s end end
        function bare() %s end]]):format(count, unpack(kind)))
      _G.populate()
      moon.test.seconds(2)
      local calls = count < 100000 and 15 or 3
      measure.report(name .. " " .. count, 1, moon.test.frames, calls)
      measure.report("bare " .. name .. " " .. count, 1, _G.bare, calls)
    end)
  end
end

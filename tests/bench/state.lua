local measure = require("measure")

it("setting a signal", function()
  measure.start([[local score, seen = moon.signal("score", 0), 0
    score:subscribe(function(value) seen = seen + value end)
    moon.system("s", { run = function() for value = 1, 100000 do score:set(value) end end })]])
  moon.test.frames(5)
  collectgarbage()
  local before = collectgarbage("count")
  moon.test.frames(10)
  local garbage = math.abs(collectgarbage("count") - before) * 1024 / 1e6
  measure.report("set", 100000, moon.test.frames, 1)
  print("set garbage", garbage)
end)

for name, body in pairs({
  timers = "moon.every(0.05 + math.random() * 0.2, function() total = total + 1 end)",
  tweens = "moon.tween({ x = 0 }, { x = 1 }, 0.5 + math.random(), { loops = true, ease = 'out_quad' })",
  subscribers = "pulse:subscribe(function(value) total = total + value end)",
}) do
  for _, count in ipairs({ 100, 1000, 10000, 100000 }) do
    it(name .. " " .. count .. ".", function()
      measure.start(([[local pulse, total = moon.signal("pulse", 0), 0
        moon.system("s", { run = function() pulse:set(moon.frame()) end })
        function populate() for _ = 1, %d do %s end end]]):format(count, body))
      _G.populate()
      moon.test.seconds(2)
      measure.report(name .. " " .. count, 1, moon.test.frames, count < 100000 and 15 or 3)
    end)
  end
end

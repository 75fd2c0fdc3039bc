-- The same pile as physics.rs builds, timed over the same ticks.
it("stepping 2,000 bodies", function()
  moon.test.timeout(3600)
  local main = [[moon.game { physics = { gravity = { 0, 1000 } }, start = function()
    local Transform, Collider = moon.Transform, moon.Collider
    moon.spawn(Transform { x = 600, y = 10 }, Collider { width = 1400, height = 20 })
    for _, x in ipairs { -20, 1220 } do
      moon.spawn(Transform { x = x, y = -500 }, Collider { width = 20, height = 1000 })
    end
    for index = 0, 1999 do
      local row = math.floor(index / 100)
      local shape = index % 2 == 0 and { radius = 5 } or { width = 10, height = 10 }
      local at = Transform { x = index % 100 * 12 + row % 2 * 3, y = -10 - row * 12 }
      moon.spawn(at, moon.Body { can_sleep = false }, Collider(shape))
    end
  end }]]
  moon.test.edit("main.lua", main)
  local best = math.huge
  for _ = 1, 5 do
    moon.test.start()
    moon.test.frames(60)
    local began = moon.test.stopwatch()
    moon.test.frames(240)
    best = math.min(best, moon.test.stopwatch() - began)
  end
  print("step", best * 1e3 / 240)
end)

local measure = {}

-- Prints the nanoseconds that one unit of `work` takes in the best of 40 batches, and the bytes that one call allocates
-- in the median of 9.
function measure.report(name, units, work, calls)
  calls = calls or 10
  local best = math.huge
  for _ = 1, 40 do
    local began = moon.test.stopwatch()
    for _ = 1, calls do
      work()
    end
    best = math.min(best, moon.test.stopwatch() - began)
  end
  local garbage = {}
  for index = 1, 9 do
    local before = collectgarbage("count")
    work()
    garbage[index] = math.abs(collectgarbage("count") - before) * 1024
  end
  table.sort(garbage)
  print(name, best * 1e9 / calls / units)
  print(name .. " garbage", garbage[5])
end

function measure.start(source)
  moon.test.timeout(3600)
  moon.test.edit("main.lua", "moon.game { limits = { seconds = 600 } }\n" .. source)
  moon.test.start()
end

return measure

-- Times scene.lua. Host time is the processor time of its `submit`. Whatever hands vertices to the driver, which in
-- software shades them on this thread, comes later and counts only towards the whole frame.
-- luacheck: globals love

local ffi = require("ffi")
local scene = require("scene")

local FRAMES, THREAD_CLOCK = 30, 3

ffi.cdef("int clock_gettime(int clock, long *time);")
io.stdout:setvbuf("line")

local time = ffi.new("long[2]")
local frames, host, began = 0, 0, 0

local function thread_time()
  ffi.C.clock_gettime(THREAD_CLOCK, time)
  return tonumber(time[0]) + tonumber(time[1]) / 1e9
end

function love.draw()
  frames = frames + 1
  print("frame " .. frames .. ".")
  if frames == FRAMES then
    host, began = 0, love.timer.getTime()
  elseif frames == 2 * FRAMES then
    print("host", host * 1000)
    print("frame", (love.timer.getTime() - began) * 1000)
    love.event.quit()
  end
  local before = thread_time()
  scene.submit(frames)
  host = host + thread_time() - before
  if scene.rasterise then
    scene.rasterise()
  end
end

local measure = require("measure")

it("the overlay", function()
  measure.start([[
    for index = 1, 50 do
      moon.system("idle " .. index, { phase = index > 40 and "draw" or "update", run = function() end })
    end
    for index = 1, 10 do
      moon.debug.contributor("shows " .. index, {
        world = function(view) view:circle(400, 300, 10 * index) end,
        hud = function(hud) hud:row("index", index) end,
      })
    end]])
  moon.debug.open()
  measure.report("open", 1, moon.test.frames)
  moon.debug.close()
  measure.report("hidden", 1, moon.test.frames, 100)
end)

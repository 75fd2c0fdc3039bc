local measure = require("measure")

it("a tree of 1,000 widgets", function()
  measure.start([[local ui, score = moon.ui, moon.signal("score", 0)
    local function Score() return ui.Text { text = "Score " .. score:get(), size = 10 } end
    function Tree()
      local rows = {}
      for row = 1, 40 do
        local cells = {}
        for cell = 1, 24 do cells[cell] = ui.Text { text = row * 24 + cell, size = 10 } end
        rows[row] = ui.Panel { direction = "row", gap = 4, cells }
      end
      return ui.Panel { Score, rows }
    end]])
  measure.report("build", 1, function()
    moon.ui.mount(_G.Tree)()
  end, 1)
  moon.ui.mount(_G.Tree)
  moon.test.frames(200)
  local before = moon.test.ui_counts().layouts
  measure.report("idle", 1, moon.test.frames)
  print("idle layouts", moon.test.ui_counts().layouts - before)
  measure.report("label", 1, function()
    moon.signals.score:set(moon.signals.score:get() + 1)
    moon.test.find_widget("Score " .. moon.signals.score:get())
  end)
end)

for name, source in pairs({
  list = "ui.List { width = 200, height = 400, count = COUNT, row_height = 20, row = row }",
  box = "ui.ScrollBox { width = 200, height = 400, rows() }",
}) do
  for _, count in ipairs({ 100, 10000 }) do
    it(name, function()
      measure.start(([[local ui, COUNT = moon.ui, %d
        local function row(index) return ui.Text { text = "Row " .. index, height = 20 } end
        local function rows()
          local all = {}
          for index = 1, COUNT do all[index] = row(index) end
          return all
        end
        ui.mount(function() return %s end)]]):format(count, source))
      moon.test.move_mouse(50, 50)
      measure.report(name .. " " .. count, 1, function()
        moon.test.scroll(0, moon.frame() % 60 < 30 and -1 or 1)
        moon.test.frames(1)
      end, 60)
    end)
  end
end

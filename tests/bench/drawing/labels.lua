local STYLE = { size = 12 }

local frames = 0

-- No text is ever drawn twice.
moon.system("labels", {
  phase = "draw",
  run = function()
    frames = frames + 1
    for index = 0, 999 do
      moon.draw.text("HP " .. frames * 1000 + index, index % 12 * 66, math.floor(index / 12) * 7, STYLE)
    end
  end,
})

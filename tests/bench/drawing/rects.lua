local frames = 0

moon.system("rects", {
  phase = "draw",
  run = function()
    frames = frames + 1
    for index = 1, 10000 do
      moon.draw.rect((index * 37 + frames) % 800, index * 91 % 600, 4, 4, index % 2 == 0 and "#ff8000" or "#0080ff")
    end
  end,
})

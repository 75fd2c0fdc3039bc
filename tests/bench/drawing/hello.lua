moon.system("hello", {
  phase = "draw",
  run = function()
    moon.draw.text("Hello", 10, 10)
  end,
})

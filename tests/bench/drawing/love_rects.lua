-- luacheck: globals love

return {
  submit = function(frames)
    for index = 1, 10000 do
      love.graphics.setColor(1 - index % 2, 0.5, index % 2)
      love.graphics.rectangle("fill", (index * 37 + frames) % 800, index * 91 % 600, 4, 4)
    end
  end,
}

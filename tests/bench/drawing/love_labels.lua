-- luacheck: globals love

return {
  submit = function(frames)
    for index = 0, 999 do
      love.graphics.print("HP " .. frames * 1000 + index, index % 12 * 66, math.floor(index / 12) * 7)
    end
  end,
}

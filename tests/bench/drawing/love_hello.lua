-- luacheck: globals love

return {
  submit = function()
    love.graphics.print("Hello", 10, 10)
  end,
}
